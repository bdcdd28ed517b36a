"""The ID column is the one whose values the links name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from alb_xl.model.problems import Place, refusal
from alb_xl.reading.cells.headers import LABEL_ROLES
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import says_none, shown, text_of
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes, listed

_SAMPLE = 200
_MOST_CANDIDATES = 12
_CHOOSE = 'Choose with --id-column, or under "ID column" on the Study sheet.'
# A link cell with the row of its task, which a table of pairs does not give.
LinkSample = Sequence[tuple[Cell, int | None]]


@dataclass(frozen=True)
class LinkFit:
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
    fits = {c: link_fit(id_texts(table, c, every_row), links) for c in headed[:_MOST_CANDIDATES]}
    if [fit.named for fit in fits.values()] == [len(links)]:
        return headed[0]
    fits |= {c: link_fit(id_texts(table, c, every_row), links) for c in others[:_MOST_CANDIDATES]}
    by_number = max(link_fit(numbers, links).named for numbers in numberings(timed))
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


def numberings(rows: Sequence[int]) -> tuple[dict[int, str], dict[int, str]]:
    return {row: str(number) for number, row in enumerate(rows, 1)}, {row: str(row + 1) for row in rows}


def link_fit(ids: Mapping[int, str], links: LinkSample) -> LinkFit:
    names, row_of = Names(ids.values()), {text: row for row, text in ids.items()}
    named, rows = 0, []
    for cell, row in links:
        link = LinkCell(cell, Place(), None).read(names)
        link.read_date(names, dash_is_range=False)
        groups = (link.tasks, *link.dashed, *link.ranges, *(doubt.choices[0] for doubt in link.doubts))
        rows.append({row_of[task] for group in groups for task in group})
        named += bool(rows[-1]) and not link.unknown and row not in rows[-1]
    return LinkFit(named, rows)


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
