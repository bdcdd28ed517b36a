"""One table printed in two or more parts, side by side."""

from dataclasses import replace

from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LABEL_ROLES, TIME_ROLES, TODAY, Header
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import means, mentions
from alb_xl.reading.find.header_rows import unnumbered
from alb_xl.reading.find.shapes.views import FIRST_SPARE_COLUMN, rearranged
from alb_xl.reading.find.table import Block, Headers


def with_parts_joined(tables: list[Block]) -> list[Block]:
    """Tables under the same headers are one if no task stands in two of them."""
    alike: dict[object, list[Block]] = {}
    for table in tables:
        key_columns = (*table.columns(*LABEL_ROLES)[:1], *table.columns(*TIME_ROLES))
        headers = frozenset(unnumbered(table.headers[column].text) for column in key_columns)
        alike.setdefault((table.grid, table.top, headers), []).append(table)
    found = []
    for parts in alike.values():
        found += [_joined(parts)] if len(parts) > 1 and (_stations(parts) or _are_one(parts)) else parts
    return found


def _stations(parts: list[Block]) -> list[tuple[int, int]]:
    """The cell over each part, if all of them name a station or its operator."""
    grid, row = parts[0].grid, parts[0].top - 1
    cells = [
        (row, c) for part in parts for c in sorted(part.headers.keys() & grid.rows.get(row, {}).keys())[:1]
    ]
    texts = [text_of(grid.cell(*cell)) for cell in cells]
    are_named = all(mentions(text, "station") or mentions(text, "worker") for text in texts)
    return cells if are_named and len(set(texts)) == len(parts) else []


def _are_one(parts: list[Block]) -> bool:
    labels = [_labels(part) for part in parts]
    shared = sum(map(len, labels)) - len(set().union(*labels))
    # Two stations may both have a "Walk", and one ID may be mistyped.
    return all(labels) and 3 * shared < min(map(len, labels))


def _labels(part: Block) -> set[str]:
    columns = [column for role in LABEL_ROLES for column in part.columns(role)][:1]
    times = part.columns(*TIME_ROLES)
    timed = [row for row in part.rows if any(is_amount(part.grid.cell(row, column)) for column in times)]
    texts = {text_of(part.grid.cell(row, column)) for column in columns for row in timed}
    return {text for text in texts if text and not means(text, "total")}


def _matched_columns(part: Block, headers: Headers) -> dict[int, int]:
    """The part's column for each of `headers`, which gains those that only the part has."""
    matched: dict[int, int] = {}
    for column, header in part.headers.items():
        alike = (
            c
            for c, h in headers.items()
            if c not in matched and unnumbered(h.text) == unnumbered(header.text)
        )
        ours = next(alike, column)
        headers.setdefault(ours, header)
        matched[ours] = column
    return matched


def _joined(parts: list[Block]) -> Block:
    """Each part goes under the one before it."""
    first, grid = parts[0], parts[0].grid
    height = max(max(part.rows, default=0) for part in parts) - first.header_row + 1
    headers, sources = dict(first.headers), [{column: column for column in first.headers}]
    sources += [_matched_columns(part, headers) for part in parts[1:]]
    stations = [] if first.columns(TODAY, "station") else _stations(parts)
    if stations:
        headers[FIRST_SPARE_COLUMN] = Header("the titles", TODAY, exact=True)
    rows = {row: dict(cells) for row, cells in grid.rows.items() if row <= first.header_row}
    for number, (part, source) in enumerate(zip(parts, sources, strict=True)):
        for row in part.rows:
            cells = grid.rows[row]
            rows[row + number * height] = {ours: cells[c] for ours, c in sorted(source.items()) if c in cells}
            if stations:
                rows[row + number * height][FIRST_SPARE_COLUMN] = grid.cell(*stations[number])

    def origin(row: int, column: int) -> tuple[int, int]:
        number = min(max(0, row - first.header_row - 1) // height, len(parts) - 1)
        if column == FIRST_SPARE_COLUMN:
            return stations[number]
        return row - number * height, sources[number].get(column, column)

    under = [row for row in rows if row > first.header_row]
    assumed = (
        f"The tables at {listed(part.corner.cell for part in parts)} were read as one, in that order.",
        "If they are different lines, give each a sheet of its own.",
    )
    return replace(first, grid=rearranged(grid, rows, origin), headers=headers, rows=under, assumed=assumed)
