"""Matrices of links and of changeovers. They are lifted off the sheet first, so as not to pass for tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice, takewhile

from alb_xl.model.problems import Place
from alb_xl.reading.cells.headers import TIME_ROLES, header_of
from alb_xl.reading.cells.id_shapes import shape_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import is_tick, says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, means
from alb_xl.reading.grid import Grid

_SMALLEST = 3
_ROWS_ALWAYS_TRIED = 60
_MOST_ROWS_TRIED = 200
_MOST_COLUMNS_BEFORE = 30
_MOST_ROWS_BETWEEN = 4  # such as the times, in a table that runs across
_NO_MARKS = {"0", "0.0", "-1", "false"}  # -1 repeats a link from its other end


@dataclass(frozen=True)
class Matrix:
    """`marks` holds the positions in `labels` of each mark's row and column."""

    corner: Place
    labels: Sequence[str]
    marks: Sequence[tuple[int, int, Place]]


@dataclass(frozen=True)
class TimeMatrix:
    """The time from the task of each row to the task of each column."""

    grid: Grid
    top: int
    left: int
    rows: Sequence[int]
    columns: Sequence[int]
    title: str  # the sheet's name, and the words over the matrix and in its corner

    @property
    def is_return(self) -> bool:
        return bool(loosely_mentions(self.title, "return"))


@dataclass(frozen=True)
class _Square:
    """A row of labels, and a column in which the same labels run down."""

    top: int
    left: int
    rows: list[int]
    columns: range


def lift_matrices(grid: Grid) -> tuple[Grid, list[Matrix | TimeMatrix]]:
    """The grid without its matrices, but with those of their labels that are also the tasks' IDs."""
    matrices: list[Matrix | TimeMatrix] = []
    lifted: set[tuple[int, int]] = set()
    for square in _squares(grid):
        if (square.rows[0], square.columns[0]) in lifted:
            continue
        if times := _time_matrix(grid, square):
            matrices.append(times)
            square = replace(
                square, rows=list(times.rows), columns=range(times.columns[0], times.columns[-1] + 1)
            )
        elif (marks := marks_in(grid, square.rows, square.columns)) and 2 * len(marks) >= len(square.rows):
            labels = [text_of(grid.cell(square.top, column)) for column in square.columns]
            matrices.append(Matrix(grid.place(square.top, square.left), labels, marks))
        else:
            continue
        lifted.update(_own_cells(grid, square))
    if not lifted:
        return grid, []
    rows = {
        r: {c: cell for c, cell in cells.items() if (r, c) not in lifted} for r, cells in grid.rows.items()
    }
    return replace(grid, rows={row: cells for row, cells in rows.items() if cells}), matrices


def _time_matrix(grid: Grid, square: _Square) -> TimeMatrix | None:
    """Only words tell it from a matrix of distances. It goes on past a label that is mistyped."""
    over = (grid.rows.get(row, {}) for row in (square.top - 2, square.top - 1))
    words = [text_of(cell) for cells in over if len(cells) < _SMALLEST for cell in cells.values()]
    title = " ".join([grid.name or "", *words, text_of(grid.cell(square.top, square.left))])
    if not any(loosely_mentions(title, kind) for kind in ("changeover", "return")):
        return None

    def is_label(row: int, column: int) -> bool:
        return grid.cell(row, column) is not None and not means(text_of(grid.cell(row, column)), "total")

    rows = list(takewhile(lambda row: is_label(row, square.left), count(square.rows[0])))
    columns = list(takewhile(lambda column: is_label(square.top, column), count(square.columns[0])))
    cells = [cell for row in rows for column, cell in grid.rows[row].items() if column >= columns[0]]
    holds_times = 2 * sum(map(is_amount, cells)) > sum(not says_none(cell) for cell in cells)
    return TimeMatrix(grid, square.top, square.left, rows, columns, title) if holds_times else None


def marks_in(grid: Grid, rows: Sequence[int], columns: range) -> list[tuple[int, int, Place]] | None:
    """None if a cell off the diagonal is neither a mark nor empty."""
    marks = []
    for down, row in enumerate(rows):
        for column, cell in grid.rows.get(row, {}).items():
            if column in columns and column - columns[0] != down and cell != 0:
                if is_tick(cell):
                    marks.append((down, column - columns[0], grid.place(row, column)))
                elif text_of(cell).casefold() not in _NO_MARKS and not says_none(cell):
                    return None
    return marks


def _squares(grid: Grid) -> Iterator[_Square]:
    rows = list(grid.rows)
    tried = (
        at
        for at, row in enumerate(rows)
        if len(grid.rows[row]) >= _SMALLEST
        and (at < _ROWS_ALWAYS_TRIED or row - 1 not in grid.rows or len(grid.rows[row - 1]) < 2)
    )
    for at in islice(tried, _MOST_ROWS_TRIED):
        starts = _first_texts(grid, rows[at])
        for below in range(at + 1, min(at + 2 + _MOST_ROWS_BETWEEN, len(rows))):
            for text, left in _first_texts(grid, rows[below]).items():
                if starts.get(text, left) > left:
                    under = rows[below : below + len(grid.rows[rows[at]]) + 1]
                    if square := _square(grid, rows[at], starts[text], left, under):
                        yield square


def _first_texts(grid: Grid, row: int) -> dict[str, int]:
    cells = list(islice(grid.rows[row].items(), _MOST_COLUMNS_BEFORE))
    return {text_of(c): column for column, c in reversed(cells) if not isinstance(c, str) or len(c) < 100}


def _square(grid: Grid, top: int, first: int, left: int, under: list[int]) -> _Square | None:
    labels: dict[str, int] = {}
    for column, row in enumerate(under, first):
        label = text_of(grid.cell(row, left))
        if not label or label in labels or label != text_of(grid.cell(top, column)) or means(label, "total"):
            break
        labels[label] = row
    if len(labels) < _SMALLEST:
        return None
    columns = range(first, first + len(labels))
    for row in under[len(labels) :][:1]:
        goes_on = shape_of(text_of(grid.cell(row, left))) == shape_of(next(iter(labels))) != ""
        if goes_on and any(is_tick(grid.cell(row, column)) for column in columns):
            return None  # more rows than columns: tasks against numbered stations
    return _Square(top, left, list(labels.values()), columns)


def _own_cells(grid: Grid, square: _Square) -> Iterator[tuple[int, int]]:
    rows, columns = square.rows, square.columns
    yield from ((row, column) for row in rows for column in columns)
    beside = [c for c in grid.rows[rows[0]] if c != square.left and c not in columns]
    if not any(is_amount(grid.cell(rows[0], column)) for column in beside):
        yield from ((row, column) for row in rows for column in range(square.left, columns[0]))
    near = (*range(square.top - 1, rows[0]), rows[-1] + 1, rows[-1] + 2)
    timed = (row for row in near if row != square.top and is_amount(grid.cell(row, columns[0])))
    if not any(header_of(text_of(grid.cell(row, square.left))).role in TIME_ROLES for row in timed):
        yield from ((square.top, column) for column in columns)
