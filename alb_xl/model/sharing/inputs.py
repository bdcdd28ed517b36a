"""What a workbook holds for shared operations alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from alb_xl.model.problems import Problem
from alb_xl.model.sharing.asking import Stock
from alb_xl.model.sharing.person import People

# The Plan sheet is read back by these headers. The last five are those of hidden columns.
PLAN_SHEET, PERSON, OPERATION, PIECES = "Plan", "Person", "Operation", "Pieces"
PLACE, PLANNED_PIECES = "Place", "Pieces of the plan"
AS_PLANNED = {header: f"{header} as planned" for header in (PERSON, OPERATION, PIECES)}


@dataclass(frozen=True)
class PlanSheet:
    """The plan as it now stands on its sheet. Its people have names, but are not yet matched to operators."""

    sheet: str
    people: People
    pieces: int
    is_edited: bool
    faults: tuple[Problem, ...] = ()  # of cells that cannot be read


@dataclass(frozen=True)
class SharingInputs:
    stock: tuple[Stock, ...] = ()
    stock_faults: tuple[Problem, ...] = ()
    head_counts: Mapping[str, Fraction] = field(default_factory=dict)  # today's people, by task
    head_count_column: str = ""
    is_bulletin: bool = False  # it has SAM or SMV, and machine types
    plan_sheet: PlanSheet | None = None
