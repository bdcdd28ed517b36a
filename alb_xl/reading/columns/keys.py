"""Chooses the columns that make a row a task: its links, its ID and its description."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import says_not_known
from alb_xl.reading.clues import Clue
from alb_xl.reading.columns import links_and_names as choose
from alb_xl.reading.columns.ids import LinkSample, id_column
from alb_xl.reading.columns.products import one_product
from alb_xl.reading.find.link_columns import links_by_content
from alb_xl.reading.find.other_tables import pair_columns
from alb_xl.reading.find.table import Block, named_column
from alb_xl.reading.find.task_table import Tables
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes

_NAMES_OTHER_ROWS: Clue[Any, None] = Clue(
    "names other rows", 50, None, "Its cells name other tasks, without a loop."
)


@dataclass(frozen=True)
class KeyColumns:
    id: int | None
    name: int | None
    times: Sequence[int]
    links: Collection[int]
    spare_times: Sequence[int] = ()  # such as readings, which count where the times are empty


@dataclass(frozen=True)
class Keys:
    table: Block  # without the rows of other products
    columns: KeyColumns
    link_roles: dict[int, str]
    link_cells: LinkSample
    other_products: Sequence[int]  # their rows


def choose_keys(
    tables: Tables,
    times: Sequence[int],
    spare_times: Sequence[int],
    taken: set[int],
    options: ReadingOptions,
    notes: Notes,
) -> Keys:
    """`taken` are all the columns that bear on the times. Raises InputError where a column is in doubt."""
    table = tables.tasks
    links = choose.link_columns(table, options.predecessor_column, taken, notes)
    timed = [
        row for row in table.rows if any(is_amount(table.grid.cell(row, c)) for c in (*times, *spare_times))
    ]
    has_links = any(not all(map(says_not_known, table.cells(column))) for column in links)
    set_apart = {
        *table.stated("note", "ignored"),
        *(table.columns("note") if options.sections or options.order else ()),
    }
    product = one_product(table, timed, {*taken, *links, *set_apart}, has_links, options.product, notes)
    table, timed = product.table, [row for row in timed if row not in product.other_rows]
    taken = {*taken, *links, *table.columns("note"), *table.stated(), *product.columns}
    id_at = (
        next(iter(table.stated("id")), None)
        if options.id_column is None
        else named_column(table, options.id_column, "ID")
    )
    if not links and not tables.matrices and not options.independent:
        links = dict.fromkeys(links_by_content(table, timed, taken, id_at), "links")
        taken |= links.keys()
        for column in links:
            notes.explain(f"Column {table.label(column)}", "links", _NAMES_OTHER_ROWS)
    link_cells = _link_cells(table, links, tables)
    if id_at is None and not product.renumbers:
        id_at = 0 if table.is_own and 0 not in taken else id_column(table, taken, timed, link_cells, notes)
    taken |= set() if id_at is None else {id_at}
    known = [*table.stated("name"), *[1] * (table.is_own and 1 not in taken)]
    name_at = known[0] if known else choose.name_column(replace(table, rows=timed or table.rows), taken)
    columns = KeyColumns(id_at, name_at, times, links, spare_times)
    return Keys(table, columns, links, link_cells, sorted(product.other_rows))


def _link_cells(table: Block, links: dict[int, str], tables: Tables) -> LinkSample:
    """Those of the table, each with its row; failing those, the pairs' or the labels of a matrix."""
    own = [
        (cell, row)
        for column in links
        for row in table.rows
        if (cell := table.grid.cell(row, column)) is not None and not says_not_known(cell)
    ]
    pairs = [
        cell for each in tables.pairs for c in pair_columns(each.headers) or () for cell in each.cells(c)
    ]
    apart: list[Cell] = pairs or [label for matrix in tables.matrices for label in matrix.labels]
    return own or [(cell, None) for cell in apart]
