"""Which columns hold stopwatch readings."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isclose
from statistics import fmean

from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, TIME_ROLES, WHOLE_TIMES, Header, header_of
from alb_xl.reading.cells.numbers import is_amount, rough_amount
from alb_xl.reading.cells.text import number_like, says_none
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions, squashed
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell

_FEWEST_BY_NUMBER_ALONE = 3
_MOST_AVERAGED = 40
_NO_READINGS = ("station", "model", "worker", "not_time", "day", "demand")  # as in "Station 1, 2, 3"


def holds_numbers(table: Block, column: int) -> bool:
    """Most of its filled cells do. In French and Spanish, "Observations" are remarks."""
    cells = [cell for cell in table.cells(column) if number_like(cell) or not says_none(cell)]
    if table.headers[column].is_stated:
        return bool(cells)
    return 2 * sum(map(_is_numbers, cells)) >= max(1, len(cells))


def _is_numbers(cell: Cell) -> bool:
    """One, a list of them, or an error in the place of one."""
    return not isinstance(cell, str) or is_amount(cell) or bool(re.fullmatch(r"[\d\s.,;:/|%+-]+", cell))


def reading_columns(table: Block) -> tuple[list[int], bool]:
    """The columns, and whether a header calls them readings."""
    if table.stated("reading"):
        return [
            c
            for c in sorted(table.columns("reading"))
            if table.headers[c].is_stated or holds_numbers(table, c)
        ], True
    if averaged := _averaged(table):
        return averaged, True
    if (called := _called_readings(table)) is not None:
        return called, bool(called)
    run = _numbered_run(table)
    times = [c for c in table.columns(*WHOLE_TIMES) if c not in run and holds_numbers(table, c)]
    return (run if not times or any(_lie_near(table, run, column) for column in times) else []), False


def _called_readings(table: Block) -> list[int] | None:
    """Empty if such headers stand over something else, and None if there are none."""
    headed = [column for column in sorted(table.columns("reading")) if holds_numbers(table, column)]
    numbered = [column for column in headed if re.search(r"\d", table.headers[column].text)]
    for first in numbered[:1] or headed[:1] or table.columns("raw_time")[:1]:
        columns = numbered or headed or [first]
        between = (c for c in table.headers if columns[0] < c < columns[-1] and _is_unknown(table.headers[c]))
        columns = sorted({*columns, *(column for column in between if holds_numbers(table, column))})
        more = _unheaded_after(table, columns[-1])
        if headed and _are_something_else(table, columns):
            return []
        if headed or more:
            return [*columns, *more]
    return None


def _averaged(table: Block) -> list[int]:
    """Several columns of times, whose mean stands in another."""
    times = [
        c
        for c in table.columns("time", "raw_time")
        if not table.headers[c].is_stated and holds_numbers(table, c)
    ]
    for mean in times if 2 < len(times) < _MOST_AVERAGED else ():
        others = sorted(set(times) - {mean})
        rows = [
            (amount, _amounts(table, row, others))
            for row in table.rows
            if (amount := rough_amount(table.grid.cell(row, mean)))
        ]
        differ = any(len(set(each)) > 1 for _, each in rows)
        if (
            differ
            and all(each and isclose(amount, fmean(each), rel_tol=0.03) for amount, each in rows)
            and mentions(table.headers[mean].text, "mean")
        ):
            return others
    return []


def _amounts(table: Block, row: int, columns: Sequence[int]) -> list[float]:
    return [amount for column in columns if (amount := rough_amount(table.grid.cell(row, column)))]


def lie_close(table: Block, columns: Sequence[int]) -> bool:
    """Within each row, as the readings of one task do."""
    rows = [each for row in table.rows if (each := _amounts(table, row, columns))]
    return 5 * sum(len(each) > 1 and max(each) < 1.5 * min(each) for each in rows) >= 4 * len(rows) > 0


def _are_something_else(table: Block, columns: list[int]) -> bool:
    """R1 or "Cycle 1" may head anything. Here each task has a time, and nothing leads from them to it."""
    texts = [table.headers[column].text for column in columns]
    if table.columns(*FACTOR_ROLES) or any(loosely_mentions(text, "reading") for text in texts):
        return False
    rows = [row for row in table.rows if any(is_amount(table.grid.cell(row, c)) for c in columns)]
    times = [c for c in table.columns(*WHOLE_TIMES) if all(is_amount(table.grid.cell(r, c)) for r in rows)]
    return bool(times) and not any(
        _lie_near(table, columns, time, (1, 60, 1 / 60)) or _add_up_to(table, columns, time) for time in times
    )


def _add_up_to(table: Block, columns: list[int], time: int) -> bool:
    rows = ([rough_amount(table.grid.cell(row, c)) or 0 for c in (time, *columns)] for row in table.rows)
    sums = [isclose(total, sum(parts), rel_tol=0.01) for total, *parts in rows if total]
    return 2 * sum(sums) > len(sums)


def with_numbered_readings(table: Block) -> Block | None:
    """A table of tasks whose only times stand under 1, 2, 3 and so on, with those known as times."""
    if not table.columns(*LABEL_ROLES) or not (run := _numbered_run(table)):
        return None
    return replace(table, headers=table.headers | {c: replace(table.headers[c], role="time") for c in run})


def _is_unknown(header: Header) -> bool:
    return header.role is None or not header.exact


def _unheaded_after(table: Block, last: int) -> list[int]:
    """The rest of a merged header. In a CSV, one whole number past the end is rather a split decimal."""
    more: list[int] = []
    while (column := last + len(more) + 1) in table.headers and not table.headers[column].text:
        if not holds_numbers(table, column):
            break
        more.append(column)
    is_split = table.grid.separator == "," and len(more) == 1 and table.headers[last].role != "reading"
    return [] if is_split else more


def _numbered_run(table: Block) -> list[int]:
    """Neighbours headed 1, 2, 3 or T1, T2, T3. Under any other title, their numbers must lie close."""
    runs: dict[str, list[int]] = {}
    for column, header in table.headers.items():
        found = re.fullmatch(r"(\D*)(\d+)(?:st|nd|rd|th)?(\D*)", squashed(header.text))
        stem = re.sub(r"\d+(st|nd|rd|th)?", " ", header.text).strip()
        is_time = not squashed(stem) or (header_of(stem).role == "time" and header_of(stem).exact)
        run = runs.setdefault("" if is_time else stem, [])
        if found and int(found[2]) == len(run) + 1 and (not run or run[-1] == column - 1):
            run.append(column)
    for title, run in sorted(runs.items()):
        filled = [column for column in run if any(map(is_amount, table.cells(column)))]
        if len(filled) >= _FEWEST_BY_NUMBER_ALONE and (not title or _may_head_readings(table, title, filled)):
            return filled
    return []


def _may_head_readings(table: Block, title: str, run: list[int]) -> bool:
    has_times = any(column not in run for column in table.columns(*TIME_ROLES))
    is_other = header_of(title).role in LINK_ROLES or any(mentions(title, kind) for kind in _NO_READINGS)
    return not has_times and not is_other and lie_close(table, run)


def _lie_near(table: Block, run: list[int], time: int, scales: Sequence[float] = (1, 60)) -> bool:
    near = []
    for row in table.rows:
        readings = _amounts(table, row, run)
        if readings and (amount := rough_amount(table.grid.cell(row, time))):
            near.append(len(readings) > 1 and any(1 / 2 < amount * s / fmean(readings) < 2 for s in scales))
    return 2 * sum(near) > len(near)
