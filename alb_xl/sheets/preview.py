"""On the Check sheet: the first rows of the table, with a drop-down over each column for its role."""

from collections.abc import Sequence

from alb_xl.model.column_roles import AS_FOUND, NAMED_AS, ROLES, TAKEN_FOR, PreviewColumn
from alb_xl.sheets import styles
from alb_xl.sheets.book import Sheet, area

_ADVICE = "If a column was taken for the wrong thing, choose its role in the yellow cell. Then click again."
_CHOICE = styles.INPUT.but(bold=True, align="left", indent=1, shrink=True)
_CELL = styles.CELL.but(shrink=True)


def add_preview(sheet: Sheet, row: int, columns: Sequence[PreviewColumn]) -> int:
    """Gives the next free row. Hidden rows tell the reader which drop-downs were changed."""
    if not columns:
        return row
    sheet.put(row, 0, "What each column was taken for", styles.HEADING)
    sheet.put(row + 1, 0, _ADVICE, styles.NOTE)
    roles = [column.role for column in columns]
    hidden = ([AS_FOUND, *roles], [NAMED_AS, *(column.name for column in columns)], ["Roles", *ROLES])
    for at, cells in enumerate(hidden, row + 2):
        sheet.put_row(at, 0, cells)
        sheet.worksheet.set_row(at, None, None, {"hidden": True})
    choice = {"validate": "list", "source": f"={area(row + 4, 1, row + 4, len(ROLES))}"}
    row += 5
    sheet.put(row, 0, TAKEN_FOR, styles.CELL.but(bold=True))
    sheet.put_row(row, 1, roles, _CHOICE)
    sheet.worksheet.data_validation(
        row, 1, row, len(columns), choice | {"error_message": "Choose from the list."}
    )
    sheet.put_row(
        row + 1, 0, ["Column", *(column.letter for column in columns)], _CELL.but(font_color=styles.MUTED)
    )
    sheet.worksheet.set_row(row + 2, 32)
    sheet.put_row(
        row + 2, 0, ["Header", *(column.header for column in columns)], styles.HEADER.but(text_wrap=True)
    )
    for at, texts in enumerate(zip(*(column.cells for column in columns), strict=True), row + 3):
        sheet.put_row(at, 0, [None, *texts], _CELL)
    return row + 4 + len(columns[0].cells)
