"""One work element, and one product of a mixed-model line."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any, Literal

from alb_xl.model.problems import InputError, Place, Problem
from alb_xl.model.quantities import Number, exact, plain
from alb_xl.model.timing import Timing

Category = Literal["va", "nnva", "nva"]
CATEGORIES: Mapping[Category, str] = {"va": "Adds value", "nnva": "Needed, adds no value", "nva": "Waste"}
SIDES: Mapping[str, str] = {"L": "left", "R": "right"}
_SIDE_OF = {"L": "L", "LEFT": "L", "R": "R", "RIGHT": "R", "": None, "E": None, "EITHER": None}
_NO_TIME, _EVERY_UNIT = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Task:
    """One work element. `time` is what the operator needs for one unit: manual work and walking.

    On a mixed-model line, `time` is the demand-weighted mean of `model_times`. model/columns.py explains the
    other fields.
    """

    id: str
    time: Number
    predecessors: Sequence[str] = ()
    name: str = ""
    _: KW_ONLY
    assumed_links: bool = (
        False  # the predecessors are not known, and stand for an order that is known to work
    )
    known_links: Sequence[str] = ()  # those among assumed predecessors that are known after all
    current_station: str | None = None
    current_workplace: Sequence[str] = ()  # "L", "R" or a position's number, for each of its people
    current_order: Number | None = None  # today's station does its tasks from the lowest to the highest
    allowed_stations: Sequence[str] = ()  # station names; empty allows all
    together: str | None = None
    apart: Sequence[str] = ()
    machine: str | None = None  # None is manual work
    model_times: Sequence[Number] = ()  # in the order of Line.models
    walk_time: Number = 0
    machine_time: Number = 0
    category: Category | None = None
    # Where a task's time is split among the categories, in place of `category`. The parts add up to `time`.
    category_times: Mapping[Category, Number] = field(default_factory=dict, hash=False)
    deviation: Number | None = None
    frequency: Number | None = None  # under 1, the task is done at its full time on evenly spaced units
    take_rate: Number | None = None  # that share of the units, drawn at random, gets it at its full time
    option: str | None = None  # tasks with the same label are drawn together
    side: str | None = None  # "L" or "R"; None is either
    people: int = 1
    least_level: str | None = None  # of skill; the reader leaves the task out of the times of those below it
    amounts: Mapping[str, Number] = field(default_factory=dict, hash=False)  # by header; a cap may name one
    notes: Mapping[str, str] = field(
        default_factory=dict, hash=False
    )  # the engineer's own columns, by header
    timing: Timing | None = None  # how a time study arrived at `time`
    # Where each field was read, so that a message can name the cell: by its name above, or by `note_cell`.
    cells: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)
    # Those of the amounts that are figures of the plan, such as a target. Nobody is advised to cap them.
    plan_figures: Collection[str] = field(default=(), compare=False, repr=False)
    # With a take rate, the fields of its times as the table gave them. A rate of 0 would else lose them.
    full_times: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    exact_time: Fraction = field(init=False, repr=False)
    exact_walk_time: Fraction = field(init=False, repr=False)
    exact_machine_time: Fraction = field(init=False, repr=False)

    def __post_init__(self) -> None:
        time = self._number(self.time, "time", "time")
        walk, machine = self._time_or_zero("walk_time"), self._time_or_zero("machine_time")
        deviation, order = self.deviation, self.current_order
        frequency = self.frequency
        if frequency is None and self.timing and 0 < self.timing.frequency < 1:
            frequency = self.timing.frequency
        tidy = {
            "frequency": None if frequency is None else plain(self._number(frequency, "frequency", "time")),
            "take_rate": None
            if self.take_rate is None
            else plain(self._number(self.take_rate, "take rate", "take_rate")),
            "id": str(self.id),
            "time": plain(time),
            "exact_time": time,
            "predecessors": texts(self.predecessors),
            "assumed_links": bool(self.assumed_links),
            "known_links": texts(self.known_links),
            "current_station": None if self.current_station in (None, "") else str(self.current_station),
            "current_workplace": workplace_labels(", ".join(texts(self.current_workplace))),
            "current_order": None if order is None else plain(self._number(order, "order", "current_order")),
            "allowed_stations": texts(self.allowed_stations),
            "apart": texts(self.apart),
            "model_times": tuple(plain(self._number(each, "time", "time")) for each in self.model_times),
            "walk_time": plain(walk),
            "exact_walk_time": walk,
            "machine_time": plain(machine),
            "exact_machine_time": machine,
            "category": str(self.category).strip().lower() if self.category else None,
            "side": _SIDE_OF.get(str(self.side or "").strip().upper(), self.side),
            "people": 1 if self.people is None else self.people,
            "deviation": None
            if deviation is None
            else plain(self._number(deviation, "deviation", "deviation")),
            "amounts": {
                str(header): plain(self._number(amount, str(header), note_cell(str(header))))
                for header, amount in (self.amounts or {}).items()
            },
            "notes": {str(header): str(note) for header, note in (self.notes or {}).items()},
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)

    @property
    def real_links(self) -> tuple[str, ...]:
        """The predecessors that are not merely assumed."""
        return tuple(each for each in self.predecessors if not self.assumed_links or each in self.known_links)

    @property
    def turn(self) -> Fraction:
        """The share of the units on which a frequency lets the task fall."""
        return exact(self.frequency) if self.frequency and self.frequency < 1 else _EVERY_UNIT

    @property
    def is_occasional(self) -> bool:
        """Does it take time on only some of the units?"""
        return bool(self.time) and self.share_of_units < 1

    @property
    def share_of_units(self) -> Fraction:
        """That get the task. On those it takes `time` over this."""
        return self.turn if self.take_rate is None else self.turn * exact(self.take_rate)

    @property
    def manual_time(self) -> Fraction:
        return self.exact_time - self.exact_walk_time

    @property
    def machine_cycle(self) -> Fraction:
        """How long one unit holds the task's machine, which takes one at a time. 0 without machine time."""
        return self.manual_time + self.exact_machine_time if self.exact_machine_time else _NO_TIME

    @property
    def time_by_category(self) -> dict[Category, Fraction]:
        """Empty where the task has no category."""
        if self.category_times:
            return {category: exact(time) for category, time in self.category_times.items() if time}
        return {self.category: self.exact_time} if self.category else {}

    def _time_or_zero(self, name: str) -> Fraction:
        value = getattr(self, name)
        return self._number(value, name.replace("_", " "), name) if value else _NO_TIME

    def _number(self, value: Number, what: str, cell: str) -> Fraction:
        try:
            return exact(value)
        except (ValueError, OverflowError) as error:
            message = f"Task {self.id} has no usable {what}: {error}."
            raise InputError(
                [Problem(message, "Give a number.", self.cells.get(cell), str(self.id))]
            ) from None


@dataclass(frozen=True)
class Model:
    """One product of a mixed-model line, with its demand a day."""

    name: str
    demand: Number


def note_cell(header: str) -> str:
    """The key in `Task.cells` of one of the engineer's own columns."""
    return f"note:{header}"


def workplace_labels(text: str) -> tuple[str, ...]:
    """Those in a cell such as "L, R" or "1 3"."""
    return tuple(dict.fromkeys(re.findall(r"[^\W\d]+|\d+", text.upper()))) if text else ()


def texts(values: Iterable[object] | str | int | None) -> tuple[str, ...]:
    """One name or several, as text and without repeats."""
    if values is None or values == "" or values == ():
        return ()
    if isinstance(values, str | int):
        values = [values]
    return tuple(dict.fromkeys(map(str, values)))
