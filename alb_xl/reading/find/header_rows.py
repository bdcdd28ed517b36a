"""Every table on a sheet that matters to us: tasks, pairs of links, models or changeovers.

Words only propose a row as a header. What the row holds, and what stands above it, decide.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise

from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, RULE_ROLES, TIME_ROLES, Header, header_of
from alb_xl.reading.cells.id_shapes import shape_of
from alb_xl.reading.cells.numbers import is_amount, rough_amount
from alb_xl.reading.cells.text import number_like, text_of
from alb_xl.reading.cells.vocabulary import means, squashed
from alb_xl.reading.find.other_tables import changeover_columns, model_columns, pair_columns
from alb_xl.reading.find.table import Block, Headers, Kind
from alb_xl.reading.find.two_rows import joined_header
from alb_xl.reading.grid import Grid

# Gives a header the role that an option or the Models table has named it for.
Naming = Callable[[Header], Header]

_ROWS_ALWAYS_TRIED = 60
_WIDEST = 500


def find_blocks(grid: Grid, naming: Naming) -> list[Block]:
    """From the top down. A table runs until another starts in its columns."""
    rows = list(grid.rows)
    numbers = [sum(map(number_like, grid.rows[row].values())) for row in rows] + [0, 0]
    blocks: list[Block] = []
    running: list[Block] = []
    ends: dict[Block, int] = {}
    for at, row in enumerate(rows):
        after_gap = at == 0 or rows[at - 1] < row - 1
        tried = at < _ROWS_ALWAYS_TRIED or after_gap or numbers[at] < max(numbers[at + 1 : at + 3])
        if not tried:
            continue
        taken = {column for block in running if _holds(block, row) for column in block.headers}
        if len(grid.rows[row].keys() - taken) < 2:
            continue
        for block in _blocks_at(grid, row, rows[at + 1 : at + 9], taken, naming):
            above = [other for other in running if other.headers.keys() & block.headers.keys()]
            same = [other for other in above if _is_repeated(other, block, after_gap)]
            if same and _first_id(same[0], rows) != _first_id(block, rows):
                same[0].repeated_headers += range(block.top, block.header_row + 1)
            elif same or all(_ends(other, block, rows[at - 1]) for other in above):
                ends |= dict.fromkeys(above, row)
                running = [other for other in running if other not in above] + [block]
                blocks.append(block)
    return _with_rows(grid, blocks, ends)


def _with_rows(grid: Grid, blocks: list[Block], ends: dict[Block, int]) -> list[Block]:
    rows = list(grid.rows)
    for block in blocks:
        last = bisect_right(rows, ends[block] - 1) if block in ends else len(rows)
        repeated = set(block.repeated_headers)
        under = rows[bisect_right(rows, block.header_row) : last]
        columns = block.headers.keys()
        block.rows = [row for row in under if row not in repeated and not columns.isdisjoint(grid.rows[row])]
    return blocks


def _holds(block: Block, row: int) -> bool:
    """A row with a time in a table's time column belongs to that table, whatever its words."""
    if row == block.header_row or row in block.repeated_headers[-1:]:
        return True
    times = block.columns(*TIME_ROLES) if block.kind == "tasks" else []
    return any(is_amount(block.grid.cell(row, column)) for column in times)


def _ends(running: Block, new: Block, row_above: int) -> bool:
    """Is the evidence for a new header strong enough to end the table that it stands in?"""
    has_title = len(new.grid.rows[row_above]) == 1 and row_above - 1 not in new.grid.rows
    after_gap = row_above < new.top - 1 or (has_title and _known(new.headers) > 2)
    known = _known(new.headers)
    if running.kind != "tasks":
        return after_gap or (new.kind != running.kind and known >= 2)
    if known > _known(running.headers) and not _holds(running, row_above):
        return True  # what ran was a title
    if known >= 2 and _is_unfilled(running, new.top):
        return True
    first = min(new.headed)
    shape = shape_of(new.headers[first].text)
    goes_on = shape and shape == shape_of(text_of(new.grid.cell(row_above, first)))
    if goes_on and not new.headers[first].exact:
        return False  # a task that lacks its time
    return known >= 2 and (after_gap or 2 * known > len(new.headed))


