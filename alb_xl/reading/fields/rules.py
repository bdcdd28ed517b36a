"""The cells of the rule columns. model/columns.py says what kind of cell each one holds."""

import re
from collections import Counter
from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from alb_xl.model.columns import RULE_COLUMNS, Column
from alb_xl.model.labels import same_label
from alb_xl.model.problems import Place
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.station_lists import listed_stations
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import items_of, says_none, text_of, unreadable_words
from alb_xl.reading.cells.vocabulary import abbreviates, means
from alb_xl.reading.columns.rules import RuleColumns
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.notes import Notes, quoted

_RETYPE = "Format the column as text and retype it."


def read_rules(
    table: Block, columns: RuleColumns, ids: Mapping[int, str], notes: Notes
) -> dict[int, dict[str, Any]]:
    """For each row, the fields of its Task."""
    fields: dict[int, dict[str, Any]] = {row: {} for row in ids}
    stations = Names(())
    for rule in RULE_COLUMNS:
        if (column := columns.of_field.get(rule.field)) is None:
            continue
        spellings: dict[str, str] = {}
        values: dict[int, str | list[str]] = {}
        for row, cell in _filled_cells(table, column, ids, rule, column == columns.carried_down).items():
            place, task = table.grid.place(row, column), ids[row]
            if isinstance(cell, Unreadable | datetime | timedelta):
                _refuse_mangled(cell, table.headers[column].text, place, task, notes)
            elif rule.kind == "stations":
                values[row] = listed_stations(cell, stations, place, task, notes)
            elif rule.kind == "labels":
                if isinstance(cell, float):
                    message = (
                        f"The number {text_of(cell)} was read as one {rule.header} label of task {task}."
                    )
                    notes.warn(message, f"If it was a list: {_RETYPE.lower()}", place, task)
                values[row] = [_spelled(label, spellings) for label in items_of(cell, "[,;|，；、]")]
            else:
                values[row] = _spelled(text_of(cell), spellings)
        for row, value in values.items():
            fields[row][rule.field] = value
        if rule.kind == "station":
            stations = Names(spellings.values())
        if rule.links_tasks:
            _warn_lone_labels(table, rule, column, values, ids, notes)
    return fields


def _filled_cells(
    table: Block, column: int, ids: Mapping[int, str], rule: Column, carries_down: bool
) -> dict[int, Cell]:
    filled: dict[int, Cell] = {}
    last: Cell = None
    for row, cell in merged_cells(table, column, ids).items():
        if not says_none(cell) and not _means_none(text_of(cell), f"no_{rule.field}"):
            filled[row] = last = cell
        elif carries_down:
            filled[row] = last
    return filled


@lru_cache(maxsize=10_000)
def _means_none(text: str, kind: str) -> bool:
    """Such as Manual or MNL for no machine. Two letters may as well be a machine's code."""
    return means(text, kind) or (" " not in text and abbreviates(text, kind))


def _spelled(label: str, spellings: dict[str, str]) -> str:
    """A label is spelled as it was at first."""
    label = re.sub(r"^(\d+)\.0$", r"\1", label)
    return spellings.setdefault(same_label(label), label)


def _refuse_mangled(cell: Cell, header: str, place: Place, task: str, notes: Notes) -> None:
    holds, remedy = f"the date or time {text_of(cell)}, which Excel may have made of 2-4 or 2/4", _RETYPE
    if isinstance(cell, Unreadable):
        holds, remedy = unreadable_words(cell)
    notes.refuse(f"{quoted(header)} of task {task} holds {holds}.", remedy, place, task)


def _warn_lone_labels(
    table: Block,
    rule: Column,
    column: int,
    values: Mapping[int, str | list[str]],
    ids: Mapping[int, str],
    notes: Notes,
) -> None:
    """A slip in typing leaves the rule without effect, and so does naming the other task."""
    labels = {row: [value] if isinstance(value, str) else value for row, value in values.items()}
    counts = Counter(label for each in labels.values() for label in set(each))
    tasks = Names(ids.values() if 1 in counts.values() else ())
    for row, each in labels.items():
        if not (lone := [label for label in each if counts[label] == 1]):
            continue
        named = [task for label in lone for found in tasks.mentions([label]) for task in found.names]
        remedy = "Give the same label to the other tasks that it concerns, or delete it."
        if others := [task for task in named if task != ids[row]]:
            remedy = f"The column takes labels, not IDs: give task {listed(others)} the same label."
        label = f"the {rule.header} label {listed(map(quoted, lone))}"
        message = f"Only task {ids[row]} has {label}, so it has no effect."
        notes.warn(message, remedy, table.grid.place(row, column), ids[row])
