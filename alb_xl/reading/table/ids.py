"""The ID column is the one whose values the links name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from alb_xl.model.problems import Place, refusal
from alb_xl.reading import limits
from alb_xl.reading.cell_text import says_none, shown, text_of, unreadable_words
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.links.cells import LinkCell
from alb_xl.reading.links.names import Names
from alb_xl.reading.notes import Notes, listed
from alb_xl.reading.table.block import Block
from alb_xl.reading.table.headers import LABEL_ROLES

_SAMPLE = 200
_MOST_CANDIDATES = 12
_CHOOSE = 'Choose with --id-column, or under "ID column" on the Study sheet.'
# A link cell with the row of its task, which a table of pairs does not give.
LinkSample = Sequence[tuple[Cell, int | None]]


@dataclass(frozen=True)
class _Fit:
    """How well the links read with one column as the IDs."""

    named: int  # cells that name known tasks only, and not their own
    links: list[set[int]]  # the rows that each cell names


def id_column(table: Block, taken: set[int], timed: list[int], links: LinkSample, notes: Notes) -> int | None:
    """None means that the tasks go by their row numbers. Only the `timed` rows say what a column is like."""
    every_row, table = table.rows, replace(table, rows=timed or table.rows)
    links = [(cell, row) for cell, row in links if not says_none(cell) and text_of(cell) != "0"]
    links = links[:: len(links) // _SAMPLE + 1]
    headed = [
        c for c in table.columns("id") + table.columns("task") if c not in taken and _is_codes(table, c)
    ]
    headed.sort(key=lambda column: not _is_distinct(table, column))
    others = [c for c in table.headers if c not in taken and c not in headed and _is_distinct(table, c)]
    others.sort(key=lambda column: table.headers[column].role not in LABEL_ROLES)
    if not links:
        return headed[0] if headed else _unheaded_codes(table, others)
    fits = {c: _fit(id_texts(table, c, every_row), links) for c in headed[:_MOST_CANDIDATES]}
    if [fit.named for fit in fits.values()] == [len(links)]:
        return headed[0]
    fits |= {c: _fit(id_texts(table, c, every_row), links) for c in others[:_MOST_CANDIDATES]}
    by_number = max(_fit(numbers, links).named for numbers in _numberings(timed))
    best = max(fits, key=lambda column: fits[column].named, default=None)
    if best is None or not fits[best].named:
        if headed and by_number == len(links) and not any(map(_is_number, table.cells(headed[0]))):
            message = (
                f"The links name no value of {table.label(headed[0])}, so they were read as row numbers."
            )
            notes.warn(message, _CHOOSE, table.header_place(headed[0]))
            return None
        return headed[0] if headed else None
    if best not in headed:
        if headed and 2 * fits[best].named < len(links):
            return headed[0]
        if not headed and by_number > fits[best].named:
            return None
    rivals = [
        c for c in headed if fits.get(c) and fits[c].named == fits[best].named and fits[c] != fits[best]
    ]
    if rivals and _is_distinct(table, rivals[0]):
        message = f"The links may name the values of {listed(map(table.label, [best, *rivals]), 'or')}."
        raise refusal(message, _CHOOSE, table.header_place(best))
    if headed and headed[0] != best and 2 * fits[headed[0]].named >= len(links):
        message = f"The IDs were read from {table.label(best)}: fewer links fit {table.label(headed[0])}."
        notes.warn(message, _CHOOSE, table.header_place(best))
    return best


def id_texts(table: Block, column: int, rows: Sequence[int]) -> dict[int, str]:
    """As their owner sees them, but 7.0 is 7 unless other IDs have decimals."""
    cells = {row: cell for row in rows if (cell := table.grid.cell(row, column)) is not None}
    formats = table.grid.formats(
        column, [row for row, cell in cells.items() if isinstance(cell, int | float)]
    )
    texts = {row: text for row, cell in cells.items() if (text := shown(cell, formats.get(row, "General")))}
    if table.is_own or any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", text) for text in texts.values()):
        return texts
    whole = {row: re.sub(r"^(\d+)[.,]0+$", r"\1", text) for row, text in texts.items()}
    return whole if len(set(whole.values())) == len(set(texts.values())) else texts


def task_ids(
    table: Block, column: int | None, rows: Sequence[int], links: LinkSample, notes: Notes
) -> dict[int, str]:
    """By row. A task without a usable ID is reported, and goes by its row so that the rest can be checked."""
    limits.check_tasks(len(rows))
    if column is None:
        return _row_numbers(table, rows, links, notes)
    texts = id_texts(table, column, rows)
    ids = {}
    for row in rows:
        cell, place = table.grid.cell(row, column), table.grid.place(row, column)
        ids[row] = (
            texts[row] if row in texts and not isinstance(cell, Unreadable) else f"in {table.row_name(row)}"
        )
        if row not in texts:
            notes.refuse(
                f"The task in {table.row_name(row)} has no ID.", "Give it one, or clear the row.", place
            )
        elif isinstance(cell, Unreadable):
            holds, remedy = unreadable_words(cell)
            notes.refuse(f"The ID in {table.row_name(row)} is {holds}.", remedy, place)
        elif isinstance(cell, datetime | timedelta):
            message = f"The ID in {table.row_name(row)} has become a date or a time, {texts[row]}."
            notes.refuse(message, "Format the column as text and retype the ID.", place)
    return ids


def _numberings(rows: Sequence[int]) -> tuple[dict[int, str], dict[int, str]]:
    return {row: str(number) for number, row in enumerate(rows, 1)}, {row: str(row + 1) for row in rows}


def _row_numbers(table: Block, rows: Sequence[int], links: LinkSample, notes: Notes) -> dict[int, str]:
    from_one, of_sheet = _numberings(rows)
    links = [(cell, row) for cell, row in links if not says_none(cell) and text_of(cell) != "0"]
    if _fit(from_one, links).named < _fit(of_sheet, links).named == len(links):
        message = "There is no ID column, and the links were read as the sheet's own row numbers."
        notes.warn(message, "Add an ID column.", table.corner)
        return of_sheet
    return from_one


def _fit(ids: Mapping[int, str], links: LinkSample) -> _Fit:
    names, row_of = Names(ids.values()), {text: row for row, text in ids.items()}
    named, rows = 0, []
    for cell, row in links:
        link = LinkCell(cell, Place(), None).read(names)
        link.read_date(names, dash_is_range=False)
        groups = (link.tasks, *link.dashed, *link.ranges, *(doubt.choices[0] for doubt in link.doubts))
        rows.append({row_of[task] for group in groups for task in group})
        named += bool(rows[-1]) and not link.unknown and row not in rows[-1]
    return _Fit(named, rows)


def _is_number(cell: Cell) -> bool:
    return text_of(cell).isdigit()


def _is_distinct(table: Block, column: int) -> bool:
    return len(set(map(text_of, table.cells(column)))) > 0.6 * len(table.rows)


def _is_codes(table: Block, column: int) -> bool:
    """A header such as Task stands over IDs or over descriptions; only the values tell which."""
    texts = [text_of(cell) for cell in table.cells(column)]
    if table.headers[column].role == "id":
        return bool(texts) and (table.headers[column].exact or 2 * len(set(texts)) > len(texts))
    short = [text for text in texts if re.fullmatch(r"\S{1,20}|\S{1,12} (\d\S*|\S|[A-Z]{2,6})", text)]
    return 2 * len(set(short)) > len(texts) and (
        len(set(texts)) == len(texts) or any(re.search(r"\d|^.$", text) for text in short)
    )


def _unheaded_codes(table: Block, columns: list[int]) -> int | None:
    """Without links to go by, only a first column of codes under an unknown header is taken for IDs."""
    first = min(table.headers)
    is_unknown = first in columns and table.headers[first].role is None
    return first if is_unknown and _is_codes(table, first) else None