def _is_unfilled(form: Block, end: int) -> bool:
    """It has rows, but no time above zero."""
    rows = [row for row in range(form.header_row + 1, end) if row in form.grid.rows]
    times = (form.grid.cell(row, column) for row in rows for column in form.columns(*TIME_ROLES))
    return end > form.header_row + 2 and not any(map(rough_amount, times))


def _known(headers: Headers) -> int:
    of_other_tables = {*(model_columns(headers) or ()), *(pair_columns(headers) or ())}
    return sum(
        header.exact
        or header.unit is not None
        or (column in of_other_tables and header.role not in LINK_ROLES)
        for column, header in headers.items()
    )


def _first_id(block: Block, rows: list[int]) -> object:
    """Under a repeated header the tasks go on, unless their IDs start again. Equal to nothing if unknown."""
    at = bisect_right(rows, block.header_row)
    cells = (
        block.grid.cell(row, column)
        for column in block.columns("id", "task")[:1]
        for row in rows[at : at + 1]
    )
    return next(cells, None) or object()


def _is_repeated(running: Block, new: Block, after_gap: bool) -> bool:
    """The same header, or straight under the tasks one in other words over the same columns."""
    if _texts(running) == _texts(new):
        return True
    roles = (("id", "task"), TIME_ROLES)
    is_alike = all(running.columns(*each)[:1] == new.columns(*each)[:1] != [] for each in roles)
    return is_alike and not after_gap and _known(new.headers) > 2 and _holds(running, new.top - 1)


def _texts(block: Block) -> dict[int, str]:
    return {column: squashed(header.text) for column, header in block.headers.items() if header.text}


def _blocks_at(grid: Grid, row: int, below: list[int], taken: set[int], naming: Naming) -> Iterator[Block]:
    upper = {column: text for column, text in row_texts(grid, row).items() if column not in taken}
    named = [naming(header_of(text)) for text in upper.values()]
    if not any(h.role or means(h.text, "demand") or means(h.text, "to") for h in named):
        return
    lower = row_texts(grid, row + 1) if row + 1 in grid.rows else {}
    found: list[tuple[Headers, int, Kind | None]] = []
    for run in _runs(upper, {column for each in below for column in grid.rows[each]} - taken):
        headers, header_row = _headers_of(grid, row, run, upper, lower, naming)
        found.append(
            (headers, header_row, None if _goes_on(grid, row, headers) else _kind(headers, grid, below))
        )
    spare = [headers for headers, _, kind in found if kind is None]
    for headers, header_row, kind in found:
        headers = _across_spacers(headers, spare) if kind == "tasks" else headers
        if kind and sum(bool(header.text) for header in headers.values()) > 1:
            yield Block(kind, grid, row, header_row, headers)


def _headers_of(
    grid: Grid, row: int, run: list[int], upper: dict[int, str], lower: dict[int, str], naming: Naming
) -> tuple[Headers, int]:
    """With the row in which they end."""
    upper, lower = ({column: texts[column] for column in run if column in texts} for texts in (upper, lower))
    joined = joined_header(upper, lower)
    is_whole = any(header.exact and header.role in LABEL_ROLES for header in map(header_of, upper.values()))
    texts = joined or (with_headers_from_above(grid, row, upper, run) if is_whole else upper)
    return {column: naming(header_of(texts.get(column, ""))) for column in run}, row + bool(joined)


def row_texts(grid: Grid, row: int) -> dict[int, str]:
    cells = islice(grid.rows[row].items(), _WIDEST)
    return {column: text for column, cell in cells if (text := text_of(cell))}


