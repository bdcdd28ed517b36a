"""One input cell of the Study sheet, whatever Excel made of what was typed there."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import SECONDS_IN, plain, show
from alb_xl.model.setting_kinds import DayPart, Kind, Seconds, Share, TaskTime
from alb_xl.model.setting_table import READING_SETTINGS, SETTINGS
from alb_xl.model.study_form import INPUT_LABELS
from alb_xl.reading.grid import Grid, Unreadable

_DAY_ZERO = datetime(1899, 12, 31)


def setting_in(grid: Grid, row: int, column: int, name: str) -> Any:
    """The value for the field `name` of Settings or ReadingOptions. Raises InputError without a place."""
    cell, label = grid.cell(row, column), INPUT_LABELS[name]
    if isinstance(cell, Unreadable):
        if cell.is_formula:
            message = f'"{label}" is a formula whose result the file does not store.'
            raise refusal(message, "Open the workbook in Excel and save it, or type the value.")
        raise refusal(f'"{label}" shows the error {cell}.', "Fix the formula, or type the value.")
    if name == "title" or type(kind := SETTINGS[name].kind) is Kind:
        return str(cell).strip()
    if isinstance(kind, DayPart | TaskTime | Seconds):
        number_format = grid.formats(column, [row])[row].lower()
        if (days := _clock_days(cell, number_format)) is not None:
            if isinstance(kind, DayPart):
                return _day_part(label, kind.unit, days, number_format)
            return SETTINGS[name].typed(_short_time(label, days))
    if isinstance(cell, datetime | timedelta):
        remedy = "Format the cell as Text and type the value again."
        raise refusal(f'Excel has turned "{label}" into a date or a clock time.', remedy)
    if isinstance(kind, DayPart) and isinstance(cell, float) and 0 < cell < 1:
        message = f'"{label}" is {show(cell)}, which may be a clock time that has lost its format.'
        raise refusal(message, f"Write it like {kind.example}.")
    if isinstance(kind, Share) and isinstance(cell, int | float) and "%" in grid.formats(column, [row])[row]:
        with suppress(InputError):
            kind.read(cell)
            return cell  # the 2 behind 200% is no bare 2%
    value = SETTINGS[name].typed(cell)
    if name in READING_SETTINGS:  # the table is read with these, so they cannot wait for the request's check
        kind.checked(value, SETTINGS[name].what, None)
    return value


def _clock_days(cell: object, number_format: str) -> float | None:
    """The number in a cell that shows a clock time. Excel counts those in days."""
    if isinstance(cell, timedelta):
        return cell / timedelta(days=1)
    codes = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^]]*\]', "", number_format)
    if not re.search(r"[hms]\]?:[ms]", codes):
        return None
    if isinstance(cell, datetime) and cell.year == 1900:
        days = (cell - _DAY_ZERO) / timedelta(days=1)
        return days if days < 60 else days + 1  # Excel counts a 29 February 1900
    return cell if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def _day_part(label: str, unit: str, days: float, number_format: str) -> int | float | Fraction:
    """Hours or minutes. Once 8:00 has been typed, the cell keeps its clock format under a later 7.5 too."""
    if days >= 1:
        # Excel takes a typed 30:00 for 30 hours, and gives it the format [h]:mm:ss.
        if days == 1 or "h:" not in number_format:
            message = f'"{label}" is a clock time of {show(days * 24)} hours.'
            raise refusal(message, "Write it with its unit, like 8h or 30min.")
        return plain(Fraction(round(days * 86400), 86400))
    amount = round(days * 86400) / SECONDS_IN[unit]
    return int(amount) if amount.denominator == 1 else amount


def _short_time(label: str, days: float) -> str:
    """Excel takes a typed 1:30 for an hour and a half, so only a time with seconds is beyond doubt."""
    seconds = round(days * 86400, 3)
    if seconds % 60 == 0 or seconds >= 3600:
        message = f'"{label}" is a clock time, which may mean hours and minutes or minutes and seconds.'
        raise refusal(message, "Write it with its unit, like 90s or 1.5min.")
    return f"{seconds:.10g}s"
