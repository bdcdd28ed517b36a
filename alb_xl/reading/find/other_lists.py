"""Lists that have a column of times, but no tasks: of changeovers, of orders, or of what happened when."""

import re
from datetime import datetime

from alb_xl.reading.cells.headers import LINK_ROLES, TIME_ROLES
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.clues import Clue, Clues, weight_of
from alb_xl.reading.find.other_tables import from_and_to
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell

_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")
TASKS, CHANGEOVERS, ORDERS, LOG = "tasks", "a list of changeovers", "a list of orders", "a log"
_ENOUGH = 8


def _headed(table: Block, kind: str) -> list[int]:
    return [c for c, h in table.headers.items() if h.role not in TIME_ROLES and mentions(h.text, kind)]


def _is_distinct(table: Block, column: int) -> bool:
    return 5 * len(set(cells := table.cells(column))) >= 4 * len(cells) > 0


def _names_each_task(table: Block) -> bool:
    return any(
        _is_distinct(table, column)
        for column in _headed(table, "task")
        if column not in _headed(table, "order")
    )


def _has_dates(table: Block) -> bool:
    """Of a calendar. A clock time is a date around the year 1900."""

    def is_date(cell: Cell) -> bool:
        return (
            cell.year > 1910
            if isinstance(cell, datetime)
            else isinstance(cell, str) and bool(_TIMESTAMP.match(cell))
        )

    others = (
        column for column, header in table.headers.items() if header.role not in (*LINK_ROLES, *TIME_ROLES)
    )
    return any(
        is_date(cells[0]) and 2 * len(set(filter(is_date, cells))) > len(table.rows)
        for c in others
        if (cells := table.cells(c))
    )


def _repeats_its_names(table: Block) -> bool:
    named = table.columns("task", "name")
    return not any(_is_distinct(table, column) for column in named)


_CLUES = Clues[Block, str](
    Clue(
        "links",
        20,
        TASKS,
        "It has a column of links.",
        lambda t: any(t.headers[c].exact for c in t.columns(*LINK_ROLES)),
    ),
    Clue("a row for each task", 12, TASKS, "A column headed like tasks names each row.", _names_each_task),
    Clue(
        "from and to",
        8,
        CHANGEOVERS,
        "Its rows lead from one thing to another.",
        lambda t: from_and_to(t.headers),
    ),
    Clue("order numbers", 5, ORDERS, "A header speaks of orders.", lambda t: _headed(t, "order")),
    Clue(
        "customers",
        5,
        ORDERS,
        "A header speaks of customers or deliveries.",
        lambda t: _headed(t, "delivery"),
    ),
    Clue("quantities", 3, ORDERS, "A header speaks of quantities.", lambda t: _headed(t, "demand")),
    Clue("dates", 5, LOG, "Most rows have a date of their own.", _has_dates),
    Clue("no names", 3, LOG, "No column gives each row a task's name.", _repeats_its_names),
)


def what_it_lists(table: Block) -> tuple[str, list[Clue[Block, str]]]:
    """Tasks, unless the clues for another kind weigh enough, and more than those for tasks."""
    clues = [] if table.is_own else _CLUES.holding(table)
    by_kind = {
        kind: [clue for clue in clues if clue.outcome == kind] for kind in (TASKS, CHANGEOVERS, ORDERS, LOG)
    }
    kind = max(by_kind, key=lambda each: weight_of(by_kind[each]))
    kind = kind if weight_of(by_kind[kind]) >= _ENOUGH else TASKS
    return kind, by_kind[kind]
