"""Headers that take two rows."""

from alb_xl.reading.cells.headers import LABEL_ROLES, TIME_ROLES, header_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import number_like
from alb_xl.reading.cells.vocabulary import unit_of


def joined_header(upper: dict[int, str], lower: dict[int, str]) -> dict[int, str] | None:
    """Both rows as one, by column. None where the lower is a task, or a whole header under titles."""
    if not lower or not _continues(upper, lower):
        return None
    joined = dict(upper)
    group = ""
    for column, text in lower.items():
        group = upper.get(column, group if column - 1 in lower else "")
        own = header_of(text)
        stands_alone = own.exact and own.role not in TIME_ROLES and (own.role != "id" or column not in upper)
        part = f"({text})" if unit_of(text) else text
        joined[column] = text if stands_alone else f"{group} {part}".strip()
    return joined


def _continues(upper: dict[int, str], lower: dict[int, str]) -> bool:
    times = {column for column, text in upper.items() if header_of(text).role in TIME_ROLES}
    labels = {column for column, text in upper.items() if header_of(text).role in LABEL_ROLES}
    below = {column: header_of(text) for column, text in lower.items()}
    timed = {column for column, text in lower.items() if is_amount(text)}
    if timed and any(column in lower and (timed & times or not below[column].exact) for column in labels):
        return False  # it has a label and a number, so it is the first task
    known = {header.role for header in below.values() if header.exact}
    names_time = not known.isdisjoint(TIME_ROLES)
    if names_time and not known.isdisjoint(LABEL_ROLES):
        return False
    has_unit = any(below[c].clock or unit_of(lower[c]) for c in times & lower.keys())
    if has_unit and not any(map(number_like, lower.values())):
        return True
    splits_a_header = len(lower) > 1 and bool(lower.keys() - upper.keys() and lower.keys() & upper.keys())
    is_no_task = labels.isdisjoint(lower) or all(header.exact for header in below.values())
    return bool(labels) and ((splits_a_header and is_no_task) or (names_time and not times))
