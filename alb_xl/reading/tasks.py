"""A task table to tasks: its columns, then its rows, then their cells, and last the audit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from alb_xl.model.column_roles import PreviewColumn
from alb_xl.model.problems import Place, Problem, refusal
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.study import Table
from alb_xl.model.study_inputs import LinkHints
from alb_xl.model.task import Model, Task, note_cell
from alb_xl.reading import limits
from alb_xl.reading.audit import Reading, audit
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.columns.keys import Keys, choose_keys
from alb_xl.reading.columns.link_hints import partial_orders, with_hints_as_notes
from alb_xl.reading.columns.notes import OwnColumn, own_columns
from alb_xl.reading.columns.passed_over import warn_passed_over
from alb_xl.reading.columns.roles import explain_columns, time_roles
from alb_xl.reading.columns.rules import rule_columns
from alb_xl.reading.columns.times import TimeColumns, time_columns
from alb_xl.reading.fields.ids import task_ids
from alb_xl.reading.fields.layout_faults import check_parts, check_split_cells
from alb_xl.reading.fields.links.assumed import AssumedLinks
from alb_xl.reading.fields.links.network import Links
from alb_xl.reading.fields.links.sources import LinkLayout, LinkReader
from alb_xl.reading.fields.people.task_columns import people_columns
from alb_xl.reading.fields.rules import read_rules
from alb_xl.reading.fields.take_rates import TakeRates, read_take_rates
from alb_xl.reading.fields.times.task_times import time_fields
from alb_xl.reading.fields.times.units import GivenUnit
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.find.task_table import Tables
from alb_xl.reading.grid import Grid, Unreadable
from alb_xl.reading.notes import Notes
from alb_xl.reading.preview import preview_of
from alb_xl.reading.report import table_report
from alb_xl.reading.rows.facts import RowFacts, rows_of
from alb_xl.reading.rows.kinds import TaskRows, task_rows
from alb_xl.reading.rows.summaries import Summaries, summary_rows


@dataclass(frozen=True)
class TaskTable:
    tasks: tuple[Task, ...]
    time_unit: str | None
    models: tuple[Model, ...]
    table: Table
    dormant_problems: dict[str, list[Problem]]
    link_hints: LinkHints
    preview: tuple[PreviewColumn, ...]
    take_rates: TakeRates  # not yet applied, since a skills matrix is read against the full times
    has_standard_minutes: bool  # under the name of SAM or SMV


def read_tasks(tables: Tables, options: ReadingOptions, unit: GivenUnit, notes: Notes) -> TaskTable:
    """Raises InputError where a column is in doubt. Faults of single cells go to `notes`."""
    limits.check_rows(len(tables.tasks.rows), is_cut_short=tables.tasks.grid.is_cut_short)
    tables = replace(tables, tasks=with_hints_as_notes(tables.tasks, options))
    times = time_columns(tables.tasks, tables.models, options, notes)
    keys = choose_keys(tables, [*times.main, *times.added], times.spare, times.used, options, notes)
    table, at = keys.table, keys.columns
    rows, summaries = _rows(keys, notes)
    named = task_ids(table, at.id, sorted([*rows.rows, *summaries]), keys.link_cells, notes)
    ids = {row: named[row] for row in rows.rows}
    names = _names(table, at.name, ids)
    placed = {name: column for name, column in (("id", at.id), ("name", at.name)) if column is not None}
    used = {*times.used, *at.links, *placed.values(), *table.columns("ignored")}
    rules = rule_columns(table, used | partial_orders(table, ids, options), ids, notes)
    people = people_columns(table, used, ids)
    take_rates = read_take_rates(table, used, ids, notes)
    placed |= rules.of_field | people.of_field | take_rates.of_field
    used |= set(placed.values())
    check_split_cells(table, used, ids, notes)
    timed, time_unit = time_fields(table, times, ids, options, unit, notes)
    described = {names[row]: ids[row] for row in ids}
    layout = LinkLayout(keys.link_roles, {*used, *table.stated()}, described, rows.continued, summaries)
    links = LinkReader(replace(tables, tasks=table), named, options, notes).read(layout)
    check_parts(table, ids, links.before if at.id is not None else {}, notes)
    ruled = read_rules(table, rules, ids, notes)
    linking = {column for grid, _, column in links.cells_elsewhere if grid is table.grid}
    own = own_columns(table, used | linking, ids)

    def task(row: int) -> Task:
        fields = timed[row] | ruled[row] | _own_fields(own, row)
        fields |= {name: values[row] for name, values in people.values.items()}
        fields["cells"] |= _cells(table, row, placed, own, links)
        return Task(
            ids[row],
            predecessors=links.before[row],
            name=names[row],
            assumed_links=row in links.not_known,
            **fields,
        )

    said = len(notes.warnings)
    linked = AssumedLinks(table, rows, own, options, notes).added_to({row: task(row) for row in ids}, links)
    hints = replace(linked.hints, warnings=tuple(notes.warnings[said:]))
    other_cells = set(_other_cells(tables, keys, [*summaries, *rows.continued], links))
    label_at = placed.get("id", at.name)
    reading = Reading(table, linked.tasks, label_at, times.main, used | linking, other_cells, links.are_given)
    notes.warnings += audit(reading, notes.problems + notes.warnings)
    warn_passed_over(table, {*used, *linking, *times.needless}, ids, notes)
    roles = _roles(keys, times, placed, own, linking)
    explain_columns(table, roles, notes)
    report = table_report(table, _uses(times, placed, own, links), roles.keys(), rows)
    preview = preview_of(replace(table, rows=rows.rows), roles)
    models = tuple(times.models.values())
    is_sam = any(table.headers[column].implied_unit for column in times.main)
    return TaskTable(
        tuple(linked.tasks.values()),
        time_unit,
        models,
        report,
        people.faults,
        hints,
        preview,
        take_rates,
        is_sam,
    )


def _cells(
    table: Block, row: int, placed: Mapping[str, int], own: Sequence[OwnColumn], links: Links
) -> dict[str, Place]:
    columns = {**placed, **{note_cell(each.key): each.column for each in own if row in each.texts}}
    cells = {name: table.grid.place(row, column) for name, column in columns.items()}
    return cells | {"predecessors": links.places[row]} if row in links.places else cells


def _roles(
    keys: Keys, times: TimeColumns, placed: Mapping[str, int], own: Sequence[OwnColumn], linking: set[int]
) -> dict[int, str]:
    roles = {each.column: "note" for each in own} | dict.fromkeys(linking, "predecessors")
    roles |= {column: "predecessors" if role == "links" else role for column, role in keys.link_roles.items()}
    return roles | time_roles(keys.table, times) | {column: field for field, column in placed.items()}


def _uses(
    times: TimeColumns, placed: Mapping[str, int], own: Sequence[OwnColumn], links: Links
) -> dict[str, Sequence[int] | str]:
    """In the order in which the report lists them."""
    uses: dict[str, Sequence[int] | str] = {"id": "row numbers"}
    uses |= {name: [placed[name]] for name in ("id", "name") if name in placed}
    uses |= {**times.uses, **links.read_from}
    return (
        uses | {name: [column] for name, column in placed.items()} | {"notes": [each.column for each in own]}
    )


def _rows(keys: Keys, notes: Notes) -> tuple[TaskRows, Summaries]:
    """Also those summary rows that a link may name."""
    table, columns = keys.table, keys.columns
    rows = rows_of(table, columns)
    summaries = summary_rows(table, columns, rows, notes)
    facts = RowFacts(rows, columns, [cell for cell, _ in keys.link_cells])
    found = task_rows(table, facts, columns, summaries, notes)
    if not found.rows:
        raise refusal(
            "There are no tasks yet.", "List each task with its time under the headers.", table.corner
        )
    has_id = {row.number for row in rows if row.id or columns.id is None}
    return found, {row: under for row, under in summaries.items() if row in has_id and keys.link_cells}


def _names(table: Block, column: int | None, ids: dict[int, str]) -> dict[int, str]:
    if column is None:
        return dict.fromkeys(ids, "")
    cells = merged_cells(table, column, ids)
    return {row: "" if isinstance(c, Unreadable) and c.is_formula else text_of(c) for row, c in cells.items()}


def _own_fields(own: Sequence[OwnColumn], row: int) -> dict[str, Any]:
    return {
        "notes": {each.key: each.texts[row] for each in own if row in each.texts},
        "amounts": {each.key: each.amounts[row] for each in own if row in each.amounts},
        "plan_figures": [each.key for each in own if each.is_plan_figure],
    }


def _other_cells(
    tables: Tables, keys: Keys, rows: Sequence[int], links: Links
) -> Iterator[tuple[Grid, int, int]]:
    """Those that are accounted for without being a task's."""
    yield from links.cells_elsewhere
    table = keys.table
    yield from (
        (table.grid, row, column) for row in (*rows, *keys.other_products) for column in table.headers
    )
    for other in (*tables.models, *tables.changeovers, *tables.rivals):
        if other.grid.name == table.grid.name:
            sheet = other.grid.source or other.grid
            cells = ((row, column) for row in other.rows for column in other.headers)
            yield from ((sheet, *(other.grid.origin(*cell) if other.grid.origin else cell)) for cell in cells)
