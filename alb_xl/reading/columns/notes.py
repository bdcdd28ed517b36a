"""The engineer's other columns, which travel with each task: as notes, and their numbers as amounts too."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from fractions import Fraction

from alb_xl.model.columns import COLUMNS, NOTE_PREFIX
from alb_xl.reading.cells.headers import LABEL_ROLES, PEOPLE_ROLES, Header, header_of
from alb_xl.reading.cells.numbers import NotAnAmount, amount_in, decimal_marks
from alb_xl.reading.cells.text import number_like, says_none, shown, text_of
from alb_xl.reading.cells.vocabulary import loosely_means, loosely_mentions, means, mentions, same_words
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Cell, Unreadable

# Under a plain header of these kinds, a column of our own Tasks sheet would be read as more than a note.
_STRUCTURAL = ("outline", "outline_number", "level", "summary", "demand")
_NOT_AMOUNTS = ("id", "station", "time", "per", "outline", "outline_number", "product")
_MOST_COLUMNS = 40


@dataclass(frozen=True)
class OwnColumn:
    key: str
    column: int
    texts: dict[int, str]  # by row, filled cells only
    amounts: dict[int, Fraction]
    is_plan_figure: bool  # such as a target or a head count, which nobody would cap


def own_columns(table: Block, used: Collection[int], rows: Iterable[int]) -> list[OwnColumn]:
    """Each visible column with a header that nothing else has used."""
    found: dict[str, OwnColumn] = {}
    for column, header in table.headers.items():
        if header.role == "note":
            header = Header(header.shown, "note")
        if not header.text or column in used or column in table.layout.hidden_columns:
            continue
        cells = {row: cell for row, cell in merged_cells(table, column, rows).items() if _has_value(cell)}
        numbers = [row for row, cell in cells.items() if isinstance(cell, int | float)]
        formats = table.grid.formats(column, numbers)
        texts = {
            row: text for row, cell in cells.items() if (text := shown(cell, formats.get(row, "General")))
        }
        if texts and len(found) < _MOST_COLUMNS:
            key = _key(header_of(header.text) if header.role == "note" else header)
            key = f"{key} ({table.letter(column)})" if key in found else key
            found[key] = OwnColumn(
                key,
                column,
                texts,
                amounts := _amounts(table, header, cells, formats),
                bool(amounts) and _is_plan_figure(header),
            )
    return list(found.values())


def _is_plan_figure(header: Header) -> bool:
    is_statistic = means(header.text, "count") or bool(re.fullmatch(r"\d+ ?%", header.text))
    return is_statistic or any(mentions(header.text, kind) for kind in ("figure", "people", "plan_figure"))


def _has_value(cell: Cell) -> bool:
    return cell is not None and not (isinstance(cell, Unreadable) and cell.is_formula)


def _key(header: Header) -> str:
    """The header, marked as a note where it would mean something else when our workbook is read back."""
    if header.role in PEOPLE_ROLES:
        return header.text  # it has a fault, which must still be there when the workbook is read back
    if header.role == "option":
        return header.text  # without take rates it is a note, and will be again
    if header.role == "category":
        return header.text  # its cells showed that it is something else, and will again
    has_meaning = header.role not in (None, "note", "unit", *LABEL_ROLES)
    has_meaning = has_meaning or any(loosely_means(header.text, kind) for kind in _STRUCTURAL)
    is_ours = any(same_words(header.text, column.header) for column in COLUMNS)
    return NOTE_PREFIX + header.text if has_meaning or is_ours else header.text


def _amounts(
    table: Block, header: Header, cells: dict[int, Cell], formats: dict[int, str]
) -> dict[int, Fraction]:
    """None for part numbers, row counters and further times, whose sum at a station means nothing."""
    numbers = {row: cell for row, cell in cells.items() if number_like(cell)}
    if not numbers or header.role not in (None, "note", "task", "pieces"):
        return {}
    is_rate = "/" in header.text and header.unit is not None
    if is_rate or any(loosely_mentions(header.text, kind) for kind in _NOT_AMOUNTS):
        return {}
    marks, amounts = decimal_marks(numbers.values(), table.grid.separator), {}
    for row, cell in numbers.items():
        try:
            if (amount := amount_in(cell, marks, formats.get(row, "General"))).unit is None:
                amounts[row] = amount.value
        except NotAnAmount:
            continue
    values = list(amounts.values())
    counts_up = len(values) > 3 and values[0] <= 1 and all(n == values[0] + at for at, n in enumerate(values))
    filled = sum(row in amounts or not says_none(text_of(cell)) for row, cell in cells.items())
    return amounts if 2 * len(amounts) > filled and not counts_up else {}
