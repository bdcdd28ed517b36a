"""Links in bare cells, as a worksheet function gets them: no sheet, no headers, no formats."""

from collections.abc import Sequence

from alb_xl.model.problems import Place
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.fields.links.doubts import settle
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes


def bare_links(id_cells: Sequence[Cell], link_cells: Sequence[Cell], notes: Notes) -> list[LinkCell]:
    """Each task's cell, with its ID as the owner."""
    ids = [text_of(cell) for cell in id_cells]
    names = Names(ids)
    cells = [
        LinkCell(cell, Place(None, f"row {row}"), task).read(names)
        for row, (task, cell) in enumerate(zip(ids, link_cells, strict=True), 1)
    ]
    settle(cells, names, None, notes)
    return cells
