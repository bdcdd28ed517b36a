"""The tasks that one link cell names, and what stays in doubt until the whole column is seen."""

import re
from dataclasses import dataclass, field
from datetime import datetime

from alb_xl.model.problems import Place
from alb_xl.reading.cells.mangled_lists import date_in_text, lists_behind_date, lists_behind_number
from alb_xl.reading.cells.planner_links import planner_links
from alb_xl.reading.cells.task_names import Mention, Names
from alb_xl.reading.cells.text import QUESTION_MARKS, lines_of, says_none, says_not_known, shown, text_of
from alb_xl.reading.cells.vocabulary import means, unspaced
from alb_xl.reading.grid import Cell, Unreadable

_QUESTION_APART = re.compile(rf"[,; ]+{QUESTION_MARKS.pattern}$|^{QUESTION_MARKS.pattern}[,; ]+")
_RANGE_JOINT = re.compile(r" ?(~|\.{2,}) ?")


@dataclass(frozen=True)
class Doubt:
    """Text that is not an ID as it stands, with the lists of tasks that it may mean."""

    what: str
    choices: list[list[str]]


@dataclass
class LinkCell:
    cell: Cell
    place: Place
    owner: str | None  # the task of its row; None in a table of pairs
    number_format: str = "General"
    tasks: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    dashed: list[list[str]] = field(default_factory=list)  # as in 4-7 and 44-49-50
    ranges: list[list[str]] = field(default_factory=list)  # as in "4 to 7"
    date: tuple[datetime, str] | None = None
    doubts: list[Doubt] = field(default_factory=list)
    has_separator: bool = False  # other than a dash
    left_out: list[str] = field(default_factory=list)  # a planner's lags, and link types that overlap
    is_not_known: bool = False  # it holds a ?, perhaps beside the tasks that are known

    @property
    def names_tasks(self) -> bool:
        return bool(self.tasks or self.dashed or self.ranges or self.doubts)

    def read(self, names: Names) -> "LinkCell":
        cell, text = self.cell, shown(self.cell, self.number_format)
        if cell is None or isinstance(cell, Unreadable):
            return self
        if isinstance(cell, float):
            self._read_decimal(cell, text, names)
        elif isinstance(cell, datetime):
            self.date = cell, self.number_format
        elif text in names:
            self.tasks.append(text)
        elif names.lists_plainly(text):  # the usual case, quickly
            self.tasks, self.has_separator = text.split(", "), True
        elif says_not_known(cell):
            self.is_not_known = True
        elif known := _beside_a_question_mark(text):
            self.cell, self.is_not_known = known, True
            return self.read(names)
        elif not _is_none(cell, names):
            self.date = None if names.matching(text) else date_in_text(text)
            if self.date is None:
                self._read_mentions(self._mentions(lines_of(cell), names), names)
        return self

    def _mentions(self, lines: list[str], names: Names) -> list[Mention]:
        found = names.mentions(lines)
        if not all(mention.names for mention in found) and (apart := _and_as_commas(lines)) != lines:
            found = names.mentions(apart)
        if not all(mention.names for mention in found) and (planned := planner_links(lines, names)):
            tasks, self.left_out = planned
            return [Mention(task, (task,), ", ") for task in tasks]
        return found

    def read_date(self, names: Names, *, dash_is_range: bool) -> None:
        if self.date:
            choices = lists_behind_date(*self.date, names, dash_is_range=dash_is_range)
            self._doubt(f"the date {text_of(self.cell)}", text_of(self.cell), choices)

    def _doubt(self, what: str, text: str, choices: list[list[str]]) -> None:
        if choices:
            self.doubts.append(Doubt(what, choices))
        else:
            self.unknown.append(text)

    def _read_decimal(self, number: float, text: str, names: Names) -> None:
        alike = names.with_value(number)
        if text in names and (len(alike) < 2 or self.number_format.startswith("0.0")):
            self.tasks.append(text)
        else:
            choices = [[name] for name in alike] or lists_behind_number(text_of(number), names)
            self._doubt(f"the number {text}", text, choices)

    def _read_mentions(self, mentions: list[Mention], names: Names) -> None:
        groups: list[tuple[list[str], str]] = []
        previous: list[str] | None = None
        for mention in _without_joining_words(mentions):
            joint = mention.joint
            is_negative = joint.endswith("-") and joint != "-" and mention.text.isdigit()
            if len(mention.names) != 1 or is_negative:
                previous = None
                self._read_stranger(mention, names)
            elif previous is not None and (joint == "-" or _RANGE_JOINT.fullmatch(joint)):
                previous.append(mention.names[0])
                groups[-1] = previous, "-" if joint == "-" else "~"
            else:
                previous = [mention.names[0]]
                groups.append((previous, ""))
        self.has_separator = len(groups) > 1
        for group, joint in groups:
            if joint == "-":
                self.dashed.append(group)
            elif joint and len(group) == 2:
                self.ranges.append(group)
            else:
                self.tasks += group

    def _read_stranger(self, mention: Mention, names: Names) -> None:
        text = mention.text
        if len(mention.names) > 1:
            self.doubts.append(Doubt(text, [[name] for name in mention.names]))
        elif mention.names:
            self.unknown.append(f"-{text}")
        else:
            self._doubt(text, text, lists_behind_number(text, names))


def _and_as_commas(lines: list[str]) -> list[str]:
    """East Asian words for "and" have no spaces around them."""
    return [line if line.isascii() else unspaced("and").sub(", ", line) for line in lines]


def _beside_a_question_mark(text: str) -> str:
    """The "2, 3" of "2, 3, ?"."""
    parts = _QUESTION_APART.split(text)
    return parts[0] or parts[1] if len(parts) == 2 else ""


def _is_none(cell: Cell, names: Names) -> bool:
    """Unless there are tasks by these names."""
    text = text_of(cell)
    if not (says_none(cell) or re.fullmatch(r"0+([.,]0+)?", text)) or names.matching(text):
        return False
    listed = re.split(r"[,;|]? ", text)
    return not all(name in names for name in listed)


def _without_joining_words(mentions: list[Mention]) -> list[Mention]:
    """Drops the "and" of "2 and 3", and turns the "to" of "2 to 5" into a range's joint."""
    kept: list[Mention] = []
    joint = None
    for at, mention in enumerate(mentions):
        between = 0 < at < len(mentions) - 1 and mentions[at - 1].names and mentions[at + 1].names
        if between and not mention.names and mention.joint.endswith(" ") and mentions[at + 1].joint == " ":
            # Among tasks A to D, the e of "a e c" is a mistake, but that of "A e C" is Portuguese.
            before = mentions[at - 1].text
            is_word = len(mention.text) > 1 or not mention.text.isascii() or len(before) > 1
            if is_word or before.isdigit() or (before.isupper() and mention.text.islower()):
                joint = "," if means(mention.text, "and") else "~" if means(mention.text, "through") else None
                if joint:
                    continue
        kept.append(Mention(mention.text, mention.names, joint or mention.joint))
        joint = None
    return kept
