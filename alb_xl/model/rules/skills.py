"""Each station has one named operator, who does its tasks in their own times."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from alb_xl.model.balance import Balance
from alb_xl.model.crew import Operator, absence_problems, crew_of
from alb_xl.model.line import Line
from alb_xl.model.premises import Premise
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import show
from alb_xl.model.request import Request
from alb_xl.model.rule import Clause, Inputs, Rule, about_task
from alb_xl.model.task import Task

_MOST_NAMED = 8


class Skills(Rule):
    words = "skills"
    breaks = Premise.STATED_TIMES
    blame_order = 1
    excludes = (
        "u_line",
        "parallel_operators",
        "model_load",
        "machine_time",
        "two_sides",
        "positions",
        "changeovers",
    )

    def violations(self, line: Line, balance: Balance, request: Request) -> Iterator[str]:
        present = {each.name: each for each in crew_of(line.operators, request.absent)}
        posts = [(each.operator, s.name) for s in balance for each in s.workplaces if each.operator]
        for name, count in Counter(name for name, _ in posts).items():
            if count > 1:
                stations = ", ".join(station for each, station in posts if each == name)
                yield f"{name} stands at {count} workplaces, at stations {stations}."
        for station in balance:
            for workplace in station.workplaces:
                if workplace.operator in present:
                    for task in workplace.tasks:
                        if task not in present[workplace.operator].times:
                            yield f"{workplace.operator} is not trained for task {task}."
                elif workplace.operator is not None:
                    yield f"{workplace.operator} stands at station {station.name}, but is not present."
                elif line.operators:
                    yield f"Station {station.name} has no operator."

    def in_force(self, line: Line, request: Request) -> bool:
        return bool(line.operators)

    def problems(self, inputs: Inputs) -> Iterator[Problem]:
        return absence_problems(inputs.operators, inputs.request.absent, inputs.cells.get("absent"))

    def summary(self, line: Line, request: Request) -> Iterator[str]:
        if line.operators:
            present = len(crew_of(line.operators, request.absent))
            yield f"one of the {present} people present, at their own times"

    def evident_conflict(self, line: Line, request: Request) -> Iterator[Problem]:
        """Every task that nobody present can do within the cycle. Failing that, a crew that is too small."""
        if not (crew := crew_of(line.operators, request.absent)):
            return
        cycle, best = request.goal.cycle_limit, _best_times(line, crew)
        beyond = [t for t in line.tasks if t.id not in best or (cycle is not None and best[t.id] > cycle)]
        yield from (self.explained(line, request, Clause(self, task.id)) for task in beyond)
        work = sum(best.values())
        needed = max(request.goal.min_stations or 0, math.ceil(work / cycle) if cycle else 0)
        if needed > len(crew) and not beyond:
            message = f"At least {needed} people are needed, but the crew is only {_names(crew)}."
            yield Problem(message, "Call in more people, or lower the goal.", crew[0].cells.get("name"))

    def clauses(self, line: Line, request: Request) -> list[Clause]:
        crew = crew_of(line.operators, request.absent)
        differing = (task for task in line.tasks if _differs(task, crew))
        return [Clause(self, task.id) for task in differing] if crew else []

    def explained(self, line: Line, request: Request, clause: Clause) -> Problem:
        task, crew = line.by_id[str(clause.task)], crew_of(line.operators, request.absent)
        able, unit = [each for each in crew if task.id in each.times], line.time_unit
        if not able:
            away = [each for each in line.operators if task.id in each.times]
            remedy = f"Call in {_names(away, 'or')}, or train someone else." if away else "Train someone."
            return about_task(task, "can be done by nobody who is present", remedy, "id")
        able.sort(key=lambda each: each.times[task.id])
        who = _listed([f"{each.name} ({show(each.times[task.id], unit)})" for each in able], "or")
        if (cycle := request.goal.cycle_limit) is not None and able[0].times[task.id] > cycle:
            message = f"takes longer than the cycle of {show(cycle, unit)}, whether it is done by {who}"
            if len(able) == 1:
                message = f"can be done only by {who}, which is longer than the cycle of {show(cycle, unit)}"
            return about_task(task, message, "Split the task, or lower the target.", "id")
        message = f"can be done {'' if len(able) == len(crew) else 'only '}by {who}"
        return about_task(task, message, "Train someone else to do it as fast.", "id")

    def named(self, clause: Clause) -> str:
        return f"the limits on who can do task {clause.task}"

    def freed_line(self, line: Line, request: Request, kept: Collection[Clause]) -> Mapping[str, Any]:
        """Without its clause, everyone does a task as fast as the best who is present."""
        if not line.operators:
            return {}
        best = _best_times(line, crew_of(line.operators, request.absent))
        freed = {t.id: best.get(t.id, t.exact_time) for t in line.tasks if Clause(self, t.id) not in kept}
        return {"operators": [replace(each, times={**each.times, **freed}) for each in line.operators]}


def _best_times(line: Line, crew: Sequence[Operator]) -> dict[str, Fraction]:
    """Of the tasks that someone can do."""
    times = {t.id: [time for each in crew if (time := each.time_for(t.id)) is not None] for t in line.tasks}
    return {task: min(own) for task, own in times.items() if own}


def _names(people: Sequence[Operator], joiner: str = "and") -> str:
    return _listed([each.name for each in people], joiner)


def _listed(items: list[str], joiner: str) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} others"]
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if items[1:] else items[0]


def _differs(task: Task, crew: Sequence[Operator]) -> bool:
    times = {each.times.get(task.id) for each in crew}
    return len(times) > 1 or None in times


RULE = Skills()
