"""Which columns give the rules of model/columns.py, by their headers and by what they hold."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from alb_xl.model.columns import COLUMN_OF, RULE_COLUMNS
from alb_xl.reading.cells.headers import PINS, RULE_ROLES, TODAY, Header
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions, resembles, without
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.notes import Notes, listed

_STATIONS = re.compile(r"(?:(\D{0,12}?)[1-9]\d?|(\D{1,12}?)0\d)(?: ?[-–,;/] ?\D{0,12}?\d{1,2})*")
_OTHER_SUBJECTS = ("count", "demand", "frequency", "time", "level", "worker", "id", "footer")
_SAY_WHICH = (
    f"Head it {COLUMN_OF[TODAY].header} for today's line, or {COLUMN_OF[PINS].header} to pin tasks "
    "to stations."
)


@dataclass
class RuleColumns:
    of_field: dict[str, int] = field(default_factory=dict)
    carried_down: int | None = None  # a column that names each station only in its first row


def rule_columns(table: Block, taken: set[int], ids: Mapping[int, str], notes: Notes) -> RuleColumns:
    """A bare Station column counts as today's line if it places every task, which binds nothing."""
    found = RuleColumns()
    columns, others = found.of_field, []
    for column, header in table.headers.items():
        if column in taken or header.role == "note":
            continue
        if header.role in RULE_ROLES and header.role not in columns:
            columns[header.role] = column
        elif all(map(says_none, table.cells(column))):
            continue
        elif header.role in RULE_ROLES and all(map(says_none, table.cells(columns[header.role]))):
            columns[header.role] = column
        elif header.role in RULE_ROLES:
            message = (
                f"Both {table.label(columns[header.role])} and {table.label(column)} give the same rule."
            )
            notes.refuse(
                message, "Join them, or rename the one that you do not mean.", table.header_place(column)
            )
        elif mentions(header.text, "rule_like") or (not header.role and resembles(header.text, RULE_ROLES)):
            message = f"Column {table.label(column)} may be meant as a rule, but was not read."
            headers = listed((each.header for each in RULE_COLUMNS), "or", 20)
            notes.warn(message, f"To apply it, head it {headers}.", table.header_place(column))
        elif header.text and header.role in ("station", None):
            others.append(column)
    for column in sorted(others, key=lambda column: table.headers[column].role is None):
        _judge_stations(table, column, list(merged_cells(table, column, ids).values()), found, notes)
    return found


def _judge_stations(table: Block, column: int, cells: list[Cell], found: RuleColumns, notes: Notes) -> None:
    header, place, columns = table.headers[column], table.header_place(column), found.of_field
    is_unreadable = any(isinstance(cell, Unreadable | datetime | timedelta) for cell in cells)
    texts = [text_of(cell) for cell in cells if cell is not None and not says_none(cell) and cell != 0]
    is_headed, label = header.role == "station", f"Column {table.label(column)}"
    if len(texts) == len(cells) or not texts:
        if is_headed and texts and not is_unreadable:
            columns.setdefault(TODAY, column)
        return
    parts = [_STATIONS.fullmatch(text) for text in texts]
    are_few = 2 * len(texts) <= len(cells) and all(parts) and not is_unreadable
    are_named = all(part and mentions(part[1] or part[2] or "", "station") for part in parts)
    is_about_others = _is_about_others(header)
    says_station = (
        is_headed or are_named or (loosely_mentions(header.text, "station") and not is_about_others)
    )
    if is_headed and TODAY not in columns and _opens_groups(cells, texts) and not is_unreadable:
        columns[TODAY] = found.carried_down = column
        message = f"{label} was read as today's stations, each of which holds down to the next."
        notes.warn(message, _SAY_WHICH, place)
    elif are_few and says_station and PINS not in columns:
        columns[PINS] = column
        notes.warn(
            f"{label} names stations for a few tasks, so those were pinned to them.", _SAY_WHICH, place
        )
    elif is_headed and TODAY not in columns:
        notes.warn(f"{label} was not read, as it does not place every task.", _SAY_WHICH, place)
    elif are_few and (says_station or not is_about_others) and _could_be_stations(texts, len(cells)):
        notes.warn(
            f"{label} may name stations for a few tasks, but was not read as a rule.", _SAY_WHICH, place
        )


def _is_about_others(header: Header) -> bool:
    """Under "Station 2", "Station (s)" and "Station cost" stand figures of a station, and not its name."""
    if header.unit or re.search(r"\d", header.text) or mentions(without(header.text, "station"), "not_time"):
        return True
    return any(loosely_mentions(header.text, kind) for kind in _OTHER_SUBJECTS)


def _opens_groups(cells: list[Cell], texts: list[str]) -> bool:
    """The first task has a station, and each later one is named once, without a gap in the numbering."""
    numbers = [int(found[0]) for text in texts if (found := re.search(r"\d{1,6}", text))]
    steps = [numbers[0] * count for count in range(1, len(numbers) + 1)] if numbers else []
    return not says_none(cells[0]) and len(set(texts)) == len(texts) > 1 and numbers == steps


def _could_be_stations(texts: list[str], task_count: int) -> bool:
    """A line has no more stations than tasks, and an M6 is a screw."""
    are_plain = all(re.fullmatch(r"((s|st|w|p)\W?)?\d[\d ,;/–-]*", text, re.IGNORECASE) for text in texts)
    return are_plain and all(int(n) <= task_count for text in texts for n in re.findall(r"\d+", text))
