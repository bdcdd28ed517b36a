"""Seeded tiny bulletins that cross every limit, and their best plans by brute force."""

import itertools
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import alb_xl
from alb_xl import Line, Operator, Shift, Task


@dataclass(frozen=True)
class Bulletin:
    seed: int
    line: Line
    options: dict
    goal: dict

    @property
    def crew(self):
        return [each for each in self.line.operators if each.name not in self.options["absent"]]

    def allocate(self, **changes):
        return alb_xl.allocate(self.line, **self.options | self.goal | changes, time_limit=20)


def bulletin(seed):
    rng = random.Random(f"bulletin {seed}")
    count, unit = rng.randint(1, 4), rng.choice([1, 1, Fraction(1, 10)])
    tasks = [
        Task(f"T{row}", unit * rng.randint(row == 0, 6), machine=rng.choice(["SNL", "SNL", "OL", "FL", None]))
        for row in range(count)
    ]
    crew = []
    for name in ("Ana", "Ben", "Cy", "Di")[: rng.choice([0, 0, 0, 2, 3, 4])]:
        known = [
            task for task in tasks if rng.random() < 0.7 or (name == "Ben" and task.id not in crew[0].times)
        ]
        crew.append(Operator(name, {task.id: unit * rng.randint(1, 6) for task in known}))
    types = sorted({task.machine for task in tasks} - {None})
    options = {
        "period": unit * rng.randint(8, 16),
        "shift": rng.choice([None, None, Shift(8, oee=0.75)]),
        "max_operations": rng.choice([1, 2, 3, 3, None]),
        "max_machine_types": rng.choice([1, 2, None]),
        "reach": rng.choice([0, 1, 2, 4, None]),
        "least_share": rng.choice([None, 1, 2]),
        "unbroken": rng.random() < 0.35,
        "machines": {kind: rng.randint(0, 3) for kind in types if rng.random() < 0.25},
        "absent": [crew[0].name] if crew and rng.random() < 0.2 else [],
    }
    pieces, people = rng.randint(2, 5), rng.randint(1, 3)
    goal = rng.choice(
        [{"pieces": pieces}, {"pieces": pieces}, {"people": people}, {"pieces": pieces, "people": people}]
    )
    return Bulletin(seed, Line(tasks, "s", operators=crew), options, goal)