def with_headers_from_above(
    grid: Grid, row: int, texts: dict[int, str], columns: Iterable[int]
) -> dict[int, str]:
    """A header that is merged down two rows stands in the upper one."""
    above = row_texts(grid, row - 1) if row - 1 in grid.rows else {}
    if len(above) < 2 or any(map(is_amount, above.values())):
        return texts
    return {c: above[c] for c in columns if c in above and header_of(above[c]).exact} | texts


def _runs(texts: dict[int, str], filled_below: set[int]) -> Iterator[list[int]]:
    """Stretches of columns between empty ones, or up to where the first header comes again."""
    run: list[int] = []
    for column in sorted(texts.keys() | filled_below)[:_WIDEST]:
        first = unnumbered(texts.get(run[0], "")) if run else ""
        comes_again = bool(first) and unnumbered(texts.get(column, "")) == first
        roles = {header_of(texts.get(c, "")).role for c in run} if comes_again else set()
        comes_again = not roles.isdisjoint(TIME_ROLES) and not roles.isdisjoint(LABEL_ROLES)
        if run and (column - 1 != run[-1] or comes_again):
            yield run
            run = []
        run.append(column)
    yield run


def unnumbered(header: str) -> str:
    """Programs tell a header that comes again by a number, as in "Task.1"."""
    return re.sub(r"\d+$", "", squashed(header))


def stray_numbers(texts: list[str]) -> int:
    """How many of a row's cells are numbers, other than those that count up as numbered columns do."""
    numbers = [text for text in texts if is_amount(text)]
    counts_up = all(a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1 for a, b in pairwise(numbers))
    return 0 if len(numbers) > 1 and counts_up and numbers[0] == "1" else len(numbers)


def _goes_on(grid: Grid, row: int, run: Headers) -> bool:
    """A row with a number in a column of numbers belongs to a table, even if we know none of its headers."""
    numbered = [c for c, header in run.items() if header.role is None and is_amount(header.text)]
    if not stray_numbers([run[column].text for column in numbered]):
        return False
    near = (row - 1,) if sum(header.exact for header in run.values()) > 2 else (row - 1, row + 1)
    filled = grid.rows.get(row - 1, {}).keys() & run.keys()
    return 2 * len(filled) > len(run) and any(
        is_amount(grid.cell(each, c)) for c in numbered for each in near
    )


def _kind(run: Headers, grid: Grid, below: list[int]) -> Kind | None:
    roles = {header.role for header in run.values()}
    if changeover_columns(run, grid.name) and roles.isdisjoint(LINK_ROLES):
        return "changeovers"
    if model_columns(run) and not (roles & set(TIME_ROLES) and roles & {*LABEL_ROLES, *LINK_ROLES}):
        return "models"
    unknown = [header.text for header in run.values() if header.role is None]
    if stray_numbers(unknown) >= max(1, sum(header.role is not None for header in run.values())):
        return None  # labels with their figures, such as "Cycle time, 60"
    for column, header in run.items():
        if header.role in TIME_ROLES and (header.exact or not number_like(header.text)):
            known = header.exact and any(h.exact and h.role not in TIME_ROLES for h in run.values())
            if known or any(number_like(grid.cell(row, column)) for row in below):
                return "tasks"
    return "pairs" if pair_columns(run) else None


def _across_spacers(run: Headers, spare: list[Headers]) -> Headers:
    """Takes in the stretches beyond an empty column that hold what the table lacks."""
    whole = dict(run)
    for other in sorted(spare, key=lambda other: abs(min(other) - min(run))):
        lacking = {*LABEL_ROLES, *LINK_ROLES, *RULE_ROLES} - {header.role for header in whole.values()}
        if max(other) > max(run) and any(header.role in LABEL_ROLES for header in whole.values()):
            lacking -= set(LABEL_ROLES)
        if any(header.role in lacking for header in other.values()):
            whole |= other
    return dict(sorted(whole.items()))
