"""Which of a workbook's tables is the task table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.find.guessing import Guess
from alb_xl.reading.find.search import Search, timed_rows
from alb_xl.reading.find.shapes.matrix import Matrix, TimeMatrix, lift_matrices
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid, column_letters
from alb_xl.reading.notes import Notes, listed, quoted

CHOOSE_SHEET = 'Choose one with --sheet, or under "Sheet with the tasks" on the Study sheet.'
_CELL = r"\$?([A-Za-z]{1,3})\$?(\d{1,7})"


class NoTable(InputError):
    """No task table was found."""

    has_offer = False  # of a likely reading


@dataclass(frozen=True)
class Tables:
    """The task table, and all else in the workbook that may bear on it."""

    tasks: Block
    pairs: Sequence[Block]
    models: Sequence[Block]
    matrices: Sequence[Matrix]
    changeovers: Sequence[Block]
    time_matrices: Sequence[TimeMatrix]
    rivals: Sequence[Block]  # other task tables, which were passed over on purpose
    sheets: Sequence[Grid]  # the visible ones


def find_tables(
    sheets: list[Grid], options: ReadingOptions, notes: Notes, *, has_study_sheet: bool
) -> Tables:
    """Raises InputError if there is no task table, or no telling which is meant."""
    chosen, corner = _sheets_to_search(sheets, options.sheet)
    lifted = {grid: lift_matrices(grid) for grid in sheets if not grid.hidden or grid in chosen}
    shown, searched = [grid for grid, _ in lifted.values()], [lifted[grid][0] for grid in chosen]
    search = Search(options, has_study_sheet)
    found = search.with_models(shown)
    tables = search.task_tables(found, searched, joins_parts=corner is None)
    if not tables:
        hidden = search.blocks([grid for grid in sheets if grid not in lifted and options.sheet is None])
        offer = search.likely_reading(searched)
        error = NoTable(
            _no_table(searched, [b for b in hidden if b.kind == "tasks"], offer, len(shown) > 1).problems
        )
        error.has_offer = offer is not None and offer.weight[0]
        raise error
    table = _table_at(tables, corner) if corner else _likeliest(tables, notes)
    if not table.columns(*LABEL_ROLES, *LINK_ROLES) and table.has_header and not corner:
        offer = search.likely_reading([grid for grid in searched if grid.name != table.grid.name])
        if offer and offer.weight > (True, timed_rows(table)):
            raise _no_table(searched, [], offer, True)
    if not table.is_own and not timed_rows(table) and (offer := search.likely_reading(searched)):
        if offer.table.top < table.top:  # what looked like a header is one of its tasks
            raise _no_table(searched, [], offer, len(shown) > 1)
    if table.assumed:
        notes.warn(*table.assumed, table.corner)
    matrices = [matrix for _, each in lifted.values() for matrix in each]
    return Tables(
        table,
        [block for block in found if block.kind == "pairs" and not _is_part_of(block, table)],
        [block for block in found if block.kind == "models"],
        [matrix for matrix in matrices if isinstance(matrix, Matrix)],
        [block for block in found if block.kind == "changeovers"],
        [matrix for matrix in matrices if isinstance(matrix, TimeMatrix)],
        [other for other in tables if other is not table and is_task_list(other)],
        shown,
    )


def _is_part_of(pairs: Block, table: Block) -> bool:
    """Until its times are named, a table of tasks and predecessors looks like one of pairs."""
    is_same_sheet = pairs.grid is (table.grid.source or table.grid)
    return is_same_sheet and (table.grid.is_turned or pairs.corner == table.corner)


def is_task_list(table: Block) -> bool:
    return table.kind == "tasks" and bool(table.columns(*LABEL_ROLES)) and timed_rows(table) > 1


def _sheets_to_search(grids: Sequence[Grid], choice: str | None) -> tuple[list[Grid], str | None]:
    """The sheets, and the cell of the table if the choice is like "Line 2!B20"."""
    if choice is None:
        return [grid for grid in grids if not grid.hidden], None
    choice = str(choice).strip()
    sheet, _, cell = choice.rpartition("!")
    readings: list[tuple[str, str | None]] = [(choice, None)]
    if re.fullmatch(_CELL, cell):
        readings.append((sheet.strip("'"), cell))
    for name, corner in readings:
        found = [grid for grid in grids if (grid.name or "").strip().casefold() == name.casefold()]
        if found or (not name and len(grids) == 1):
            return found or list(grids), corner
    names = [grid.name for grid in grids if grid.name]
    remedy = (
        f"Choose from {listed(names, 'or', 20)}." if names else "A text file has no sheets: leave it out."
    )
    raise refusal(f"There is no sheet {quoted(choice)} that could hold tasks.", remedy)


def _likeliest(tables: list[Block], notes: Notes) -> Block:
    """A single row under such headers is a block of figures, if there is any longer table."""
    filled = [table for table in tables if timed_rows(table)] or [table for table in tables if table.rows]
    filled = [table for table in filled if timed_rows(table) > 1 or table.is_own] or filled
    if not filled:
        return tables[0]
    ranks = {table: _rank(table) for table in filled}
    best = max(filled, key=ranks.__getitem__)
    rivals = [table for table in filled if table is not best and _content(table) != _content(best)]
    if tied := [table for table in rivals if ranks[table] == ranks[best]]:
        choices = [_choice(table, filled) for table in (best, *tied)]
        raise refusal(f"There are {len(choices)} task tables: {listed(choices, most=20)}.", CHOOSE_SHEET)
    if others := [table for table in rivals if table.columns(*LABEL_ROLES)]:
        choices = [_choice(table, filled) for table in others]
        message = f"This is taken as the task table; {listed(choices)} also lists times, and was not read."
        notes.warn(message, CHOOSE_SHEET, best.corner)
    return best


def _no_table(
    searched: Sequence[Grid], hidden_tables: Sequence[Block], offer: Guess | None, names_sheet: bool
) -> InputError:
    if hidden_tables:
        names = listed(dict.fromkeys(table.grid.name for table in hidden_tables))
        return refusal(f"The only task table is on a hidden sheet: {names}.", "Unhide it, or use --sheet.")
    if offer:
        table, advice = offer.table, offer.advice(names_sheet=names_sheet)
        if not table.has_header:
            message = "The table has no row of headers, so its columns are not known."
            return refusal(message, f"Add headers such as ID, Time and Predecessors. {advice}", table.corner)
        headers = listed(quoted(table.headers[column].text) for column in table.headed)
        message = f"No task table was found: none of the headers {headers} names a time."
        return refusal(message, f'Give the column of times the header "Time". {advice}', table.corner)
    rows = [(grid, row, cells) for grid in searched for row, cells in list(grid.rows.items())[:30]]
    if not rows:
        return refusal("There is no task table: the sheets are empty.", "List the tasks with their times.")
    grid, row, cells = max(rows, key=lambda found: len(found[2]))
    return refusal(
        "No task table was found: no row of headers names a time. "
        f"This row has {listed(map(quoted, cells.values()))}.",
        "Head the columns ID, Description, Time and Predecessors, or name yours with --time-column.",
        grid.place(row, min(cells)),
    )


def _table_at(tables: list[Block], corner: str) -> Block:
    letters, number = re.findall(_CELL, corner)[0]
    for table in tables:
        corners = ((table.top, min(table.headers)), (max(table.rows, default=table.top), max(table.headers)))
        (top, left), (bottom, right) = (table.grid.on_sheet(*each) for each in corners)
        if top < int(number) <= bottom + 1 and letters.upper() in map(column_letters, range(left, right + 1)):
            return table
    choices = listed((table.corner for table in tables), "or")
    raise refusal(f"There is no task table at {corner}.", f"Choose {choices}.")


def _rank(table: Block) -> tuple[bool, bool, bool]:
    return table.is_own, bool(table.columns(*LINK_ROLES)), bool(table.columns(*LABEL_ROLES))


def _content(table: Block) -> list[list[str]]:
    return [[header.text, *map(text_of, table.cells(column))] for column, header in table.headers.items()]


def _choice(table: Block, tables: list[Block]) -> str:
    alone = sum(other.grid.name == table.grid.name for other in tables) == 1
    return str(table.grid.name if alone else table.corner)
