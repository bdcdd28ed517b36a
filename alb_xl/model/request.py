"""What the engineer asks for, checked and in the tasks' own unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from alb_xl.model.shift import Shift

Layout = Literal["straight", "u", "two-sided"]
GoalKind = Literal["fewest-stations", "shortest-cycle", "feasibility", "highest-efficiency", "fewest-moves"]

GA_METHODS = ("gah1", "gah2", "gah3", "gah4", "partitioned", "u-ga", "dpa")
RULE_METHODS = ("rpw", "lcr", "kilbridge-wester", "comsoal")
BEST = "best"  # in place of a launch order
METHODS = ("auto", *GA_METHODS, *RULE_METHODS)
LANGUAGES = (
    *("english", "chinese", "french", "german", "indonesian", "italian", "japanese"),
    *("korean", "polish", "portuguese", "russian", "spanish", "turkish", "vietnamese"),
)


@dataclass(frozen=True)
class Goal:
    cycle: Fraction | None = None  # the cycle limit: given, or the takt time
    max_stations: int | None = None
    min_stations: int | None = None  # only for a range of stations
    target: Fraction | None = None  # units a day, where the cycle limit came from one
    rebalance: bool = False
    max_moves: int | None = None
    spare_stations: bool = False  # a rebalance may use all of `max_stations`, where that saves moves

    @property
    def kind(self) -> GoalKind:
        if self.min_stations is not None:
            return "highest-efficiency"
        if self.cycle is None or self.max_moves is not None:
            return "shortest-cycle"
        if self.rebalance:
            return "fewest-moves"
        return "fewest-stations" if self.max_stations is None else "feasibility"

    @property
    def cycle_limit(self) -> Fraction | None:
        """None under a cap on moves: the goal is then the best cycle, which may miss the target."""
        return None if self.kind == "shortest-cycle" else self.cycle


@dataclass(frozen=True)
class Limits:
    """Shop-floor rules that belong to the whole line. The others are fields of each task."""

    max_machine_types: int | None = None
    max_operators: int = 1
    max_model_load: Fraction | None = None  # any one model's load at a station, an operator
    caps: Mapping[str, Fraction] = field(default_factory=dict, hash=False)  # by the name of a number column
    positions: int | None = None  # so many people may work on one unit at a station


@dataclass(frozen=True)
class Request:
    """A setting reaches the field of the same name, here or in Limits."""

    goal: Goal
    layout: Layout = "straight"
    limits: Limits = Limits()
    shift: Shift | None = None
    method: str = "auto"
    parameters: Mapping[str, float | str] = field(default_factory=dict)
    seed: int = 0
    time_limit: float = 10
    polish: bool = True
    work_limit: int | None = None  # counted work, about 1e8 a second; it stops a run at a repeatable point
    paper: Literal["a4", "letter"] = "a4"
    language: str = "english"  # of the labels on the station pages
    absent: tuple[str, ...] = ()  # names of operators, besides those that the line marks
    variation: Fraction | None = None  # deviation over mean, for tasks that give no deviation
    buffers: int | tuple[int, ...] = 0  # places in every gap between two stations, or in each
    stop_length: Fraction | None = None  # in minutes: the mean of the stops that the OEE's loss comes as
    window: Fraction | None = None  # how long a unit on a paced conveyor stays within a person's reach
    sequence: tuple[str, ...] | str | None = None  # the models' names in their launch order, or BEST
    confidence: Fraction | None = None  # the chance with which the line must meet the daily target

    @property
    def counts_people(self) -> bool:
        """Do the tasks' People cells bind?"""
        return self.layout == "two-sided" or self.limits.positions is not None

    @property
    def workplace_sides(self) -> tuple[str | None, ...]:
        """The side of each workplace that a station may have."""
        return ("L", "R") if self.layout == "two-sided" else (None,) * (self.limits.positions or 1)

    @property
    def workplace_labels(self) -> list[str]:
        """What the engineer calls each of them."""
        return [side or str(number) for number, side in enumerate(self.workplace_sides, 1)]

    @property
    def staff_noun(self) -> str:
        """What the goal counts."""
        return "operator" if self.limits.max_operators > 1 or len(self.workplace_sides) > 1 else "station"
