"""Weighs what speaks for a row with a time being a task, and what speaks against it.

The weights only matter in comparison. No word weighs as much as an ID in the pattern of the others, and a
word with a sum weighs more.
"""

from dataclasses import dataclass, replace
from itertools import takewhile

from alb_xl.reading.cells.id_shapes import shape_of
from alb_xl.reading.cells.numbers import matches
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.rows.facts import Row, RowFacts
from alb_xl.reading.rows.sums import Sums

# For a task
LINKED = 10  # its links name tasks, or a link names it
ID_IN_PATTERN = 7
LINKED_WITHOUT_ID = 5
OTHER_CODE = 4
LABELLED = 2
ATTACHED = 2  # straight under a task, or under the header
# For a total
SUM_OF_SECTION_BELOW = 8
SUM_OF_MANY = 6
CALLED_TOTAL = 5  # and long enough to be one
SUM_OF_FEW_AT_END = 3
SUM_OF_FEW = 2
HINTS_AT_TOTAL = 2
# For another figure or a remark under the table
LACKS_ID_AND_NAME = 6
CALLED_FIGURE = 3
APART = 3
LACKS_ID = 2
UNUSUAL_TIME = 2
CALLED_FOOTER = 1

WORTH_A_WARNING = 3  # against a row that is read as a task all the same
_MANY = 4
_LAST_ROWS = 8
_LONGEST_SECTION = 500


@dataclass(frozen=True)
class Surroundings:
    at: int  # among the rows
    is_attached: bool
    is_past_the_end: bool  # under the last total, or under a figure


@dataclass(frozen=True)
class Objection:
    weight: int = 0
    reason: str = ""
    is_total: bool = False
    is_plain: bool = False  # word and content agree, so that the user need not be told


def for_task(row: Row, facts: RowFacts, around: Surroundings) -> int:
    """From the row itself. A link that names it adds LINKED, but costs a look at every link."""
    if facts.is_coded(row):
        return (ID_IN_PATTERN if facts.is_in_series(row) else OTHER_CODE) + LINKED * facts.has_links(row)
    is_labelled = bool(row.label) or not facts.has_labels
    weight = is_labelled * (LABELLED + ATTACHED * around.is_attached)
    return weight + facts.has_links(row) * (LINKED_WITHOUT_ID if facts.has_codes else LINKED)


def against_task(row: Row, facts: RowFacts, sums: Sums, around: Surroundings) -> Objection:
    total, figure = _as_total(row, facts, sums, around.at), _as_figure(row, facts, sums, around)
    if total.is_plain and total.weight:
        return replace(total, weight=max(total.weight, figure.weight))
    return max(total, figure, key=lambda each: each.weight)


def _as_total(row: Row, facts: RowFacts, sums: Sums, at: int) -> Objection:
    is_called, word = row.says("total"), 0
    is_mentioned = is_called or bool(mentions(row.label, "total"))
    if is_mentioned and (row.time is None or (is_called and sums.could_be_total(row.time))):
        word = CALLED_TOTAL if is_called or not row.id else HINTS_AT_TOTAL
    elif is_mentioned:
        word = HINTS_AT_TOTAL
    summed = sums.tasks_summed(row.time)
    if _sums_rows_below(row, facts, at, is_called):
        by_sum = SUM_OF_SECTION_BELOW
    elif summed >= _MANY:
        by_sum = SUM_OF_MANY
    elif summed > 1 or (summed and is_called and facts.has_codes and not facts.is_coded(row)):
        by_sum = SUM_OF_FEW_AT_END if row is facts.rows[-1] or summed == 1 else SUM_OF_FEW
    else:
        return Objection(word, "is called a total", True, is_plain=row.time is None)
    is_plain = (bool(word) or not row.label) and not (facts.has_codes and facts.is_coded(row))
    lacks_id = LACKS_ID * (facts.has_codes and not facts.is_coded(row))
    return Objection(word + by_sum + lacks_id, "holds the sum of other rows", True, is_plain)


def _sums_rows_below(row: Row, facts: RowFacts, at: int, is_called: bool) -> bool:
    """As the heading of a section does, or a total above the table."""
    if facts.has_codes and shape_of(row.id) != facts.main_shape:
        below = facts.rows[at + 1 : at + (_LONGEST_SECTION if at else len(facts.rows))]
        section = list(takewhile(lambda each: shape_of(each.id) == facts.main_shape, below))
    else:
        section = facts.rows[1:] if at == 0 and is_called and not facts.has_codes else []
    return len(section) > 1 and matches(row.time, sum(each.time or 0 for each in section))


def _as_figure(row: Row, facts: RowFacts, sums: Sums, around: Surroundings) -> Objection:
    lacks_name = facts.has_names and not row.name
    is_last = around.at >= len(facts.rows) - _LAST_ROWS
    if facts.has_codes and facts.is_coded(row):
        is_odd = is_last and lacks_name and not facts.is_in_series(row)
        return Objection(LACKS_ID_AND_NAME * is_odd, "has no description, and an ID unlike the others")
    is_below = facts.is_below(row) and (facts.has_codes or is_last or around.is_past_the_end)
    if not (is_below or facts.has_codes) or not (sums.count or facts.has_codes):
        return Objection()
    return _as_footer(row, facts, sums, around, is_below=is_below)


def _as_footer(row: Row, facts: RowFacts, sums: Sums, around: Surroundings, *, is_below: bool) -> Objection:
    lacks_name = facts.has_names and not row.name
    word = CALLED_FIGURE if row.says("figure") else CALLED_FOOTER if row.says("footer") else 0
    is_usual = (
        row.time is not None and sums.shortest <= row.time <= sums.longest and not sums.is_mean(row.time)
    )
    weight = word + UNUSUAL_TIME * (bool(word) and not is_usual)
    if facts.has_codes and (is_below or word):
        weight += LACKS_ID_AND_NAME if lacks_name and is_below else LACKS_ID
    if is_below and not around.is_attached and (facts.has_codes or around.is_past_the_end):
        weight += APART
    is_plain = is_below and (row.time is None or (bool(word) and facts.has_codes))
    reason = (
        "is called like a figure of the line"
        if word and around.is_attached
        else "stands apart from the tasks"
    )
    return Objection(weight, reason, is_plain=is_plain)
