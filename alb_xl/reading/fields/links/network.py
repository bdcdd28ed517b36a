"""The links gathered so far, whichever cells they came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from alb_xl.model.problems import Place
from alb_xl.model.quantities import listed
from alb_xl.model.task_problems import IdSuggestions
from alb_xl.reading import limits
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.link_evidence import LinkJudge
from alb_xl.reading.fields.links.elsewhere import Link
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import Notes


@dataclass
class Links:
    """By the row of each task."""

    before: dict[int, list[str]]
    places: dict[int, Place] = field(default_factory=dict)
    read_from: dict[str, str] = field(default_factory=dict)
    cells_elsewhere: set[tuple[Grid, int, int]] = field(default_factory=set)  # read, outside the link columns
    are_given: bool = True  # and not taken from the order of the rows
    not_known: set[int] = field(default_factory=set)  # the rows whose links are to be assumed
    empty: dict[int, Place] = field(default_factory=dict)  # the link cells in which nothing was typed


class Network:
    def __init__(self, ids: Mapping[int, str], notes: Notes) -> None:
        self.ids, self.notes = ids, notes
        self.judge = LinkJudge(ids)
        self.names = self.judge.names
        self.row_of = {task: row for row, task in reversed(list(ids.items()))}
        self.links = Links({row: [] for row in ids})
        self._suggestions = IdSuggestions(list(self.row_of))

    @property
    def has_links(self) -> bool:
        return any(self.links.before.values())

    def cells(self, table: Block, column: int, owners: Mapping[int, str | None]) -> list[LinkCell]:
        """The column's cell in each of the owners' rows, with the tasks that it names."""
        grid, values = table.grid, merged_cells(table, column, owners)
        # A whole number needs no format: 7 finds 007.
        formats = grid.formats(column, [r for r, v in values.items() if not isinstance(v, str | int | None)])
        return [
            LinkCell(value, grid.place(row, column), owners[row], formats.get(row, "General")).read(
                self.names
            )
            for row, value in values.items()
        ]

    def add(self, links: Iterable[Link], source: str) -> None:
        """Each is the earlier task, the later one and its cell. Those that add to other links are named."""
        had_links, added = self.has_links, []
        known = {(first, self.ids[row]) for row, tasks in self.links.before.items() for first in tasks}
        for count, (first, second, place) in enumerate(links):
            limits.check_links(count)
            if (first, second) not in known:
                known.add((first, second))
                added.append((first, second, place))
                self.links.before[self.row_of[second]].append(first)
            self.links.places.setdefault(self.row_of[second], place)
        if had_links and added:
            pairs = listed(f"{first} before {second}" for first, second, _ in added)
            message = f"{source} give links that the other column lacks, and all were kept: {pairs}."
            self.notes.warn(message, "Make the two agree, or remove one.", added[0][2])

    def runs_down(self, pairs: Iterable[Sequence[object]]) -> bool:
        """Does the first of each pair mostly stand above the second? Tables run in the order of work."""
        order = self.names.position
        down = [order[str(pair[0])] < order[str(pair[1])] for pair in pairs]
        return 2 * sum(down) >= len(down)

    def refuse_unknown(self, cell: LinkCell, start: str) -> None:
        for text in cell.unknown:
            remedy = f"{self._suggestions.question(text, cell.owner)}Correct the link or add the task."
            self.notes.refuse(f"{start} {text}, but there is no task {text}.", remedy, cell.place, cell.owner)

    def dissolve(self, summaries: Mapping[int, Sequence[int]]) -> None:
        """A link to or from a summary row holds for every task under it."""
        before = self.links.before
        under = {
            self.ids[row]: [r for r in rows if r in before]
            for row, rows in summaries.items()
            if row in before
        }
        for summary, rows in under.items():
            for row in rows:
                before[row] += before[self.row_of[summary]]
        count = 0
        for row, tasks in before.items() if under else ():
            named = ([self.ids[each] for each in under[task]] if task in under else [task] for task in tasks)
            # A task that names its own summary only says where it belongs.
            kept = (group for task, group in zip(tasks, named, strict=True) if row not in under.get(task, ()))
            before[row] = [task for group in kept for task in group]
            limits.check_links(count := count + len(before[row]))
