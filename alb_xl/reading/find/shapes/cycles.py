"""Time studies with a row for each cycle, or for each single reading."""

from dataclasses import replace

from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, Header, header_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import means, without
from alb_xl.reading.find.header_rows import row_texts
from alb_xl.reading.find.shapes.views import FIRST_SPARE_COLUMN, rearranged, turned
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell

_MOST_CYCLES = 500


def _counts_cycles(header: Header) -> bool:
    word = without(header.text, "id") or header.text
    return len(word) > 1 and (means(word, "numbered_reading") or means(word, "reading"))


def with_cycles_down(table: Block) -> Block | None:
    """The tasks head the columns, and the first column counts the cycles 1, 2, 3."""
    first, rows = min(table.headers), table.rows[:_MOST_CYCLES]
    counted = [
        row for number, row in enumerate(rows, 1) if text_of(table.grid.cell(row, first)) == str(number)
    ]
    lists_tasks = any(table.headers[c].exact for c in table.columns(*LABEL_ROLES) if c != first)
    if not _counts_cycles(table.headers[first]) or len(counted) < 2 or lists_tasks:
        return None
    view = turned(table.grid)
    texts = row_texts(view, first)
    headers = {row: header_of(texts.get(row, "")) for row in rows}
    headers |= {row: Header(texts[row], "reading", True, table.headers[first].unit) for row in counted}
    headers[table.header_row] = Header(table.headers[first].text, "name", True)
    assumed = (
        "Each column was read as a task, and each numbered row as one reading of every task.",
        "If the rows are the tasks, name the column of their times with --time-column.",
    )
    tasks = [column for column in table.headers if column != first and column in view.rows]
    return Block("tasks", view, first, first, dict(sorted(headers.items())), tasks, assumed=assumed)


def with_readings_gathered(table: Block) -> Block | None:
    """Where each task comes again in every cycle, its rows become one, with a column for each reading."""
    cycle_at = next((c for c, header in table.headers.items() if _counts_cycles(header)), None)
    time_at = next((c for c in table.columns("raw_time", "time", "reading") if c != cycle_at), None)
    labels = [column for column in table.columns(*LABEL_ROLES) if column != cycle_at]
    if cycle_at is None or time_at is None or table.grid.source:
        return None
    timed = [row for row in table.rows if is_amount(table.grid.cell(row, time_at))]
    for label_at in labels:
        rows_of: dict[Cell, list[int]] = {}
        for row in (row for row in timed if table.grid.cell(row, cycle_at) is not None):
            rows_of.setdefault(table.grid.cell(row, label_at), []).append(row)
        cycles = [[text_of(table.grid.cell(row, cycle_at)) for row in rows] for rows in rows_of.values()]
        are_counted = all(len(set(each)) == len(each) and all(map(str.isdigit, each)) for each in cycles)
        are_repeated = rows_of and None not in rows_of and 3 * len(rows_of) <= 2 * len(timed)
        if are_repeated and are_counted and all(_have_same_links(table, rows) for rows in rows_of.values()):
            return _gathered(table, list(rows_of.values()), time_at, cycle_at)
    return None


def _have_same_links(table: Block, rows: list[int]) -> bool:
    """Rows that follow different tasks are different tasks, though their names are alike."""
    links = ({text_of(table.grid.cell(row, c)) for row in rows} - {""} for c in table.columns(*LINK_ROLES))
    return all(len(each) <= 1 for each in links)


def _gathered(table: Block, groups: list[list[int]], time_at: int, cycle_at: int) -> Block:
    grid = table.grid
    later = {row for first, *others in groups for row in others}
    rows = {row: dict(cells) for row, cells in grid.rows.items() if row not in later}
    sources: dict[tuple[int, int], int] = {}
    for first, *others in groups:
        for column, row in enumerate([first, *others], FIRST_SPARE_COLUMN):
            rows[first][column], sources[first, column] = grid.cell(row, time_at), row
        del rows[first][time_at]

    def origin(row: int, column: int) -> tuple[int, int]:
        return (sources.get((row, column), row), time_at) if column >= FIRST_SPARE_COLUMN else (row, column)

    reading = replace(table.headers[time_at], role="reading", exact=True)
    headers = {
        column: header for column, header in table.headers.items() if column not in (time_at, cycle_at)
    }
    headers |= dict.fromkeys(sorted({column for _, column in sources}), reading)
    assumed = (
        f"The rows of one task were read as its readings, which {table.label(cycle_at)} counts.",
        "If each row is a task of its own, give that column another header.",
    )
    kept = [row for row in table.rows if row not in later]
    return replace(table, grid=rearranged(grid, rows, origin), headers=headers, rows=kept, assumed=assumed)
