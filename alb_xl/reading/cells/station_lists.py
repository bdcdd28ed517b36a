"""A cell that lists stations, such as 3, or 2-4, or "ST01; ST03"."""

import re

from alb_xl.model.problems import Place
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import DASHES, items_of, lines_of, text_of
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes, quoted

_MOST_STATIONS = 2000
_RANGE = re.compile(
    rf"(\D*?)(\d{{1,6}}) ?(?:[{DASHES}~…]|\.\.+| to | bis ) ?(?:\1)?(\d{{1,6}})", re.IGNORECASE
)


def listed_stations(cell: Cell, stations: Names, place: Place, task: str, notes: Notes) -> list[str]:
    text = text_of(cell)
    if whole := stations.matching(text):
        return [whole[0]]
    if (decimal := re.fullmatch(r"(\d{1,6})\.(\d{1,6})", text)) and int(decimal[2]):
        message = f"The allowed stations of task {task}, {text}, were read as {decimal[1]} and {decimal[2]}."
        notes.warn(
            message,
            f"If you meant others, such as {decimal[2]}0: format the column as text and retype it.",
            place,
            task,
        )
        return [_station(part, stations) for part in decimal.groups()]
    found = stations.mentions(lines_of(cell))
    if all(len(each.names) == 1 and re.search("[\n,;|]", each.joint) for each in found):
        return [each.names[0] for each in found]
    allowed = []
    for item in items_of(cell, r"[,;|/&+，；、]| and | or |(?<=\d) (?=\d)"):
        span = None if stations.matching(item) else _RANGE.fullmatch(item)
        if not span:
            allowed.append(_station(item, stations))
        elif 0 <= int(span[3]) - int(span[2]) < _MOST_STATIONS:
            allowed += _station_range(span[1], span[2], span[3], stations)
        else:
            message = f"The allowed stations of task {task} hold {quoted(item)}, which is not a range."
            notes.refuse(message, "Write the lower station first, like 2-4.", place, task)
    return allowed


def _station(text: str, stations: Names) -> str:
    return (stations.matching(text) or (re.sub(r"^0*(\d+?)(\.0)?$", r"\1", text),))[0]


def _station_range(prefix: str, first: str, last: str, stations: Names) -> list[str]:
    """Between two of today's stations, such as 10-30, it holds only those that exist."""
    ends = [stations.matching(prefix + number) for number in (first, last)]
    if all(ends):
        return stations.between(ends[0][0], ends[1][0])
    return [_station(f"{prefix}{n:0{len(first)}}", stations) for n in range(int(first), int(last) + 1)]
