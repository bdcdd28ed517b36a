"""Links as a project planner writes them: 3FS, 4SS+2 mins, "A100: FS 5"."""

import re

from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.vocabulary import means, unit_of

_LAG = r"\s*(?P<lag>[+-]?\s*\d+(?:[.,]\d+)?)\s*(?P<unit>%|[^\W\d]*)\.?\??"
_TYPED = re.compile(rf"(?P<task>.+?)[\s:(\[]*(?P<type>[^\W\d]{{2}})(?:{_LAG})?[)\]]?")
_LAGGED = re.compile(rf"(?P<task>.+?)(?=\s*[+-]){_LAG}")
_LONGEST = 80


def planner_links(lines: list[str], names: Names) -> tuple[list[str], list[str]] | None:
    """The tasks, and those links that say more than "after it ends". None if any item is no such link."""
    tasks, left_out = [], []
    items = (item.strip() for line in lines for item in re.split(r"[;，]|,(?!\d+ ?[^\W\d]{3})", line))
    for item in filter(None, items):
        if not (link := _link(item, names)):
            return None
        tasks.append(link[0])
        left_out += [] if link[1] else [item]
    return tasks, left_out


def _link(item: str, names: Names) -> tuple[str, bool] | None:
    """The task, and whether the link is a plain one."""
    if len(known := names.matching(item)) == 1:
        return known[0], True
    for form in (_TYPED, _LAGGED) if len(item) <= _LONGEST else ():
        if not (found := form.fullmatch(item)) or len(known := names.matching(found["task"].strip())) != 1:
            continue
        unit, kind = found["unit"] or "", found.groupdict().get("type")
        has_unit = unit == "%" or bool(unit_of(unit) or unit_of(unit[1:])) or means(unit, "day")
        is_link = means(kind, "link_type") or means(kind, "overlap_type") if kind else has_unit
        if is_link and (has_unit or not unit):
            has_lag = bool(re.search("[1-9]", found["lag"] or ""))
            return known[0], not has_lag and not means(kind or "", "overlap_type")
    return None
