"""Where xlwings' Windows and Mac engines differ, or do less than we need."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

import xlwings as xw

from alb_xl.excel import engine
from alb_xl.reading.grid import Unreadable

ON_MAC = sys.platform == "darwin"
_ERROR_BASE = -2146828288  # COM gives an error cell as this plus Excel's own number for the error
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
SOME_ERROR = Unreadable("#ERROR!")
BAD_DATE = Unreadable("#####")  # what Excel shows for a number that its date format cannot show
_DAYS_IN_CALENDAR = 2_958_466  # from Excel's day zero to the year 10000
_COM_DAY_ZERO = datetime(1899, 12, 30)
_VISIBLE_ONLY = 103  # SUBTOTAL's code for COUNTA without hidden rows


class SensitivityLabel(NamedTuple):
    id: str
    name: str
    site: str


def values(cells: xw.Range) -> list[list[Any]]:
    """xlwings' err_to_str fails for any block on a Mac, and takes #SPILL! for a number on Windows."""
    return [[cell_value(raw) for raw in row] for row in _rows(cells.raw_value, cells)]


def count_beyond_calendar(cells: xw.Range) -> int:
    """Numbers that are no date. One such in a date format makes `values` fail for the whole block."""
    rows = _rows(cells.api.value2.get() if ON_MAC else cells.api.Value2, cells)
    return sum(isinstance(each, float) and not 0 <= each < _DAYS_IN_CALENDAR for row in rows for each in row)


def count_unreadable(cells: xw.Range) -> int:
    """Error cells that `values` must not meet: a Mac drops them from their rows, or Excel crashes."""
    return _evaluated(cells, "SUMPRODUCT(--ISERROR({}))") if ON_MAC else 0


def formulas(cells: xw.Range) -> list[list[Any]]:
    """What was typed into each cell: its formula, or else its value as text."""
    return _rows(cells.formula, cells)


def enter_formulas(cells: xw.Range, rows: list[list[str]]) -> None:
    """What Range.formula ends in, without the dozens of calls that it spends on measuring the range."""
    content = rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    if ON_MAC:
        cells.api.formula.set(content)
    else:
        cells.api.Formula = content


def enable_calculation(sheet: xw.Sheet, enabled: bool) -> None:
    """Enabling it again calculates the sheet."""
    if ON_MAC:
        sheet.api.enable_calculation.set(enabled)
    else:
        sheet.api.EnableCalculation = enabled


def copy_sheet(sheet: xw.Sheet, after: xw.Sheet) -> None:
    """What Sheet.copy ends in, without listing all sheets before and after."""
    sheet.impl.copy(before=None, after=after.impl)


def count_pages(sheet: xw.Sheet) -> int:
    """Of a sheet that is one page wide. Excel needs a printer for this."""
    if ON_MAC:
        return int(sheet.api.count(each=sys.modules["xlwings._xlmac"].kw.horizontal_page_break)) + 1
    return int(sheet.api.PageSetup.Pages.Count)


def sensitivity_label(book: xw.Book) -> SensitivityLabel | None:
    """A Mac and an older Excel do not tell, and neither does one whose user has no labels."""
    with suppress(Exception):
        if not ON_MAC and (label_id := (found := book.api.SensitivityLabel.GetLabel()).LabelId):
            return SensitivityLabel(label_id, found.LabelName or label_id, found.SiteId)
    return None


def offer_status(app: xw.App, text: str) -> None:
    """Does not wait for an Excel that is busy. On Windows it then raises."""
    if ON_MAC:
        app.api.status_bar.set(text, waitreply=False)
    else:
        with engine.without_waiting():
            app.status_bar = text


def count_drawings(sheet: xw.Sheet) -> int:
    """Charts, pictures, text boxes and notes. Excel adds a cell's drop-down arrow on the first click."""
    return sum(not shape.name.startswith("Drop Down") for shape in sheet.shapes)


def cell_value(raw: Any) -> Any:
    """A value from COM, with errors marked and a date of day zero as the clock time that it is."""
    if isinstance(raw, int) and 2000 <= (number := raw - _ERROR_BASE) < 3000:
        return Unreadable(_ERRORS[number]) if number in _ERRORS else SOME_ERROR
    if isinstance(raw, datetime):
        moment = datetime(*raw.timetuple()[:6], raw.microsecond)
        return moment - _COM_DAY_ZERO if moment.year < 1900 else moment
    return raw


def _rows(raw: Any, cells: xw.Range) -> list[list[Any]]:
    """Only a Mac gives a flat list, and a range's shape costs several calls."""
    return as_rows(raw, cells.shape[1] if ON_MAC else 1)


def as_rows(raw: Any, width: int) -> list[list[Any]]:
    """One cell comes bare, and one row or column may come flat."""
    if not isinstance(raw, list | tuple):
        return [[raw]]
    if raw and isinstance(raw[0], list | tuple):
        return [list(row) for row in raw]
    flat: Sequence[Any] = raw
    return [list(flat[start : start + width]) for start in range(0, len(flat), width)]


def count_filled(cells: xw.Range, *, visible_only: bool = False) -> int:
    """Counted by Excel, which is quick however large the range."""
    if ON_MAC:
        return _evaluated(cells, f"SUBTOTAL({_VISIBLE_ONLY},{{}})" if visible_only else "COUNTA({})")
    functions = cells.api.Application.WorksheetFunction
    return int(functions.Subtotal(_VISIBLE_ONLY, cells.api) if visible_only else functions.CountA(cells.api))


def _evaluated(cells: xw.Range, formula: str) -> int:
    return int(cells.sheet.book.app.api.evaluate(name=formula.format(cells.get_address(external=True))))


def is_struck_out(cells: xw.Range) -> bool | None:
    """None for a mixture."""
    struck = cells.api.font_object.strikethrough.get() if ON_MAC else cells.api.Font.Strikethrough
    return struck if isinstance(struck, bool) else None


def is_visible(sheet: xw.Sheet) -> bool:
    """Windows gives -1 for visible, 0 for hidden and 2 for very hidden."""
    return sheet.visible in (True, -1)


def is_protected(sheet: xw.Sheet) -> bool:
    return (sheet.api.protect_contents.get() if ON_MAC else sheet.api.ProtectContents) is True


def has_protected_structure(book: xw.Book) -> bool:
    return (book.api.protect_structure.get() if ON_MAC else book.api.ProtectStructure) is True


def in_compatibility_mode(book: xw.Book) -> bool:
    return (book.api.excel_8_compatibility_mode.get() if ON_MAC else book.api.Excel8CompatibilityMode) is True


def sheets_of(book: xw.Book) -> list[xw.Sheet]:
    """On a Mac by name. There a sheet from iteration means "the third sheet", whichever that comes to be."""
    return [book.sheets[name] for name in sheet_names(book)] if ON_MAC else list(iter(book.sheets))


def sheet_names(book: xw.Book) -> list[str]:
    return [sheet.name for sheet in book.sheets]
