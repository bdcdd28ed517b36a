"""A yamazumi table: a column for each station, with each time under the station that does the task."""

import re
from dataclasses import replace
from os.path import commonprefix

from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, TIME_ROLES, TODAY, Header
from alb_xl.reading.cells.numbers import is_amount, matches, rough_amount
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import means, mentions
from alb_xl.reading.find.shapes.views import rearranged
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell

# A row of the new table: its row on the sheet, and the station's column if it has a time.
_Entry = tuple[int, int | None]
_MOST_ROWS = 5000


def as_yamazumi(table: Block) -> Block | None:
    """The table with one column of times and one of stations, or None if it is not of this shape."""
    if not table.has_header or table.is_own or table.assumed or len(table.rows) > _MOST_ROWS:
        return None
    stations = _station_columns(table)
    if len(stations) < 2 or all(mentions(table.headers[column].text, "model") for column in stations):
        return None
    timed = {row: [c for c in stations if _has_time(table.grid.cell(row, c))] for row in table.rows}
    work = {row: columns for row, columns in timed.items() if not _is_summary(table, row, timed)}
    counts = [len(columns) for columns in work.values() if columns]
    has_labels = bool(set(table.columns(*LABEL_ROLES)) - set(stations))
    # A column with a number for every task holds the times, and its neighbours count something rare.
    is_spread = all(sum(c in columns for columns in work.values()) < len(counts) for c in stations)
    if has_labels and is_spread and len(counts) > len(stations) and 5 * counts.count(1) >= 4 * len(counts):
        entries: list[_Entry] = [(row, c) for row, columns in work.items() for c in columns or (None,)]
    elif _names_stations(table, stations, has_labels) and not table.columns(*LINK_ROLES):
        entries = [(row, column) for column in stations for row in work if column in work[row]]
    else:
        return None
    return _listed(table, stations, entries) if entries else None


def _has_time(cell: Cell) -> bool:
    return not says_none(cell) and rough_amount(cell) != 0


def _station_columns(table: Block) -> list[int]:
    """The longest run of numbers under unknown headers. None if the times have a column of their own."""
    runs: list[list[int]] = [[]]
    for column, header in table.headers.items():
        cells = [cell for cell in table.cells(column) if not says_none(cell)]
        is_free = (
            header.role in (None, "time", "task") and not header.exact and not means(header.text, "total")
        )
        if header.text and is_free and cells and 5 * sum(map(is_amount, cells)) >= 4 * len(cells):
            runs[-1].append(column)
        elif cells:
            runs.append([])
    stations = max(runs, key=len)
    times = (column for column in table.columns(*TIME_ROLES) if column not in stations)
    return [] if any(any(map(is_amount, table.cells(column))) for column in times) else stations


def _names_stations(table: Block, stations: list[int], has_labels: bool) -> bool:
    """Beside named tasks, a column for each operator may hold each one's own time for the same work."""
    kinds = ("station",) if has_labels else ("station", "worker")
    return all(any(mentions(table.headers[column].text, kind) for kind in kinds) for column in stations)


def _is_summary(table: Block, row: int, timed: dict[int, list[int]]) -> bool:
    """A row of the stations' totals, or of the takt time."""
    if len(timed[row]) < 2:
        return False
    texts = [text_of(cell) for cell in table.grid.rows[row].values() if isinstance(cell, str)]
    if any(mentions(text, "total") or means(re.sub(r"[(\[:].*", "", text), "figure") for text in texts):
        return True
    above = [each for each in table.rows if each < row]
    sums = {c: sum(rough_amount(table.grid.cell(each, c)) or 0 for each in above) for c in timed[row]}
    return len(above) > 1 and all(matches(rough_amount(table.grid.cell(row, c)), sums[c]) for c in sums)


def _listed(table: Block, stations: list[int], entries: list[_Entry]) -> Block:
    grid, start = table.grid, table.header_row + 1
    time_at, station_at = stations[:2]
    names = _station_names([table.headers[column].text for column in stations])
    rows = {row: dict(cells) for row, cells in grid.rows.items() if row < start}
    for number, (row, column) in enumerate(entries, start):
        cells = {c: cell for c, cell in grid.rows[row].items() if c in table.headers and c not in stations}
        if column is not None:
            cells |= {time_at: grid.cell(row, column), station_at: names[stations.index(column)]}
        rows[number] = dict(sorted(cells.items()))

    def origin(row: int, column: int) -> tuple[int, int]:
        if not 0 <= row - start < len(entries):
            return row, column
        row, station = entries[row - start]
        if station is None or column not in (time_at, station_at):
            return row, column
        return (row, station) if column == time_at else (table.header_row, station)

    headers = {column: header for column, header in table.headers.items() if column not in stations}
    headers[time_at] = replace(table.headers[time_at], text="the stations' columns", role="time", exact=True)
    headers[station_at] = Header("the stations' headers", TODAY, exact=True)
    assumed = (
        f"The columns {listed(map(table.label, stations))} were read as today's stations, "
        "and each number under them as the time of one task.",
        "If they are something else, name the column of times with --time-column.",
    )
    return replace(
        table,
        grid=rearranged(grid, rows, origin),
        headers=dict(sorted(headers.items())),
        rows=[row for row in rows if row >= start and rows[row]],
        assumed=assumed,
    )


def _station_names(headers: list[str]) -> list[str]:
    """Without a unit, or a header such as "Time" that stands over them all."""
    shared = commonprefix(headers).rpartition(" ")[0]
    cut = len(shared) if mentions(shared, "time") or shared.endswith(")") else 0
    return [re.sub(r"\s*[(\[].*[)\]]$", "", header[cut:]).strip() or header for header in headers]
