"""What the user says of their table in Excel, by a drop-down or a selection. The Study sheet keeps it."""

from dataclasses import replace

import xlwings as xw

from alb_xl.excel import native, scratch, stamps
from alb_xl.excel.areas import Area, first_cell
from alb_xl.excel.grids import grid_of, read_open_study
from alb_xl.excel.placing import place_sheets
from alb_xl.excel.status_bar import TITLE
from alb_xl.model.result_marker import marked_kind
from alb_xl.model.setting_table import SETTINGS
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.study import Study
from alb_xl.reading.grid import address
from alb_xl.reading.preview import drop_downs
from alb_xl.sheets import check_page
from alb_xl.sheets.inputs.pages import add_study_sheet

_ASK = (
    "You have selected {} on the sheet {}.\n\nIs this the whole task table, with its headers in "
    "the first row?"
)


def with_choices_kept(book: xw.Book, study: Study) -> Study:
    """The study, read again if the user has named its table or changed a role."""
    options, changed = study.reading_options, ["columns"] * study.has_new_roles
    if (selected := _selected_table(book, study)) is not None:
        options, changed = replace(options, sheet=selected), [*changed, "sheet"]
    if not changed:
        return study
    if study.has_study_sheet:
        for name in changed:
            _write_setting(book, study, name, SETTINGS[name].kind.written(getattr(options, name), None))
    else:
        place_sheets(book, lambda pages: add_study_sheet(pages, replace(study, reading_options=options)))
    _reset_drop_downs(book)
    return read_open_study(book, ReadingOptions())


def _selected_table(book: xw.Book, study: Study) -> str | None:
    """Several rows and columns of the user's own, which are not the table that was read, if they agree."""
    selection = book.app.selection
    if selection is None or "," in selection.address or min(selection.shape) < 2:
        return None
    sheet, area, used = selection.sheet, Area.of(selection), Area.of(selection.sheet.used_range)
    is_ours = marked_kind(first_cell(sheet)) or sheet.name in {
        place.sheet for place in study.settings.cells.values()
    }
    area = replace(area, bottom=min(area.bottom, used.bottom), right=min(area.right, used.right))
    if is_ours or sheet.book.name != book.name or min(len(area.rows), len(area.columns)) < 2:
        return None
    cells = f"{address(area.top, area.left)}:{address(area.bottom, area.right)}"
    is_read = study.table and (study.table.sheet, study.table.cells) == (sheet.name, cells)
    if is_read or f"{sheet.name}!{cells}" == study.reading_options.sheet:
        return None
    answer = book.app.alert(_ASK.format(cells, sheet.name), title=TITLE, buttons="yes_no")
    return f"{sheet.name}!{cells}" if answer == "yes" else None


def _write_setting(book: xw.Book, study: Study, name: str, text: str) -> None:
    """An older Study sheet gets a row for it."""
    any_place = next(iter(study.settings.cells.values()))
    sheet = book.sheets[str(any_place.sheet)]
    if place := study.cell_of(name):
        cell = sheet.range(str(place.cell))
    else:
        row, column = Area.of(sheet.used_range).bottom + 2, Area.of(sheet.range(str(any_place.cell))).left
        sheet.range(address(row, column - 1)).raw_value = SETTINGS[name].label
        cell = sheet.range(address(row, column))
    cell.raw_value = f" {text}" if text[0] in "=+-@'" else text  # or Excel would take it for a formula


def _reset_drop_downs(book: xw.Book) -> None:
    """Or they would overrule the Study sheet again. A Check sheet with no other change then goes."""
    checks = [sheet for sheet in native.sheets_of(book) if marked_kind(first_cell(sheet)) == check_page.KIND]
    with scratch.quiet(book.app):
        for sheet in checks:
            for place, _, chosen, found in drop_downs(grid_of(sheet)):
                if chosen != found:
                    sheet.range(str(place.cell)).raw_value = found
        for name in stamps.replaceable(book, [check_page.KIND]):
            book.sheets[name].delete()
