"""Settings as a person gives them, on the Study sheet, the command line or in Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any, Self

from alb_xl.model.crew import Operator, crew_of
from alb_xl.model.method_parameters import method_parameters
from alb_xl.model.problems import InputError, Place, Problem, refusal
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.model.setting_kinds import ASK_FOR_UNIT
from alb_xl.model.setting_table import (
    OFFER_OF_SHARING,
    ONLY_FOR_SHARING,
    READING_SETTINGS,
    REQUEST_SETTINGS,
    SETTINGS,
    ReadingRows,
    Setting,
    SettingRows,
)
from alb_xl.model.shift import Shift
from alb_xl.model.task import texts

_GOAL_FIELDS = ("cycle", "target", "stations", "pieces")


@dataclass(frozen=True)
class ReadingOptions(ReadingRows):
    """What a task table leaves open, and answers to its doubts. None leaves it to the file."""

    def overridden_by(self, other: Self) -> Self:
        return replace(self, **_given(other, READING_SETTINGS))

    def checked(self, cells: Mapping[str, Place] | None = None) -> Self:
        """With each value in its one spelling, and shares as fractions. Raises InputError."""
        values, problems = _checked(self, READING_SETTINGS, None, cells or {})
        if problems:
            raise InputError(problems)
        return replace(self, **values)


@dataclass(frozen=True)
class Settings(SettingRows):
    """What the engineer asks for, before it is checked."""

    # The cell of each setting on the Study sheet, filled or not, by its name.
    cells: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "parameters", self.parameters or {})

    @property
    def has_goal(self) -> bool:
        return any(getattr(self, name) is not None for name in (*_GOAL_FIELDS, "max_moves"))

    @property
    def rebalances(self) -> bool:
        return bool(self.rebalance) or self.max_moves is not None

    @property
    def shares(self) -> bool:
        """To ask for pieces is to say so too."""
        return self.pieces is not None if self.share is None else bool(self.share)

    def overridden_by(self, other: Self) -> Self:
        """`other` wins. Any part of a goal in it replaces the whole goal, but other caps stay."""
        changes = _given(other, REQUEST_SETTINGS)
        if changes.keys() & _GOAL_FIELDS:
            changes = dict.fromkeys(_GOAL_FIELDS) | changes
        if self.shares:
            changes.setdefault("share", True)
        if other.machines and self.machines:
            changes["machines"] = _merged(self.machines, other.machines)
        if other.rebalance is False:
            changes.setdefault("max_moves", None)  # a cap on moves is a kind of rebalancing
        if other.caps and self.caps:
            changes["caps"] = _merged(self.caps, other.caps)
        if not other.parameters:
            del changes["parameters"]
        cells = {name: place for name, place in self.cells.items() if name not in changes}
        same_method = other.method is None or other.method.lower() == str(self.method).lower()
        changes["parameters"] = {**(same_method and self.parameters or {}), **(other.parameters or {})}
        return replace(self, **changes | {"cells": cells | dict(other.cells)})

    def with_shift(self, shift: Shift | None) -> Self:
        if shift is None:
            return self
        return replace(self, shift_time=shift.time, breaks=shift.breaks, shifts=shift.count, oee=shift.oee)

    def with_crew(self, operators: Sequence[Operator]) -> Self:
        """Where named people are given and no goal, it is the shortest cycle for those who are present."""
        if not operators or any(getattr(self, name) is not None for name in _GOAL_FIELDS):
            return self
        return replace(self, stations=max(1, len(crew_of(operators, texts(self.absent)))))

    def without_effect(self) -> list[Problem]:
        """Warnings about settings that are given but can change nothing."""
        day = {"breaks": "the breaks", "shifts": "the shifts a day"} | (
            {} if self.shares else {"oee": "the OEE"}
        )
        return [
            Problem(f"Without a shift time, {words} cannot be used.", "Give one.", self.cells.get(name))
            for name, words in day.items()
            if getattr(self, name) is not None and self.shift_time is None and self.target is None
        ] + [
            Problem(f'"{row.label}" has no effect on stations.', OFFER_OF_SHARING, self.cells.get(row.name))
            for row in ONLY_FOR_SHARING.values()
            if getattr(self, row.name) and not self.shares
        ]

    def checked(self, unit: str | None) -> tuple[dict[str, Any], Shift | None, list[Problem]]:
        """The settings that are given and right, the working day, and the problems of the others."""
        values, problems = _checked(self, REQUEST_SETTINGS, unit, self.cells)
        return values, self._shift(values, problems), problems

    def request(self, unit: str | None, *, needs_goal: bool = True) -> Request:
        """For a line of stations. Raises InputError with every setting that is wrong."""
        if self.shares:
            raise refusal(
                "A simulation, a what-if and a comparison of methods need stations, so they cannot be made "
                "with shared operations.",
                f'Use Balance, or say no to "{SETTINGS["share"].label}" (--no-share).',
                self.cells.get("share"),
            )
        values, shift, problems = self.checked(unit)
        fewest, most = values.get("stations", (None, None))
        cycle = self.cycle_limit(values, shift, unit, problems)
        goal = Goal(cycle, most, fewest, values.get("target"), self.rebalances, values.get("max_moves"))
        if needs_goal and not replace(self, pieces=None).has_goal:
            remedy = "Give a daily target and shift time, a cycle time, or a number of stations"
            remedy += " (--target, --cycle or --stations)."
            problems.append(Problem("There is no goal yet.", remedy, self.cells.get("target")))
        if "method" in values or self.method is None:
            try:
                method_parameters(
                    values.get("method", "auto"), values["parameters"], self.cells.get("parameters")
                )
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(problems)
        return Request(
            goal, limits=Limits(**values_for(Limits, values)), shift=shift, **values_for(Request, values)
        )

    def _shift(self, values: Mapping[str, Any], problems: list[Problem]) -> Shift | None:
        if "shift_time" not in values:
            return None
        try:
            return Shift(
                values["shift_time"], values.get("breaks", 0), values.get("shifts", 1), values.get("oee", 1)
            )
        except InputError as error:
            problems += [replace(problem, place=self.cells.get("shift_time")) for problem in error.problems]
            return None

    def cycle_limit(
        self, values: Mapping[str, Any], shift: Shift | None, unit: str | None, problems: list[Problem]
    ) -> Fraction | None:
        def complain(name: str, message: str, remedy: str) -> None:
            problems.append(Problem(message, remedy, self.cells.get(name)))

        cycle, target = values.get("cycle"), values.get("target")
        if self.target is not None and self.cycle is not None:
            complain("cycle", "Both a cycle time and a daily target are given.", "Keep one of them.")
        elif self.target is not None and self.shift_time is None:
            complain("shift_time", "A daily target needs a shift time.", "Give one (--shift-time 8h).")
        elif target and shift and unit is None:
            complain("unit", "A daily target needs the unit of the task times.", ASK_FOR_UNIT)
        elif target and shift and unit:
            cycle = shift.available(unit) / target
        return cycle


def _merged(numbers: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    named = {name.casefold() for name in later}
    return {name: number for name, number in numbers.items() if name.casefold() not in named} | dict(later)


def _given(options: Any, table: Mapping[str, Setting]) -> dict[str, Any]:
    return {name: value for name in table if (value := getattr(options, name)) is not None}


def _checked(
    options: Any, table: Mapping[str, Setting], unit: str | None, cells: Mapping[str, Place]
) -> tuple[dict[str, Any], list[Problem]]:
    """The settings that are given and right, and the problems of the others."""
    values, problems = {}, []
    for name, value in _given(options, table).items():
        try:
            values[name] = table[name].kind.checked(value, table[name].what, unit)
        except InputError as error:
            problems += [replace(problem, place=cells.get(name)) for problem in error.problems]
    return values, problems


def values_for(record: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: values[each.name] for each in fields(record) if each.name in values}
