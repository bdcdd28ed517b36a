"""All the rules together. A file in model/rules/ that sets `RULE` is one of them."""

import importlib
import pkgutil
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from alb_xl.model import rules
from alb_xl.model.changeovers import changed_but_for_changeovers
from alb_xl.model.line import Line
from alb_xl.model.premises import ALL_PREMISES, Premise
from alb_xl.model.primitives import Primitive
from alb_xl.model.problems import Problem
from alb_xl.model.request import Request
from alb_xl.model.rule import Clause, Inputs, Rule
from alb_xl.model.task import Task

RULES: tuple[Rule, ...] = tuple(
    importlib.import_module(f"{rules.__name__}.{module.name}").RULE
    for module in pkgutil.iter_modules(rules.__path__)
)


def rules_in_force(line: Line, request: Request) -> list[Rule]:
    """Those that can change the answer. A line without any is a plain line."""
    return [rule for rule in RULES if rule.in_force(line, request)]


def premises(line: Line, request: Request) -> Premise:
    """Those that no rule in force breaks."""
    holding = ALL_PREMISES
    for rule in RULES:
        if rule.breaks and rule.in_force(line, request):
            holding &= ~rule.breaks
    return holding


def primitives(line: Line, request: Request) -> list[Primitive]:
    return [primitive for rule in RULES for primitive in rule.primitives(line, request)]


def rule_problems(inputs: Inputs) -> list[Problem]:
    """Primitives may be asked for only once there are none."""
    return [problem for rule in RULES for problem in rule.problems(inputs)]


def rule_warnings(inputs: Inputs) -> list[Problem]:
    return [warning for rule in RULES for warning in rule.warnings(inputs)]


def station_limits(line: Line, request: Request) -> list[str]:
    """Such as "up to 2 machine types"."""
    return [words for rule in RULES for words in rule.summary(line, request)]


def evident_conflict(line: Line, request: Request) -> list[Problem]:
    return [problem for rule in RULES for problem in rule.evident_conflict(line, request)]


def clauses(line: Line, request: Request) -> list[Clause]:
    """All that a conflict can blame. Those late in the list are the first to be cleared of blame."""
    row = {task.id: number for number, task in enumerate(line.tasks)}
    found = [clause for rule in RULES for clause in rule.clauses(line, request)]
    return sorted(found, key=lambda clause: (clause.rule.blame_order, row.get(clause.task or "", 0)))


def explained(line: Line, request: Request, clause: Clause) -> Problem:
    return clause.rule.explained(line, request, clause)


def keeping_only(line: Line, request: Request, kept: Iterable[Clause]) -> tuple[Line, Request]:
    """The same study with every other clause lifted."""
    return _freed(line, request, frozenset(kept), RULES)


def without(line: Line, request: Request, clause: Clause) -> tuple[Line, Request]:
    """The same study with one clause lifted, or with the whole setting where the clause is a part of one."""
    if other := clause.rule.lifted_whole(request, clause):
        return line, other
    return _freed(line, request, frozenset(clause.rule.clauses(line, request)) - {clause}, [clause.rule])


def lifted(asked: tuple[Line, Request], other: tuple[Line, Request]) -> list[str]:
    """The names of the clauses that `other` does without."""
    left = set(clauses(*other))
    return list(dict.fromkeys(each.rule.named(each) for each in clauses(*asked) if each not in left))


def _freed(line: Line, request: Request, kept: frozenset[Clause], of: Iterable[Rule]) -> tuple[Line, Request]:
    def freed(task: Task) -> Task:
        changes = {name: value for r in of for name, value in r.freed_fields(task, request, kept).items()}
        return changed_but_for_changeovers(task, line.change_times, changes) if changes else task

    changes: dict[str, Any] = {"tasks": [freed(task) for task in line.tasks]}
    other = request
    for rule in of:
        changes |= rule.freed_line(line, request, kept)
        other = rule.freed_request(line, other, kept)
    return replace(line, **changes), other
