"""Looks for task tables: as lists of tasks first, and in the other shapes where that gives nothing sure."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from alb_xl.model.columns import headers_named
from alb_xl.model.problems import InputError
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, TIME_ROLES, WHOLE_TIMES, Header, header_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import number_like, text_of
from alb_xl.reading.cells.time_study_headers import PART_ROLES
from alb_xl.reading.cells.vocabulary import mentions, same_words, unit_of
from alb_xl.reading.find.guessing import Guess, guess, loose_table
from alb_xl.reading.find.header_rows import find_blocks
from alb_xl.reading.find.models import heads_model, model_names
from alb_xl.reading.find.own_sheet import FIXED_HEADERS, template_table
from alb_xl.reading.find.readings import with_numbered_readings
from alb_xl.reading.find.shapes.cycles import with_cycles_down, with_readings_gathered
from alb_xl.reading.find.shapes.side_by_side import with_parts_joined
from alb_xl.reading.find.shapes.views import turned
from alb_xl.reading.find.shapes.yamazumi import as_yamazumi
from alb_xl.reading.find.stated import names_times, role_stated, whole_range
from alb_xl.reading.find.table import Block, named_column
from alb_xl.reading.grid import Grid

_SAMPLE = 200
_FEWEST_SURE = 4
_PLACE_OF_H = 8
_MOST_TURNED_ROWS = 500


class Search:
    def __init__(self, options: ReadingOptions, has_study_sheet: bool) -> None:
        self._options, self._has_study_sheet = options, has_study_sheet
        self._models: Sequence[str] = ()
        self._stated = {name: role_stated(text) for name, text in (options.columns or {}).items()}
        self.time_names = names_times(options.columns) + [str(options.time_column)] * (
            options.time_column is not None
        )

    def blocks(self, grids: Sequence[Grid]) -> list[Block]:
        """The tables whose headers we know."""
        own = [template_table(grid, self._named) if self._has_study_sheet else None for grid in grids]
        each = (
            [table] if table else find_blocks(grid, self._named)
            for grid, table in zip(grids, own, strict=True)
        )
        return [block for found in each for block in found]

    def with_models(self, grids: Sequence[Grid]) -> list[Block]:
        """The same, but a table of models makes more headers known as times."""
        found = self.blocks(grids)
        tables = [block for block in found if block.kind == "models"]
        self._models = model_names(tables)
        if not self._models:
            return found
        return tables + [block for block in self.blocks(grids) if not any(map(block.lies_in, tables))]

    def task_tables(self, found: list[Block], searched: list[Grid], *, joins_parts: bool) -> list[Block]:
        tables = [block for block in found if block.kind == "tasks" and block.grid in searched]
        if not any(map(_is_sure, tables)):
            tables = self._in_other_shapes(tables, searched)
        if self.time_names:
            tables = (
                [table for table in tables if self.has_stated_columns(table)]
                or self._with_named_times(searched)
                or tables
            )
        elif not tables:
            loose = [with_numbered_readings(table) or table for table in self.loose_tables(searched)]
            tables = [table for table in loose if table.columns(*TIME_ROLES) and _is_timed(table)]
        elif not any(
            heads_model(h.text, m) for t in tables for h in t.headers.values() for m in self._models
        ):
            tables = [as_yamazumi(table) or with_readings_gathered(table) or table for table in tables]
        return with_parts_joined(tables) if joins_parts else tables

    def likely_reading(self, grids: Sequence[Grid]) -> Guess | None:
        guesses = (guess(table) for table in self.loose_tables(grids))
        return max(filter(None, guesses), key=lambda each: each.weight, default=None)

    def has_stated_columns(self, table: Block) -> bool:
        try:
            for name in self._stated:
                named_column(table, name, "")
        except InputError:
            return False
        return True

    def whole_range(self, grid: Grid) -> Block:
        return whole_range(grid, self._named)

    def loose_tables(self, grids: Sequence[Grid]) -> list[Block]:
        return [table for grid in grids if (table := loose_table(grid, self._named))]

    def _in_other_shapes(self, tables: list[Block], grids: list[Grid]) -> list[Block]:
        """A table of another shape takes the place of those on its sheet that have fewer tasks."""
        across = [turned(grid) for grid in grids if self._has_row_of_times(grid)]
        others = [table for table in self.blocks(across) if table.kind == "tasks" and _names_tasks(table)]
        if others and (down := self.likely_reading(grids)):  # a description may look like a header of times
            others = [
                table for table in others if _opens_its_sheet(table) or 2 * timed_rows(table) > down.weight[1]
            ]
        if not self.time_names:
            others += filter(None, (with_cycles_down(t) or as_yamazumi(t) for t in self.loose_tables(grids)))
        most = {
            grid: max((timed_rows(t) for t in tables if t.grid is grid and _has_labels(t)), default=1)
            for grid in grids
        }
        others = [
            table for table in others if table.grid.source and timed_rows(table) > most[table.grid.source]
        ]
        return others + [table for table in tables if all(o.grid.source is not table.grid for o in others)]

    def _has_row_of_times(self, grid: Grid) -> bool:
        for cells in grid.rows.values() if len(grid.rows) <= _MOST_TURNED_ROWS else ():
            values = list(islice(cells.values(), _SAMPLE))
            for at, cell in enumerate(values[:-2]):
                if not number_like(cell) and sum(map(is_amount, values[at + 1 : at + 5])) > 1:
                    if self._named(header_of(text_of(cell))).role in TIME_ROLES:
                        return True
        return False

    def _with_named_times(self, grids: list[Grid]) -> list[Block]:
        """The tables in which the chosen column, such as C, holds numbers."""
        tables = []
        for table in self.loose_tables(grids):
            try:
                column = named_column(table, self.time_names[0], "time")
            except InputError:
                if len(grids) == 1:
                    raise
                continue
            if any(map(is_amount, table.cells(column))):
                headers = table.headers | {column: replace(table.headers[column], role="time")}
                tables.append(replace(table, headers=headers))
        return tables

    def _named(self, header: Header) -> Header:
        """A header that the vocabulary knows whole keeps its role, unless it is a model's very name."""
        options = self._options
        if header.text in self._models and header.text not in FIXED_HEADERS:
            return Header(header.text, "time", unit=None if unit_of(header.text) else header.unit)
        if (said := self._stated.get(header.text)) and not _is_letter(header.text):
            return replace(header, role=said.role, exact=True)
        if not header.text or (header.exact and header.role not in PART_ROLES):
            return header
        named = {
            "id": options.id_column,
            "predecessors": options.predecessor_column,
            "time": options.time_column,
        }
        for role, name in named.items():
            # One letter more likely names a column by its place, and a task may have it as its ID.
            if (
                name is not None
                and same_words(header.text, str(name))
                and not (header.exact or _is_letter(str(name)))
            ):
                keeps_role = role == "predecessors" and header.role in LINK_ROLES
                return replace(header, role=header.role if keeps_role else role, exact=True)
        if header.role is None and any(
            headers_named(name, [header.text]) for name in options.change_times or ()
        ):
            return replace(header, role="note")  # or its words might be taken for the descriptions
        for name in self._models:
            if heads_model(header.text, name):
                is_size = unit_of(name) and header.text.endswith(name)  # "Time M" is not in minutes
                return replace(header, role="time", unit=None if is_size else header.unit)
        return header


