"""Whether a column holds links, judged by its cells alone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from graphlib import CycleError, TopologicalSorter

from alb_xl.model.problems import Place
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.grid import Cell

_LONGEST_CELL = 400
_MOST_MISSES = 10  # beyond the hits; then the rest of the column is not worth a look


@dataclass
class LinkEvidence:
    rows: int = 0
    filled: int = 0
    resolved: int = 0  # cells that name known tasks only
    has_lists: bool = False
    links: list[tuple[str, str]] = field(default_factory=list)  # a row's task, and one that it names

    @property
    def resolves(self) -> bool:
        """But for a slip or two."""
        return self.resolved > 0 and 5 * self.resolved >= 4 * self.filled

    @cached_property
    def has_loop(self) -> bool:
        return has_loop(self.links)

    @property
    def is_beyond_chance(self) -> bool:
        """Small numbers and single letters may be counts or grades, unless many differ or some form lists."""
        named = {task for _, task in self.links}
        are_codes = all(len(task) > 1 and not task.replace(".", "").isdigit() for task in named)
        return self.resolved > 1 and (are_codes or self.has_lists or 2 * len(named) >= max(4, self.rows))

    @property
    def is_links(self) -> bool:
        return self.resolves and not self.has_loop and self.is_beyond_chance

    @property
    def may_be_links(self) -> bool:
        if not self.resolves:
            return 2 * self.resolved > self.filled and self.has_lists
        return not self.has_loop or (self.is_beyond_chance and (self.has_lists or self.filled < self.rows))


class LinkJudge:
    """Judges columns against one choice of IDs, given by row."""

    def __init__(self, ids: Mapping[int, str]) -> None:
        self.ids = ids
        self.named_by = lru_cache(maxsize=None, typed=True)(self._named_by)

    @cached_property
    def names(self) -> Names:
        return _names(tuple(self.ids.values()))

    def evidence(self, cells: Iterable[tuple[int, Cell]]) -> LinkEvidence:
        """`cells` gives each row with its cell, empty ones too."""
        found = LinkEvidence()
        for row, cell in cells:
            if row not in self.ids:
                continue
            if found.filled - 2 * found.resolved > _MOST_MISSES:
                break
            found.rows += 1
            if says_none(cell) or text_of(cell) == "0":
                continue
            named = self.named_by(cell)
            found.filled += 1
            found.resolved += bool(named)
            found.has_lists |= len(named) > 1 and not _is_decimal(cell)
            found.links += [(self.ids[row], task) for task in named]
        return found

    def _named_by(self, cell: Cell) -> list[str]:
        """The tasks in the cell, in its order; none if it also holds anything else."""
        if isinstance(cell, bool) or (isinstance(cell, str) and len(cell) > _LONGEST_CELL):
            return []
        link = LinkCell(cell, Place(), None).read(self.names)
        groups = (link.tasks, *link.dashed, *link.ranges, *(doubt.choices[0] for doubt in link.doubts))
        return [] if link.unknown else [task for group in groups for task in group]


@lru_cache(maxsize=4)
def _names(ids: tuple[str, ...]) -> Names:
    """Several steps of one reading judge by the same IDs."""
    return Names(ids)


def _is_decimal(cell: Cell) -> bool:
    """2.3 may be a list that Excel changed, but it is no evidence of one."""
    return text_of(cell).replace(".", "", 1).isdigit()


def has_loop(links: Iterable[tuple[str, str]]) -> bool:
    sorter = TopologicalSorter[str]()
    for one, other in links:
        sorter.add(one, other)
    try:
        sorter.prepare()
    except CycleError:
        return True
    return False
