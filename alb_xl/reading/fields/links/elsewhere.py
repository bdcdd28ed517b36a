"""Links that stand apart from the tasks' rows under no header that we know: pairs, and bare matrices."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from alb_xl.model.problems import Place
from alb_xl.reading.cells.link_evidence import LinkJudge, has_loop
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.find.shapes.matrix import Matrix, marks_in
from alb_xl.reading.grid import Cell, Grid, address

Link = tuple[str, str, Place]
_MOST_COLUMNS = 30
_MOST_OTHERS = 3  # cells such as a title and a header, above the first pair
_FEWEST = 2


@dataclass(frozen=True)
class PairList:
    """Each pair in the order in which it is written."""

    where: Place
    links: list[Link]
    faults: list[tuple[Cell, Place]]  # cells among the pairs that are none
    cells: list[tuple[int, int]]
    grid: Grid


def pairs_in(cell: Cell, judge: LinkJudge) -> list[tuple[str, str]]:
    """Of "1;2", "A -> B" or "(1, 2), (2, 3)". Empty if the cell is anything else."""
    text = text_of(cell)
    parts = re.findall(r"[(\[{]([^()\[\]{}]+)[)\]}]", text)
    if not parts and len(re.findall("[-–>→<]+", text)) > 1:
        parts = re.split(r"[,;\n]", str(cell))
    pairs = [
        judge.named_by(re.sub(r"\s*(?:=?>|<)\s*", ", ", part.replace("->", ">"))) for part in parts or [text]
    ]
    return [(pair[0], pair[1]) for pair in pairs] if all(len(pair) == 2 for pair in pairs) else []


def find_pairs(
    grids: Sequence[Grid], judge: LinkJudge, is_free: Callable[[Grid, int, int], bool]
) -> PairList | None:
    """The longest list of pairs without a loop, in cells that nothing else has read."""
    found = []
    for grid in grids:
        columns: dict[int, list[int]] = {}
        for row, cells in grid.rows.items():
            for column in cells:
                if is_free(grid, row, column):
                    columns.setdefault(column, []).append(row)
        for column in sorted(columns)[:_MOST_COLUMNS]:
            found.append(_pair_list(grid, columns[column], (column,), judge))
            if column + 1 in columns and not {column - 1, column + 2} & columns.keys():
                found.append(_pair_list(grid, columns[column], (column, column + 1), judge))
    return max(filter(None, found), key=lambda each: len(each.links), default=None)


def _pair_list(grid: Grid, rows: list[int], columns: tuple[int, ...], judge: LinkJudge) -> PairList | None:
    links: list[Link] = []
    faults: list[tuple[Cell, Place]] = []
    cells: list[tuple[int, int]] = []
    for count, row in enumerate(rows):
        first, last = grid.cell(row, columns[0]), grid.cell(row, columns[-1])
        if len(columns) == 1:
            pairs = pairs_in(first, judge)
        else:
            pairs = [(one, other) for one in judge.named_by(first) for other in judge.named_by(last)]
        if not (pairs or links) and count >= _MOST_OTHERS + (len(columns) > 1):
            return None
        links += [(*pair, grid.place(row, columns[0])) for pair in pairs]
        cells += [(row, column) for column in columns if links]
        if links and not pairs and not says_none(last) and not text_of(first).startswith("-1"):
            faults.append(
                (
                    first if len(columns) == 1 else f"{text_of(first)}, {text_of(last)}",
                    grid.place(row, columns[0]),
                )
            )
    are_decimals = all(re.fullmatch(r"\d+\.\d+", text_of(grid.cell(*cell))) for cell in cells)
    if (
        len(links) < _FEWEST
        or 4 * len(faults) > len(links)
        or are_decimals
        or has_loop(link[:2] for link in links)
    ):
        return None
    extent = f"{grid.place(*cells[0]).cell}:{address(*grid.on_sheet(*cells[-1]))}"
    return PairList(Place(grid.name, extent), links, faults, cells, grid)


def bare_matrices(grids: Sequence[Grid], tasks: Sequence[str]) -> Iterator[Matrix]:
    """A sheet that holds nothing but a 0 or a 1 for each two tasks, in their order."""
    for grid in grids:
        rows = list(grid.rows)[-len(tasks) :]
        if len(rows) == len(tasks) > 2 and all(len(grid.rows[row]) == len(tasks) for row in rows):
            left = min(grid.rows[rows[0]])
            if marks := marks_in(grid, rows, range(left, left + len(tasks))):
                yield Matrix(grid.place(rows[0], left), tasks, marks)
