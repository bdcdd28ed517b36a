"""Our own Tasks sheet, whose table needs no finding."""

from alb_xl.reading.cells.headers import TIME_ROLES, header_of
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.find.header_rows import Naming
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid

FIXED_HEADERS = ("ID", "Description", "Predecessors")


def template_table(grid: Grid, naming: Naming) -> Block | None:
    """None once the sheet has been rearranged, or has gaps: it is then read like anyone's."""
    texts = {column: text_of(cell) for column, cell in grid.rows.get(0, {}).items()}
    is_unbroken = list(texts) == list(range(len(texts))) and max(grid.rows, default=0) == len(grid.rows) - 1
    is_ours = [texts.get(0), texts.get(1)] == list(FIXED_HEADERS[:2]) and FIXED_HEADERS[2] in texts.values()
    if grid.name != "Tasks" or not is_unbroken or not is_ours:
        return None
    headers = {column: naming(header_of(text)) for column, text in texts.items()}
    is_within = all(max(cells) < len(texts) for cells in grid.rows.values())
    is_repeated = list(grid.rows.values()).count(grid.rows[0]) > 1
    if not is_within or is_repeated or not any(header.role in TIME_ROLES for header in headers.values()):
        return None
    return Block("tasks", grid, 0, 0, headers, list(grid.rows)[1:], is_own=True)
