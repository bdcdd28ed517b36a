"""Problems and assumptions, gathered while reading so that all are reported in one pass."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import listed
from alb_xl.model.study_inputs import Reason
from alb_xl.reading.clues import Clue

_MOST_OF_A_CAUSE = 5
_MOST_NOTES = 200


@dataclass
class Notes:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    reasons: list[Reason] = field(default_factory=list)

    def explain(self, subject: str, outcome: str, *clues: Clue[Any, Any]) -> None:
        """For `check --explain`."""
        self.reasons += [Reason(subject, outcome, clue.name, clue.weight, clue.sentence) for clue in clues]

    def refuse(self, message: str, remedy: str, place: Place | None = None, task: str | None = None) -> None:
        self.problems.append(Problem(message, remedy, place, task))

    def warn(self, message: str, remedy: str, place: Place | None = None, task: str | None = None) -> None:
        self.warnings.append(Problem(message, remedy, place, task))


def by_cause(found: list[Problem], what: str) -> tuple[Problem, ...]:
    """A fault that runs down a column is told once, with the other cells that have it."""
    causes: dict[object, list[Problem]] = {}
    for problem in dict.fromkeys(found):
        causes.setdefault(_cause(problem), []).append(problem)
    told: dict[Problem, Problem] = {}
    for first, *others in causes.values():
        if len(others) < _MOST_OF_A_CAUSE:
            told |= {problem: problem for problem in (first, *others)}
        else:
            cells = listed(dict.fromkeys(other.place.cell for other in others if other.place), most=12)
            told[first] = replace(first, message=f"{first.message} The same kind of fault is in {cells}.")
    kept = [told[problem] for problem in dict.fromkeys(found) if problem in told]
    more = [Problem(f"There are {len(kept) - _MOST_NOTES:,} more {what}.")] if kept[_MOST_NOTES:] else []
    return (*kept[:_MOST_NOTES], *more)


def _cause(problem: Problem) -> object:
    """Its column and its remedy, apart from any numbers and suggestion in that."""
    if not (problem.place and problem.place.cell):
        return problem
    remedy = re.sub(r"^Did you mean .*\? |\d+", "", problem.remedy)
    return problem.place.sheet, problem.place.cell.rstrip("0123456789"), remedy


def quoted(text: object) -> str:
    whole = " ".join(str(text).split())
    return f'"{whole if len(whole) <= 60 else whole[:57] + "..."}"'
