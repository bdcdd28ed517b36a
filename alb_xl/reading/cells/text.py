"""A cell as the text that its owner sees."""

import re
import unicodedata
from datetime import datetime
from functools import lru_cache

from alb_xl.reading.cells.vocabulary import is_worded_as, means, words
from alb_xl.reading.grid import Cell, Unreadable

DASHES = "-‐‑‒–—―−﹘﹣－ー"
QUESTION_MARKS = re.compile(r"[?？¿؟]+")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]"
)
_NUMBER_START = re.compile(r"\s*[-+]?[.,:]?\d")
_ZEROS = re.compile(r"(0+)(?:\.(0+))?")
_TICKS = {"1", "1.0", "+1", "x", "×", "*", "+", "•", "●", "○", "✓", "✔", "√", "☑", "✅"}
_ABBREVIATED = re.compile(r"\w ?[./] ?\w\.?")
_RULED = re.compile(r"\s*:?[-=_–—]+:?\s*")
_NO_WORDS = re.compile(rf"[{DASHES}\s_./\\,;∅()\[\]{{}}]*")


def lines_of(cell: Cell) -> list[str]:
    """Each line with plain single spaces, and without characters that cannot be seen."""
    if cell is None:
        return []
    if isinstance(cell, float):
        return [f"{cell:.15g}"]
    if isinstance(cell, datetime):
        return [cell.isoformat(" ").removesuffix(" 00:00:00")]
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", str(cell)))  # a Mac may store ä as a and two dots
    lines = (" ".join(line.split()) for line in text.splitlines())
    return [line for line in lines if line]


def text_of(cell: Cell) -> str:
    if cell is None:
        return ""
    if type(cell) is str and cell.isalnum() and cell.isascii():
        return cell
    if (
        isinstance(cell, str)
        and cell.isprintable()
        and (cell.isascii() or unicodedata.is_normalized("NFC", cell))
    ):
        return " ".join(cell.split())
    if type(cell) is int:
        return str(cell)
    return " ".join(lines_of(cell))


def items_of(cell: Cell, separators: str) -> list[str]:
    """The parts of a list. `separators` is a regular expression, and a line break separates too."""
    return [item.strip() for line in lines_of(cell) for item in re.split(separators, line) if item.strip()]


def shown(cell: Cell, number_format: str) -> str:
    """Keeps the zeros of a format such as 000 or 0.00, where they hide no digit."""
    zeros = _ZEROS.fullmatch(number_format)
    if zeros and isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 1e15:
        whole, _, decimals = text_of(cell).partition(".")
        decimals = decimals.ljust(len(zeros[2] or ""), "0")
        return whole.zfill(len(zeros[1])) + (f".{decimals}" if decimals else "")
    return text_of(cell)


def number_like(cell: Cell) -> bool:
    """A quick look: anything but text, or text that starts as a number does."""
    if not isinstance(cell, str):
        return cell is not None
    return cell.isdecimal() or bool(_NUMBER_START.match(cell))


def says_not_known(cell: Cell) -> bool:
    """Nothing but question marks."""
    return isinstance(cell, str) and bool(QUESTION_MARKS.fullmatch(text_of(cell)))


@lru_cache(maxsize=50_000, typed=True)
def says_none(cell: Cell) -> bool:
    """Empty, a dash, or a word such as "none"."""
    if cell is None:
        return True
    if not isinstance(cell, str | bool) or (isinstance(cell, str) and cell[:1].isdigit()):
        return False
    text = text_of(cell)
    if _NO_WORDS.fullmatch(text):
        return True
    if "?" in text or not means(text, "none"):
        return False
    is_spelled_out = len(words(text)) > 1 and max(map(len, words(text))) < 3  # "N, O" are two tasks
    return not is_spelled_out or (bool(_ABBREVIATED.fullmatch(text)) and is_worded_as(text, "none"))


def is_ruled(cell: Cell) -> bool:
    """A dash, or a line drawn with signs such as ---- or ====."""
    return isinstance(cell, str) and bool(_RULED.fullmatch(cell))


def is_tick(cell: Cell) -> bool:
    """A 1, an x, a tick, or a word such as "yes"."""
    text = text_of(cell)
    return text.casefold() in _TICKS or ("?" not in text and (means(text, "yes") or means(text, "tick")))


def unreadable_words(cell: Unreadable) -> tuple[str, str]:
    """What the cell holds, and the remedy."""
    if cell.is_formula:
        remedy = "Open the file in Excel or LibreOffice, let it calculate, and save it."
        return "a formula whose result is not stored in the file", remedy
    return f"the error {cell.text}", "Fix the formula, or type the value."
