"""The tasks' times, all in one unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_xl.model.problems import Place
from alb_xl.model.quantities import SECONDS_IN, show
from alb_xl.reading.cells.headers import header_of, stated_unit
from alb_xl.reading.cells.numbers import Amount, NotAnAmount, amount_in, decimal_marks, format_codes
from alb_xl.reading.cells.text import number_like, says_none, text_of
from alb_xl.reading.cells.vocabulary import mentions, unit_of
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted

_STATE_UNIT = "State the unit in the header, like Time (s), on the Study sheet, or with --unit."
_UNIT_NAMES = {
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
    "tmu": "TMU",
    "cmin": "hundredths of a minute",
    "other_unit": "another unit",
}


@dataclass(frozen=True)
class GivenUnit:
    """From an option, or from the Study sheet's cell."""

    unit: str | None = None
    place: Place | None = None


Times = dict[int, dict[int, Fraction]]  # by column and row, filled cells only


def read_times(
    table: Block,
    columns: Sequence[int],
    others: Sequence[int],
    ids: dict[int, str],
    given: GivenUnit,
    notes: Notes,
) -> tuple[Times, str | None]:
    """The times, and their unit. That comes from `columns`, and the `others` are converted to it."""
    amounts = {}
    for column in (*columns, *others):
        found = _with_unit_column(table, _amounts(table, column, ids, notes), ids, notes)
        amounts[column] = _with_clock_reading(table, column, found, ids, notes)
    bare_units = {column: _bare_unit(table, column, amounts[column], given, notes) for column in columns}
    own_units = {amount.unit for column in columns for amount in amounts[column].values() if amount.unit}
    stated = {unit for unit in bare_units.values() if unit}
    unit = given.unit or _common_unit(table, columns, others, amounts, stated, own_units)
    shared = unit if len(stated) == 1 or not own_units else None  # as under one merged header
    times: Times = {}
    for column, found in amounts.items():
        own = table.headers[column].unit
        bare_unit = bare_units.get(column) or (
            own if own in SECONDS_IN else shared if column in columns else unit
        )
        if unit and not bare_unit and (bare := _bare_rows(found)) and not _contradicts(table, column, given):
            message = f"Some times state their unit, but that of task {ids[bare[0]]} does not."
            notes.refuse(message, _STATE_UNIT, table.grid.place(bare[0], column), ids[bare[0]])
        times[column] = {row: _converted(amount, bare_unit, unit) for row, amount in found.items()}
    return times, unit


def _common_unit(
    table: Block,
    columns: Sequence[int],
    others: Sequence[int],
    amounts: dict[int, dict[int, Amount]],
    stated: set[str],
    of_cells: set[str],
) -> str | None:
    """Seconds, where there are several."""
    has_clocks = any(amount.is_clock for column in columns for amount in amounts[column].values())
    headed, beside = (
        {str(table.headers[c].unit) for c in each} & SECONDS_IN.keys() for each in (columns, others)
    )
    units = stated or (set() if has_clocks else headed) or of_cells or beside
    return next(iter(units)) if len(units) == 1 else "s" if units else None


def _converted(amount: Amount, bare_unit: str | None, unit: str | None) -> Fraction:
    source = amount.unit or bare_unit
    return amount.value * SECONDS_IN[source] / SECONDS_IN[unit] if source and unit else amount.value


def _bare_rows(amounts: dict[int, Amount]) -> list[int]:
    return [row for row, amount in amounts.items() if amount.unit is None and amount.value]


def _amounts(table: Block, column: int, ids: dict[int, str], notes: Notes) -> dict[int, Amount]:
    grid = table.grid
    cells = {row: grid.cell(row, column) for row in ids}
    marks = decimal_marks(cells.values(), grid.separator)
    formats = grid.formats(column, [row for row, cell in cells.items() if isinstance(cell, int | float)])
    amounts = {}
    for row, cell in cells.items():
        if not number_like(cell) and says_none(cell):
            continue
        try:
            amounts[row] = amount_in(cell, marks, formats.get(row, "General"))
        except NotAnAmount as error:
            message = f"The time of task {ids[row]} is {error.holds}."
            notes.refuse(message, error.remedy, grid.place(row, column), ids[row])
            amounts[row] = Amount(Fraction(0))  # so that it is not reported as missing too
    _check_long_units(table, column, amounts, ids, notes)
    for row in [row for row, amount in amounts.items() if amount.grouped][:1]:
        message = f"{quoted(cells[row])} was read as {amounts[row].value}: other times have other decimals."
        notes.warn(
            message, "If that is wrong, use one decimal mark throughout.", grid.place(row, column), ids[row]
        )
    return amounts


def _check_long_units(
    table: Block, column: int, amounts: dict[int, Amount], ids: dict[int, str], notes: Notes
) -> None:
    """A planner's days cannot be converted, but they can be balanced if every time is in days."""
    long = [row for row, amount in amounts.items() if amount.long_unit]
    if not long:
        return
    place, text = table.grid.place(long[0], column), quoted(table.grid.cell(long[0], column))
    if len({(amount.long_unit or " ")[0].lower() for amount in amounts.values() if amount.value}) > 1:
        message = f"The time of task {ids[long[0]]} is {text}, and other times are in another unit."
        notes.refuse(message, "Write every time in s, min or h.", place, ids[long[0]])
        for row in long:
            amounts[row] = Amount(Fraction(0))
    else:
        message = f"Times such as {text} were read as plain numbers, since a working day has no fixed length."
        notes.warn(message, "Give the cycle time as a plain number in the same unit.", place)


