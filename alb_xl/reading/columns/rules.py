"""Which columns give the rules of model/columns.py, by their headers and by what they hold."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal

from alb_xl.model.columns import COLUMN_OF, RULE_COLUMNS
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import PINS, RULE_ROLES, TODAY, Header
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions, resembles, without
from alb_xl.reading.clues import Clue, Clues
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.notes import Notes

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
        if column in taken or header.role == "note" or _only_counts(table, column):
            continue
        if header.role in RULE_ROLES and header.role not in columns:
            columns[header.role] = column
        elif all(map(says_none, table.cells(column))):
            continue
        elif header.role in RULE_ROLES and _gives_way(table, columns[header.role], column):
            columns[header.role] = column
        elif header.role in RULE_ROLES and not header.exact:
            continue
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


def _only_counts(table: Block, column: int) -> bool:
    """Under "Machines required" may stand their number, and not their type."""
    header = table.headers[column]
    cells = (cell for cell in table.cells(column) if not says_none(cell))
    return header.role in RULE_ROLES and not header.exact and all(map(is_amount, cells))


def _gives_way(table: Block, first: int, later: int) -> bool:
    is_vaguer = table.headers[later].exact and not table.headers[first].exact
    return is_vaguer or all(map(says_none, table.cells(first)))


class _Stations:
    """A column that may name stations, though its header is that of no rule."""

    def __init__(self, header: Header, cells: list[Cell], taken: Collection[str]) -> None:
        self.cells, self.is_headed = cells, header.role == "station"
        self.texts = [text_of(cell) for cell in cells if not says_none(cell) and cell != 0]
        self.is_readable = not any(isinstance(cell, Unreadable | datetime | timedelta) for cell in cells)
        self.is_full, self.may_be_today = len(self.texts) == len(cells), self.is_headed and TODAY not in taken
        self.may_pin, self._header = PINS not in taken, header

    @cached_property
    def are_few(self) -> bool:
        return (
            2 * len(self.texts) <= len(self.cells)
            and self.is_readable
            and all(map(_STATIONS.fullmatch, self.texts))
        )

    @cached_property
    def says_station(self) -> bool:
        parts = map(_STATIONS.fullmatch, self.texts)
        are_named = all(part and mentions(part[1] or part[2] or "", "station") for part in parts)
        is_mentioned = loosely_mentions(self._header.text, "station") and not _is_about_others(self._header)
        return self.is_headed or are_named or bool(is_mentioned)

    @property
    def could_be_pins(self) -> bool:
        is_open = self.says_station or not _is_about_others(self._header)
        return self.are_few and is_open and _could_be_stations(self.texts, len(self.cells))


_Meaning = Literal[
    "today's stations", "stations that hold down", "pins", "unplaced", "perhaps pins", "no stations"
]
_CLUES = Clues[_Stations, _Meaning](
    Clue(
        "places every task",
        70,
        "today's stations",
        "It is headed like stations, and is filled for every task.",
        lambda s: s.is_full and s.may_be_today and s.is_readable,
    ),
    Clue("full or empty", 60, "no stations", "It singles out no task.", lambda s: s.is_full or not s.texts),
    Clue(
        "opens groups",
        50,
        "stations that hold down",
        "It names each station once, in its first row.",
        lambda s: s.may_be_today and s.is_readable and _opens_groups(s.cells, s.texts),
    ),
    Clue(
        "a few stations",
        40,
        "pins",
        "It names stations for a few tasks.",
        lambda s: s.are_few and s.says_station and s.may_pin,
    ),
    Clue(
        "places most tasks",
        30,
        "unplaced",
        "It is headed like stations, but misses some tasks.",
        lambda s: s.may_be_today,
    ),
    Clue(
        "a few small numbers",
        20,
        "perhaps pins",
        "A few cells hold numbers that stations could have.",
        lambda s: s.could_be_pins,
    ),
    Clue("nothing of stations", 0, "no stations", "Nothing in it speaks of stations."),
)
_WARNINGS = {
    "stations that hold down": "was read as today's stations, each of which holds down to the next.",
    "pins": "names stations for a few tasks, so those were pinned to them.",
    "unplaced": "was not read, as it does not place every task.",
    "perhaps pins": "may name stations for a few tasks, but was not read as a rule.",
}


def _judge_stations(table: Block, column: int, cells: list[Cell], found: RuleColumns, notes: Notes) -> None:
    clue, label = (
        _CLUES.heaviest(_Stations(table.headers[column], cells, found.of_field)),
        f"Column {table.label(column)}",
    )
    if rule := {"today's stations": TODAY, "stations that hold down": TODAY, "pins": PINS}.get(clue.outcome):
        found.of_field[rule] = column
        notes.explain(label, COLUMN_OF[rule].header, clue)
    if clue.outcome == "stations that hold down":
        found.carried_down = column
    if clue.outcome in _WARNINGS:
        notes.warn(f"{label} {_WARNINGS[clue.outcome]}", _SAY_WHICH, table.header_place(column))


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
