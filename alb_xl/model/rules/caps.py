"""A cap limits the sum of a number column at each station: a strain score, floor space, parts.

The cap is for the station, however many parallel operators it has. Each of them does all the station's tasks
on a unit, so each bears the whole sum, and the parts and the floor space are needed all the same.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from alb_xl.model.balance import Balance
from alb_xl.model.columns import headers_named
from alb_xl.model.line import Line
from alb_xl.model.primitives import Capacity
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import counted, exact, show
from alb_xl.model.request import Request
from alb_xl.model.rule import Clause, Inputs, Rule, about_task
from alb_xl.model.task import Task, note_cell


class Caps(Rule):
    words = "caps"
    blame_order = 1

    def violations(self, line: Line, balance: Balance, request: Request) -> Iterator[str]:
        for header, limit in _capped(line.tasks, request):
            for station in balance:
                total = sum(exact(task.amounts.get(header, 0)) for task in station.tasks_of(line))
                if total > limit:
                    held = f"{show(total)} of {header}"
                    yield f"Station {station.name} has {held}, over the cap of {show(limit)}."

    def primitives(self, line: Line, request: Request) -> Iterator[Capacity]:
        for header, limit in _capped(line.tasks, request):
            amounts = {task.id: exact(task.amounts.get(header, 0)) for task in line.tasks}
            yield Capacity(header, amounts, limit, f"Over the cap on {header}")

    def in_force(self, line: Line, request: Request) -> bool:
        return bool(request.limits.caps)

    def problems(self, inputs: Inputs) -> Iterator[Problem]:
        headers = _headers(inputs.tasks)
        for name, limit in inputs.request.limits.caps.items():
            if len(found := headers_named(name, headers)) == 1:
                yield from _bad_amounts(inputs.tasks, found[0], limit)
            else:
                yield replace(_no_such_column(name, found, inputs.tasks), place=inputs.cells.get("caps"))

    def warnings(self, inputs: Inputs) -> Iterator[Problem]:
        capped = dict(_capped(inputs.tasks, inputs.request))
        settled = {*capped, *(header for task in inputs.tasks for header in task.plan_figures)}
        if free := [header for header in _number_headers(inputs.tasks) if header not in settled]:
            yield Problem(
                f"The numbers under {', '.join(free)} limit no station, because no cap names them.",
                f'To limit their sum at a station, give a cap such as "{free[0]}=10" (--cap).',
            )

    def summary(self, line: Line, request: Request) -> list[str]:
        return [f"up to {show(limit)} of {header}" for header, limit in _capped(line.tasks, request)]

    def clauses(self, line: Line, request: Request) -> list[Clause]:
        headers = dict(_capped(line.tasks, request))
        return [
            Clause(self, task.id, each) for task in line.tasks for each in headers if task.amounts.get(each)
        ]

    def explained(self, line: Line, request: Request, clause: Clause) -> Problem:
        task, header = line.by_id[str(clause.task)], str(clause.label)
        limit = dict(_capped(line.tasks, request))[header]
        message = f"has {show(task.amounts[header])} of {header}, and the cap on {header} is {show(limit)}"
        return about_task(task, message, "Raise that cap.", note_cell(header))

    def named(self, clause: Clause) -> str:
        return f"the cap on {clause.label}"

    def freed_fields(self, task: Task, request: Request, kept: Collection[Clause]) -> Mapping[str, Any]:
        if not request.limits.caps:
            return {}
        return {"amounts": {h: n if Clause(self, task.id, h) in kept else 0 for h, n in task.amounts.items()}}

    def lifted_whole(self, request: Request, clause: Clause) -> Request:
        caps = {
            name: n for name, n in request.limits.caps.items() if not headers_named(name, [str(clause.label)])
        }
        return replace(request, limits=replace(request.limits, caps=caps))


def _capped(tasks: Sequence[Task], request: Request) -> list[tuple[str, Fraction]]:
    """Each capped column's header and limit. Where two caps name one column, the lower holds."""
    if not request.limits.caps:
        return []
    headers, limits = _headers(tasks), dict[str, Fraction]()
    for name, limit in request.limits.caps.items():
        for header in headers_named(name, headers):
            limits[header] = min(limit, limits.get(header, limit))
    return list(limits.items())


def _headers(tasks: Sequence[Task]) -> list[str]:
    return list(dict.fromkeys(header for task in tasks for header in (*task.amounts, *task.notes)))


def _number_headers(tasks: Sequence[Task]) -> list[str]:
    return list(dict.fromkeys(header for task in tasks for header in task.amounts))


def _no_such_column(name: str, found: Sequence[str], tasks: Sequence[Task]) -> Problem:
    if found:
        return Problem(f"The cap on {name} could mean {' or '.join(found)}.", "Give the whole header.")
    message = f"There is a cap on {name}, but the tasks have no number column with that header."
    if numbers := _number_headers(tasks):
        return Problem(message, f"Choose from {', '.join(numbers)}, or add the column.")
    return Problem(message, "Add the column to the task table, or remove the cap.")


def _bad_amounts(tasks: Sequence[Task], header: str, limit: Fraction) -> Iterator[Problem]:
    cell = note_cell(header)
    if texts := [task for task in tasks if header in task.notes and header not in task.amounts]:
        others = f", and so do {counted(len(texts) - 1, 'more task')}" if texts[2:] else ""
        for task in texts[:1] if others else texts:
            message = f'has text under {header}, "{task.notes[header]}", which a cap cannot add up{others}'
            yield about_task(task, message, "Give a number, or leave the cell empty.", cell)
    for task in tasks:
        if (amount := exact(task.amounts.get(header, 0))) < 0:
            yield about_task(task, f"has a negative {header}, {show(amount)}", "Give zero or more.", cell)
        elif amount > limit:
            message = f"has {show(amount)} of {header} by itself, which is over the cap of {show(limit)}"
            yield about_task(task, message, "Split the task, or raise the cap.", cell)


RULE = Caps()
