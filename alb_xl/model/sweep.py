"""The answer to "what if": the best line for each number of stations."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from alb_xl.model.line import Line
from alb_xl.model.quantities import counted, plain, show
from alb_xl.model.real_links_words import in_assumed_order
from alb_xl.model.request import Layout, Request
from alb_xl.model.result import Status

LAYOUT_NAMES: Mapping[Layout, str] = {
    "straight": "straight line",
    "u": "U-line",
    "two-sided": "two-sided line",
}
PROOFS = {"optimal": "Proved", "feasible": "Not proved", "infeasible": "Impossible", "unknown": "None found"}
MOST_ROWS = 200


@dataclass(frozen=True)
class StationsRow:
    """Figures are None where there is no line. They count all `stations`, even where fewer do as well."""

    stations: int
    status: Status
    lower_bound: float | None = None  # on the cycle
    bottleneck: float | None = None
    output_per_day: int | None = None
    output_per_operator: float | None = None
    line_efficiency: float | None = None
    stations_used: int | None = None
    meets_target: bool | None = None
    moves: int | None = None  # the fewest from today's line that meet the target on at most `stations`
    moves_status: Status | None = None  # None where the moves were not asked for
    bound_with_real_links: float | None = None  # on the cycle, where links are assumed


@dataclass(frozen=True)
class TargetRow:
    """The fewest stations for a daily target, or for a cycle time where `target` is None."""

    target: float | None
    takt_time: float
    status: Status
    stations: int | None = None
    takt_efficiency: float | None = None
    bound_with_real_links: int | None = (
        None  # on the stations; None also where no links would make it possible
    )


@dataclass(frozen=True)
class Curve:
    """One layout."""

    rows: tuple[StationsRow, ...]
    targets: tuple[TargetRow, ...] = ()
    smallest: TargetRow | None = None  # for the study's own target or cycle time


@dataclass(frozen=True)
class Sweep:
    line: Line
    request: Request
    curves: Mapping[Layout, Curve]  # all for the same stations and targets
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()

    @property
    def curve(self) -> Curve:
        """That of the study's layout."""
        return self.curves[self.request.layout]

    @property
    def noun(self) -> str:
        return "operator" if self.line.operators else self.request.staff_noun

    @property
    def has_moves(self) -> bool:
        return any(row.moves_status for row in self.curve.rows)

    @property
    def aim(self) -> str | None:
        goal = self.request.goal
        if goal.target is not None:
            return f"the target of {show(goal.target)} a day"
        return None if goal.cycle is None else f"the cycle time of {show(goal.cycle, self.line.time_unit)}"

    @property
    def verdict(self) -> str:
        """In plain words, the smallest line that meets the study's target."""
        if not self.line.has_assumed_links:
            return self._as_linked()
        if self.curve.smallest is None:
            cycles = "the cycles are as shown. With the real links, they may be as short as their bounds."
            return f"{in_assumed_order(self.line, cycles)} {self._as_linked()}"
        return (
            f"{in_assumed_order(self.line, self._as_linked())} {self._with_real_links(self.curve.smallest)}"
        )

    def _with_real_links(self, smallest: TargetRow) -> str:
        bound, name = smallest.bound_with_real_links, LAYOUT_NAMES[self.request.layout]
        if bound is None:
            return f"A {name} could not meet it with the real links either."
        if bound == smallest.stations:
            moves = ", but they may save moves" * self.has_moves
            return f"On a {name}, the real links would save nobody{moves}."
        return f"With the real links, as few as {bound} may do on a {name}."

    def _as_linked(self) -> str:
        sentences: list[str] = []
        for layout, curve in self.curves.items():
            name, smallest = LAYOUT_NAMES[layout], curve.smallest
            if smallest is None:
                if curve.targets:
                    return f"The table of targets gives the fewest {self.noun}s for each."
                return "Give a daily target or a cycle time to see the smallest line that meets it."
            fewest = min((row.stations for row in curve.rows if row.moves is not None), default=None)
            if fewest is not None and (smallest.stations is None or fewest < smallest.stations):
                continue  # a rebalance does better than a new balance, by adding or closing stations at a pin
            if smallest.stations is not None:
                proof = "the proved minimum" if smallest.status == "optimal" else "fewer may be possible"
                size = counted(smallest.stations, self.noun)
                sentences.append(f"A {name} meets {'it' if sentences else self.aim} with {size} ({proof}).")
            elif smallest.status == "infeasible":
                sentences.append(f"No {name} can meet {'it' if sentences else self.aim}.")
            else:
                sentences.append(f"No {name} was found that meets {'it' if sentences else self.aim}.")
        return " ".join([*sentences, *self._price_of_moves("it" if sentences else self.aim)])

    def _price_of_moves(self, aim: str | None) -> list[str]:
        """The first line that meets the target, and the first larger one that saves moves."""
        priced = [(row.stations, row.moves) for row in self.curve.rows if row.moves is not None]
        if not priced:
            return []
        stations, moves = priced[0]
        size = counted(stations, self.noun)
        text = f"From today's line, {size} can meet {aim} with {counted(moves, 'move')}"
        cheaper = next((f", and {more} with {fewer}" for more, fewer in priced if fewer < moves), "")
        return [f"{text}{cheaper}."]

    def to_dict(self) -> dict[str, Any]:
        goal, smallest = self.request.goal, self.curve.smallest
        return {
            "layout": self.request.layout,
            "time_unit": self.line.time_unit,
            "cycle_time": None if goal.cycle is None else plain(goal.cycle),
            "seconds": round(self.seconds, 3),
            "rows": [asdict(row) for row in self.curve.rows],
            "targets": [asdict(row) for row in self.curve.targets],
            "smallest": asdict(smallest) if smallest else None,
            "bound_with_real_links": smallest.bound_with_real_links if smallest else None,
            "warnings": list(self.warnings),
        }