def _is_letter(name: str) -> bool:
    return len(name) == 1 and name.isascii() and name.isalpha()


def timed_rows(table: Block) -> int:
    return max(
        (sum(map(number_like, table.cells(column))) for column in table.columns(*TIME_ROLES)), default=0
    )


def _is_timed(table: Block) -> bool:
    """As a lone column of times is, or one of numbered readings."""
    times = table.columns(*TIME_ROLES)
    return (len(table.headers) == 1 or len(times) > 2) and timed_rows(table) > 0


def _opens_its_sheet(table: Block) -> bool:
    first, is_worded = table.headers[min(table.headed)], table.headers[table.columns(*TIME_ROLES)[0]].exact
    return (
        is_worded
        and table.top == min(table.grid.rows)
        and (first.exact and first.role in ("id", "task") or not _has_labels(table))
    )


def _has_labels(table: Block) -> bool:
    return any(table.headers[column].exact for column in table.columns(*LABEL_ROLES, *LINK_ROLES))


def _names_tasks(table: Block) -> bool:
    """Of a table that runs across. Without labels, it needs an empty corner or a row of means."""
    corner = table.headers[first := min(table.headers)]
    names = {cell for cell in table.cells(first) if not number_like(cell)}
    times = [header for column in table.columns(*WHOLE_TIMES) if (header := table.headers[column]).exact]
    is_plain = any(not corner.text or (not corner.role and mentions(each.text, "mean")) for each in times)
    return _has_labels(table) or (is_plain and len(names) == len(table.rows))


def _is_sure(table: Block) -> bool:
    """In a row of lettered tasks, H, M, S and T look like headers of times."""
    times = [table.headers[column].text for column in table.columns(*TIME_ROLES)]
    is_worded = any(len(text) > 1 for text in times) or len(table.headers) <= _PLACE_OF_H
    is_labelled = bool(table.columns(*LABEL_ROLES, *LINK_ROLES))
    has_links = any(table.headers[column].exact for column in table.columns(*LINK_ROLES))
    fewest = 2 if has_links and table.columns(*LABEL_ROLES) else _FEWEST_SURE
    return table.is_own or (is_labelled and is_worded and timed_rows(table) >= fewest)
