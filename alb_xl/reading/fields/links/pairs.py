"""Links from a table of pairs, or from a matrix."""

from collections.abc import Sequence

from alb_xl.model.problems import Place, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading import limits
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.text import says_none
from alb_xl.reading.fields.links.doubts import settle
from alb_xl.reading.fields.links.elsewhere import Link, PairList
from alb_xl.reading.fields.links.network import Network
from alb_xl.reading.find.other_tables import pair_columns
from alb_xl.reading.find.shapes.matrix import Matrix
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import quoted


def read_pair_table(network: Network, tables: Sequence[Block], dash: str | None) -> None:
    """Reads the one of these tables that names our tasks, if there is one."""
    if (table := _pair_table(network, tables)) is None:
        return
    limits.check_rows(0, is_cut_short=table.grid.is_cut_short)
    earlier, later = _pair_cells(network, table)
    settle(earlier + later, network.names, dash, network.notes)
    for row, first, second in zip(table.rows, earlier, later, strict=True):
        if not (first.names_tasks or second.names_tasks) and None in (first.cell, second.cell):
            continue  # a note under the table
        network.links.cells_elsewhere.update((table.grid, row, column) for column in table.headers)
        for cell in (first, second):
            network.refuse_unknown(cell, "A link names")
            if cell.cell is None and not table.columns("id", "task") and (first.tasks or second.tasks):
                message = f"The link in row {row + 1} has only one task, and was left out."
                network.notes.warn(message, "Name the other task.", cell.place)
    pairs = zip(earlier, later, strict=True)
    network.add(
        ((a, b, one.place) for one, other in pairs for b in other.tasks for a in one.tasks), "The pairs"
    )
    extent = table.extent(max(table.rows, default=table.header_row))
    network.links.read_from["links"] = f"pairs in {Place(table.grid.name, extent)}"


def _pair_cells(network: Network, table: Block) -> tuple[list[LinkCell], list[LinkCell]]:
    earlier, later = pair_columns(table.headers) or (0, 0)
    rows = dict.fromkeys(table.rows)
    return network.cells(table, earlier, rows), network.cells(table, later, rows)


def _pair_table(network: Network, tables: Sequence[Block]) -> Block | None:
    """From and To may as well head shift hours, so such a table must name our tasks."""
    alone, fitting = not network.has_links, []
    for table in tables:
        cells = (cell for column in _pair_cells(network, table) for cell in column)
        named = [cell.names_tasks for cell in cells if not says_none(cell.cell)]
        about_links = alone and table.columns("predecessors", "successors")
        if about_links or 2 * sum(named) > len(named) or (alone and any(named)):
            fitting.append(table)
    if len(fitting) > 1:
        message = f"There are {len(fitting)} tables of links: {listed(table.corner for table in fitting)}."
        raise refusal(message, "Join them, or hide the sheet of the one that you do not mean.")
    return fitting[0] if fitting else None


def read_pair_list(network: Network, pairs: PairList) -> None:
    """A pair in one cell reads from left to right. Two columns under unknown headers may stand either way."""
    for cell, place in pairs.faults:
        message = f"{quoted(cell)} stands among pairs of tasks, but does not name two tasks."
        network.notes.refuse(message, "Correct the link or add the task.", place)
    links, runs_down = pairs.links, network.runs_down(pairs.links)
    if len({column for _, column in pairs.cells}) > 1 or not runs_down:
        links = links if runs_down else _reversed(links)
        network.notes.warn(
            f"The cells {pairs.where} were read as links, in which {links[0][0]} comes before {links[0][1]}, "
            "since that follows the order of the tasks.",
            "To be sure of it, write them in two columns headed From and To.",
            links[0][2],
        )
    network.add(links, "The pairs")
    network.links.read_from["links"] = f"pairs in {pairs.where}"
    network.links.cells_elsewhere.update((pairs.grid, *cell) for cell in pairs.cells)


def read_matrix(network: Network, matrices: Sequence[Matrix], descriptions: dict[str, str]) -> None:
    """Reads the first that has a direction. `descriptions` gives the task of each, for use as labels."""
    is_read = False
    for matrix in matrices:
        tasks = [(network.names.matching(label) or (descriptions.get(label),))[0] for label in matrix.labels]
        marked = {mark[:2] for mark in matrix.marks}
        if is_read or 2 * tasks.count(None) > len(tasks) or marked == {(b, a) for a, b in marked}:
            message = "This matrix was not read as links" + (
                ", since another was." if is_read else ": it must name the tasks, and mark each link once."
            )
            network.notes.warn(
                message, "If it holds links, list them in a Predecessors column.", matrix.corner
            )
            continue
        if unknown := [label for label, task in zip(matrix.labels, tasks, strict=True) if task is None]:
            message = f"The matrix names {listed(unknown)}, but there is no such task."
            network.notes.refuse(message, "Correct the matrix or add the task.", matrix.corner)
        links = [(a, b, place) for i, j, place in matrix.marks if (a := tasks[i]) and (b := tasks[j])]
        rows_first, is_read = network.runs_down(links), True
        network.add(links if rows_first else _reversed(links), "The marks of the matrix")
        network.links.read_from["links"] = f"the matrix at {matrix.corner}"
        network.notes.warn(
            "Each mark in this matrix was read so that the task of its row comes "
            f"{'before' if rows_first else 'after'} the task of its column. That follows the tasks' order.",
            "If that is wrong, list the links in a Predecessors column.",
            matrix.corner,
        )


def _reversed(links: list[Link]) -> list[Link]:
    return [(second, first, place) for first, second, place in links]