def _with_unit_column(
    table: Block, amounts: dict[int, Amount], ids: dict[int, str], notes: Notes
) -> dict[int, Amount]:
    """A Unit column may as well count pieces, so it is used only if it names units of time."""
    for column in table.columns("unit"):
        texts = {row: text_of(table.grid.cell(row, column)) for row in _bare_rows(amounts)}
        units = {row: unit_of(text) for row, text in texts.items() if text}
        if not any(unit in SECONDS_IN and texts[row].lower() != "m" for row, unit in units.items()):
            continue
        for row, unit in units.items():
            if unit in SECONDS_IN:
                amounts[row] = replace(amounts[row], unit=unit)
            else:
                message = f"The unit of task {ids[row]} is {quoted(texts[row])}."
                notes.refuse(message, "Use s, min, h, tmu or cmin.", table.grid.place(row, column), ids[row])
                amounts[row] = Amount(Fraction(0))
    return amounts


def _with_clock_reading(
    table: Block, column: int, amounts: dict[int, Amount], ids: dict[int, str], notes: Notes
) -> dict[int, Amount]:
    """Excel takes a typed 1:30 for an hour and a half. Only a header that says m:ss overrules it."""
    grid, header = table.grid, table.headers[column]
    clocks = [row for row, amount in amounts.items() if amount.is_clock]
    texts = [row for row in clocks if isinstance(grid.cell(row, column), str)]
    if header.clock == "h:mm" or header.unit == "h":
        for row in texts:
            if text_of(grid.cell(row, column)).count(":") == 1:
                amounts[row] = replace(amounts[row], value=amounts[row].value * 60)
        return amounts
    cells = [row for row in clocks if amounts[row].value and str(grid.cell(row, column)).count(":") != 1]
    formats = grid.formats(column, cells)
    suspects = [row for row in cells if re.fullmatch("[^s]*h[^s]*", format_codes(formats[row]))]
    if all(amounts[row].value % 60 == 0 for row in cells):
        if grid.number_format is None or any(amounts[row].value >= 3600 for row in cells):
            suspects = cells
    if not suspects:
        return amounts
    first, seconds = suspects[0], amounts[suspects[0]].value
    typed = f"{seconds // 3600}:{int(seconds % 3600 // 60):02}"
    if header.clock == "m:ss" and all(amounts[row].value % 60 == 0 for row in suspects):
        amounts |= {row: replace(amounts[row], value=amounts[row].value / 60) for row in suspects}
        message = (
            f"Cells in hours and minutes were read as minutes and seconds, as the header says: {typed} is"
        )
        notes.warn(f"{message} {show(seconds / 60, 's')}.", "", grid.place(first, column), ids[first])
    else:
        notes.warn(
            f"Task {ids[first]} has {typed} in hours and minutes (h:mm), read as {show(seconds, 's')} "
            "like any other such cell. Excel may have taken typed minutes and seconds for hours.",
            f"If you meant {show(seconds / 60, 's')}, add (m:ss) to the header, or type 0:{typed}.",
            grid.place(first, column),
            ids[first],
        )
    return amounts


def _contradicts(table: Block, column: int, given: GivenUnit) -> bool:
    stated = table.headers[column].unit
    return bool(given.unit and stated and stated != given.unit)


def _bare_unit(
    table: Block, column: int, amounts: dict[int, Amount], given: GivenUnit, notes: Notes
) -> str | None:
    """The unit of the column's plain numbers."""
    header, place = table.headers[column], table.header_place(column)
    if not (bare := _bare_rows(amounts)):
        has_own_units = any(amount.unit for amount in amounts.values())
        return header.unit if header.unit in SECONDS_IN and not has_own_units else None
    if header.clock:
        message = f"The header says {header.clock}, but this cell holds a plain number."
        notes.refuse(message, "Write it like 1:30, or correct the header.", table.grid.place(bare[0], column))
        return "s"
    source = f"{given.place}" if given.place else "the unit given"
    if _contradicts(table, column, given):
        notes.refuse(
            f"The header {quoted(header.shown)} says {_UNIT_NAMES[str(header.unit)]}, "
            f"but {source} says {_UNIT_NAMES[str(given.unit)]}.",
            "Correct the one that is wrong, or state the unit with the role (--column "
            f'"{table.letter(column)}=time ({given.unit})"). '
            "Times must be in s, min, h, tmu or cmin.",
            place,
        )
        return given.unit
    if header.unit:
        return header.unit if header.unit in SECONDS_IN else None
    hint, hint_place = _unit_above(table, column)
    if hint is None and header.implied_unit:
        hint, hint_place = header.implied_unit, place
    if hint and given.unit and hint != given.unit:
        message = f"This suggests {_UNIT_NAMES[hint]}, but the times were read as {_UNIT_NAMES[given.unit]}"
        notes.warn(f"{message}, as {source} says.", "Correct the one that is wrong.", hint_place)
    elif hint and not given.unit and hint_place != place:
        notes.warn(f"The times were read as {_UNIT_NAMES[hint]}, as this cell says.", _STATE_UNIT, hint_place)
    return given.unit or hint


def _unit_above(table: Block, column: int) -> tuple[str | None, Place | None]:
    """From a title such as "Times in seconds" or "Unit: min", unless it labels a figure."""
    for row in range(table.top - 1, max(table.top - 8, -1), -1):
        cells = table.with_titles.rows.get(row, {})
        for at, cell in cells.items():
            text = f"{text_of(cell)} {text_of(cells.get(at + 1))}".strip()
            about_times = mentions(text, "unit") or mentions(text, "time") or at == column
            if about_times and not re.search(r"\d", text) and (unit := stated_unit(text)) in SECONDS_IN:
                if not (mentions(text, "footer") or mentions(text, "figure")) or header_of(text).role:
                    return unit, table.grid.place(row, at)
    return None, None
