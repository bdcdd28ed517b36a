"""The kinds of value that a setting can have: how each is typed, and what is allowed.

`typed` takes what stood in a cell or after a flag. It hands on what it does not understand as it was typed,
so that `checked` names it together with all the other wrong settings. Both raise InputError.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import UnitUnknown, duration, exact, plain, unit_named

ASK_FOR_UNIT = "State it on the Study sheet, in the time column's header, or with --unit, such as s or min."
NO_LIMIT = "none"
_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
_COMMA_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_YES = {"yes", "y", "true", "1", "x", "on"}
_NO = {"no", "n", "false", "0", "off"}


def typed_number(value: Any) -> Any:
    if not isinstance(value, str) or len(value) > 40 or not _DECIMAL.fullmatch(value):
        return value
    if _COMMA_OR_THOUSANDS.fullmatch(value):
        return value
    return int(value) if value.lstrip("+-").isdigit() else float(value.replace(",", "."))


def number_or_none(value: Any) -> Fraction | None:
    try:
        return exact(value)
    except (ValueError, OverflowError):
        return None


def cannot_be(what: str, value: Any, remedy: str) -> InputError:
    return refusal(f"The {what} cannot be {value!r}.", remedy)


class Kind:
    """Any text. `what` is the setting's name in a sentence, and `unit` that of the task times."""

    placeholder: str | None = "NAME"  # for the value, in the command's help

    def typed(self, value: Any, what: str) -> Any:
        return str(value)

    def checked(self, value: Any, what: str, unit: str | None) -> Any:
        return value

    def written(self, value: Any, unit: str | None) -> Any:
        """The value for a cell, from which `typed` gives it back. May raise ValueError for a wrong one."""
        return value


@dataclass
class Found(Kind):
    """A name in the task table. Where it has a `bare` value, a plain yes leaves it to alb-xl to find it."""

    bare: str | None = None

    def checked(self, value: Any, what: str, unit: str | None) -> str | None:
        if self.bare and (isinstance(value, bool) or str(value).lower() in ("no", "true", "false")):
            return self.bare if str(value).lower() == "true" else None
        return str(value)


class Switch(Kind):
    placeholder = None

    def typed(self, value: Any, what: str) -> bool:
        if (text := str(value).lower()) not in _YES | _NO:
            raise refusal(f"The answer to {what} cannot be {value!r}.", "Choose yes or no.")
        return text in _YES

    def checked(self, value: Any, what: str, unit: str | None) -> bool:
        return bool(value)

    def written(self, value: Any, unit: str | None) -> str:
        return "yes" if value else "no"


@dataclass
class Choice(Kind):
    choices: tuple[str, ...]
    shown: Mapping[str, str] = field(
        default_factory=dict
    )  # on the sheet, where that is not the choice itself
    meaning: Callable[[str], str | None] = lambda text: None  # the choice that another spelling stands for

    def __post_init__(self) -> None:
        self.placeholder = "|".join(self.choices) if len(self.choices) <= 4 else "NAME"

    def typed(self, value: Any, what: str) -> Any:
        text = str(value).lower()
        return text if text in self.choices else self.meaning(text) or value

    def checked(self, value: Any, what: str, unit: str | None) -> str:
        if (choice := str(value).strip().lower()) not in self.choices:
            raise refusal(f"There is no {what} {value!r}.", f"Choose from {', '.join(self.choices)}.")
        return choice

    def written(self, value: Any, unit: str | None) -> Any:
        return self.shown.get(value, value)


class Unit(Choice):
    def __init__(self) -> None:
        shown = {"s": "seconds", "min": "minutes", "h": "hours", "tmu": "TMU", "cmin": "centiminutes"}
        super().__init__(tuple(shown), shown, unit_named)

    def checked(self, value: Any, what: str, unit: str | None) -> str:
        if (named := unit_named(str(value))) is None:
            raise refusal(f"{value!r} is not a time unit.", "Use s, min, h, tmu or cmin.")
        return named


@dataclass
class Whole(Kind):
    least: int
    most: int = 1_000_000
    placeholder = "N"

    def typed(self, value: Any, what: str) -> Any:
        return typed_number(value)

    def checked(self, value: Any, what: str, unit: str | None) -> int:
        number = number_or_none(value)
        if number is None or number.denominator != 1 or not self.least <= number <= self.most:
            raise cannot_be(what, value, f"Give a whole number from {self.least} to {self.most:,}.")
        return int(number)

    def written(self, value: Any, unit: str | None) -> Any:
        return str(value) if exact(value) >= 10**15 else value  # a cell keeps 15 digits


