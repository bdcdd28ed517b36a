"""Exact numbers, time units and durations."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

Number = int | float | Fraction | Decimal

SECONDS_IN = {
    "s": Fraction(1),
    "min": Fraction(60),
    "h": Fraction(3600),
    "tmu": Fraction(36, 1000),
    "cmin": Fraction(6, 10),
}
_UNIT_WORDS = {
    "s": ("s", "sec", "secs", "second", "seconds"),
    "min": ("m", "min", "mins", "minute", "minutes"),
    "h": ("h", "hr", "hrs", "hour", "hours"),
    "tmu": ("tmu",),
    "cmin": ("cmin", "centiminutes", "hundredths of a minute"),
}
_UNIT_OF_WORD = {word: unit for unit, words in _UNIT_WORDS.items() for word in words}
_SURELY_FINITE = 10**300  # as a float
_AMOUNT = r"(\d+(?:[.,]\d*)?|[.,]\d+)\s*([a-z]*)\s*"


class UnitUnknown(ValueError):
    """A duration names its unit, but the task times have none to convert it to."""


def exact(value: Number) -> Fraction:
    """The number that was meant: 0.1 is a tenth, 0.1 + 0.2 is 0.3, and 0.3333333333333333 is a third."""
    if type(value) is Fraction and abs(value.numerator) < _SURELY_FINITE:
        return value  # the usual case, and the checks below are slow
    if type(value) is int and abs(value) < _SURELY_FINITE:
        return Fraction(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    if isinstance(value, numbers.Integral):
        return Fraction(int(value))
    if isinstance(value, Fraction | Decimal):
        return Fraction(value)
    number = float(value)
    noise = abs(number) * 5e-15  # spreadsheets keep 15 digits
    short = f"{number:.12g}"
    if abs(float(short) - number) <= noise:
        return Fraction(short)
    simple = Fraction(number).limit_denominator(100_000)
    return simple if abs(float(simple) - number) <= noise else Fraction(repr(number))


def share_in(value: Number | str) -> Fraction | None:
    """0.85 and "85%" are the same share. None for what is no number."""
    try:
        if not isinstance(value, str):
            return exact(value)
        text = value.strip().replace(",", ".")
        return exact(float(text.removesuffix("%"))) / (100 if text.endswith("%") else 1)
    except (ValueError, OverflowError):
        return None


def plain(value: Fraction | int) -> int | float:
    """For JSON and cells: whole numbers stay whole."""
    return int(value) if value.denominator == 1 else float(value)


def show(value: Number, unit: str | None = None) -> str:
    """A number for a sentence, with its unit if it has one."""
    text = f"{float(value):,.0f}" if abs(float(value)) >= 1e6 else f"{float(value):,.6g}"
    return f"{text} {'TMU' if unit == 'tmu' else unit}" if unit else text


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def people_counted(count: int) -> str:
    return "1 person" if count == 1 else f"{count:,} people"


def listed(items: Iterable[object], last: str = "and", most: int = 8) -> str:
    """A list for a sentence, cut short if it is long."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        return f"{', '.join(texts[:most])} {last} {len(texts) - most:,} more"
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def unit_named(word: str) -> str | None:
    return _UNIT_OF_WORD.get(word.strip().lower())


def duration(value: Number | str, unit: str | None) -> Fraction:
    """`90s`, `1.5min` or `7h30min` in `unit`. A bare number is in `unit` already."""
    if not isinstance(value, str):
        return exact(value)
    text = value.strip().lower()
    if len(text) > 60 or not re.fullmatch(f"(?:{_AMOUNT.replace(']*)', ']+)')})+|{_AMOUNT}", text):
        raise ValueError(f"{value!r} is not a time")
    total = Fraction(0)
    for amount, word in re.findall(_AMOUNT, text):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", amount):
            raise ValueError(f"the comma in {value!r} may mark thousands or decimals")
        number = Fraction(amount.replace(",", "."))
        if not word:
            return number
        if word not in _UNIT_OF_WORD:
            raise ValueError(f"{word!r} is not a unit of time")
        if unit is None:
            raise UnitUnknown(value)
        total += number * SECONDS_IN[_UNIT_OF_WORD[word]] / SECONDS_IN[unit]
    return total
