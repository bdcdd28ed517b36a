"""The What-if sheet."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from alb_xl.model.quantities import counted, show
from alb_xl.model.request import Layout
from alb_xl.model.study import Study
from alb_xl.model.sweep import LAYOUT_NAMES, PROOFS, StationsRow, Sweep, TargetRow
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Sheet, Value
from alb_xl.sheets.paper import PAPERS
from alb_xl.sheets.studies import parts
from alb_xl.sheets.studies.move_prices import put_move_prices
from alb_xl.sheets.studies.what_if_chart import has_output, smallest_row, what_if_chart

_CHART_ROWS = 21
_REAL_LINKS = "Bound with real links"
_VERDICT = styles.TEXT.but(bold=True, font_size=12, bg_color=styles.PALE, indent=1, align="left")
_DIVIDER = {"left": 1, "left_color": styles.MUTED}


class _Column(NamedTuple):
    field: str
    name: str
    number_format: str = "General"


def add_what_if_sheet(book: Book, study: Study, sweep: Sweep) -> None:
    book.paper = PAPERS[sweep.request.paper]
    sheet = book.add_result_sheet("What-if")
    layouts, line = sorted(sweep.curves), sweep.line
    columns = _station_columns(sweep)
    widths = [11, *[12 if has_output(sweep) else 18] * (len(columns) * len(layouts))]
    sheet.set_widths(widths)
    work = f"{counted(len(line.tasks), 'task')}, {show(line.total_work, line.time_unit)} of work"
    row = parts.put_title(sheet, "What if", f"{study.title or study.source}: {work}")
    row = parts.put_paragraphs(sheet, row + 1, [sweep.verdict], widths, _VERDICT)
    row = parts.put_paragraphs(sheet, row, sweep.warnings, widths, styles.TEXT.but(font_color=styles.AMBER))
    chart_row, row = row + 1, row + _CHART_ROWS + 2
    if sweep.curve.targets:
        row = _put_targets(sheet, row, sweep) + 1
    first_row = _put_header(sheet, row, f"{sweep.noun.capitalize()}s", layouts, columns)
    for number, each in enumerate(sweep.curve.rows):
        sheet.put(first_row + number, 0, each.stations, styles.CENTRED.but(bold=True))
    places: dict[tuple[Layout, str], int] = {}
    for layout in layouts:
        first_column = 1 + len(places)
        places |= {(layout, each.field): number for number, each in enumerate(columns, first_column)}
        _put_rows(
            sheet, first_row, first_column, sweep.curves[layout].rows, columns, smallest_row(sweep, layout)
        )
    row = parts.put_paragraphs(
        sheet, first_row + len(sweep.curve.rows) + 1, _notes(sweep), widths, styles.NOTE
    )
    if sweep.has_moves:
        put_move_prices(sheet, row + 1, sweep, widths)
    size = parts.pixels(widths), _CHART_ROWS * parts.ROW_PIXELS
    sheet.worksheet.insert_chart(chart_row, 0, what_if_chart(sheet, sweep, first_row, places, size))


def _station_columns(sweep: Sweep) -> list[_Column]:
    cycles = parts.number_format(row.bottleneck for curve in sweep.curves.values() for row in curve.rows)
    output = [
        _Column("output_per_day", "Output per day", styles.WHOLE),
        _Column("output_per_operator", "Output per operator", styles.decimals(1)),
    ]
    return [
        _Column("bottleneck", parts.with_unit("Shortest cycle", sweep.line.time_unit), cycles),
        *(output if has_output(sweep) else []),
        _Column("line_efficiency", "Line efficiency", styles.PERCENT),
        _Column("status", "Proof"),
        *[_Column("bound_with_real_links", _REAL_LINKS, cycles)] * sweep.line.has_assumed_links,
    ]


def _put_targets(sheet: Sheet, row: int, sweep: Sweep) -> int:
    layouts, targets = sorted(sweep.curves), sweep.curve.targets
    takts = parts.number_format(each.takt_time for each in targets)
    columns = [
        _Column("takt_time", parts.with_unit("Takt time", sweep.line.time_unit), takts),
        _Column("stations", f"Fewest {sweep.noun}s"),
        _Column("takt_efficiency", "Takt efficiency", styles.PERCENT),
        _Column("status", "Proof"),
        *[_Column("bound_with_real_links", _REAL_LINKS)] * sweep.line.has_assumed_links,
    ]
    span = len(_station_columns(sweep))
    columns += [_Column("", "")] * (span - len(columns))
    row = _put_header(sheet, row, "Target a day", layouts, columns)
    wanted = styles.CENTRED.but(bold=True, num_format=parts.number_format(each.target for each in targets))
    for number, each in enumerate(targets):
        sheet.put(row + number, 0, each.target, wanted)
    for number, layout in enumerate(layouts):
        _put_rows(sheet, row, 1 + number * len(columns), sweep.curves[layout].targets, columns, None)
    return row + len(targets)


def _put_header(sheet: Sheet, row: int, first: str, layouts: list[Layout], columns: list[_Column]) -> int:
    band = styles.HEADER_CENTRE.but(bg_color=styles.BLUE, left=1, left_color=styles.WHITE)
    for number, layout in enumerate(layouts):
        start, name = 1 + number * len(columns), LAYOUT_NAMES[layout]
        sheet.merge(row, start, row, start + len(columns) - 1, band)
        sheet.put(row, start, name[0].upper() + name[1:], band)
    names = [first, *(each.name for _ in layouts for each in columns)]
    parts.put_header(sheet, row + 1, names)
    for column, name in enumerate(names):
        if name in (first, "Proof"):
            sheet.put(row + 1, column, name, styles.HEADER_CENTRE)
    return row + 2


def _put_rows(
    sheet: Sheet,
    first_row: int,
    first_column: int,
    rows: Sequence[StationsRow | TargetRow],
    columns: list[_Column],
    marked: StationsRow | None,
) -> None:
    for number, row in enumerate(rows):
        look: dict[str, Any] = {}
        if row is marked:
            look = {"bold": True, "bg_color": styles.PALE_GREEN, "font_color": styles.GREEN}
        elif isinstance(row, StationsRow) and row.meets_target is False:
            look = {"font_color": styles.MUTED}
        for offset, column in enumerate(columns):
            value: Value = (
                PROOFS[row.status] if column.field == "status" else getattr(row, column.field, None)
            )
            style = styles.NUMBER.but(num_format=column.number_format, **look, **({} if offset else _DIVIDER))
            if column.field == "status":
                style = style.but(align="center", indent=0)
            sheet.put(first_row + number, first_column + offset, value, style)


def _notes(sweep: Sweep) -> Iterator[str]:
    noun, unit = sweep.noun, sweep.line.time_unit
    if sweep.aim:
        yield f"Green is the smallest line that meets {sweep.aim}; grey lines fall short of it."
    yield f"Line efficiency is total work / ({noun}s x shortest cycle). Proved: no line does better."
    if sweep.line.has_assumed_links:
        yield "The proofs hold for the assumed links. With any real links, no line goes under its bound."
    if not has_output(sweep):
        yield "Give a shift time to see the output per day and per operator."
    for layout, curve in sweep.curves.items():
        name = LAYOUT_NAMES[layout]
        if idle := [
            str(row.stations) for row in curve.rows if (row.stations_used or row.stations) < row.stations
        ]:
            yield f"On a {name}, fewer {noun}s reach the same cycle as {', '.join(idle)}."
        bounds = [
            f"{show(r.lower_bound or 0, unit)} on {counted(r.stations, noun)}"
            for r in curve.rows
            if r.status == "feasible"
        ]
        if bounds:
            yield f"Where it is not proved, no {name} has a cycle under: {'; '.join(bounds)}."