class Limit(Whole):
    """A whole number, or a word that lifts a limit which holds by default. Checked, that word is None."""

    placeholder = f"N|{NO_LIMIT}"

    def checked(self, value: Any, what: str, unit: str | None) -> Any:
        return None if self._lifts(value) else super().checked(value, what, unit)

    def written(self, value: Any, unit: str | None) -> Any:
        return NO_LIMIT if self._lifts(value) else super().written(value, unit)

    @staticmethod
    def _lifts(value: Any) -> bool:
        return str(value).strip().lower() in (NO_LIMIT, "no limit")


class WholeOrRange(Kind):
    """Checked, it is (the fewest or None, the most)."""

    placeholder = "N|LO-HI"

    def typed(self, value: Any, what: str) -> Any:
        if isinstance(value, str) and (ends := re.fullmatch(r"(\d+)\s*(?:[-‐-―−~]|to|\.\.)\s*(\d+)", value)):
            return typed_number(ends[1]), typed_number(ends[2])
        return typed_number(value)

    def checked(self, value: Any, what: str, unit: str | None) -> tuple[int | None, int]:
        if not isinstance(value, tuple | list):
            return None, Whole(1).checked(value, what, unit)
        ends = [Whole(1).checked(end, what, unit) for end in value]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise refusal(
                f"{value!r} is not a range of stations.", "Give the fewest, then the most, like 6-12."
            )
        return ends[0], ends[1]

    def written(self, value: Any, unit: str | None) -> str:
        return "-".join(map(str, value)) if isinstance(value, tuple) else str(value)


class Positive(Kind):
    """A number above zero, which may be typed with marks between its thousands."""

    placeholder = "UNITS"

    def typed(self, value: Any, what: str) -> Any:
        if not isinstance(value, str):
            return value
        if re.fullmatch(r"[1-9]\d{0,2}((\s\d{3})+|('\d{3})+|(,\d{3})*,\d\d0)", value):
            return typed_number(re.sub(r"\D", "", value))
        if re.fullmatch(r"[1-9]\d{0,2}(,\d{3}|\.\d\d0)", value):
            message = f"In the {what} {value}, the mark may stand for thousands or for decimals."
            raise refusal(message, "Write thousands without a mark, like 1200.")
        return typed_number(value)

    def checked(self, value: Any, what: str, unit: str | None) -> Any:
        if (number := number_or_none(value)) is None or number <= 0:
            raise cannot_be(what, value, "Give a number above zero.")
        return number

    def written(self, value: Any, unit: str | None) -> Fraction:
        return exact(value)


class Seconds(Positive):
    placeholder = "SECONDS"

    def typed(self, value: Any, what: str) -> Any:
        try:
            return plain(duration(value, "s")) if isinstance(value, str) else value
        except ValueError:
            return typed_number(value)

    def checked(self, value: Any, what: str, unit: str | None) -> float:
        return float(super().checked(value, what, unit))


class TaskTime(Kind):
    """A time above zero: a bare number in the unit of the task times, or one with its own unit."""

    placeholder = "TIME"

    def typed(self, value: Any, what: str) -> Any:
        return value

    def checked(self, value: Any, what: str, unit: str | None) -> Fraction:
        try:
            if (time := duration(value, unit)) > 0:
                return time
        except UnitUnknown:
            raise refusal(f"The {what} {value} needs the unit of the task times.", ASK_FOR_UNIT) from None
        except (ValueError, OverflowError):
            pass
        raise cannot_be(what, value, "Give a time above zero, like 56, 90s or 1.5min.")


@dataclass
class DayPart(Kind):
    """A part of the working day. A bare number is in `unit`, and may be up to `most`."""

    unit: str
    read: Callable[[Any], Fraction]
    most: int
    example: str
    placeholder = "TIME"

    def typed(self, value: Any, what: str) -> Any:
        return value

    def checked(self, value: Any, what: str, unit: str | None) -> Fraction:
        return self.read(value)


@dataclass
class Share(Kind):
    """Such as 85% or 0.85. A bare number of `least_percentage` or more is taken for a percentage."""

    read: Callable[[Any], Fraction]
    least_percentage: float
    most_percentage: float = 100
    placeholder = "SHARE"

    def typed(self, value: Any, what: str) -> Any:
        number = typed_number(value)
        if isinstance(number, int | float) and self.least_percentage <= number <= self.most_percentage:
            return plain(exact(number) / 100)
        return number

    def checked(self, value: Any, what: str, unit: str | None) -> Fraction:
        return self.read(value)

    def written(self, value: Any, unit: str | None) -> Fraction:
        return self.read(value)
