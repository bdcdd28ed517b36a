"""The pattern of an ID, by which a row is seen to be like the others."""

import re
from functools import lru_cache

_ROMAN = r"(?=[ivxlc])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})"
_LETTERS = re.compile(rf"\(?(?:[a-z]{{1,2}}|[^\W\d]|{_ROMAN})[.)]?", re.IGNORECASE)
_WORD_AND_LETTERS = re.compile(rf"([^\W\d]+)[ _-](?:[a-z]{{1,2}}|{_ROMAN})", re.IGNORECASE)
_CAPITALS = re.compile(r"[A-Z]{2,4}(?:[-_./][A-Z]{1,4})*")
_LONGEST_CODE = 24
LETTERS = "letters"


@lru_cache(maxsize=100_000)
def shape_of(text: str) -> str:
    """OP-10 and QC-200 have one shape, and so have A, AB and VIII. Phrases have none."""
    if len(text) > _LONGEST_CODE:
        return ""
    if text.isdigit():
        return "0"
    if re.search(r"\d", text):
        return re.sub(r"(?<![^\W\d])[^\W\d]{1,3}(?![^\W\d])", "a", re.sub(r"\d+", "0", text.casefold()))
    if _LETTERS.fullmatch(text) or _CAPITALS.fullmatch(text):
        return LETTERS
    named = _WORD_AND_LETTERS.fullmatch(text)
    return f"{named[1].casefold()} {LETTERS}" if named else ""


def is_code(text: str) -> bool:
    """Is it one word, or a word and a number, with the shape of an ID?"""
    return bool(shape_of(text)) and ":" not in text and text.count(" ") < 2
