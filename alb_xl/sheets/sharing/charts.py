"""A column chart against a line, with red columns where the line is missed."""

from typing import NamedTuple

from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import Column
from alb_xl.sheets.results.flow import Flow

_HEIGHT, _MOST_UPRIGHT_LETTERS = 250, 110


class Bars(NamedTuple):
    """A row for each column of the chart, which stands either under `good` or under `bad`."""

    names: Column
    good: Column
    bad: Column
    line: Column
    letters: int  # of all the names


class ChartPlace:
    def __init__(self, flow: Flow, title: str) -> None:
        flow.heading(title, _HEIGHT)
        self._flow, self._title, self._row = flow, title, flow.take(_HEIGHT)

    def draw(self, bars: Bars, axis_title: str, line_name: str) -> None:
        workbook, last = self._flow.sheet.book.workbook, bars.names.count - 1
        font = {"name": "Calibri", "size": 9, "color": styles.INK}
        chart, line = (
            workbook.add_chart({"type": "column", "subtype": "stacked"}),
            workbook.add_chart({"type": "line"}),
        )
        names = {"categories": bars.names.for_chart(0, last)}
        for column, colour in ((bars.good, styles.BLUE), (bars.bad, styles.RED)):
            chart.add_series(
                names | {"values": column.for_chart(0, last), "fill": {"color": colour}, "gap": 30}
            )
        look = {"name": line_name, "line": {"color": styles.RED, "width": 1.75}}
        line.add_series(names | look | {"values": bars.line.for_chart(0, last)})
        chart.combine(line)
        turned = font | {"rotation": -90 if bars.letters > _MOST_UPRIGHT_LETTERS else 0}
        chart.set_x_axis({"line": {"color": styles.RULE}, "num_font": turned, "text_axis": True})
        grid = {"visible": True, "line": {"color": styles.PALE}}
        words = {
            "name": axis_title,
            "name_font": font | {"bold": False},
            "num_font": font,
            "num_format": "General",
        }
        chart.set_y_axis(words | {"min": 0, "line": {"none": True}, "major_gridlines": grid})
        chart.set_title({"none": True})
        chart.set_legend({"position": "top", "font": font, "delete_series": [0, 1]})
        chart.set_chartarea({"border": {"none": True}})
        chart.set_size({"width": self._flow.width - 2, "height": _HEIGHT - 2})
        chart.show_hidden_data()
        self._flow.sheet.worksheet.insert_chart(self._row, 1, chart, {"description": self._title})
