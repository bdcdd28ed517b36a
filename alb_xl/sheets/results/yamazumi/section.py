"""Places the yamazumi on the Balance sheet, beside today's where there is one."""

import math
from fractions import Fraction

from alb_xl.model.quantities import show
from alb_xl.sheets import styles
from alb_xl.sheets.results.flow import COLUMN_WIDTH, Flow
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.formulas.slots import Slots
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.workplaces import shown_workplaces
from alb_xl.sheets.results.yamazumi.cells import SPARE_BLOCKS, CurrentLinePlot, NewLinePlot, Plot, plotted
from alb_xl.sheets.results.yamazumi.chart import MOST_BLOCKS, Block, Frame, draw, panels
from alb_xl.sheets.results.yamazumi.labels import Labels

_MOST_PANELS = 6  # a line that needs more gets one chart of its loads
_AXIS_WIDTH, _AXIS_HEIGHT, _ROW = 70, 70, 20  # pixels


class YamazumiSection:
    """A long line is cut into several charts, one below the other, so that its labels stay readable."""

    def __init__(self, flow: Flow, shown: ShownLine) -> None:
        self._shown = shown
        self._columns = flow.columns // 2 if shown.current else flow.columns
        self._width = self._columns * COLUMN_WIDTH
        today = shown.current or ()
        self._current = shown_workplaces(shown.line, today, shown.labels, len(today))
        self._current = [each for each in self._current if each.is_staffed or not shown.is_shared]
        places, spare = plotted(shown)
        self._bars = len(places) + spare
        longest = max(self._bars, len(self._current))
        parts = math.ceil(longest / ((self._width - _AXIS_WIDTH) // (18 if shown.current else 30)))
        self._stacked = parts <= _MOST_PANELS
        blocks = len(shown.tasks) + SPARE_BLOCKS * longest
        levels = max(len(each.tasks) for each in shown.workplaces) + 2 * SPARE_BLOCKS
        room = max(MOST_BLOCKS - levels * len(shown.layers), MOST_BLOCKS // 4)
        wanted = min(math.ceil(blocks / room), _MOST_PANELS, math.ceil(longest / 8))
        self._parts = max(parts, wanted) if self._stacked else 1
        self._height = 440 if self._parts == 1 else 320
        self._rows: list[int] = []

        line = f"The red line is the {shown.cycle_name.lower()}"
        note = (
            f"{line}, {show(round(shown.limit, shown.places), shown.line.time_unit)}."
            if shown.limit
            else f"{line}."
        )
        if shown.parallel:
            note += " Parallel operators (×2) share their station's load."
        if shown.is_shared:
            note += " Each person has a bar. Someone whom you add by hand gets a grey one at the end."
        if shown.has_machines:
            note += " A ◆ marks how long a unit holds the station's slowest machine."
        if not self._stacked:
            note += " This line is too long to show each task."
        flow.heading("Yamazumi", self._height, note)
        if shown.layers and self._stacked:
            _add_legend(flow, shown.layers)
        if shown.current:
            row = flow.take(24)
            for column, words in ((1, "Current line"), (1 + self._columns, "New line")):
                style = styles.TEXT.but(
                    bold=True, align="center", bg_color=styles.PALE, left=5, left_color=styles.WHITE
                )
                flow.sheet.merge(row, column, row, column + self._columns - 1, style)
                flow.sheet.put(row, column, words, style)
        for _ in range(self._parts):
            flow.keep_together(self._height)
            self._rows.append(flow.row)
            for _ in range(self._height // _ROW):
                flow.take(_ROW)

    def fill(self, live: LiveLine, slots: Slots) -> None:
        shown = self._shown
        tallest = max(shown.cycle, Fraction(shown.current_figures.bottleneck if shown.current_figures else 0))
        floor = live.workings.constant(tallest)
        top = max(tallest, shown.bottleneck)
        ceiling = live.workings.formula(f"=MAX({floor},{live.bottleneck})*1.04", float(top) * 1.04)
        if shown.current:
            labels = self._labels(len(self._current), top)
            self._draw(CurrentLinePlot(live, self._current, labels, ceiling), 1)
        labels = self._labels(self._bars, top)
        self._draw(NewLinePlot(live, slots, labels, ceiling), 1 + self._columns if shown.current else 1)

    def _bar_width(self, bars: int) -> float:
        return (self._width - _AXIS_WIDTH) / len(panels(bars, self._parts)[0])

    def _font_size(self, bars: int) -> int:
        bar = self._bar_width(bars)
        return 9 if bar >= 90 else 8 if bar >= 28 else 7

    def _labels(self, bars: int, top: Fraction) -> Labels:
        size = self._font_size(bars)
        # A label wider than about a sixth of the chart is wrapped again by the spreadsheet.
        letters = int(min(self._bar_width(bars) * 0.8, self._width / 7) / (size * 0.62))
        return Labels(self._shown, top, letters, top * Fraction(size * 7, 4 * (self._height - _AXIS_HEIGHT)))

    def _draw(self, data: Plot, column: int) -> None:
        shown, size = self._shown, self._font_size(len(data.workplaces))
        groups = panels(len(data.workplaces), self._parts)
        axis_title = shown.titled("Time for each operator" if shown.parallel else "Time")
        for row, stations in zip(self._rows, groups, strict=False):
            blocks: list[Block] = []
            levels = _levels(
                [data.wanted(index) if self._stacked else 0 for index in stations], len(shown.layers)
            )
            for index, count in zip(stations, levels, strict=True):
                blocks += data.add_bar(index, count, len(blocks))
            frame = Frame(row, column, self._width, self._height, size, axis_title)
            draw(
                data.live.sheet,
                frame,
                stations,
                data.bars,
                blocks,
                data.layers(max(levels)),
                shown.cycle_name,
            )


def _add_legend(flow: Flow, layers: dict[str, tuple[str, str]]) -> None:
    row = flow.take(22)
    for at, (name, colour) in enumerate(layers.values()):
        style = styles.TEXT.but(
            font_size=9,
            align="center",
            shrink=True,
            bg_color=colour,
            border=1,
            border_color=styles.MUTED,
        )
        flow.sheet.merge(row, 1 + 2 * at, row, 2 + 2 * at, style)
        flow.sheet.put(row, 1 + 2 * at, name, style)


def _levels(wanted: list[int], layers: int) -> list[int]:
    """Blocks for each station: all that it wants, or as many as fit in the chart."""
    most = min(max(wanted), MOST_BLOCKS)
    while sum(min(each, most) for each in wanted) + most * layers > MOST_BLOCKS:
        most -= 1
    return [min(each, most) for each in wanted]
