"""What the engineer asks of a line with shared operations, checked and in the tasks' own unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from alb_xl.model.problems import Place
from alb_xl.model.quantities import SECONDS_IN, counted, show
from alb_xl.model.sharing.person import People
from alb_xl.model.shift import Shift

SHARES_IN_A_WHOLE = 20  # unless a least share is given, none is under a twentieth of the pieces
MOST_PIECES, MOST_OPERATIONS, MOST_PEOPLE = 1_000_000, 1000, 1000


@dataclass(frozen=True)
class SharingRequest:
    """A setting reaches the field of the same name. None lifts a limit."""

    period: Fraction
    unit: str | None = None
    pieces: int | None = None  # None asks for the most
    people: int | None = None
    target: Fraction | None = None  # units a day, where the pieces came from one
    oee: Fraction = Fraction(1)
    shift: Shift | None = None
    max_operations: int | None = 3
    max_machine_types: int | None = 2
    reach: int | None = 4
    least_share: int | None = None
    usual_share_cap: int = MOST_PIECES  # on the default least share, so that a long operation can be split
    unbroken: bool = False
    stock: Mapping[str, int] = field(default_factory=dict, hash=False)  # a type not listed has no limit
    stock_cells: Mapping[str, Place | None] = field(default_factory=dict, compare=False, repr=False)
    absent: tuple[str, ...] = ()
    last_plan: People | None = None  # for a rebalance
    seed: int = 0
    time_limit: float = 10
    work_limit: int | None = None
    polish: bool = True
    paper: Literal["a4", "letter"] = "a4"
    language: str = "english"

    @property
    def available(self) -> Fraction:
        """The time that one person has in a period."""
        return self.period * self.oee

    @property
    def period_hours(self) -> Fraction | None:
        return self.period * SECONDS_IN[self.unit] / 3600 if self.unit else None

    @property
    def periods_a_day(self) -> Fraction | None:
        return self.shift.available(self.unit) / self.available if self.shift and self.unit else None

    @property
    def per_period(self) -> str:
        """Completes "190 pieces ..."."""
        return "an hour" if self.period_hours == 1 else f"in {show(self.period, self.unit)}"

    def least_share_of(self, pieces: int) -> int:
        return self.least_share or max(1, min(pieces // SHARES_IN_A_WHOLE, self.usual_share_cap))

    def pace(self, pieces: int) -> str:
        return f"{counted(pieces, 'piece')} {self.per_period}"
