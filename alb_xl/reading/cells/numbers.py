"""A cell as a number or a time: 12.5, "12,5", ".45", "1 min 30 s", "1:30", or a clock value."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from functools import lru_cache

from alb_xl.model.quantities import SECONDS_IN, exact
from alb_xl.reading.cells.text import number_like, text_of, unreadable_words
from alb_xl.reading.cells.vocabulary import means, unit_of
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.notes import quoted

_LARGEST = 10**12
_SMALLEST = 1e-12
_DIGITS = r"[.,]?\d(?:[\d.,]|['’ ](?=\d{3}(?!\d)))*"
_NUMBER = re.compile(rf"([-+]?) ?({_DIGITS})(?:[eE]([-+]?\d{{1,2}}))?", re.ASCII)
_PLAIN_NUMBER = re.compile(r"\d{1,9}(?:\.\d\d?)?", re.ASCII)
_WITH_UNIT = re.compile(rf"""({_DIGITS}) ?([^\W\d]+\.?|''|["'′″’”]) ?""")
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{0,4}):([0-5]\d(?:[.,]\d{1,9})?)(?: ?([^\W\d]+)\.?)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_UNIT_OF_SIGN = {"'": "min", "′": "min", "’": "min", '"': "s", "″": "s", "”": "s", "''": "s"}
_NOT_CODES = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|[_*].|general', re.IGNORECASE)


class NotAnAmount(ValueError):
    def __init__(self, holds: str, remedy: str = "Give a number.") -> None:
        super().__init__(holds)
        self.holds = holds
        self.remedy = remedy


@dataclass(frozen=True)
class Amount:
    value: Fraction
    unit: str | None = None  # the cell's own
    is_clock: bool = False
    grouped: bool = False  # its one comma or point was taken to mark thousands
    long_unit: str | None = None  # days or weeks, whose working hours we do not know


def format_codes(number_format: str) -> str:
    """A number format without its literal text and colours."""
    return _NOT_CODES.sub("", number_format).lower()


@lru_cache(maxsize=1000)
def is_clock_format(number_format: str) -> bool:
    """Every letter must be an English code for a date or a time: the German "Standard" has an s too."""
    codes = re.sub("am/pm|a/p", "", format_codes(number_format))
    return bool(re.search("[hs]", codes)) and not re.search(r"[^\W\d_ymdhs]", codes)


def decimal_marks(cells: Iterable[Cell], separator: str | None) -> set[str]:
    """Those that the column shows to be decimal marks. Only they can settle a text like 1,250."""
    texts = [_plain_text(cell) for cell in set(cells) if isinstance(cell, str)]
    numbers = [found[0] for text in texts if ":" not in text and (found := re.match(_DIGITS, text))]
    clear = (number for number in numbers if not _EITHER_WAY.fullmatch(number))
    last_marks = ((number, mark[0]) for number in clear if (mark := re.search(r"[.,](?=\d+$)", number)))
    if marks := {mark for number, mark in last_marks if number.count(mark) == 1}:
        return marks
    if any(re.fullmatch(r"\d{3}", number) for number in numbers):
        return set()  # beside 850, 1.250 may well be over a thousand
    return {".", ","} if separator == ";" else {"."} if not any("," in n for n in numbers) else set()


def amount_in(cell: Cell, marks: set[str], number_format: str = "General") -> Amount:
    """Raises NotAnAmount."""
    if isinstance(cell, Unreadable):
        raise NotAnAmount(*unreadable_words(cell))
    if isinstance(cell, datetime):
        cell = _time_of_day(cell)
    if isinstance(cell, timedelta):
        return Amount(Fraction(round(cell.total_seconds() * 1000), 1000), "s", is_clock=True)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if abs(cell) >= _LARGEST or 0 < abs(cell) < _SMALLEST:
            raise NotAnAmount(text_of(cell)[:30], "Give a number of an ordinary size.")
        if is_clock_format(number_format):
            return Amount(Fraction(round(cell * 86_400_000), 1000), "s", is_clock=True)
        return Amount(exact(cell), _unit_in_format(number_format))
    if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):  # the usual case, quickly
        return _plain_amount(cell)
    text = _plain_text(cell)
    if len(text) <= 40 and (amount := _text_amount(text, marks)) and abs(amount.value) < _LARGEST:
        if not 0 < abs(amount.value) < _SMALLEST:
            return amount
    raise NotAnAmount(quoted(text_of(cell)))


@lru_cache(maxsize=10_000)
def _plain_amount(text: str) -> Amount:
    return Amount(Fraction(text))


