"""What each row under the header holds, as far as it tells a task from anything else."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from alb_xl.reading.cells.id_shapes import LETTERS, is_code, shape_of
from alb_xl.reading.cells.link_evidence import LinkJudge
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import is_ruled, says_none, says_not_known, text_of
from alb_xl.reading.cells.vocabulary import means, mentions
from alb_xl.reading.columns.keys import KeyColumns
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell

_REMARK = re.compile(r"[(\[:=].*")


@dataclass(frozen=True)
class Row:
    number: int
    id: str
    name: str
    fills_time: bool
    time: float | None  # None where the cell is empty or is no time
    links: list[Cell]  # those that say anything
    cells: dict[int, Cell]  # across the whole table

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}".strip()

    def says(self, kind: str) -> bool:
        """Is its ID or its name a phrase of this kind, apart from a unit or a remark?"""
        return any(means(_REMARK.sub("", text), kind) for text in (self.id, self.name) if text)


def rows_of(table: Block, columns: KeyColumns) -> list[Row]:
    """Those with anything in a key column."""
    return [row for number in table.rows if (row := _row(table, columns, number))]


class RowFacts:
    """What the rows have in common, against which each one is held."""

    def __init__(self, rows: list[Row], columns: KeyColumns, link_cells: Sequence[Cell]) -> None:
        self.rows, self._link_cells = rows, link_cells
        timed = [row for row in rows if row.time is not None] or rows
        shapes = Counter(shape_of(row.id) for row in timed if row.id)
        self._shapes = {
            shape for shape, count in shapes.items() if shape and (count > 1 or shapes.total() < 4)
        }
        codes = sum(bool(row.id) and (self.is_in_series(row) or is_code(row.id)) for row in timed)
        self.has_codes = 2 * codes > shapes.total()
        self.main_shape = max(shapes, key=shapes.__getitem__, default="")
        self.has_names = 2 * sum(bool(row.name) for row in timed) > len(timed)
        self.has_labels = columns.id is not None or columns.name is not None
        self.links_count_rows = columns.id is None and bool(link_cells)
        self._is_numbered = columns.id is None
        sure = (r for r in reversed(rows) if (self.is_coded(r) and r.fills_time) or self.has_links(r))
        self._last_sure = next((row.number for row in sure), -1)

    def is_in_series(self, row: Row) -> bool:
        """Has an ID in the pattern of the others."""
        return shape_of(row.id) in self._shapes

    def is_coded(self, row: Row) -> bool:
        """Has an ID in that pattern, or some other code such as 5a."""
        if (
            not self.has_codes
            or not (shape := shape_of(row.id))
            or (len(row.id) > 2 and means(row.id, "total"))
        ):
            return False
        is_one_word = not re.search("[ :]", row.id)
        return shape in self._shapes or (is_one_word and (shape != LETTERS or row.time is not None))

    def has_links(self, row: Row) -> bool:
        """That name tasks: the "sec" beside "Cycle time, 60" is no link, whichever column it stands in."""
        return any(self._judge.named_by(cell) for cell in row.links)

    def is_below(self, row: Row) -> bool:
        """Under the last row that is surely a task."""
        return row.number > self._last_sure

    def is_named(self, row: Row) -> bool:
        """By some link."""
        return bool(row.id) and row.id in self._named_ids

    @cached_property
    def _judge(self) -> LinkJudge:
        if self._is_numbered:
            return LinkJudge({at: str(at) for at in range(1, self.rows[-1].number + 2)})
        return LinkJudge({row.number: row.id for row in self.rows if row.id})

    @cached_property
    def _named_ids(self) -> set[str]:
        return {task for cell in dict.fromkeys(self._link_cells) for task in self._judge.named_by(cell)}


def _row(table: Block, columns: KeyColumns, number: int) -> Row | None:
    cells = _cells(table, columns, number)
    task, name = ("" if at is None else text_of(cells.get(at)) for at in (columns.id, columns.name))
    times = _filled(cells, columns.times) or _filled(cells, columns.spare_times)
    amounts = [amount for amount in map(rough_amount, times) if amount is not None]
    links = [cells[column] for column in columns.links if not says_none(cells.get(column))]
    if not (task or name or times or links) or all(map(is_ruled, cells.values())):
        return None
    if not task and not name:  # the label of a total may stand in any column
        name = next((text for text in map(text_of, cells.values()) if mentions(text, "total")), "")
    return Row(number, task, name, bool(times), sum(amounts) if amounts else None, links, cells)


def _cells(table: Block, columns: KeyColumns, number: int) -> dict[int, Cell]:
    """A ? that was filled down the links says nothing of what its row is."""
    return {
        column: cell
        for column, cell in table.grid.rows[number].items()
        if (header := table.headers.get(column))
        and header.role != "ignored"
        and not (column in columns.links and says_not_known(cell))
    }


def _filled(cells: dict[int, Cell], columns: Sequence[int]) -> list[Cell]:
    return [cells[column] for column in columns if text_of(cells.get(column))]
