"""The Check sheet: how the task table was read, and every problem with a link to its cell."""

import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.model.edit_check import EditCheck
from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import counted, show
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Sheet, storable
from alb_xl.sheets.preview import add_preview

KIND = "Check"
_NARROW, _SPAN = 15.5, 4  # the preview needs narrow columns, so a message spans several
_WIDTHS = (24, _NARROW * _SPAN, _NARROW * _SPAN)
_MOST_LINKS = 60_000  # Excel allows a sheet 65,530
_CELLS = re.compile(r"[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?")
_WORDS = styles.CELL.but(text_wrap=True, valign="top")
_LINK = _WORDS.but(font_color=styles.BLUE, underline=1)
_BANNER = styles.TEXT.but(bold=True, font_size=13, align="left", indent=1)


def add_check_sheet(
    book: Book, study: Study, problems: Sequence[Problem], edits: EditCheck | None = None
) -> None:
    sheet = book.add_result_sheet(KIND, landscape=True)
    sheet.set_widths([_WIDTHS[0], *[_NARROW] * max(2 * _SPAN, len(study.preview))])
    sheet.worksheet.set_row(1, 32)
    sheet.put(1, 0, "Check", styles.TITLE)
    sheet.worksheet.set_row(2, 26)
    plan = study.checked_plan()
    problems = [*problems, *(edits.faults if edits else ()), *(plan.faults if plan else ())]
    banner = _BANNER.but(**(styles.BAD if problems else styles.GOOD).properties)
    sheet.merge(2, 0, 2, 2 * _SPAN, banner)
    verdict = f"{counted(len(problems), 'problem')} to fix. Click a cell's name to go there."
    sheet.put(2, 0, verdict if problems else "No problems found.", banner)
    row = _listed(sheet, 4, "Problems", ("What is wrong", "How to fix it"), problems)
    row = _reading(sheet, add_preview(sheet, row, study.preview), study)
    row = _edited_line(sheet, row, edits) if edits else row
    row = (
        _facts_under(sheet, row, f"The edited plan on the sheet {plan.sheet}", plan.figures())
        if plan
        else row
    )
    row = _listed(sheet, row, "Warnings", ("What was assumed", "What to do"), study.warnings)
    sheet.worksheet.print_area(0, 0, row, max(2 * _SPAN, len(study.preview)))


def without_options(remedy: str) -> str:
    """An aside such as (--shift-time 8h) is for the command line, not for someone in Excel."""
    return re.sub(r' \(--(?:"[^"]*"|[^)])*\)', "", remedy)


def _reading(sheet: Sheet, row: int, study: Study) -> int:
    if study.table is None:
        return row
    sheet.put(row, 0, "How the table was read", styles.HEADING)
    sheet.put(row + 1, 0, "Table", _WORDS)
    sheet.merge(row + 1, 1, row + 1, _SPAN, _WORDS)
    _place(sheet, row + 1, 1, Place(study.table.sheet, study.table.cells))
    row += 2
    for label, fact in _facts(study):
        _put_words(sheet, row, (label, fact))
        row += 1
    return row + 1


def _edited_line(sheet: Sheet, row: int, edits: EditCheck) -> int:
    if edits.result is None or (metrics := edits.result.metrics) is None:
        return row
    figures = [
        ("Bottleneck", show(metrics.bottleneck, edits.result.line.time_unit)),
        ("Line efficiency", f"{metrics.line_efficiency:.1%}"),
        *([] if metrics.output_per_day is None else [("Output per day", f"{metrics.output_per_day:,}")]),
    ]
    heading = f"The edited line on the sheet {edits.sheet}, timed again"
    return _facts_under(sheet, row, heading, [*figures, *edits.timeline()])


def _facts_under(sheet: Sheet, row: int, heading: str, facts: Sequence[tuple[str, str]]) -> int:
    sheet.put(row, 0, heading, styles.HEADING)
    for label, text in facts:
        row += 1
        _put_words(sheet, row, (label, text))
    return row + 2


def _put_words(sheet: Sheet, row: int, texts: Sequence[str], style: styles.Style = _WORDS) -> None:
    sheet.worksheet.set_row(row, _height(texts))
    sheet.put(row, 0, texts[0], style)
    for column, text in zip((1, 1 + _SPAN), texts[1:], strict=False):
        sheet.merge(row, column, row, column + _SPAN - 1, style)
        sheet.put(row, column, text, style)


def _height(texts: Sequence[str]) -> int:
    lines = max(math.ceil(len(text) / (width - 4)) for text, width in zip(texts, _WIDTHS, strict=False))
    return min(409, 3 + 15 * max(lines, 1))


def _facts(study: Study) -> Iterator[tuple[str, str]]:
    unit = study.time_unit
    for role, column in study.table.columns.items() if study.table else ():
        words = role.replace("_", " ")
        yield "ID" if role == "id" else words[:1].upper() + words[1:], column
    yield "Time unit", unit or "not stated"
    yield "Tasks", f"{len(study.tasks):,}"
    yield "Total work", show(sum((task.exact_time for task in study.tasks), Fraction(0)), unit)
    for model in study.models:
        yield "Model", f"{model.name}, {show(model.demand)} a day"
    yield from study.goal_facts()


def _listed(
    sheet: Sheet, row: int, heading: str, headers: tuple[str, str], problems: Sequence[Problem]
) -> int:
    if not problems:
        return row
    sheet.put(row, 0, heading, styles.HEADING)
    _put_words(sheet, row + 1, ("Cell", *headers), styles.HEADER)
    row += 2
    for problem in problems:
        texts = (str(problem.place or ""), problem.message, without_options(problem.remedy))
        _put_words(sheet, row, texts)
        _place(sheet, row, 0, problem.place or Place())
        row += 1
    return row + 1


def _place(sheet: Sheet, row: int, column: int, place: Place) -> None:
    cells = place.cell or "A1"
    if place.sheet and _CELLS.fullmatch(cells) and row < _MOST_LINKS:
        target = "'" + place.sheet.replace("'", "''") + "'!" + cells
        style = sheet.book.format(_LINK)
        sheet.worksheet.write_url(row, column, f"internal:{target}", style, storable(str(place)))
    else:
        sheet.put(row, column, str(place), _WORDS)
