"""Chooses among columns that each claim to hold the task's whole time."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import SECONDS_IN, listed
from alb_xl.reading.cells.headers import Header
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.vocabulary import loosely_means, mentions
from alb_xl.reading.clues import Clue, Clues, weight_of
from alb_xl.reading.find.guessing import IF_PARTS
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Unreadable
from alb_xl.reading.notes import Notes

CHOOSE_TIME = 'Choose with --time-column, or under "Time column" on the Study sheet.'
_SMALLEST_LOT = 10  # if no quantity is less, they count lots or orders, and not the parts of one unit


def filled_columns(table: Block, *roles: str) -> list[int]:
    def holds_times(column: int) -> bool:
        cells = table.cells(column)
        if table.headers[column].is_stated:
            return True
        if table.headers[column].exact and any(isinstance(cell, Unreadable) for cell in cells):
            return True
        return any(rough_amount(cell) is not None for cell in cells)

    return [column for column in table.columns(*roles) if holds_times(column)]


_Column = tuple[Block, int]
_RANKS = Clues[_Column, None](
    Clue("visible", 4, None, "It is not hidden.", lambda c: c[1] not in c[0].layout.hidden_columns),
    Clue(
        "whole header",
        2,
        None,
        "Its whole header means a task's time.",
        lambda c: _is_whole(c[0].headers[c[1]]),
    ),
    Clue(
        "word for time",
        1,
        None,
        "Its header has a word for time, and not only a unit.",
        lambda c: c[0].headers[c[1]].names_time,
    ),
)
_PARTS: Clue[Any, None] = Clue(
    "parts of one time", 8, None, "Each task has its time in one of these columns, or split over them."
)
_DERIVED: Clue[Any, None] = Clue("derived", 8, None, "It only repeats or sums the times of another column.")


def _is_whole(header: Header) -> bool:
    return header.exact or header.role == "standard_time"


def likeliest(table: Block, columns: list[int], notes: Notes) -> list[int]:
    """One column, or several that are added up. Raises InputError if equals disagree."""
    if len(columns) < 2:
        return columns
    own = [
        c for c in columns if not any(sums_groups(table, other, c) for other in columns if other != c)
    ] or columns
    clues = {column: _RANKS.holding((table, column)) for column in own}
    rivals = [column for column in own if weight_of(clues[column]) == max(map(weight_of, clues.values()))]
    rivals = [c for c in rivals if is_total(table, c, [other for other in own if other != c])] or rivals
    chosen = min(rivals, key=lambda column: (table.headers[column].unit != "s", column))
    differing = sorted([chosen, *(c for c in rivals if c != chosen and not repeats(table, chosen, c))])
    if len(differing) > 1 and not _are_parts(table, differing):
        raise refusal(
            "There are several time columns, and they disagree: "
            f"{listed(map(table.label, differing), most=20)}.",
            "If one holds each task's whole time: "
            f"{CHOOSE_TIME[0].lower()}{CHOOSE_TIME[1:]} {IF_PARTS} If they are "
            "readings, give each as a reading. "
            "If they are models, list them in a table headed Model and Demand.",
            table.header_place(chosen),
        )
    for column in differing:
        notes.explain(
            f"Column {table.label(column)}", "Time", *clues[column], *[_PARTS] * (len(differing) > 1)
        )
    for column in sorted(set(columns) - set(own)):
        notes.explain(f"Column {table.label(column)}", "Note", _DERIVED)
    return differing


def _rows(table: Block, columns: Sequence[int]) -> list[list[float]]:
    """Those with any time, where an empty cell is 0."""
    rows = ([rough_amount(table.grid.cell(row, column)) or 0 for column in columns] for row in table.rows)
    return [row for row in rows if any(row)]


def _are_parts(table: Block, columns: list[int]) -> bool:
    """One is headed as the machine's and one as the hands', or most tasks have a time in only one of them."""
    texts = [table.headers[column].text for column in columns]
    if any(mentions(text, kind) for text in texts for kind in ("model", "station")):
        return False
    by_machine = [text for text in texts if mentions(text, "machine")]
    if by_machine and any(mentions(text, "no_machine") for text in texts) and len(texts) == 2:
        return True
    rows = _rows(table, columns)
    alone = [row.index(max(row)) for row in rows if sum(map(bool, row)) == 1]
    return 3 * len(alone) >= 2 * len(rows) and len(set(alone)) == len(columns)


def is_total(table: Block, column: int, others: list[int]) -> bool:
    parts = [other for other in others if not repeats(table, column, other)]
    rows = _rows(table, [column, *parts])
    return (
        len(parts) > 1
        and len(rows) > 1
        and all(math.isclose(total, sum(each), rel_tol=0.02) for total, *each in rows)
    )


def sums_groups(table: Block, times: int, sums: int) -> bool:
    """As a station's time does: once beside its group of tasks, or again in each of their rows."""
    rows, groups = _rows(table, [times, sums]), 0
    work, shown = 0.0, set[float]()
    for time, total in rows:
        work, shown = work + time, shown | {total} - {0}
        if len(shown) > 1:
            return False
        if shown and math.isclose(work, *shown, rel_tol=0.005):
            work, shown, groups = 0, set(), groups + 1
    return not work and not shown and 0 < groups < sum(bool(time) for time, _ in rows) - (groups == 1)


def repeats(table: Block, chosen: int, other: int) -> bool:
    """The same times, perhaps rounded in another unit, their running total, or the output an hour."""
    pairs = [tuple(rough_amount(table.grid.cell(row, c)) for c in (chosen, other)) for row in table.rows]
    if any(not ours and theirs for ours, theirs in pairs) and not _runs_up(pairs):
        return False
    both = [(ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None]
    return (
        _is_rate(both)
        or _runs_up(pairs)
        or any(_agree(both, scale) for scale in _scales(table, chosen, other))
    )


def _scales(table: Block, chosen: int, other: int) -> list[float]:
    """How many of the other column's units make one of the chosen's. Without units, any usual number."""
    ours, theirs = (table.headers[column].unit for column in (chosen, other))
    if ours in SECONDS_IN and theirs in SECONDS_IN:
        return [float(SECONDS_IN[ours] / SECONDS_IN[theirs])]
    return [1, 60, 1 / 60, 100, 1 / 100]


def _agree(both: list[tuple[float, float]], scale: float) -> bool:
    """The column with the larger unit may be rounded to two decimals."""
    slack = 1e-9 if scale == 1 else 0.0051 * max(1, scale)
    return all(math.isclose(ours * scale, theirs, abs_tol=slack) for ours, theirs in both)


def _is_rate(both: list[tuple[float, float]]) -> bool:
    products = {ours: ours * theirs for ours, theirs in both if ours}
    return len(products) > 2 and max(products.values()) < 1.03 * min(products.values())


def _runs_up(pairs: list[tuple[float | None, ...]]) -> bool:
    both = [(ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None]
    sums = accumulate(ours for ours, _ in both)
    return len(both) > 2 and all(math.isclose(total, pair[1]) for total, pair in zip(sums, both, strict=True))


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
