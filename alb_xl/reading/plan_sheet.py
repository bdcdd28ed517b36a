"""Reads back the plan on a workbook's Plan sheet, for a rebalance or a check."""

from collections.abc import Sequence

from alb_xl.model.sharing import inputs as form
from alb_xl.model.sharing.inputs import AS_PLANNED, PlanSheet
from alb_xl.model.sharing.person import Person
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.grid import Grid
from alb_xl.reading.hand_edits import newest_sheet
from alb_xl.reading.notes import Notes, quoted

_HEADERS = (*AS_PLANNED, *AS_PLANNED.values(), form.PLACE, form.PLANNED_PIECES)


def read_plan_sheet(grids: Sequence[Grid]) -> PlanSheet | None:
    grid = newest_sheet(grids, form.PLAN_SHEET)
    for top, cells in grid.rows.items() if grid else ():
        columns = {cell: column for column, cell in cells.items() if cell in _HEADERS}
        if grid and len(columns) == len(_HEADERS):
            return _plan(grid, top, {str(header): column for header, column in columns.items()})
    return None


def _plan(grid: Grid, top: int, columns: dict[str, int]) -> PlanSheet:
    """A person's rows have the same place. One that was put in by hand goes with the row above."""
    places = {row: place for row in grid.rows if row > top and (place := grid.cell(row, columns[form.PLACE]))}
    people, faults = list[tuple[str, dict[str, int]]](), Notes()
    is_edited, place = False, None
    for row in range(top + 1, max(places, default=top) + 1):
        text = {header: text_of(grid.cell(row, column)) for header, column in columns.items()}
        is_edited |= any(text[header] != text[as_planned] for header, as_planned in AS_PLANNED.items())
        if places.get(row, place) != place or not people:
            place = places.get(row)
            people.append((text[form.PERSON], {}))
        _add_share(grid, row, columns, people[-1][1], faults)
    pieces = grid.cell(min(places, default=top), columns[form.PLANNED_PIECES])
    pieces = int(pieces) if isinstance(pieces, int | float) else 1
    staffed = tuple(Person(name or "without a name", shares) for name, shares in people if shares)
    return PlanSheet(grid.name or "", staffed, pieces, is_edited, tuple(faults.problems))


def _add_share(grid: Grid, row: int, columns: dict[str, int], shares: dict[str, int], faults: Notes) -> None:
    task, cell = text_of(grid.cell(row, columns[form.OPERATION])), grid.cell(row, columns[form.PIECES])
    at_task, at_pieces = (grid.place(row, columns[header]) for header in (form.OPERATION, form.PIECES))
    if cell is None or cell == 0:
        return
    if isinstance(cell, bool) or not isinstance(cell, int | float) or cell < 0 or cell % 1:
        faults.refuse(f"The pieces are {quoted(text_of(cell))}.", "Give a whole number.", at_pieces)
    elif not task:
        faults.refuse("These pieces have no operation.", "Choose one, or empty the pieces.", at_task)
    else:
        if task in shares:
            faults.refuse(f"One person has operation {task} twice.", "Add the two shares up.", at_task, task)
        shares[task] = shares.get(task, 0) + int(cell)
