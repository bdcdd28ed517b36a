"""Chooses among columns that each claim to hold the task's whole time."""

import math
from itertools import accumulate

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import SECONDS_IN
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.vocabulary import loosely_means, mentions
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Unreadable
from alb_xl.reading.notes import listed

CHOOSE_TIME = 'Choose with --time-column, or under "Time column" on the Study sheet.'
_SMALLEST_LOT = 10  # if no quantity is less, they count lots or orders, and not the parts of one unit


def filled_columns(table: Block, *roles: str) -> list[int]:
    def holds_times(column: int) -> bool:
        cells = table.cells(column)
        if table.headers[column].exact and any(isinstance(cell, Unreadable) for cell in cells):
            return True
        return any(rough_amount(cell) is not None for cell in cells)

    return [column for column in table.columns(*roles) if holds_times(column)]


def likeliest(table: Block, columns: list[int]) -> int | None:
    """A visible column wins. "Time" outranks "Setup time", which outranks "Gap (m)". Equals must agree."""
    ranks = {}
    for column in columns:
        header = table.headers[column]
        is_whole = header.exact or header.role == "standard_time"
        ranks[column] = column not in table.layout.hidden_columns, is_whole, header.names_time
    rivals = [column for column in columns if ranks[column] == max(ranks.values())]
    chosen = min(rivals, key=lambda column: (table.headers[column].unit != "s", column), default=None)
    if chosen is not None and (
        differing := [c for c in rivals if c != chosen and not repeats(table, chosen, c)]
    ):
        labels = listed(map(table.label, sorted([chosen, *differing])), most=20)
        raise refusal(
            f"There are several time columns, and they disagree: {labels}.",
            f"{CHOOSE_TIME} If they are models, list them in a table headed Model and Demand.",
            table.header_place(chosen),
        )
    return chosen


def repeats(table: Block, chosen: int, other: int) -> bool:
    """The same times, perhaps rounded in another unit, their running total, or the output an hour."""
    units = [table.headers[column].unit for column in (chosen, other)]
    scales = [float(SECONDS_IN.get(unit or "s", 1)) if all(units) else 1 for unit in units]
    pairs = [tuple(rough_amount(table.grid.cell(row, c)) for c in (chosen, other)) for row in table.rows]
    if any(ours is None and theirs is not None for ours, theirs in pairs):
        return False
    both = [
        (ours * scales[0], theirs * scales[1])
        for ours, theirs in pairs
        if ours is not None and theirs is not None
    ]
    products = [ours * theirs for ours, theirs in both if ours and theirs]
    if len({ours for ours, _ in both}) > 2 and products and max(products) < 1.03 * min(products):
        return True
    slack = 0.0051 * scales[1] if scales[1] > scales[0] else 1e-9
    sums = accumulate(ours for ours, _ in both)
    return all(math.isclose(ours, theirs, abs_tol=slack) for ours, theirs in both) or (
        len(both) > 2 and all(math.isclose(total, pair[1]) for total, pair in zip(sums, both, strict=True))
    )


def multiplied_out(table: Block, time: int) -> tuple[int, int] | None:
    """A column that holds this time times a quantity, and the column of that quantity."""
    headers = {c: header for c, header in table.headers.items() if c != time and header.text}
    counts = [c for c, h in headers.items() if h.role == "frequency" or loosely_means(h.text, "demand")]
    totals = [c for c, header in headers.items() if header.role == "time" or mentions(header.text, "total")]
    for count, total in ((count, total) for count in counts for total in totals):
        rows = ([rough_amount(table.grid.cell(row, c)) for c in (time, count, total)] for row in table.rows)
        whole = [(one, many, product) for one, many, product in rows if one and many and product]
        agree = sum(math.isclose(one * many, product, rel_tol=0.01) for one, many, product in whole)
        quantities = {many for _, many, _ in whole}
        if len(quantities) > 1 and min(quantities) < _SMALLEST_LOT and agree >= max(2, len(whole) - 1):
            return total, count
    return None
