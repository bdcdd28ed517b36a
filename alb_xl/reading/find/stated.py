"""What the user has said of their table: where it stands, and what its columns are."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from alb_xl.model.column_roles import FOR_SEVERAL_COLUMNS, NAME_OF_ROLE, ROLES, role_named
from alb_xl.model.problems import refusal
from alb_xl.model.quantities import listed
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LINK_ROLES, TIME_ROLES, WHOLE_TIMES, Header, header_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES, PART_ROLES, SPREAD_ROLES
from alb_xl.reading.find.header_rows import Naming, row_texts, stray_numbers
from alb_xl.reading.find.table import Block, named_column
from alb_xl.reading.find.two_rows import joined_header
from alb_xl.reading.grid import Grid, column_number
from alb_xl.reading.notes import Notes, quoted

_CELL = r"\$?([A-Za-z]{1,3})\$?(\d{1,7})"
_TIME_SOURCES = (*WHOLE_TIMES, "reading", "manual_time")
_WIDEST = 500


@dataclass(frozen=True)
class StatedPlace:
    """Rows and columns count from 0."""

    sheets: list[Grid]
    cell: tuple[int, int] | None = None  # of the table
    rows: range | None = None  # of the whole table, with its header
    columns: range = range(0)

    def inside(self, grid: Grid) -> Grid:
        return self._part(grid, is_inside=True)

    def outside(self, grid: Grid) -> Grid:
        return self._part(grid, is_inside=False)

    def _part(self, grid: Grid, *, is_inside: bool) -> Grid:
        rows = {
            row: {
                c: cell
                for c, cell in cells.items()
                if (row in (self.rows or ()) and c in self.columns) == is_inside
            }
            for row, cells in grid.rows.items()
        }
        return replace(grid, rows={row: cells for row, cells in rows.items() if cells})


def stated_place(grids: Sequence[Grid], choice: str | None) -> StatedPlace:
    """From a choice such as "Line 2", "Line 2!B20" or "Line 2!B20:H64"."""
    if choice is None:
        return StatedPlace([grid for grid in grids if not grid.hidden])
    choice = str(choice).strip()
    if sheets := _named(grids, choice):
        return StatedPlace(sheets)
    sheet, _, cells = choice.rpartition("!")
    if re.fullmatch(f"{_CELL}(:{_CELL})?", cells) and (
        sheets := _named(grids, sheet.strip("'").replace("''", "'"))
    ):
        corners = [(int(row) - 1, column_number(letters)) for letters, row in re.findall(_CELL, cells)]
        if len(corners) == 1:
            return StatedPlace(sheets, corners[0])
        rows, columns = (range(min(ends), max(ends) + 1) for ends in zip(*corners, strict=True))
        return StatedPlace(sheets[:1], None, rows, columns)
    names = [grid.name for grid in grids if grid.name]
    remedy = (
        f"Choose from {listed(names, 'or', 20)}." if names else "A text file has no sheets: leave it out."
    )
    raise refusal(f"There is no sheet {quoted(choice)} that could hold tasks.", remedy)


def _named(grids: Sequence[Grid], name: str) -> list[Grid]:
    found = [grid for grid in grids if (grid.name or "").strip().casefold() == name.casefold()]
    return found or (list(grids) if not name and len(grids) == 1 else [])


def whole_range(grid: Grid, naming: Naming) -> Block:
    """The first row is the header, whatever it says. So is the second, if it plainly goes on with it."""
    top, *under = grid.rows
    upper, lower = row_texts(grid, top), row_texts(grid, top + 1) if top + 1 in grid.rows else {}
    joined = None if stray_numbers(list(lower.values())) else joined_header(upper, lower)
    columns = sorted({column for cells in grid.rows.values() for column in cells})[:_WIDEST]
    headers = {column: naming(header_of((joined or upper).get(column, ""))) for column in columns}
    return Block("tasks", grid, top, top + bool(joined), headers, under[bool(joined) :])


def role_stated(text: str) -> Header:
    """The header that the user's words stand for. They may give a unit, as in "time (min)"."""
    said = header_of(text)
    if role := role_named(text) or (said.role if said.exact and said.role in NAME_OF_ROLE else None):
        words = (
            text if role == "reading" and not role_named(text) else NAME_OF_ROLE[role]
        )  # it may be "running"
        return Header(words, role, True, said.unit if said.exact else None, said.clock)
    raise refusal(f"A column cannot be {quoted(text)}.", f"Choose from {listed(ROLES, 'or', len(ROLES))}.")


