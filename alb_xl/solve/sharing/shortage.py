"""Names the operations or the machine types that keep a line from its goal."""

from collections.abc import Iterator

import numpy as np

from alb_xl.model.problems import Problem
from alb_xl.model.quantities import counted, listed, people_counted, show
from alb_xl.model.sharing.plan import Plan
from alb_xl.solve.sharing.bounds import bounds_of, too_finely_split
from alb_xl.solve.sharing.instance import CANNOT, Instance, Shop
from alb_xl.solve.sharing.prices import prices_for


def unstaffed(instance: Instance) -> Iterator[Problem]:
    """The operations that nobody who is present can do."""
    for row in np.flatnonzero((instance.shop(1).times == CANNOT).all(axis=0)).tolist():
        task = instance.line.tasks[row]
        away = [each.name for each in instance.line.operators if task.id in each.times]
        away = [name for name in away if all(name != each.name for each in instance.crew)]
        remedy = f"Call in {listed(away, 'or')}, or train someone else." if away else "Train someone."
        message = f"Operation {task.id} is short: nobody who is present can do it."
        yield Problem(message, remedy, task.cells.get("id"), task.id)


def shortages(instance: Instance, pieces: int, nearest: Plan | None) -> list[Problem]:
    """Those that a bound proves. Failing that, what the best plan that can be made has run out of."""
    shop = instance.shop(pieces)
    bounds = bounds_of(shop, prices_for(shop, instance.most_people))
    proved = [
        *_of_machines(instance, pieces, bounds.machines),
        *_of_skills(instance, shop),
        *_of_the_least_share(instance, shop),
    ]
    if not proved and bounds.people > instance.most_people:
        needed = f"At least {people_counted(bounds.people)} are needed"
        if bounds.shares > shop.max_operations * instance.most_people:
            needed += f" if each has at most {counted(shop.max_operations, 'operation')}"
        elif instance.crew and bounds.people > len(instance.crew):
            needed = "More people are needed"
        message = f"{needed}, but the line has only {instance.most_people}.{_slowest(nearest)}"
        proved.append(Problem(message, "Call in more people, or lower the goal."))
    return proved or list(_used_up(instance, nearest))


def _of_machines(instance: Instance, pieces: int, needed: list[int]) -> Iterator[Problem]:
    request = instance.request
    for kind, count in zip(instance.types, needed, strict=True):
        if count > request.stock.get(kind, count):
            needs = f"{request.pace(pieces)} need at least {counted(count, 'machine')}"
            message = f"The machine type {kind} is short: {needs}, and the stock is {request.stock[kind]}."
            yield Problem(message, "Add machines, or lower the goal.", request.stock_cells.get(kind))


def _of_skills(instance: Instance, shop: Shop) -> Iterator[Problem]:
    """The fewest of the dearest operations whose work is more than all who know them can do."""
    if not instance.crew:
        return
    prices, best = prices_for(shop, len(instance.crew)), shop.best_times
    dearest = np.argsort(-prices.piece * shop.capacity / np.maximum(best, 1), kind="stable").tolist()
    for count in range(1, len(dearest)):
        rows = sorted(dearest[:count])
        worth = prices.worth[:, rows].max(axis=1)
        if (made := worth @ shop.size / max(prices.piece[rows].sum(), 1e-300)) * (1 + 1e-9) < shop.pieces:
            if not prices.piece[rows].any() or 2 * count > len(dearest) + 1:
                return
            tasks = [instance.line.tasks[row] for row in rows]
            able = [each.name for each in instance.crew if any(task.id in each.times for task in tasks)]
            subject = (
                f"Operations {listed(t.id for t in tasks)} are" if rows[1:] else f"Operation {tasks[0].id} is"
            )
            most = instance.request.pace(int(made * (1 + 1e-9)))
            message = f"{subject} short: {listed(able)} can make at most {most}."
            yield Problem(
                message, "Train someone else, or lower the goal.", tasks[0].cells.get("id"), tasks[0].id
            )
            return


def _of_the_least_share(instance: Instance, shop: Shop) -> Iterator[Problem]:
    for task in (instance.line.tasks[row] for row in too_finely_split(shop)):
        message = f"Operation {task.id} is short: it needs shares of fewer than {shop.least_share:,} pieces."
        yield Problem(message, "Give a smaller least share.", task.cells.get("time"), task.id)


def _used_up(instance: Instance, nearest: Plan | None) -> Iterator[Problem]:
    request, machines = instance.request, nearest.machines if nearest else {}
    for kind in (kind for kind, count in machines.items() if count == request.stock.get(kind)):
        message = f"The machine type {kind} may be short: the best plan uses all {machines[kind]} in stock."
        yield Problem(message, "Add a machine, or lower the goal.", request.stock_cells.get(kind))
    limits = "the operations, machine types and reach of a person, or the least share"
    message = f"The limits on {limits}, leave time that cannot be used.{_slowest(nearest)}"
    yield Problem(message, "Ease a limit, call in more people, or lower the goal.")


def _slowest(nearest: Plan | None) -> str:
    if nearest is None:
        return ""
    capacities = {task: each.capacity for task, each in nearest.operations.items()}
    task = min(capacities, key=capacities.__getitem__)
    return (
        f" Operation {task} is the first to be short, with a capacity of {show(round(capacities[task], 1))}."
    )
