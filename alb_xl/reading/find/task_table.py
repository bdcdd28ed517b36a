"""Which of a workbook's tables is the task table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from alb_xl.model.problems import InputError, Place, refusal
from alb_xl.model.quantities import listed
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, TIME_ROLES
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.clues import SAID_BY_THE_USER, Clue, Clues, weight_of
from alb_xl.reading.find.guessing import guess
from alb_xl.reading.find.no_table import NoTable, no_table, no_tasks_in, only_hidden
from alb_xl.reading.find.other_lists import CHANGEOVERS, TASKS, what_it_lists
from alb_xl.reading.find.search import Search, timed_rows
from alb_xl.reading.find.shapes.matrix import Matrix, TimeMatrix, lift_matrices
from alb_xl.reading.find.stated import StatedPlace, stated_place
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid, address
from alb_xl.reading.notes import Notes

CHOOSE_SHEET = 'Choose one with --sheet, or under "Sheet with the tasks" on the Study sheet.'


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
    place, search = stated_place(sheets, options.sheet), Search(options, has_study_sheet)
    named = place.sheets[0] if place.rows else None
    lifted = {
        grid: lift_matrices(place.outside(grid) if grid is named else grid)
        for grid in sheets
        if not grid.hidden or grid in place.sheets
    }
    shown = [grid for grid, _ in lifted.values()]
    found, matrices = search.with_models(shown), [matrix for _, each in lifted.values() for matrix in each]
    if named:
        table, more = _table_in_range(named, place, search, notes)
        tables, matrices = [table], matrices + more
    else:
        searched = [lifted[grid][0] for grid in place.sheets]
        hidden = [grid for grid in sheets if grid not in lifted and options.sheet is None]
        tables = search.task_tables(found, searched, joins_parts=place.cell is None)
        _refuse_without_tasks(tables, found, search, searched, hidden, names_sheet=len(shown) > 1)
        table = _table_at(tables, place.cell) if place.cell else _likeliest(tables, search, notes)
        _refuse_a_likelier_table(
            table, search, searched, is_named=bool(place.cell), names_sheet=len(shown) > 1
        )
    notes.explain(
        f"Table at {table.corner}", "the task table", *[SAID_BY_THE_USER] * bool(named or place.cell)
    )
    if table.assumed:
        notes.warn(*table.assumed, table.corner)
    return _with_the_others(table, tables, found, matrices, shown)


def _with_the_others(
    table: Block,
    tables: list[Block],
    found: list[Block],
    matrices: list[Matrix | TimeMatrix],
    shown: list[Grid],
) -> Tables:
    return Tables(
        table,
        [block for block in found if block.kind == "pairs" and not _is_part_of(block, table)],
        [block for block in found if block.kind == "models"],
        [matrix for matrix in matrices if isinstance(matrix, Matrix)],
        [block for block in found if block.kind == "changeovers" and not _is_part_of(block, table)],
        [matrix for matrix in matrices if isinstance(matrix, TimeMatrix)],
        [other for other in tables if other is not table and is_task_list(other)],
        shown,
    )


def likely_table(sheets: list[Grid], options: ReadingOptions) -> Block | None:
    """For the preview, where no task table was found."""
    search = Search(replace(options, columns=None), False)
    try:
        place = stated_place(sheets, options.sheet)
    except InputError:
        place = stated_place(sheets, None)
    if place.rows and (inside := place.inside(place.sheets[0])).rows:
        return search.whole_range(inside)
    offer = search.likely_reading(place.sheets)
    return offer.table if offer else next(iter(search.loose_tables(place.sheets)), None)


def _table_in_range(
    sheet: Grid, place: StatedPlace, search: Search, notes: Notes
) -> tuple[Block, list[Matrix | TimeMatrix]]:
    """With any matrix in it. Where the user has named the times too, nothing is left to find."""
    inside = place.inside(sheet)
    if len(inside.rows) < 2:
        remedy = "Name the whole table, from its row of headers to its last task."
        raise refusal("The range that is named as the task table holds no table.", remedy, Place(sheet.name))
    if search.time_names:
        return replace(search.whole_range(inside), whole_sheet=sheet), []
    rest, matrices = lift_matrices(inside)
    if not (tables := search.task_tables(search.blocks([rest]), [rest], joins_parts=True)):
        raise no_table([inside], guess(search.whole_range(inside)), names_sheet=False)
    return replace(_likeliest(tables, search, notes), whole_sheet=sheet), matrices


def _refuse_without_tasks(
    tables: list[Block],
    found: list[Block],
    search: Search,
    searched: list[Grid],
    hidden: list[Grid],
    *,
    names_sheet: bool,
) -> None:
    if tables:
        return
    offer = search.likely_reading(searched)
    lists = [each for each in found if each.kind == "changeovers" and each.grid in searched]
    if hidden_tables := [table for table in search.blocks(hidden) if table.kind == "tasks"]:
        error = NoTable(only_hidden(hidden_tables).problems)
    elif lists and not (offer and offer.table.corner != lists[0].corner):
        error = NoTable(no_tasks_in(lists[0], CHANGEOVERS).problems)
    else:
        error = NoTable(no_table(searched, offer, names_sheet=names_sheet).problems)
    error.has_offer = offer is not None and offer.weight[0]
    raise error


def _refuse_a_likelier_table(
    table: Block, search: Search, searched: list[Grid], *, is_named: bool, names_sheet: bool
) -> None:
    """One whose headers we do not know, where the one that was found has no labels or no times."""
    if not table.columns(*LABEL_ROLES, *LINK_ROLES) and table.has_header and not is_named:
        offer = search.likely_reading([grid for grid in searched if grid.name != table.grid.name])
        if offer and offer.weight > (True, timed_rows(table)):
            raise no_table(searched, offer, names_sheet=True)
    if not table.is_own and not timed_rows(table) and (offer := search.likely_reading(searched)):
        if offer.table.top < table.top:  # what looked like a header is one of its tasks
            raise no_table(searched, offer, names_sheet=names_sheet)


def _is_part_of(pairs: Block, table: Block) -> bool:
    """Until its times are named, a table of tasks and predecessors looks like one of pairs."""
    is_same_sheet = pairs.grid is (table.grid.source or table.grid)
    return is_same_sheet and (table.grid.is_turned or pairs.corner == table.corner)


def is_task_list(table: Block) -> bool:
    return table.kind == "tasks" and bool(table.columns(*LABEL_ROLES)) and timed_rows(table) > 1


def _has_work(table: Block) -> bool:
    return any(rough_amount(cell) for column in table.columns(*TIME_ROLES) for cell in table.cells(column))


# A table that lacks one of these is no rival to one that has it.
_FILLED = Clues[Block, None](
    Clue("several times", 64, None, "Several rows have a time.", lambda t: timed_rows(t) > (not t.is_own)),
    Clue("work", 32, None, "Its times are not all zero.", _has_work),
    Clue("a time", 16, None, "A row has a time.", timed_rows),
    Clue("rows", 8, None, "It has rows under its header.", lambda t: t.rows),
)
_LIKELY = Clues[Block, None](
    Clue("our sheet", 4, None, "It is the Tasks sheet of a study.", lambda t: t.is_own),
    Clue("links", 2, None, "It has a column of links.", lambda t: t.columns(*LINK_ROLES)),
    Clue("labels", 1, None, "It has IDs or descriptions.", lambda t: t.columns(*LABEL_ROLES)),
)


def _likeliest(tables: list[Block], search: Search, notes: Notes) -> Block:
    tables = tables if search.time_names else _lists_of_tasks(tables, notes)
    clues = {table: _FILLED.holding(table) for table in tables}
    filled = [table for table in tables if weight_of(clues[table]) == max(map(weight_of, clues.values()))]
    clues |= {table: clues[table] + _LIKELY.holding(table) for table in filled}
    best = max(filled, key=lambda table: weight_of(clues[table]))
    for table in tables:
        notes.explain(
            f"Table at {table.corner}", "the task table" if table is best else "not read", *clues[table]
        )
    rivals = [
        table for table in filled if table.rows and table is not best and _content(table) != _content(best)
    ]
    if tied := [table for table in rivals if weight_of(clues[table]) == weight_of(clues[best])]:
        choices = [_choice(table, filled) for table in (best, *tied)]
        raise refusal(f"There are {len(choices)} task tables: {listed(choices, most=20)}.", CHOOSE_SHEET)
    if others := [table for table in rivals if table.columns(*LABEL_ROLES)]:
        choices = [_choice(table, filled) for table in others]
        message = f"This is taken as the task table; {listed(choices)} also lists times, and was not read."
        notes.warn(message, CHOOSE_SHEET, best.corner)
    return best


def _lists_of_tasks(tables: list[Block], notes: Notes) -> list[Block]:
    kinds = {table: what_it_lists(table) for table in tables}
    for table, (kind, clues) in kinds.items():
        notes.explain(f"Table at {table.corner}", kind, *clues if kind != TASKS else ())
    if of_tasks := [table for table in tables if kinds[table][0] == TASKS]:
        return of_tasks
    raise no_tasks_in(tables[0], kinds[tables[0]][0])


def _table_at(tables: list[Block], cell: tuple[int, int]) -> Block:
    for table in tables:
        corners = ((table.top, min(table.headers)), (max(table.rows, default=table.top), max(table.headers)))
        (top, left), (bottom, right) = (table.grid.on_sheet(*each) for each in corners)
        if top <= cell[0] <= bottom and left <= cell[1] <= right:
            return table
    choices = listed((table.corner for table in tables), "or")
    raise refusal(f"There is no task table at {address(*cell)}.", f"Choose {choices}.")


def _content(table: Block) -> list[list[str]]:
    return [[header.text, *map(text_of, table.cells(column))] for column, header in table.headers.items()]


def _choice(table: Block, tables: list[Block]) -> str:
    alone = sum(other.grid.name == table.grid.name for other in tables) == 1
    return str(table.grid.name if alone else table.corner)
