"""The refusal where no task table is found, with the likeliest way on."""

from collections.abc import Sequence

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading.find.guessing import Guess
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import quoted


class NoTable(InputError):
    """No task table was found."""

    has_offer = False  # of a likely reading


def no_table(searched: Sequence[Grid], offer: Guess | None, *, names_sheet: bool) -> InputError:
    if offer:
        table, advice = offer.table, offer.advice(names_sheet=names_sheet)
        if not table.has_header:
            message = "The table has no row of headers, so its columns are not known."
            return refusal(message, f"Add headers such as ID, Time and Predecessors. {advice}", table.corner)
        headers = listed(quoted(table.headers[column].text) for column in table.headed)
        message = f"No task table was found: none of the headers {headers} names a time."
        return refusal(message, f'Give the column of times the header "Time". {advice}', table.corner)
    rows = [(grid, row, cells) for grid in searched for row, cells in list(grid.rows.items())[:30]]
    if not rows:
        return refusal("There is no task table: the sheets are empty.", "List the tasks with their times.")
    grid, row, cells = max(rows, key=lambda found: len(found[2]))
    return refusal(
        "No task table was found: no row of headers names a time. "
        f"This row has {listed(map(quoted, cells.values()))}.",
        "Head the columns ID, Description, Time and Predecessors, or name yours with --time-column.",
        grid.place(row, min(cells)),
    )


def only_hidden(tables: Sequence[Block]) -> InputError:
    names = listed(dict.fromkeys(table.grid.name for table in tables))
    return refusal(f"The only task table is on a hidden sheet: {names}.", "Unhide it, or use --sheet.")


def no_tasks_in(table: Block, kind: str) -> InputError:
    remedy = (
        "List each task of one unit in a row of its own, with its time. If these rows are such tasks after "
        "all, say which column holds their times (--column NAME=time)."
    )
    return refusal(f"This table is {kind}, and holds no tasks to balance.", remedy, table.corner)
