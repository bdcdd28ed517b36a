"""Which columns hold the links and the descriptions."""

import re

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LINK_ROLES
from alb_xl.reading.cells.text import number_like, says_none, text_of
from alb_xl.reading.cells.vocabulary import squashed
from alb_xl.reading.find.table import Block, named_column
from alb_xl.reading.notes import Notes


def link_columns(table: Block, choice: str | None, taken: set[int], notes: Notes) -> dict[int, str]:
    """Each with its role. A list may run on over several columns."""
    if choice is not None:
        column = named_column(table, choice, "predecessor")
        role = table.headers[column].role
        return _with_overflow(table, {column: role if role == "successors" else "predecessors"}, notes)
    columns: dict[int, str] = {}
    for role in LINK_ROLES:
        headed = [column for column in table.columns(role) if column not in taken]
        if headed and not (role == "links" and any(table.cells(column) for column in columns)):
            columns |= dict.fromkeys(_one_list(table, role, headed, notes), role)
    return _with_overflow(table, columns, notes)


def _one_list(table: Block, role: str, headed: list[int], notes: Notes) -> list[int]:
    filled = [column for column in headed if not all(map(says_none, table.cells(column)))]
    first, *more = [c for c in filled if c not in table.layout.hidden_columns] or filled or headed[:1]
    more = [] if role == "links" else more
    others = [column for column in more if not _is_continuation(table, first, column)]
    if others and (not table.headers[first].exact or any(table.headers[c].exact for c in others)):
        raise _several_link_columns(table, role, [first, *others])
    found = [first, *(column for column in more if column not in others)]
    if unread := [table.label(column) for column in filled if column not in found]:
        message = f"The links were read from {table.label(first)}, not from {listed(unread)}."
        notes.warn(message, "Choose it with --predecessor-column.", table.header_place(first))
    return found


def _is_continuation(table: Block, first: int, other: int) -> bool:
    """As in "Predecessor 1" and "Predecessor 2", or a plain copy."""
    headers = {re.sub(r"\d", "", squashed(table.headers[column].text)) for column in (first, other)}
    return len(headers) == 1 or table.cells(first) == table.cells(other)


def _several_link_columns(table: Block, role: str, columns: list[int]) -> InputError:
    remedy = 'Choose with --predecessor-column, or under "Predecessor column" on the Study sheet.'
    message = f"There are several columns of {role}, and they differ: {listed(map(table.label, columns))}."
    return refusal(message, remedy, table.header_place(columns[0]))


def _with_overflow(table: Block, columns: dict[int, str], notes: Notes) -> dict[int, str]:
    """Columns without a header, right of the links: under a merged header, or an unquoted list in a CSV."""
    whole = dict(columns)
    for first, role in columns.items():
        longest = max((len(text_of(cell)) for cell in table.cells(first)), default=0)
        column = first + 1
        while table.has_header and column in table.headers and not table.headers[column].text:
            cells = table.cells(column)
            if not cells or any(len(text_of(cell)) > longest + 2 for cell in cells):
                break
            whole[column] = role
            column += 1
        if column > first + 1:
            extra = listed(map(table.letter, range(first + 1, column)))
            message = f"Column {extra} has no header, and was read as more of {table.label(first)}."
            notes.warn(message, "Give it a header if it is something else.", table.header_place(first + 1))
    return whole


def name_column(table: Block, taken: set[int]) -> int | None:
    """The column of varied texts under a fitting header, or failing that under an unknown one."""

    def texts(column: int) -> int:
        return sum(not number_like(cell) for cell in table.cells(column))

    def variety(column: int) -> int:
        return len({cell for cell in table.cells(column) if not number_like(cell)})

    named = [column for column in table.columns("name") + table.columns("task") if column not in taken]
    named = [column for column in named if table.headers[column].role == "name" or texts(column)]
    if named:
        return max(named, key=lambda column: (2 * variety(column) > max(map(variety, named)), texts(column)))
    unknown = [
        column
        for column, header in table.headers.items()
        if (header.role is None or (header.role == "id" and not header.exact)) and column not in taken
    ]
    rows = len(table.rows)
    wordy = (c for c in unknown if 2 * len({t for t in map(text_of, table.cells(c)) if len(t) > 3}) > rows)
    return next((column for column in wordy if 2 * texts(column) > rows), None)
