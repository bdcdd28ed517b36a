"""The small table that says how fast a person of each skill level works."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice, takewhile

from alb_xl.reading.cells.factors import written_number
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_means, mentions
from alb_xl.reading.find.header_rows import row_texts
from alb_xl.reading.find.people_sheets import heads_names
from alb_xl.reading.grid import Cell, Grid
from alb_xl.reading.notes import Notes, quoted

_ROWS_SEARCHED = 300
_FASTEST = 3  # a larger number is a percentage


@dataclass
class Levels:
    speeds: dict[str, Fraction] = field(default_factory=dict)  # from the lowest level up
    cells: set[tuple[str | None, int, int]] = field(
        default_factory=set
    )  # of the table, with its sheet's name

    def named(self, text: str) -> str | None:
        """The level as the table spells it."""
        return next((level for level in self.speeds if level.casefold() == text.casefold()), None)


def read_levels(grids: Sequence[Grid], faults: Notes) -> Levels:
    for grid in grids:
        for top in islice(grid.rows, _ROWS_SEARCHED):
            texts = row_texts(grid, top)
            for level_at in (
                c for c, text in texts.items() if len(text) < 20 and loosely_means(text, "level")
            ):
                near = (c for c in texts if level_at < c <= level_at + 3 and mentions(texts[c], "speed"))
                left = takewhile(texts.__contains__, range(level_at - 1, -1, -1))
                is_of_people = any(heads_names(texts[column]) for column in left)
                if (speed_at := next(near, None)) is not None and not is_of_people:
                    return _levels(grid, top, level_at, speed_at, faults)
    return Levels()


def _levels(grid: Grid, top: int, level_at: int, speed_at: int, faults: Notes) -> Levels:
    rows = list(takewhile(lambda row: grid.cell(row, level_at) is not None, count(top + 1)))
    speeds: dict[str, Fraction] = {}
    for row in rows:
        level, cell = text_of(grid.cell(row, level_at)), grid.cell(row, speed_at)
        speed = Fraction(0) if cell is not None and says_none(cell) else speed_in(cell)
        if level in speeds:
            faults.refuse(f"The level {level} is listed twice.", "List it once.", grid.place(row, level_at))
        elif speed is None:
            message = f"The speed of level {level} is {'missing' if cell is None else quoted(text_of(cell))}."
            faults.refuse(message, "Write it like 80%, or 0 for untrained.", grid.place(row, speed_at))
        speeds[level] = speed or Fraction(0)
    listed = list(speeds.items())
    if listed and listed[0][1] > listed[-1][1]:
        listed.reverse()
    cells = {(grid.name, row, column) for row in (top, *rows) for column in range(level_at, speed_at + 1)}
    return Levels(dict(listed), cells)


def speed_in(cell: Cell) -> Fraction | None:
    """As a share: 80, 80% and 0.8 are the same."""
    if (written := written_number(cell)) is None or written[0] < 0:
        return None
    value, is_share = written
    return value / 100 if value > _FASTEST and not is_share else value
