"""The Precedence sheet."""

import math
import textwrap
from collections.abc import Sequence

from alb_xl.model.line import Task
from alb_xl.model.quantities import counted, show
from alb_xl.model.result import Result
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Sheet
from alb_xl.sheets.precedence.canvas import Canvas
from alb_xl.sheets.precedence.columns import MOST_TASKS, links_to_draw, place
from alb_xl.sheets.precedence.wiring import Area, Diagram, wire
from alb_xl.sheets.styles import Style

# Fill and line, in turn along the line; neighbours differ most.
_COLOURS = (
    ("#CFE2F5", "#2F6690"),
    ("#FDE0B8", "#B45F06"),
    ("#CFEBD0", "#2E7D32"),
    ("#F8D0D4", "#B23A48"),
    ("#E0D6F2", "#6A4C9C"),
    ("#FFF3A8", "#8A7500"),
    ("#C5EEEA", "#00796B"),
    ("#E8D8C8", "#7A5230"),
    ("#F7D4EE", "#A03A87"),
    ("#DDE1E6", "#4A5561"),
)
_NO_STATION = (styles.PALE, styles.NAVY)
_FIRST_ROW = 5
_HEADING_HEIGHT, _LEAST_WIDTH, _MARGIN = 120, 760, 8  # pixels
_PAGE_WIDTH, _PAGE_HEIGHT = 1025, 680  # pixels inside the margins of A4
_USABLE = 0.92  # of a page, so that Letter and other printers' metrics add no page
_SMALLEST_PRINT = 0.5  # a task's ID then prints at 6 points
_LETTER = 8  # pixels for a letter of an ID
_BOX = styles.TEXT.but(align="center", text_wrap=True, border=1, font_size=8)
_ARROW = styles.TEXT.but(font_name="Arial", font_size=8, align="right")
_ID, _TIME, _SMALL = (styles.TEXT.but(font_size=size, bold=size == 12) for size in (12, 10, 8))


def add_precedence_sheet(book: Book, result: Result) -> None:
    line = result.line
    sheet = book.add_result_sheet("Precedence", landscape=True)
    sheet.worksheet.set_column_pixels(0, 0, _MARGIN)
    sheet.worksheet.set_row(1, 30)
    sheet.put(1, 1, "Precedence diagram", styles.TITLE)
    if len(line.tasks) > MOST_TASKS:
        _decline(
            sheet, f"This line has {len(line.tasks):,} tasks, and diagrams are drawn for up to {MOST_TASKS}."
        )
        return
    links = links_to_draw(line)
    width, height = _box_size(result)
    stops = place(line, links, height)
    if stops is None:
        _decline(sheet, f"This line's {len(links):,} links are too many to be followed in one picture.")
        return
    _explain(sheet, result, len(links))
    diagram = wire(stops, width)
    areas = [*diagram.boxes.values(), *diagram.arrows.values(), *(area for _, area in diagram.wires)]
    _, tops, rights, bottoms = zip(*areas, strict=True)
    frame = Area(0, min(tops), max(max(rights) + _MARGIN, _LEAST_WIDTH), max(bottoms) + _MARGIN)
    canvas = Canvas(sheet, _FIRST_ROW, [frame, *areas])
    _draw(canvas, diagram, result, width)
    _paginate(sheet, canvas, diagram, frame)


def _decline(sheet: Sheet, reason: str) -> None:
    sheet.put(2, 1, reason)
    sheet.put(3, 1, "To see a part of the line, balance a table of only those tasks.", styles.SUBTITLE)


def _explain(sheet: Sheet, result: Result, drawn: int) -> None:
    line = result.line
    left_out = sum(len(task.predecessors) for task in line.tasks) - drawn
    size = f"{counted(len(line.tasks), 'task')} and {counted(drawn, 'link')}"
    if left_out:
        size += f", without {left_out:,} more that these imply"
    sheet.put(2, 1, f"{size}. Work flows from left to right. Find a task with Ctrl+F.", styles.SUBTITLE)
    note = "Times are in brackets. Lines join at a T, cross at a +, and never fork."
    if line.has_assumed_links:
        note += " Dashed links are assumed."
    if result.stations:
        note += " Colours show the stations as balanced, before any hand edit."
    sheet.put(3, 1, note, styles.NOTE)


