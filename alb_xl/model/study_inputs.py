"""All that was read from a file or an open workbook, as it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Self

from alb_xl.model.changeovers import Pairs
from alb_xl.model.column_roles import PreviewColumn
from alb_xl.model.crew import Operator
from alb_xl.model.earlier_result import EarlierResult
from alb_xl.model.problems import Place, Problem
from alb_xl.model.request import Request
from alb_xl.model.rule import Inputs
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.inputs import SharingInputs
from alb_xl.model.task import Model, Task


@dataclass(frozen=True)
class Table:
    """Where and how the task table was read."""

    sheet: str | None
    cells: str  # such as "A1:D13"
    columns: Mapping[str, str]  # what each served as: {"time": 'C "Time (s)"'}


class Reason(NamedTuple):
    """A clue that decided what a table, a column or a row is."""

    subject: str
    outcome: str
    clue: str
    weight: int
    sentence: str


@dataclass(frozen=True)
class LinkHints:
    """What a written workbook must say for its links to be read alike. The tasks' notes hold the columns."""

    sections: str | None = None
    joined_at: str | None = None
    order: tuple[str, ...] | None = None
    look_unfinished: bool = False
    warnings: tuple[Problem, ...] = field(default=(), compare=False)  # idle where operations are shared


@dataclass(frozen=True)
class StudyInputs:
    """`tasks` may be faulty; `problems` then says how."""

    source: str  # the file's or workbook's name, without its folder
    tasks: tuple[Task, ...] = ()
    time_unit: str | None = None
    models: tuple[Model, ...] = ()
    table: Table | None = None
    settings: Settings = field(default_factory=Settings)
    reading_options: ReadingOptions = field(default_factory=ReadingOptions)
    title: str = ""  # the line's name on the Study sheet
    has_study_sheet: bool = False
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    earlier_result: EarlierResult | None = None
    # The study as read, once a rebalance has chosen between that result and the Current station column.
    before_start: Self | None = field(default=None, compare=False, repr=False)
    operators: tuple[Operator, ...] = ()  # of the skills matrix, whether or not it is used
    levels: Mapping[str, Fraction] = field(default_factory=dict)  # each level's speed, from the lowest up
    link_hints: LinkHints = LinkHints()
    preview: tuple[PreviewColumn, ...] = ()  # of the table as found, also where it could not be read
    has_new_roles: bool = False  # chosen on a Check sheet, and not yet on the Study sheet
    reasons: tuple[Reason, ...] = field(default=(), compare=False, repr=False)
    sharing: SharingInputs = SharingInputs()
    changeovers: Pairs = field(default_factory=dict)
    returns: Pairs = field(default_factory=dict)
    # Faults in "operators", "side" and "people". They count only once a setting makes that input bind.
    dormant_problems: Mapping[str, tuple[Problem, ...]] = field(default_factory=dict)

    @property
    def uses_skills(self) -> bool:
        """To name someone as absent is to say so too."""
        skills = self.reading_options.skills
        return bool(self.settings.absent) if skills is None else bool(skills)

    @property
    def operators_used(self) -> tuple[Operator, ...]:
        return self.operators if self.uses_skills else ()

    def for_rules(self, request: Request) -> Inputs:
        return Inputs(
            self.tasks, self.models, request, self.settings.cells, self.operators_used, self.time_unit
        )

    def cell_of(self, setting: str) -> Place | None:
        return self.settings.cells.get(setting)
