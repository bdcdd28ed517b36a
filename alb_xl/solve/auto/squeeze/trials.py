"""One trial of the squeeze: a task goes to another station, and others may go with it or take its place."""

from alb_xl.solve.auto.network import BACK, FRONT
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed
from alb_xl.solve.auto.squeeze.stations import (
    cost,
    draw,
    excess_of,
    fault,
    next_member,
    put,
    renew_range,
    take_out,
)
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.kernel import step

NO_CHOICE = -1
_FINENESS = 1024  # of a random share


@step
def happens(line: Squeezed, chance: float) -> bool:
    return draw(line, _FINENESS) < chance * _FINENESS


@step
def try_moving(line: Squeezed, task: int) -> int:
    """Makes the cheapest exchange that it finds with one random station, unless that costs too much.

    Returns the work.
    """
    here, first, last = line.tasks[task, at.STATION], line.tasks[task, at.FIRST], line.tasks[task, at.LAST]
    if first == last:
        return 1
    there = first + draw(line, last - first)
    there += there >= here
    if not _may_go(line, task, there):
        return 2
    line.trial[0] = task
    is_thorough = happens(line, SQUEEZE.thorough)
    count = _add_to_trial(line, 1, there, here, SQUEEZE.partners if is_thorough else 1)
    count = _add_to_trial(line, count, here, there, SQUEEZE.companions if is_thorough else 0)
    worsening = SQUEEZE.most_worsening * line.cycle * draw(line, _FINENESS) / _FINENESS
    most_cost = cost(line, here) + cost(line, there) + worsening
    choice = _cheapest_choice(line, count, here, there, most_cost)
    work = 4 + count + (1 << count >> 2)
    return work if choice == NO_CHOICE else work + _exchange(line, count, choice, here, there, most_cost)


@step
def _may_go(line: Squeezed, task: int, station: int) -> bool:
    """If no other task moves."""
    if not line.tasks[task, at.FIRST] <= station <= line.tasks[task, at.LAST]:
        return False
    return (
        not line.tasks[task, at.IS_TIED]
        or line.rules.allowed[task, min(station, line.rules.allowed.shape[1] - 1)]
    )


@step
def _add_to_trial(line: Squeezed, count: int, station: int, other: int, looked_at: int) -> int:
    """Adds tasks of `station` that may go to the `other`. Returns the new count."""
    for _ in range(min(looked_at, line.stations[station, at.SIZE])):
        task = next_member(line, station)
        if task != line.trial[0] and _may_go(line, task, other):
            line.trial[count] = task
            count += 1
    return count


@step
def _cheapest_choice(line: Squeezed, count: int, here: int, there: int, most_cost: float) -> int:
    """By time alone. A choice has a bit for each task of the trial but the first, which always moves."""
    transfers, cheapest, listed = line.transfers, NO_CHOICE, 1
    transfers[0, at.TIME] = line.tasks[line.trial[0], at.TIME]
    transfers[0, at.WEIGHT] = line.weights[line.trial[0]]
    for each in range(1, count):
        task = line.trial[each]
        sign = 1 if line.tasks[task, at.STATION] == here else -1
        time, weight = sign * line.tasks[task, at.TIME], sign * line.weights[task]
        for choice in range(listed):
            transfers[listed + choice, at.TIME] = transfers[choice, at.TIME] + time
            transfers[listed + choice, at.WEIGHT] = transfers[choice, at.WEIGHT] + weight
        listed *= 2
    load_here, weight_here = line.stations[here, at.LOAD], line.costs[here, at.WEIGHT]
    load_there, weight_there = line.stations[there, at.LOAD], line.costs[there, at.WEIGHT]
    for choice in range(listed):
        time, weight = transfers[choice, at.TIME], transfers[choice, at.WEIGHT]
        total = (weight_here - weight) * fault(line, load_here - time, 0.0)
        total += (weight_there + weight) * fault(line, load_there + time, 0.0)
        if total <= most_cost:
            cheapest, most_cost = choice, total
    return cheapest


@step
def _exchange(line: Squeezed, count: int, choice: int, here: int, there: int, most_cost: float) -> int:
    """Moves the chosen tasks, and takes that back if it breaks a link or costs too much. Returns the work."""
    moved, has_uses, work = 0, False, 0
    for each in range(count):
        if (2 * choice + 1) >> each & 1:
            task = line.trial[moved] = line.trial[each]
            moved, has_uses = (
                moved + 1,
                has_uses or line.rules.first_use[task] < line.rules.first_use[task + 1],
            )
    _change_sides(line, moved, here + there)
    excesses = line.costs[here, at.EXCESS], line.costs[there, at.EXCESS]
    is_kept = _keeps_links(line, moved)
    if is_kept and has_uses:
        line.costs[here, at.EXCESS] = excess_of(line, here)
        line.costs[there, at.EXCESS] = excess_of(line, there)
        work += 3 * (line.stations[here, at.SIZE] + line.stations[there, at.SIZE])
    if not is_kept or cost(line, here) + cost(line, there) > most_cost:
        _change_sides(line, moved, here + there)
        line.costs[here, at.EXCESS], line.costs[there, at.EXCESS] = excesses
        return work + 6 * moved
    for each in range(moved):
        task = line.trial[each]
        for end in range(BACK + 1):
            for link in range(line.first[end, task], line.first[end, task + 1]):
                work += 2 + renew_range(line, line.unlocked[end, link]) // 2
    return work + 4 * moved


@step
def _change_sides(line: Squeezed, moved: int, sum_of_stations: int) -> None:
    for each in range(moved):
        task = line.trial[each]
        take_out(line, task)
        put(line, task, sum_of_stations - line.tasks[task, at.STATION])


@step
def _keeps_links(line: Squeezed, moved: int) -> bool:
    """Each task could move alone, but two that are linked must not pass each other."""
    for each in range(moved):
        task = line.trial[each]
        for link in range(line.first[FRONT, task], line.first[FRONT, task + 1]):
            if line.tasks[line.unlocked[FRONT, link], at.STATION] < line.tasks[task, at.STATION]:
                return False
    return True
