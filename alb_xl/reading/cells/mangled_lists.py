"""What may have been typed in a cell that Excel turned into a number or a date."""

import re
from datetime import datetime

from alb_xl.reading.cells.numbers import format_codes
from alb_xl.reading.cells.task_names import Names

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()


def lists_behind_number(text: str, names: Names) -> list[list[str]]:
    """2.3 was "2,3" or "2,30", and 101102 was "101,102". Only lists of known names are given."""
    if decimal := re.fullmatch(r"(\d+)\.(\d+)", text):
        typed = [[decimal[1], decimal[2] + "0" * zeros] for zeros in range(5)]
    elif re.fullmatch(r"\w+(\.\w+)+", text):
        typed = [text.split(".")]
    else:
        typed = [f"{int(text):,}".split(",")] if re.fullmatch(r"[1-9]\d{3,14}", text, re.ASCII) else []
        typed = [parts for parts in typed if not any(part.startswith("0") for part in parts)]
    return [] if "." in text and names.has_dots else _known(typed, names)


def lists_behind_date(
    date: datetime, number_format: str, names: Names, *, dash_is_range: bool
) -> list[list[str]]:
    """The format that Excel chose shows which parts were typed: d-mmm for "2/3", mmm-yy for "4/35"."""
    day, month, year = str(date.day), str(date.month), str(date.year % 100)
    codes = format_codes(number_format)
    has_day, has_year = ("d" in codes or not codes), ("y" in codes or not codes)
    typed = [[day, month]] if has_day else []
    if has_year and has_day and _known([[year]], names):
        typed.append([day, month, year])
    if has_year and date.day == 1 and (not has_day or _known([[year]], names)):
        typed.append([month, year])
    whole = [[mark.join(order)] for parts in typed for mark in "-/." for order in (parts, parts[::-1])]
    lists = [sorted(each, key=names.position.__getitem__) for each in _known(typed + whole, names)]
    ranges = [names.between(*each) for each in lists if len(each) == 2 and dash_is_range]
    return [list(each) for each in dict.fromkeys(map(tuple, lists + ranges))]


def date_in_text(text: str) -> tuple[datetime, str] | None:
    """A mangled cell as a CSV export writes it, with the format that it had."""
    try:
        if found := re.fullmatch(r"(\d{1,2})[- ]([A-Za-z]{3})", text):
            return datetime(2000, _MONTHS.index(found[2].lower()) + 1, int(found[1])), "d-mmm"
        if found := re.fullmatch(r"([A-Za-z]{3})-(\d\d)", text):
            return datetime(2000 + int(found[2]), _MONTHS.index(found[1].lower()) + 1, 1), "mmm-yy"
        if re.fullmatch(r"(19|20)\d\d-\d\d-\d\d([ T]00:00:00)?", text):
            return datetime.fromisoformat(text), "General"
    except ValueError:
        pass
    return None


def _known(typed: list[list[str]], names: Names) -> list[list[str]]:
    matches = ([names.matching(part) for part in parts] for parts in typed)
    known = ([found[0] for found in match] for match in matches if all(len(found) == 1 for found in match))
    return [each for each in known if len(set(each)) == len(each)]
