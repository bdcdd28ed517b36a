"""Every line that a small study allows, by the manual's definitions. It shares no code with the product."""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from tests.crossed.studies import LAST_PIN


class Found(NamedTuple):
    people: int
    stations: int
    moves: int
    bottleneck: float
    has_empty: bool


@lru_cache(maxsize=2)
def every_line(study):
    """Whatever its goal. Each station is as fast as its people can make it."""
    line, staffings = study.line, cache(lambda block: _staffings(study, block))
    today = len(line.current_stations) if study.rebalances else 0
    machine = max((t.exact_time + Fraction(t.machine_time) for t in line.tasks if t.machine_time), default=0)
    found = set()
    for blocks in _splits(study, frozenset(line.tasks)):
        crews = {
            (sum(people), max(machine, *paces))
            for people, paces in (
                zip(*each, strict=True) for each in product(*(staffings(b).items() for b in blocks))
            )
        }
        sizes = set()
        for at, names in _namings(blocks, today) if crews else ():
            placed = dict(zip(at, blocks, strict=True))
            moves = (
                sum(t.current_station not in (None, n) for n, b in placed.items() for t in b) if today else 0
            )
            if not line.operators:
                sizes.add((len(names), moves))
            for pace, people_moves in _named_crews(study, placed, names):
                found.add(
                    Found(len(names), len(names), moves + people_moves, float(pace), len(names) > len(blocks))
                )
        for (stations, moves), (people, pace) in product(sizes, crews):
            empty = stations - len(blocks)
            for idle in range(empty, empty * study.settings.get("max_operators", 1) + 1):
                found.add(Found(people + idle, stations, moves, float(pace), empty > 0))
    return found


def present(study):
    return [each for each in study.line.operators if each.name not in study.settings.get("absent", ())]


def todays_people(study):
    line, most = study.line, study.settings.get("max_operators", 1)
    blocks = [[t for t in line.tasks if t.current_station == name] for name in line.current_stations]
    if line.current_operators:
        return sum(line.current_operators.values())
    if len(study.workplaces) == 1:
        cycle = study.cycle
        return sum(
            max(1, min(most, -(-max(t.exact_time for t in b) // cycle))) if cycle else 1 for b in blocks
        )
    people = 0
    for block in blocks:
        if all(task.current_workplace for task in block):
            people += len({label for task in block for label in task.current_workplace})
        else:
            timings = _shared(study, block, _links_today(line))
            people += min(timings, key=lambda count: (max(timings[count], study.cycle or 0), count))
    return people


def _links_today(line):
    """A link that passes through a new task holds without it."""

    def running(key):
        task = line.by_id[key]
        return [key] if task.current_station else [each for p in task.predecessors for each in running(p)]

    return {task.id: [each for p in task.predecessors for each in running(p)] for task in line.tasks}


def _splits(study, left):
    """Every way to share out the tasks `left` among successive stations, none of them empty."""
    if not left:
        yield ()
    for size in range(1, len(left) + 1):
        for block in map(frozenset, combinations(left, size)):
            if _may_share(study.settings, block, left - block) and _comes_next(study, block, left):
                yield from ((block, *others) for others in _splits(study, left - block))


def _may_share(settings, block, rest):
    labels = [label for task in block for label in task.apart]
    return (
        len(labels) == len(set(labels))
        and not ({task.together for task in block} & {task.together for task in rest}) - {None}
        and len({task.machine for task in block} - {None}) <= settings.get("max_machine_types", 99)
        and all(sum(t.amounts[name] for t in block) <= cap for name, cap in settings.get("caps", {}).items())
    )


def _comes_next(study, block, left):
    """Tasks come off the front of what is left, and on a U off its back too."""
    left = set(left)
    for _, task in product(block, block):
        is_first = all(other.id not in task.predecessors for other in left)
        is_last = all(task.id not in other.predecessors for other in left)
        if is_first or (is_last and study.settings.get("layout") == "u"):
            left.discard(task)
    return not left & block


def _namings(blocks, today):
    """The station of each block, and all the line's stations. A rebalance never both adds and closes."""

    def numbered(done, last):
        if len(done) == len(blocks):
            yield done, last
            return
        inserted = [f"before {last + 1}, {len(done)}"] if last < today else []
        for name in [*map(str, range(last + 1, max(last, LAST_PIN) + 2)), *inserted]:
            if all(name in task.allowed_stations for task in blocks[len(done)] if task.allowed_stations):
                yield from numbered([*done, name], int(name) if name.isdigit() else last)

    for at, last in numbered([], 0):
        unused = [name for name in map(str, range(1, max(last, today) + 1)) if name not in at]
        may_close = today and last <= today and all(name.isdigit() for name in at)
        for count in range(len(unused) + 1) if may_close else [len(unused)]:
            yield from ((at, [*at, *kept]) for kept in combinations(unused, count))


def _named_crews(study, blocks, names):
    crew = present(study)
    for chosen in permutations(crew, len(names)):
        at = dict(zip(names, chosen, strict=True))
        if all(task.id in at[name].times for name, block in blocks.items() for task in block):
            pace = max(sum(at[name].times[task.id] for task in block) for name, block in blocks.items())
            moves = sum(
                each.current_station is not None and at.get(each.current_station) is not each for each in crew
            )
            yield pace, moves * study.rebalances


def _staffings(study, block):
    """For each number of people at a station with these tasks, its shortest time between two units."""
    links = {task.id: task.predecessors for task in block}
    if len(study.workplaces) > 1:
        return _shared(study, block, links)
    work = sum(task.exact_time for task in block)
    if study.kind == "changeovers":
        return {1: work + min(_lost(study.line, order) for order in _orders(block, links))}
    peak = max((sum(times) for times in zip(*(task.model_times for task in block), strict=True)), default=0)
    counts = range(1, study.settings.get("max_operators", 1) + 1)
    return {
        count: work / count for count in counts if peak <= count * study.settings.get("max_model_load", peak)
    }


def _orders(block, links):
    for order in permutations(block):
        if not any(later.id in links[task.id] for n, task in enumerate(order) for later in order[n:]):
            yield order


def _lost(line, order):
    def between(listed, one, other):
        kinds = {"Tool": lambda task: task.notes["Tool"], "Machine": lambda task: task.machine}
        changes = sum(
            time for name, time in line.change_times.items() if kinds[name](one) != kinds[name](other)
        )
        return listed.get((one.id, other.id), changes)

    return sum(between(line.changeovers, *pair) for pair in pairwise(order)) + between(
        line.returns, order[-1], order[0]
    )


def _shared(study, block, links):
    best = {}
    for order in _orders(block, links):
        choices = (
            combinations(t.side if t.side and t.people == 1 else study.workplaces, t.people) for t in order
        )
        for places in product(*choices):
            free, ends = {}, {}
            for task, own in zip(order, places, strict=True):
                start = max([free.get(each, 0) for each in own] + [ends.get(p, 0) for p in links[task.id]])
                ends[task.id] = start + task.exact_time
                free |= dict.fromkeys(own, ends[task.id])
            best[len(free)] = min(max(free.values()), best.get(len(free), max(free.values())))
    return best
