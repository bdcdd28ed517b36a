"""The hidden cells that the yamazumi plots."""

from abc import ABC, abstractmethod
from fractions import Fraction

from alb_xl.sheets.results.categories import LOST, WORK, parts_of
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column
from alb_xl.sheets.results.formulas.live import WITHHELD, LiveLine
from alb_xl.sheets.results.formulas.slots import Slots
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.workplaces import ShownWorkplace
from alb_xl.sheets.results.yamazumi.chart import Bars, Block, Layer
from alb_xl.sheets.results.yamazumi.labels import Labels

SPARE_BLOCKS = 3  # at each workplace, for tasks moved there by hand
_PEOPLE_FOR_A_SPARE_BAR = 6
_NO_TIME = Fraction(0)


def plotted(shown: ShownLine) -> tuple[list[int], int]:
    """The workplaces that have a bar of their own, and how many spare bars the others share."""
    places = [at for at, each in enumerate(shown.workplaces) if each.is_staffed or not shown.is_shared]
    return places, min(len(shown.workplaces) - len(places), 1 + len(places) // _PEOPLE_FOR_A_SPARE_BAR)


class Plot(ABC):
    """The hidden cells behind the charts of one line. Each workplace has a bar."""

    def __init__(
        self, live: LiveLine, workplaces: list[ShownWorkplace], labels: Labels, ceiling: str
    ) -> None:
        self.live, self.shown, self.workplaces, self.labels = live, live.shown, workplaces, labels
        names, rest, limit, over, scale = (self._column() for _ in range(5))
        self.bars = Bars(names, rest, limit, over, scale, self._column() if self.shown.has_machines else None)
        self._heights: list[Column] = []
        self._layers: dict[tuple[int, str], Column] = {}
        self._return = self._column() if self.shown.line.has_changeovers else None  # on top of the last block
        for index in range(len(workplaces)):
            self.bars.ceiling.formula(index, f"={ceiling}", float(labels.top) * 1.04)

    @abstractmethod
    def wanted(self, index: int) -> int:
        """How many blocks the bar should have."""

    @abstractmethod
    def add_bar(self, index: int, count: int, blocks_before: int) -> list[Block]:
        """Writes the bar's row, with `count` blocks."""

    def layers(self, levels: int) -> list[Layer]:
        kinds = self.shown.layers
        layers = [
            Layer(kinds[key][1], key == LOST, self._layer(n, key)) for n in range(levels) for key in kinds
        ]
        return layers + ([Layer(kinds[LOST][1], True, self._return)] if self._return and levels else [])

    def _layer(self, level: int, key: str) -> Column:
        if (level, key) not in self._layers:
            self._layers[level, key] = self._column()
        return self._layers[level, key]

    def _column(self) -> Column:
        return self.live.workings.column(self.live.load.row, len(self.workplaces))

    def _blocks(self, index: int, count: int, blocks_before: int) -> list[Block]:
        while len(self._heights) < blocks_before + count:
            self._heights.append(self._column())
        heights = self._heights[blocks_before : blocks_before + count]
        return [Block(index, level, each, self.live.workings.run(1)) for level, each in enumerate(heights)]

    def _parts(
        self, index: int, level: int, below: Fraction
    ) -> tuple[Fraction, Fraction, dict[str, Fraction]]:
        """The bottom and the height of a block as balanced, and the heights of its layers."""
        each, line = self.workplaces[index], self.shown.line
        if level >= len(each.tasks):
            return below, _NO_TIME, {}
        task, bottom = line.by_id[each.tasks[level]], each.starts[level] / each.operators
        height = line.time_of(task.id, each.operator) / each.operators
        if not self.shown.layers:
            return bottom, height, {}
        shares = {key: time * height / task.exact_time for key, time in parts_of(task).items() if time}
        return bottom, height, {LOST: bottom - below, **(shares if self.shown.categories else {WORK: height})}

    def _label(self, index: int, level: int, height: Fraction) -> str:
        if height <= self.labels.thinnest:
            return " "
        return self.labels.of_task(self.shown.line.by_id[self.workplaces[index].tasks[level]])

    def _return_time(self, index: int) -> Fraction:
        tasks = self.workplaces[index].tasks
        return self.shown.line.return_time(tasks[-1], tasks[0]) if tasks else _NO_TIME


class CurrentLinePlot(Plot):
    def wanted(self, index: int) -> int:
        return len(self.workplaces[index].tasks)

    def add_bar(self, index: int, count: int, blocks_before: int) -> list[Block]:
        shown, each, bars = self.shown, self.workplaces[index], self.bars
        blocks, drawn = self._blocks(index, count, blocks_before), _NO_TIME
        for level, block in enumerate(blocks):
            bottom, height, parts = self._parts(index, level, drawn)
            for key in parts.keys() & shown.layers.keys():
                self._layer(level, key).put(index, parts[key])
            block.heights.put(index, bottom + height / 2 if shown.layers else height)
            block.label.put(0, self._label(index, level, height))
            drawn = bottom + height
        if self._return and blocks:
            self._return.put(index, self._return_time(index))
            drawn += self._return_time(index)
        assert shown.current_figures is not None
        bars.names.put(index, self.labels.of_bar(each) if each.is_staffed else " ")
        bars.rest.put(index, each.share - drawn)
        bars.limit.put(index, shown.limit or shown.current_figures.bottleneck)
        bars.over.put(index, each.share if shown.limit and each.share > shown.limit else 0)
        if bars.machine:
            bars.machine.put(index, each.machine)
        return blocks


class NewLinePlot(Plot):
    def __init__(self, live: LiveLine, slots: Slots, labels: Labels, ceiling: str) -> None:
        everyone, (self._places, self._spare) = live.shown.workplaces, plotted(live.shown)
        unstaffed = [each for each in everyone if not each.is_staffed]
        super().__init__(
            live, [everyone[at] for at in self._places] + unstaffed[: self._spare], labels, ceiling
        )
        self._opened: Column | None = None
        self._slots = slots
        self._texts: Column | None = None
        self._thinnest = ""

    def wanted(self, index: int) -> int:
        if index >= len(self._places):
            return 0
        each = self.workplaces[index]
        roomy = self.shown.is_spare(each.station) or len(self.workplaces) <= 12
        return min(len(each.tasks) + SPARE_BLOCKS * (1 + roomy), self._slots[self._places[index]].count)

    def add_bar(self, index: int, count: int, blocks_before: int) -> list[Block]:
        if index >= len(self._places):
            self._add_spare_bar(index)
            return []
        live, shown, bars, each = self.live, self.shown, self.bars, self.workplaces[index]
        blocks, below, drawn = self._blocks(index, count, blocks_before), "0", _NO_TIME
        for level, block in enumerate(blocks):
            bottom, height, parts = self._parts(index, level, drawn)
            if shown.layers:
                start, size = self._fill_layers(index, level, below, parts)
                block.heights.formula(index, f"={start}+{size}/2", bottom + height / 2)
                below = f"{block.heights[index]}+{size}/2"
            else:
                block.heights.formula(index, f"={self._of_task(index, level, live.times)}", height)
                size, below = block.heights[index], f"SUM({blocks[0].heights[index]}:{block.heights[index]})"
            block.label.formula(0, self._text(index, level, size), self._label(index, level, height))
            drawn = bottom + height
        if self._return and live.changeovers and blocks:
            slots = self._slots[self._places[index]]
            last = f"INDEX({slots.all},MIN({live.count[self._places[index]]},{slots.count}))"
            time = f"=IF({live.count[self._places[index]]}=0,0,INDEX({live.changeovers.after.all},{last}))"
            self._return.formula(index, time, self._return_time(index))
            below, drawn = f"{below}+{self._return[index]}", drawn + self._return_time(index)
        bars.rest.formula(
            index,
            f"=ROUND({live.share[self._places[index]]}-({below}),10)",
            each.share - drawn if blocks else each.share,
        )
        bars.limit.formula(index, f"={live.cycle}", shown.cycle)
        over = f"=IF({live.over(live.share[self._places[index]])},{live.share[self._places[index]]},0)"
        bars.over.formula(index, over, each.share if each.share > shown.cycle else 0)
        if bars.machine:
            bars.machine.formula(index, f"={live.loads['machine'][self._places[index]]}", each.machine)
        self._caption(index)
        return blocks

    def _add_spare_bar(self, index: int) -> None:
        """It shows the load of the next workplace that a hand edit has opened, wherever that is."""
        live, bars, workings = self.live, self.bars, self.live.workings
        if self._opened is None:  # so far, down the table
            self._opened = workings.beside(live.load)
            for at, each in enumerate(self.shown.workplaces):
                before = self._opened[at - 1] if at else "0"
                self._opened.formula(
                    at, f"={before}" + f"+MIN(1,{live.staff[at]})" * (not each.is_staffed), 0
                )
        row = workings.formula(f"=IFERROR(MATCH({index - len(self._places) + 1},{self._opened.all},0),0)", 0)

        def of_it(column: Column, otherwise: str) -> str:
            return f"=IF({row}=0,{otherwise},INDEX({column.all},{row}))"

        bars.names.formula(index, of_it(live.workplace_names, '" "'), " ")
        bars.rest.formula(index, of_it(live.share, "0"), 0)
        bars.limit.formula(index, f"={live.cycle}", self.shown.cycle)
        bars.over.formula(index, f"=IF({live.over(bars.rest[index])},{bars.rest[index]},0)", 0)
        if bars.machine:
            bars.machine.formula(index, of_it(live.loads["machine"], "0"), 0)

    def _fill_layers(self, index: int, level: int, below: str, parts: dict[str, Fraction]) -> tuple[str, str]:
        """Gives formulas for the bottom of the block and for its height."""
        live, work = self.live, []
        for key in self.shown.layers:
            layer = self._layer(level, key)
            if key == LOST and live.schedule:
                lost = f"=ROUND(MAX(0,{self._of_task(index, level, live.schedule.start)}-({below})),10)"
                layer.formula(index, lost, parts.get(key, 0))
                below += f"+{layer[index]}"
            else:
                times = live.times if key == WORK else live.category_times[key]
                layer.formula(index, f"={self._of_task(index, level, times)}", parts.get(key, 0))
                work.append(layer[index])
        return below, f"({'+'.join(work)})"

    def _of_task(self, index: int, level: int, times: Column) -> str:
        slot = self._slots[self._places[index]][level]
        return (
            f"IF({slot}=0,0,{self.live.per_operator(f'N(INDEX({times.all},{slot}))', self._places[index])})"
        )

    def _text(self, index: int, level: int, size: str) -> str:
        if self._texts is None:  # a line that is too long for blocks needs no labels
            workings = self.live.workings
            self._texts = workings.beside(self.live.ids).put_all(map(self.labels.of_task, self.shown.tasks))
            self._thinnest = workings.constant(self.labels.thinnest)
        slot = self._slots[self._places[index]][level]
        return f'=IF({size}>{self._thinnest},INDEX({self._texts.all},{slot})," ")'

    def _caption(self, index: int) -> None:
        live, shown, each = self.live, self.shown, self.workplaces[index]
        at = self._places[index]
        caption = f'{live.workplace_names[at]}&""'
        if shown.parallel:
            caption += f'&IF({live.staff[at]}>1," ×"&{live.staff[at]},"")'
        if shown.has_crew:
            caption += f"&CHAR(10)&LEFT({live.stations['operator'][at]},{self.labels.name_letters})"
        if self.labels.show_load:
            load = f'FIXED({live.share[at]}{ALLOWING_NOISE},{shown.places},TRUE)&"{self.labels.unit}"'
            caption += "&CHAR(10)&" + (f'IF({live.void},"{WITHHELD}",{load})' if live.schedule else load)
        value = self.labels.of_bar(each) if each.is_staffed else " "
        self.bars.names.formula(index, f'=IF({live.staff[at]}=0," ",{caption})', value)
