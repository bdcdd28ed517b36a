"""A cell as a rating, an allowance, a frequency or a number of pieces."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from alb_xl.reading.cells.numbers import NotAnAmount, amount_in
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.grid import Cell

_ONE_IN = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:/|:| [^\W\d]+ ) ?(\d+)(?: [^\W\d]+)?")  # 1/20, 1 in 20
_TIMES_SIGN = re.compile(r"^[x×] ?|(?<=\d) ?[x×]$", re.IGNORECASE)
_RANGES: Mapping[str, tuple[Callable[[Fraction], bool], str]] = {
    "rating": (lambda x: Fraction(3, 10) <= x < 2, "Write it like 110, 110% or 1.1."),
    "allowance": (lambda x: 0 <= x <= 1, "Write it like 12, 12% or 0.12."),
    "frequency": (lambda x: x >= 0, "Write it like 6, 25%, or 1/20 in a cell that is formatted as text."),
    "take_rate": (lambda x: 0 <= x <= 1, "Give a share from 0 to 1, like 0.25 or 25%."),
    "pieces": (lambda x: x > 0, "Give the number of pieces that one reading covers."),
}
_LARGEST_WESTINGHOUSE = Fraction(38, 100)  # its four tables add up to no more


def count_valid(cells: Sequence[Cell], role: str, header: str) -> int:
    """How many of these could be such a factor."""
    written = [each for cell in cells if (each := written_number(cell))]
    largest = max((value for value, is_share in written if not is_share), default=Fraction(0))
    return sum(_RANGES[role][0](as_factor(role, *each, largest, header)) for each in written)


def how_to_write(role: str) -> str:
    return _RANGES[role][1]


def written_number(cell: Cell, is_percentage: bool = False) -> tuple[Fraction, bool] | None:
    """Its value, and whether that is a share beyond doubt, as 25% and 1/4 are."""
    text = text_of(cell)
    try:
        if isinstance(cell, str) and (one_in := _ONE_IN.fullmatch(text)) and int(one_in[2]):
            return Fraction(one_in[1].replace(",", ".")) / int(one_in[2]), True
        has_sign = text.endswith(("%", "％"))
        amount = amount_in(
            _TIMES_SIGN.sub("", text.rstrip("%％ ")) if isinstance(cell, str) else cell, {".", ","}
        )
    except NotAnAmount:
        return None
    return None if amount.unit else (amount.value / (100 if has_sign else 1), has_sign or is_percentage)


def as_factor(role: str, value: Fraction, is_share: bool, largest: Fraction, header: str) -> Fraction:
    """The column's `largest` number without a per cent sign shows its scale."""
    says_percent = "%" in header
    if role == "rating":
        if not is_share and largest <= _LARGEST_WESTINGHOUSE:
            return 1 + value  # such as +0.08 or -0.05
        return value / 100 if value > 3 and not is_share else value
    if role == "allowance":
        if not is_share and value >= 1 and (says_percent or largest >= 2):
            return value / 100
        return value - 1 if 1 <= value < 2 and not (is_share and value == 1) else value  # 1.12 adds 12%
    is_percent = role in ("frequency", "take_rate") and says_percent and not is_share and largest > 1
    return value / 100 if is_percent else value


def is_valid(role: str, factor: Fraction) -> bool:
    return _RANGES[role][0](factor)