def _loads_of(case, operator, pieces):
    """Each way to give one person shares, as the pieces of each row."""
    tasks, options = case.line.tasks, case.options
    times = [operator.times.get(task.id) if operator else task.exact_time for task in tasks]
    available = options["period"] * (options["shift"].oee_share if options["shift"] else 1)
    least = options["least_share"] or max(1, pieces // 20)
    sizes = [
        [0, *(n for n in range(least, pieces + 1) if t is not None and n * t <= available)] for t in times
    ]
    for shares in itertools.product(*sizes):
        if rows := [row for row, share in enumerate(shares) if share]:
            types = {tasks[row].machine for row in rows} - {None}
            counts = {
                "max_operations": len(rows),
                "max_machine_types": len(types),
                "reach": rows[-1] - rows[0],
            }
            is_stretch = all(share == pieces for share in shares[rows[0] + 1 : rows[-1]])
            if sum(shares[row] * times[row] for row in rows) <= available:
                if all(options[name] is None or count <= options[name] for name, count in counts.items()):
                    if is_stretch or not options["unbroken"]:
                        yield shares, rows, types


def best_plan(case, pieces, people, cost, today=None):
    """The least sum over the people of `cost(is_changed, machines, shares)`, a tuple. None without a plan."""
    tasks, crew, today = case.line.tasks, case.crew, today or {}
    names = [each.name for each in crew] or [*today, *[None] * (people - len(today))]
    loads = [list(_loads_of(case, each, pieces)) for each in crew or [None]]

    @cache
    def rest(at, left, free, stock, crossed):
        if at == len(names):
            return None if any(left) else (0,) * len(cost(0, 0, 0))
        before, found = set(today.get(names[at], ())), []
        for shares, rows, types in [
            ((0,) * len(tasks), [], set()),
            *(loads[at if crew else 0] if free else ()),
        ]:
            if rows and names[at] is None and any(left[: rows[0]]):
                continue  # people who are alike may as well come in the order of their first rows
            after = tuple(have - share for have, share in zip(left, shares, strict=True))
            kept = tuple((kind, count - (kind in types)) for kind, count in stock)
            crossing = frozenset(rows[:-1] if case.options["unbroken"] else ())
            if min(after) >= 0 and all(count >= 0 for _, count in kept) and not crossing & crossed:
                if (later := rest(at + 1, after, free - bool(rows), kept, crossed | crossing)) is not None:
                    own = cost(before != {tasks[row].id for row in rows}, len(types), len(rows))
                    found.append(tuple(map(sum, zip(own, later, strict=True))))
        return min(found, default=None)

    return rest(0, (pieces,) * len(tasks), people, tuple(case.options["machines"].items()), frozenset())


def _most_people(case):
    return min(case.goal.get("people", 99), len(case.crew) if case.line.operators else 24)


def _figures(plan):
    return len(plan.people), sum(plan.machines.values()), sum(len(each.shares) for each in plan.people)


def _fewest_people(case, pieces):
    return best_plan(
        case, pieces, _most_people(case), lambda _, machines, shares: (shares > 0, machines, shares)
    )


def _assert_most_pieces(case, plan):
    """A larger least share can make a few more pieces possible where fewer are not."""
    pieces, first = (plan.pieces if plan else 0), case.options["least_share"] or 1
    assert not any(_fewest_people(case, more) for more in range(max(first, pieces + 1), pieces + 3))
    if pieces:
        assert plan.status == "optimal" and plan.most_pieces == pieces
        assert plan.lower_bound <= _fewest_people(case, pieces)[0]


def assert_sound(case):
    """Every optimum, bound and "impossible" agrees with brute force, and so does a rebalance."""
    plan, pieces = case.allocate(), case.goal.get("pieces")
    if pieces is None and plan.pieces > (9 if len(case.line.tasks) < 4 else 4):
        return
    if pieces is None:
        _assert_most_pieces(case, plan)
        best = plan.people and best_plan(case, plan.pieces, _most_people(case), lambda _, *counts: counts)
    elif best := _fewest_people(case, pieces):
        assert (plan.status, plan.lower_bound, len(plan.people)) == ("optimal", best[0], best[0])
    elif plan.nearest and plan.nearest.status == "feasible":
        assert not any(_fewest_people(case, more) for more in range(plan.nearest.pieces + 1, pieces))
    elif plan.nearest or case.crew or "people" in case.goal:
        _assert_most_pieces(case, plan.nearest)
    if not best:
        assert plan.status == "infeasible" and not plan.people and plan.conflict
        return
    assert _figures(plan)[1:] == best[-2:] and plan.fewest_machines == best[-2]
    again = case.allocate(last_plan=plan)
    assert again.people == plan.people and not again.changes and again.status == "optimal"
    _assert_fewest_changes(case, plan)


def _assert_fewest_changes(case, plan):
    rng = random.Random(case.seed)
    pieces = max(2, min(6, plan.pieces + rng.choice([-1, 1, 1, 2])))
    away = [rng.choice(case.crew).name] if case.crew[1:] and rng.random() < 0.5 else []
    options = case.options | {"absent": [*case.options["absent"], *away]}
    later = Bulletin(case.seed, case.line, options, {"pieces": pieces})
    new = later.allocate(last_plan=plan)
    if (fewest := _fewest_people(later, pieces)) is None:
        assert new.status == "infeasible"
        return
    today = {each.name: each.shares for each in plan.people if each.name not in away}
    people = max(fewest[0], len(plan.people))
    best = best_plan(later, pieces, people, lambda changed, machines, n: (changed, n > 0, machines), today)
    assert (len(new.changes), *_figures(new)[:2]) == best and new.status == "optimal"