def _box_size(result: Result) -> tuple[int, int]:
    line = result.line
    named = any(task.name for task in line.tasks)
    heading = max(_LETTER * len(t.id) + 7 * len(show(t.time, line.time_unit)) for t in line.tasks) + 24
    station = max((len(label) for label, _ in _stations(result).values()), default=0) * 5 + 10
    return min(max(heading, station, 96 if named else 56), 220), 66 if named else 40


def _stations(result: Result) -> dict[str, tuple[str, tuple[str, str]]]:
    """Each task's station in words, and its colours."""
    found: dict[str, tuple[str, tuple[str, str]]] = {}
    for station in result.stations:
        label = f"Station {station.name}" if station.name[:1].isdigit() else station.name
        colours = _COLOURS[(station.number - 1) % len(_COLOURS)]
        found |= dict.fromkeys(station.tasks, (label, colours))
        found |= dict.fromkeys(station.return_tasks, (f"{label}, return", colours))
    return found


def _draw(canvas: Canvas, diagram: Diagram, result: Result, width: int) -> None:
    line = result.line
    stations = dict.fromkeys(line.by_id, ("", _NO_STATION)) | _stations(result)
    canvas.lines((area, stations[task][1][1], line.by_id[task].assumed_links) for task, area in diagram.wires)
    for task, area in diagram.boxes.items():
        label, (fill, outline) = stations[task]
        parts = _caption(line.by_id[task], line.time_unit, width)
        if label:
            parts.append((f"\n{label}", _SMALL.but(font_color=outline, bold=True)))
        canvas.text(area, _BOX.but(bg_color=fill, border_color=outline), parts)
        if task in diagram.arrows:
            arrow = _ARROW.but(font_color=outline)
            canvas.text(
                diagram.arrows[task], arrow, [("▷" if line.by_id[task].assumed_links else "►", arrow)]
            )


def _caption(task: Task, unit: str | None, width: int) -> list[tuple[str, Style]]:
    parts = [(task.id, _ID), (f" ({show(task.time, unit)})", _TIME)]
    name = textwrap.wrap(task.name, (width - 6) // 5, max_lines=2, placeholder="…")
    return [*parts, *((f"\n{each}", _SMALL) for each in name)]


def _paginate(sheet: Sheet, canvas: Canvas, diagram: Diagram, frame: Area) -> None:
    """As few pages as stay legible, parted between the boxes."""
    worksheet = sheet.worksheet
    width, height = frame.right + _MARGIN, frame.bottom - frame.top + _HEADING_HEIGHT
    if min(_PAGE_WIDTH / width, _PAGE_HEIGHT / height) >= _SMALLEST_PRINT:
        worksheet.fit_to_pages(1, 1)
        return
    # As large as that many pages allow, so that the last one is not left with a single box.
    across, down = _PAGE_WIDTH * _USABLE, _PAGE_HEIGHT * _USABLE
    sides = ((width, across), (height, down))
    roomiest = min(math.ceil(size * _SMALLEST_PRINT / page) * page * _USABLE / size for size, page in sides)
    scale = max(_SMALLEST_PRINT, min(1, round(roomiest, 2)))
    worksheet.set_print_scale(round(100 * scale))
    worksheet.print_across()
    lefts, tops, rights, bottoms = zip(*diagram.boxes.values(), strict=True)
    worksheet.set_v_pagebreaks(_breaks(canvas.columns, lefts, rights, -_MARGIN, across / scale))
    worksheet.set_h_pagebreaks(_breaks(canvas.rows, tops, bottoms, frame.top - _HEADING_HEIGHT, down / scale))


def _breaks(
    boundaries: dict[int, int], firsts: Sequence[int], lasts: Sequence[int], start: int, reach: float
) -> list[int]:
    """Where the fewest boxes, which run from `firsts` to `lasts`, are cut."""
    boxes, breaks = list(zip(firsts, lasts, strict=True)), []
    while start + reach < max(boundaries):
        places = [pixel for pixel in boundaries if start + reach / 2 < pixel <= start + reach]
        start = min(places, key=lambda pixel: (sum(first <= pixel <= last for first, last in boxes), -pixel))
        breaks.append(boundaries[start])
    return breaks
