"""The histogram of days, and the chart of how each station spends its time."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from alb_xl.model.simulation import Drift, Simulation
from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import Workings
from alb_xl.sheets.results.flow import ROW_HEIGHT, Flow, Table

_ROWS = 14
HEIGHT = _ROWS * ROW_HEIGHT
SHARES = {"busy": ("Busy", styles.BLUE), "blocked": ("Blocked", "#E69F00"), "starved": ("Starved", "#C3CAD3")}
_MOST_BARS = 24
_FONT = {"size": 9, "color": styles.MUTED, "bold": False}


def take_room(flow: Flow) -> int:
    """Gives the first row of a chart."""
    return [flow.take() for _ in range(_ROWS)][0]


def draw_days(flow: Flow, row: int, workings: Workings, simulation: Simulation, target: float | None) -> None:
    least, most = simulation.days[0][0], simulation.days[-1][0]
    width = math.ceil((most - least + 1) / _MOST_BARS)
    edge = math.ceil(target) if target else least  # a bar starts at the target, so that none has both colours
    days: Counter[int] = Counter()
    for output, count in simulation.days:
        days[(output - edge) // width] += count
    bars = range(min(days), max(days) + 1)
    starts = [edge + bar * width for bar in bars]
    labels = (f"{max(0, at):,}" + (f"–{at + width - 1:,}" if width > 1 else "") for at in starts)
    names = workings.column(1, len(bars)).put_all(labels)
    chart = flow.sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    kinds = [("Under the target", styles.RED, False), ("Target met" if target else "Days", styles.BLUE, True)]
    for name, colour, is_met in kinds:
        shares = [days[bar] / simulation.day_count if (bar >= 0) == is_met else None for bar in bars]
        if any(shares):
            values = workings.beside(names).put_all(shares).for_chart(0, len(bars) - 1)
            series = {"name": name, "categories": names.for_chart(0, len(bars) - 1), "values": values}
            chart.add_series(series | {"fill": {"color": colour}, "gap": 12 if len(bars) > 4 else 200})
    _insert(flow, row, chart, "Units made in a day", {"name": "Share of the days"}, has_legend=bool(target))


def draw_shares(flow: Flow, row: int, table: Table) -> None:
    chart, last = (
        flow.sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"}),
        table["name"].count - 1,
    )
    for key, (name, colour) in SHARES.items():
        series = {"categories": table["name"].for_chart(0, last), "values": table[key].for_chart(0, last)}
        chart.add_series(series | {"name": name, "fill": {"color": colour}, "gap": 30 if last < 100 else 0})
    _insert(flow, row, chart, "Station", {"name": "Share of the time", "max": 1}, has_legend=True)


def draw_drift(
    flow: Flow, row: int, workings: Workings, drift: Sequence[Drift], lines: Mapping[str, float], axis: str
) -> None:
    """`lines` are the cycle and the window."""
    workbook, window, last = flow.sheet.book.workbook, max(lines.values()), len(drift) - 1
    names = workings.column(1, len(drift)).put_all(each.model or str(at) for at, each in enumerate(drift, 1))

    def series(name: str, values: Iterable[float]) -> dict[str, Any]:
        column = workings.beside(names).put_all(values)
        return {"name": name, "categories": names.for_chart(0, last), "values": column.for_chart(0, last)}

    chart, levels = (
        workbook.add_chart({"type": "column", "subtype": "stacked"}),
        workbook.add_chart({"type": "line"}),
    )
    chart.add_series(
        series("Late start", (each.start for each in drift)) | {"fill": {"color": styles.PALE}, "gap": 40}
    )
    chart.add_series(
        series("Work", (min(e.end, window) - e.start for e in drift)) | {"fill": {"color": styles.BLUE}}
    )
    chart.add_series(
        series("Unfinished", (max(0, e.end - window) for e in drift)) | {"fill": {"color": styles.RED}}
    )
    for (name, level), colour in zip(lines.items(), (styles.INK, styles.RED), strict=True):
        levels.add_series(series(name, [level] * len(drift)) | {"line": {"color": colour, "width": 1.5}})
    chart.combine(levels)
    _insert(
        flow,
        row,
        chart,
        "Units in their launch order",
        {"name": axis, "num_format": "General"},
        has_legend=True,
    )


def _insert(flow: Flow, row: int, chart: Any, across: str, up: dict[str, Any], *, has_legend: bool) -> None:
    axis = {"name_font": _FONT, "num_font": _FONT, "line": {"color": styles.RULE}}
    grid = {"major_gridlines": {"visible": True, "line": {"color": styles.PALE}}}
    chart.set_x_axis(axis | {"name": across, "text_axis": True, "major_tick_mark": "none"})
    chart.set_y_axis(axis | grid | {"min": 0, "num_format": "0%"} | up)
    chart.show_hidden_data()
    chart.set_title({"none": True})
    chart.set_legend({"position": "top"} if has_legend else {"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": flow.width - 2, "height": HEIGHT - 2})
    flow.sheet.worksheet.insert_chart(row, 1, chart, {"description": f"{up['name']}, by {across.lower()}"})
