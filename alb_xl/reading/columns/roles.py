"""The role that each column ends with, for the preview and for `check --explain`."""

from collections.abc import Mapping
from typing import Any

from alb_xl.model.column_roles import NAME_OF_ROLE
from alb_xl.model.task import CATEGORIES
from alb_xl.reading.cells.headers import Header
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES, SPREAD_ROLES
from alb_xl.reading.clues import SAID_BY_THE_USER, STATED, Clue, Clues
from alb_xl.reading.columns.times import TimeColumns
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes

_HEADERS = Clues[Header, None](
    Clue("stated", STATED, None, SAID_BY_THE_USER.sentence, lambda h: h.is_stated),
    Clue("known header", 30, None, "Its whole header is a known phrase.", lambda h: h.role and h.exact),
    Clue("known word", 10, None, "Its header holds a known word or a unit.", lambda h: h.role),
    Clue("its cells", 5, None, "Its header is not known, so its cells decided."),
)
_NO_ROLE: Clue[Any, None] = Clue("no role", 0, None, "No clue gave it a role that binds the line.")


def time_roles(table: Block, times: TimeColumns) -> dict[int, str]:
    single = {
        "standard_time": times.standard,
        "time": times.plain,
        "normal_time": times.normal,
        "raw_time": times.observed,
        "walk_time": times.walk,
        "machine_time": times.machine,
        "category": times.category,
    }
    roles = {column: role for role, column in single.items() if column is not None}
    roles |= {
        c: role
        for c in times.used
        if (role := str(table.headers[c].role))
        in ("manual_time", "unit", *SPREAD_ROLES, *FACTOR_ROLES, *CATEGORIES)
        and c != times.category
    }
    roles |= dict.fromkeys(times.readings, "reading")
    is_summed = times.added or table.headers[times.main[0]].is_added
    return roles | dict.fromkeys([*times.main, *times.added] if is_summed else times.models, "time")


def explain_columns(table: Block, roles: Mapping[int, str], notes: Notes) -> None:
    """Those that no weighing has spoken of."""
    spoken_of = {reason.subject for reason in notes.reasons}
    for column, header in table.headers.items():
        subject, role = f"Column {table.label(column)}", roles.get(column, "ignored")
        if subject not in spoken_of:
            is_unused = role in ("note", "ignored") and not header.is_stated
            notes.explain(subject, NAME_OF_ROLE[role], _NO_ROLE if is_unused else _HEADERS.heaviest(header))