@lru_cache(maxsize=10_000, typed=True)
def rough_amount(cell: Cell) -> float | None:
    """Good enough to recognise a total, or a column of times."""
    if cell is None:
        return None
    try:
        amount = amount_in(cell, {".", ","})
    except NotAnAmount:
        return None
    return float(amount.value * SECONDS_IN.get(amount.unit or "s", 1))


def is_amount(cell: Cell) -> bool:
    """Is it a number or a time, in any of the ways to write one?"""
    return number_like(cell) and rough_amount(cell) is not None


def _plain_text(cell: Cell) -> str:
    text = text_of(cell).replace("″", '"').replace("−", "-").replace("–", "-")
    text = unicodedata.normalize("NFKC", text).removeprefix("'")
    return re.sub(r"(?<=[^\W\d])\?$", "", text)  # a project planner marks an estimate as "5 mins?"


def _time_of_day(moment: datetime) -> timedelta:
    """A clock time is a date on day zero, which differs between programs."""
    for zero, days in ((datetime(1899, 12, 31), 3), (datetime(1899, 12, 30), 1), (datetime(1904, 1, 1), 3)):
        if timedelta() <= moment - zero < timedelta(days):
            return moment - zero
    remedy = "Excel may have turned a number such as 12.5 into it. Format the cell as a number and retype it."
    raise NotAnAmount(f"the date {text_of(moment)}", remedy)


def _unit_in_format(number_format: str) -> str | None:
    """A format such as 0.0 "min" shows the unit in the cell."""
    literal = "".join(
        quote or sign for quote, sign in re.findall(r'"([^"]*)"|\\(.)', number_format.split(";")[0])
    )
    unit = unit_of(literal) if literal else None
    return unit if unit in SECONDS_IN else None


def _text_amount(text: str, marks: set[str]) -> Amount | None:
    if number := _NUMBER.fullmatch(text):
        if (found := _number(number[2], marks)) is None:
            return None
        value = found.value * Fraction(10) ** int(number[3] or 0)
        return Amount(-value if number[1] == "-" else value, grouped=found.grouped)
    if clock := _CLOCK.fullmatch(text):
        hours, minutes = int(clock[1] or 0), int(clock[2] or 0)
        seconds = hours * 3600 + minutes * 60 + Fraction(clock[3].replace(",", "."))
        if (clock[4] or "").lower() == "am" and clock[1]:
            return Amount(seconds % 43_200, "s", is_clock=True)
        unit = unit_of(clock[4]) if clock[4] else "min"
        if unit in ("s", "min", "h"):
            return Amount(seconds * (60 if unit == "h" and not clock[1] else 1), "s", is_clock=not clock[4])
        return None
    return _with_units(text, marks)


def _with_units(text: str, marks: set[str]) -> Amount | None:
    parts: list[tuple[Amount, str]] = []
    at = 0
    while at < len(text):
        if not (part := _WITH_UNIT.match(text, at)):
            return None
        unit, number = _UNIT_OF_SIGN.get(part[2]) or unit_of(part[2]), _number(part[1], marks)
        if number is not None and part[0] == text and means(part[2], "day"):
            return Amount(number.value, long_unit=part[2])
        if unit is None or unit not in SECONDS_IN or number is None:
            return None
        parts.append((number, unit))
        at = part.end()
    if len(parts) == 1:
        return Amount(parts[0][0].value, parts[0][1], grouped=parts[0][0].grouped)
    if not parts or len({unit for _, unit in parts}) < len(parts):
        return None
    return Amount(sum((number.value * SECONDS_IN[unit] for number, unit in parts), Fraction(0)), "s")


def _number(digits: str, marks: set[str]) -> Amount | None:
    if either := _EITHER_WAY.fullmatch(digits):
        mark = either[1]
        if not marks:
            choices = f"{digits.replace(mark, '')} or {digits.replace(mark, '.')}0"
            raise NotAnAmount(
                f"{quoted(digits)}, whose mark may be for thousands or decimals", f"Write {choices}."
            )
        value = Fraction(digits.replace(mark, "." if mark in marks else ""))
        return Amount(value, grouped=mark not in marks)
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return Amount(Fraction(digits.replace(",", ".")))
    groups = re.fullmatch(r"(\d{1,3}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    return Amount(Fraction(f"{groups[1].replace(groups[2], '')}.{groups[3] or 0}")) if groups else None


def matches(time: float | None, total: float) -> bool:
    """Totals are often rounded."""
    return time is not None and total > 0 and math.isclose(time, total, rel_tol=0.002)