def names_times(columns: Mapping[str, str] | None) -> list[str]:
    """The names of those that are said to hold the tasks' times."""
    return [name for name, text in (columns or {}).items() if role_stated(text).role in TIME_ROLES]


def with_stated_roles(table: Block, options: ReadingOptions) -> Block:
    """A column that was only guessed to have a stated role becomes a note. Raises InputError."""
    stated: dict[int, Header] = {}
    for name, text in (options.columns or {}).items():
        said = replace(role_stated(text), stated_as=name)
        column = named_column(table, name, f'role "{said.text}"')
        if stated.setdefault(column, said).role != said.role:
            message = f"Column {table.label(column)} is given as both {stated[column].text} and {said.text}."
            raise refusal(message, "Keep one of the two.", table.header_place(column))
    if not stated:
        return table
    _refuse_roles_given_twice(table, stated, options)
    displaced = {rival for said in stated.values() for rival in _rivals(str(said.role))}
    headers = {c: replace(h, role="note") if h.role in displaced else h for c, h in table.headers.items()}
    has_steps = any(said.role in (*FACTOR_ROLES, *PART_ROLES, "reading") for said in stated.values())
    headers |= {
        column: _as_stated(table.headers[column], said, has_steps=has_steps)
        for column, said in stated.items()
    }
    return replace(table, headers=headers)


def _rivals(role: str) -> Sequence[str]:
    if role in ("time", "standard_time"):
        return _TIME_SOURCES
    if role in LINK_ROLES:
        return LINK_ROLES
    return () if role in FOR_SEVERAL_COLUMNS else (role,)


def _as_stated(own: Header, said: Header, *, has_steps: bool) -> Header:
    """The user's own header still gives the unit, and the kind of time unless they have stated its steps."""
    typed = header_of(own.shown)
    if said.role == "time" and typed.role in _TIME_SOURCES and typed.role != "reading" and not has_steps:
        said = replace(said, text=NAME_OF_ROLE[typed.role], role=typed.role, is_added=True)
    has_unit = said.role in (*TIME_ROLES, *PART_ROLES, *SPREAD_ROLES) or said.role == typed.role
    unit, clock = (
        (typed.unit, typed.clock) if has_unit and not (said.unit or said.clock) else (said.unit, said.clock)
    )
    text = said.text + " %" * ("%" in own.shown and said.role in FACTOR_ROLES)
    return replace(
        said,
        text=text,
        unit=unit,
        clock=clock,
        typed=own.shown,
        is_added=said.is_added or said.role == "time",
    )


def _refuse_roles_given_twice(table: Block, stated: Mapping[int, Header], options: ReadingOptions) -> None:
    older = {"id": options.id_column, "time": options.time_column, "predecessors": options.predecessor_column}
    for role in dict.fromkeys(str(said.role) for said in stated.values()):
        columns = {column for column, said in stated.items() if said.role == role}
        named = {named_column(table, name, role)} if (name := older.get(role)) else set()
        if named - columns or (len(columns) > 1 and role not in FOR_SEVERAL_COLUMNS):
            labels = listed(map(table.label, sorted(columns | named)))
            message = f"The columns {labels} are each given as {NAME_OF_ROLE[role]}, and only one can be."
            raise refusal(message, "Keep one, and make the other a Note.", table.header_place(max(columns)))


def warn_of_a_lost_first_task(table: Block, notes: Notes) -> None:
    if table.whole_sheet and (
        numbered := [c for c in table.stated(*WHOLE_TIMES) if is_amount(table.headers[c].shown)]
    ):
        notes.warn(
            "The first row of the range holds a number over the times, but it was read as the header.",
            "If it is a task, let the range begin with a row of headers above it.",
            table.header_place(numbered[0]),
        )
