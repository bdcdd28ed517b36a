"""Each task's predecessors: from link columns, from pairs or a matrix, or from the order of the rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from alb_xl.model.quantities import listed
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.text import says_none
from alb_xl.reading.cells.vocabulary import loosely_mentions
from alb_xl.reading.fields.links.doubts import settle
from alb_xl.reading.fields.links.elsewhere import bare_matrices, find_pairs, pairs_in
from alb_xl.reading.fields.links.network import Links, Network
from alb_xl.reading.fields.links.pairs import read_matrix, read_pair_list, read_pair_table
from alb_xl.reading.find.task_table import Tables
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import Notes, quoted

_FEWEST_FOR_A_PATTERN = 3


@dataclass(frozen=True)
class LinkLayout:
    """What the rest of the reader knows of where the links may be."""

    columns: Mapping[int, str]  # each with its role
    other_columns: set[int]  # in use for something else
    descriptions: dict[str, str] = field(default_factory=dict)  # each with its task
    continued: Mapping[int, int] = field(default_factory=dict)  # a row of links only, and its task's row
    summaries: Mapping[int, Sequence[int]] = field(default_factory=dict)


class LinkReader:
    """`ids` gives the ID in each task's row, and in each summary row that a link may name."""

    def __init__(self, tables: Tables, ids: Mapping[int, str], options: ReadingOptions, notes: Notes) -> None:
        self._tables, self._table, self._options, self._notes = tables, tables.tasks, options, notes
        self._network = Network(ids, notes)

    def read(self, layout: LinkLayout) -> Links:
        network, links = self._network, self._network.links
        owners = dict(sorted(({row: row for row in network.ids} | dict(layout.continued)).items()))
        for role in ("predecessors", "successors", "links"):
            if chosen := [column for column, each in layout.columns.items() if each == role]:
                self._read_columns(chosen, role, owners)
        read_pair_table(network, self._tables.pairs, self._options.dash)
        read_matrix(network, self._tables.matrices, layout.descriptions)
        if not links.read_from and not self._options.independent:
            self._look_elsewhere(layout)
        if not links.read_from:
            self._follow_rows([row for row in network.ids if row not in layout.summaries])
        elif self._options.independent and network.has_links:
            message = "The tasks were said to be independent, but the table has links, and they were kept."
            self._notes.warn(message, "Empty the link column to drop them.")
        network.dissolve(layout.summaries)
        links.not_known -= links.not_known if self._options.independent else set(layout.summaries)
        return links

    def _read_columns(self, columns: list[int], role: str, owners: Mapping[int, int]) -> None:
        network, links = self._network, self._network.links
        tasks = {row: network.ids[owner] for row, owner in owners.items()}
        cells = [cell for column in columns for cell in network.cells(self._table, column, tasks)]
        labels = listed(map(self._table.label, columns))
        self._note_gaps(cells, list(owners.values()) * len(columns), role)
        if self._read_as_pairs(cells):
            links.read_from["links"] = f"pairs in {labels}"
            return
        if self._names_no_task(cells, columns[0]):
            links.read_from[role] = labels
            return
        settle(cells, network.names, self._options.dash, self._notes)
        self._warn_left_out(cells)
        self._warn_none_or_tasks(cells)
        role = self._direction(cells, columns[0], role)
        links.read_from[role] = labels
        if role == "successors":
            for cell in cells:
                network.refuse_unknown(cell, f"Task {cell.owner} comes before")
            network.add(((str(c.owner), task, c.place) for c in cells for task in c.tasks), "The successors")
            return
        for row, cell in zip(list(owners.values()) * len(columns), cells, strict=True):
            links.before[row] += cell.tasks + cell.unknown
            if row not in links.places or cell.unknown:
                links.places[row] = cell.place

    def _note_gaps(self, cells: list[LinkCell], rows: list[int], role: str) -> None:
        links, by_row = self._network.links, list(zip(rows, cells, strict=True))
        typed = {row for row, cell in by_row if cell.cell is not None}
        links.empty |= {row: cell.place for row, cell in reversed(by_row) if row not in typed}
        for row, cell in (each for each in by_row if each[1].is_not_known):
            if role == "successors":
                message = f"The successors of task {cell.owner} are not known."
                remedy = "Type the ? in a Predecessors column, for each task whose links you do not know."
                self._notes.refuse(message, remedy, cell.place, cell.owner)
            links.not_known.add(row)

    def _read_as_pairs(self, cells: list[LinkCell]) -> bool:
        """As predecessors, "1-2" in the row of task 1 or 2 would be a loop."""
        filled = [cell for cell in cells if not says_none(cell.cell) and cell.cell != 0]
        if len(filled) < 2 or not all(pairs_in(cell.cell, self._network.judge) for cell in filled):
            return False
        links = [(*pair, cell.place) for cell in filled for pair in pairs_in(cell.cell, self._network.judge)]
        own = sum(any(c.owner in pair for pair in pairs_in(c.cell, self._network.judge)) for c in filled)
        if are_pairs := own > 1 or (own == 1 and len(filled) == len(cells)):
            self._network.add(links, "The pairs")
        return are_pairs

    def _names_no_task(self, cells: list[LinkCell], column: int) -> bool:
        """That is one fault of the column, and not one of each cell."""
        unknown = [cell for cell in cells if cell.unknown]
        if len(unknown) < _FEWEST_FOR_A_PATTERN or any(cell.names_tasks for cell in cells):
            return False
        ids = listed(list(self._network.ids.values())[:3])
        self._notes.refuse(
            f"No cell of {self._table.label(column)} names a task. It holds {quoted(unknown[0].cell)} and "
            f"the like, but the tasks have IDs such as {ids}.",
            "Write the IDs there, or name the right columns with --id-column and --predecessor-column. "
            "If the column holds no links, give it another header.",
            unknown[0].place,
        )
        return True

    def _warn_left_out(self, cells: list[LinkCell]) -> None:
        if odd := [cell for cell in cells if cell.left_out]:
            links = listed(f"{quoted(link)} in {cell.place.cell}" for cell in odd for link in cell.left_out)
            self._notes.warn(
                f"A lag, or a link type other than finish-to-start, was left out of {links}. "
                "Each was read as a plain link.",
                "If the work must wait, for glue to cure for example, plan that time between the stations.",
                odd[0].place,
                odd[0].owner,
            )

    def _warn_none_or_tasks(self, cells: list[LinkCell]) -> None:
        """Where a slash separates tasks, N/A may be the tasks N and A."""
        slashed = [cell for cell in cells if isinstance(cell.cell, str) and "/" in cell.cell]
        if any(len(cell.tasks) > 1 for cell in slashed):
            for cell in (cell for cell in slashed if not cell.tasks and not cell.unknown):
                if tasks := [
                    n for each in self._network.names.mentions([str(cell.cell)]) for n in each.names
                ][:2]:
                    message = f"{quoted(cell.cell)} was read as no link, and not as task {listed(tasks)}."
                    self._notes.warn(message, "Separate tasks by a comma.", cell.place, cell.owner)

    def _direction(self, cells: list[LinkCell], column: int, role: str) -> str:
        """Where the header does not tell predecessors from successors, the order of the rows does."""
        header, order = self._table.headers[column].text, self._network.names.position
        is_loose = loosely_mentions(header, "mostly_predecessors") and not loosely_mentions(header, role)
        if role != "links" and not (role == "predecessors" and is_loose):
            return role
        upward = [order[task] < order[str(cell.owner)] for cell in cells for task in cell.tasks]
        if not upward or (role != "links" and (any(upward) or len(upward) < _FEWEST_FOR_A_PATTERN)):
            return "predecessors"
        role = "predecessors" if 2 * sum(upward) >= len(upward) else "successors"
        where = "earlier" if role == "predecessors" else "later"
        message = (
            f"Column {self._table.label(column)} was read as {role}, since it names mostly {where} rows."
        )
        remedy = "Head it Predecessors or Successors, to say which it holds."
        self._notes.warn(message, remedy, self._table.header_place(column))
        return role

    def _look_elsewhere(self, layout: LinkLayout) -> None:
        network, table = self._network, self._table
        own_rows = {*network.ids, table.header_row}

        timed = {(each.grid, row) for each in self._tables.changeovers for row in each.rows}

        def is_free(grid: Grid, row: int, column: int) -> bool:
            if (grid, row) in timed:
                return False
            return grid is not table.grid or row not in own_rows or column not in layout.other_columns

        others = [grid for grid in self._tables.sheets if grid is not (table.grid.source or table.grid)]
        read_matrix(network, list(bare_matrices(others, list(network.ids.values()))), {})
        if not network.links.read_from and (
            pairs := find_pairs([table.grid, *others], network.judge, is_free)
        ):
            read_pair_list(network, pairs)

    def _follow_rows(self, rows: list[int]) -> None:
        links = self._network.links
        links.are_given, links.not_known = False, set(rows)
        is_free = self._options.independent
        links.read_from["predecessors"] = (
            "none: the tasks are independent" if is_free else "the order of the rows"
        )
