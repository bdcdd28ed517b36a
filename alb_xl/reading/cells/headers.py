"""What a column's header says about it."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from alb_xl.model.columns import COLUMNS, NOTE_PREFIX, RULE_COLUMNS
from alb_xl.model.task import CATEGORIES
from alb_xl.reading.cells.time_study_headers import study_role
from alb_xl.reading.cells.vocabulary import (
    loosely_means,
    loosely_mentions,
    means,
    mentions,
    resembles,
    same_words,
    unit_of,
    without,
    words,
)

RULE_ROLES = tuple(column.field for column in RULE_COLUMNS)
TODAY, PINS = (next(c.field for c in RULE_COLUMNS if c.kind == kind) for kind in ("station", "stations"))
PEOPLE_COLUMNS = tuple(column for column in COLUMNS if column.group == "people")
PEOPLE_ROLES = tuple(column.field for column in PEOPLE_COLUMNS)
LINK_ROLES = ("predecessors", "successors", "links")
LABEL_ROLES = ("id", "task", "name")
WHOLE_TIMES = ("standard_time", "normal_time", "raw_time", "time")
TIME_ROLES = (*WHOLE_TIMES, "reading", "manual_time", *CATEGORIES)  # any of these makes a table one of tasks
_WHOLE_ROLES = (*RULE_ROLES, "station", "unit", *LINK_ROLES, *WHOLE_TIMES, *LABEL_ROLES)
_BRACKETS = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_LONGEST_HEADER = 80


@dataclass(frozen=True)
class Header:
    text: str
    role: str | None = None
    exact: bool = False  # the whole header is a known phrase, not only a part of it
    unit: str | None = None
    clock: str | None = None  # "m:ss" or "h:mm"
    # Where the user has stated the role, `text` is our header for it, so that no guess reads their words.
    typed: str | None = None
    stated_as: str | None = None  # the header or the letter by which they named the column
    is_added: bool = False  # to any other column that is stated to be the time

    @property
    def is_stated(self) -> bool:
        return self.typed is not None

    @property
    def shown(self) -> str:
        """As it stands on the sheet."""
        return self.text if self.typed is None else self.typed

    @property
    def implied_unit(self) -> str | None:
        """SAM and SMV are minutes by their names, though some plants keep seconds under them."""
        return "min" if {"sam", "smv"} & set(words(self.shown)) else None

    @property
    def names_time(self) -> bool:
        """By a word for time, and not only by a unit as "Setup (s)" and "Length (m)" do."""
        return self.exact or any(loosely_mentions(self.text, role) for role in WHOLE_TIMES)


@lru_cache(maxsize=20_000)
def header_of(text: str) -> Header:
    if text.startswith(NOTE_PREFIX):
        return Header(text, "note")
    if len(text) > _LONGEST_HEADER or all(word.isdigit() for word in words(text)):
        return Header(text)
    clock = _clock(text)
    unit = None if clock else stated_unit(text)
    bare = _BRACKETS.sub(" ", text)
    whole = _whole_role(text)
    if whole is None and (role := study_role(text, bare, has_unit=bool(unit or clock))):
        return Header(text, role, True, unit, clock)
    whole = whole or _whole_role(bare)
    if whole in WHOLE_TIMES and (mentions(text, "not_time") or "%" in text):
        return Header(text, unit=unit, clock=clock)
    return Header(text, whole or _mentioned_role(text, unit or clock), whole is not None, unit, clock)


def _whole_role(text: str) -> str | None:
    if role := next((role for role in _WHOLE_ROLES if means(text, role)), None):
        return role
    if role := next((column.field for column in RULE_COLUMNS if same_words(text, column.header)), None):
        return role
    if role := next((role for role in PEOPLE_ROLES if means(text, role)), None):
        return role
    if loosely_means(text, "mostly_predecessors"):
        return "predecessors"
    # The order of the words matters in "Unit time" and "Number of tasks".
    loose = (role for role in _WHOLE_ROLES if role not in ("unit", "id") and loosely_means(text, role))
    return next(loose, None) or _station_role(text) or _level_role(text)


def _station_role(text: str) -> str | None:
    """A word for station, alone or with one that says which station is meant."""
    if not loosely_mentions(text, "station") or mentions(text, "count"):
        return None
    rest = without(text, "station", "filler", "id", "name")
    roles = {"fixed": PINS, "present": TODAY}
    return (
        next((role for kind, role in roles.items() if not without(rest, kind)), None) if rest else "station"
    )


def _level_role(text: str) -> str | None:
    """As in "Min grade" and "Skill level needed"."""
    is_least = mentions(text, "level") and (mentions(text, "least") or mentions(text, "needed"))
    return (
        "least_level"
        if is_least and not without(text, "level", "least", "needed", "skills", "filler")
        else None
    )


def _heads_machines(text: str) -> bool:
    """A word for machine, with others that only say that it is needed, or that its kind is meant."""
    rest = without(text, "machine", "needed", "kind", "name", "filler")
    return bool(loosely_mentions(text, "machine")) and not rest


def stated_unit(text: str) -> str | None:
    """The unit in "Time (s)", "Zeit in Sek.", "time_min" or "工时/秒", but not in "Min time"."""
    if re.search(r"1/100|100ths?|0[.,]01", text) or mentions(text, "hundredths"):
        return "cmin" if mentions(text, "min") else "other_unit"
    for inside in _BRACKETS.findall(text):
        if inside.strip() in ("시간", "时", "Std", "Std."):  # hours in brackets; "time" or "standard" outside
            return "h"
        if unit := next(filter(None, map(unit_of, words(inside))), None):
            return unit
    parts = words(_BRACKETS.sub(" ", text))
    for at, word in reversed(list(enumerate(parts))):
        if len(word) == 1 and word < "\u3040" and (at == 0 or at < len(parts) - 1 or "model" in parts):
            continue
        if (unit := unit_of(word)) and not (word == "min" and at == 0 and len(parts) > 1):
            return unit
    ending = re.search("(毫秒|秒|分钟|分鐘|小时|小時|초|분)$", "".join(parts))
    return unit_of(ending[1]) if ending else None


def _clock(text: str) -> str | None:
    if re.search(r"(?<![:\w])(mm?|min|分|분):(ss?|sec|sek|seg|秒|초)", text, re.IGNORECASE):
        return "m:ss"
    return "h:mm" if re.search(r"\bhh?:mm?\b(?!:)", text, re.IGNORECASE) else None


def _mentioned_role(text: str, unit: str | None) -> str | None:
    """Of a header that is no known phrase as a whole."""
    if role := _mentioned_links(text):
        return None if mentions(text, "count") else role
    if role := next((role for role in WHOLE_TIMES if loosely_mentions(text, role)), None):
        return None if mentions(text, "not_time") else role
    for role in LINK_ROLES[:2]:
        if 8 <= len(text) <= 14 and " " not in text and resembles(text, [role]):
            return role
    is_joined_word = re.search(r"(zeit|dauer)$", words(text)[0])  # German joins its words
    if (is_joined_word or _is_time_by_unit(text, unit)) and not mentions(text, "not_time"):
        return "time"
    if _heads_machines(text):
        return "machine"
    about_others = any(mentions(text, kind) for kind in ("station", "model", "count", *RULE_ROLES))
    return (
        None
        if about_others
        else next((role for role in ("name", "id", "task") if mentions(text, role)), None)
    )


def _mentioned_links(text: str) -> str | None:
    before, after = loosely_mentions(text, "predecessors"), loosely_mentions(text, "successors")
    before = before or (0 if after else loosely_mentions(text, "mostly_predecessors"))
    is_vague = loosely_mentions(text, "vague_links") >= max(before, after) and not loosely_mentions(
        text, "task"
    )
    if not (before or after) or (is_vague and not text[-1].isdigit()):
        return None
    return "predecessors" if before >= after else "successors"


def _is_time_by_unit(text: str, unit: str | None) -> bool:
    is_plural = unit == "s" and re.search(r"\w\(s\)", text, re.IGNORECASE)
    is_length = re.search(r"\w.*\bm\W*$", text)  # with no word for time, m is metres
    if unit in (None, "other_unit") or is_plural or is_length or _is_rate(text):
        return False
    return bool(len(words(text)) == 1 or _BRACKETS.search(text) or re.search(r"[/_]", text))


def _is_rate(text: str) -> bool:
    """In "P/h" and "Output (per min)" a count is divided by a time. "s/piece" and "Manual/s" are times."""
    parts = words(text.replace("/", " per "))
    per_time = (unit_of(word) for before, word in pairwise(parts) if means(before, "per"))
    return any(unit in ("min", "h") for unit in per_time) or bool(re.search("每|[件个個台]/", text))


def is_per_hour(text: str) -> bool:
    """As "Pcs/h" and "Output an hour" are."""
    parts = words(text.replace("/", " per "))
    return bool(mentions(text, "hourly")) or any(
        means(a, "per") and unit_of(b) == "h" for a, b in pairwise(parts)
    )
