"""The columns that the user has named as sections or as earlier orders of work."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from alb_xl.model.problems import InputError
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LABEL_ROLES, RULE_ROLES
from alb_xl.reading.cells.text import says_none
from alb_xl.reading.find.table import Block, merged_cells, named_column


def with_hints_as_notes(table: Block, options: ReadingOptions) -> Block:
    """A column of sections or of steps would else be taken for the IDs, the links or the times."""
    named = [named_column(table, name, "order") for name in options.order or ()]
    with suppress(InputError):  # they may be headings
        named += [named_column(table, options.sections, "sections")] if options.sections else []
    labels = sorted(table.columns(*LABEL_ROLES))
    stay = {*table.columns("station", *RULE_ROLES), *table.columns("name")[:1]}
    stay |= set(labels) if len(labels) == 1 else set()
    stay |= set(table.stated())
    notes = {c: replace(table.headers[c], role="note") for c in named if c not in stay}
    return replace(table, headers=table.headers | notes) if notes else table


def partial_orders(table: Block, rows: Collection[int], options: ReadingOptions) -> set[int]:
    """Headed Station and filled for only some tasks, such a column would else pin them."""
    named = {named_column(table, name, "order") for name in options.order or ()} & set(
        table.columns("station")
    )
    return {column for column in named if any(map(says_none, merged_cells(table, column, rows).values()))}
