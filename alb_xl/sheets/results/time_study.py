"""The Time study sheet: each step from a task's stopwatch readings to its standard time."""

import math
from fractions import Fraction
from statistics import NormalDist

from alb_xl.model.occasional import at_full_time
from alb_xl.model.result import Result
from alb_xl.model.task import Task
from alb_xl.model.timing import PRECISION, Timing
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, area
from alb_xl.sheets.results.flow import ROW_HEIGHT, Field, Flow, Table, height_of
from alb_xl.sheets.results.shown import places_for, titled, unit_label

_READINGS_IN_A_ROW, _COLUMN_WIDTH = 5, 72
_QUANTILE = round(NormalDist().inv_cdf(0.975), 6)
_FACTORS = {  # each with its header, its format, and the value at which it changes nothing
    "rating": ("Rating", "0%", 1),
    "allowance": ("Allowance", styles.PERCENT, 0),
    "frequency": ("Frequency", "General", 1),
    "pieces": ("Pieces in a reading", "General", 1),
}
_OWN = "This sheet does not change the balance. Change readings in the task table, and balance again."
_ENOUGH = (
    f"Readings needed says how many bring the mean within {PRECISION:.0%} of the true time, with 95% "
    "confidence. It is amber where fewer were taken."
)
_DIFFERS = "Time used is amber where the balance took another time from the task table."


class TimeStudySheet:
    """It has a column only for the steps that the study uses. Many readings take several rows."""

    def __init__(self, book: Book, title: str, result: Result) -> None:
        tasks, self._unit = list(map(at_full_time, result.line.tasks)), unit_label(result.line.time_unit)
        timings = [task.timing for task in tasks if task.timing]
        self._most = max(len(each.readings) for each in timings)
        self._across = self._most if self._most <= _READINGS_IN_A_ROW + 1 else _READINGS_IN_A_ROW
        self._factors = [
            key for key, (*_, idle) in _FACTORS.items() if any(getattr(t, key) != idle for t in timings)
        ]
        self._walks, self._runs = any(each.walk for each in timings), any(each.machine for each in timings)
        self._differs = any(not task.timing or _differs(task, task.timing) for task in tasks)
        fields = self._fields(timings)
        flow = Flow(
            book.add_result_sheet("Time study"),
            max(9, sum(each.span for each in fields.values()) + 3),
            _COLUMN_WIDTH,
        )
        flow.band(styles.TITLE, 36).put(0, "Time study")
        flow.band(styles.SUBTITLE.but(shrink=True, valign="top"), 24).put(0, title)
        flow.paragraph(self._method(), styles.TEXT.but(bold=True))
        for note in (_ENOUGH * (self._most > 1), _DIFFERS * self._differs, _OWN):
            if note:
                flow.paragraph(note, styles.NOTE)
        width = flow.spans(fields)["name"] * _COLUMN_WIDTH
        heights, firsts = list[int](), []
        for task in tasks:
            firsts.append(len(heights))
            rows = math.ceil(len(task.timing.readings) / self._across) if task.timing else 1
            heights += [min(height_of(task.name, width, styles.CELL), 120), *[ROW_HEIGHT] * (rows - 1)]
        self._table = table = Table(flow, fields, heights, repeat_header=True)
        for task, at, end in zip(tasks, firsts, [*firsts[1:], len(heights)], strict=True):
            self._task(task, range(at, end))
        if self._most > 1:
            table["needed"].highlight(f"=N({table['needed'].each})>{table['count'].each}", styles.CHANGED)
        if self._differs:
            used, standard = table["used"].each, table["standard"].each
            table["used"].highlight(
                f"=AND(ISNUMBER({standard}),ABS({used}-N({standard}))>{used}/10^9)", styles.CHANGED
            )
        flow.sheet.worksheet.freeze_panes(table.header_row + 1, 0)

    def _fields(self, timings: list[Timing]) -> dict[str, Field]:
        def number(header: str, number_format: str, **look: object) -> Field:
            return Field(header, styles.NUMBER.but(num_format=number_format, **look), header_size=9)

        observed = {each for timing in timings for each in (*timing.readings, timing.walk, timing.machine)}
        typical = max(sorted(timing.mean for timing in timings)[len(timings) // 2], Fraction(1, 10**6))
        as_read = styles.decimals(places_for(observed, typical))
        fine = styles.decimals(places_for([Fraction(1, 3)], typical))
        fields = {
            "id": Field("Task", styles.CELL.but(bold=True, shrink=True)),
            "name": Field("Description", span=0),
        }
        if self._most == 1:
            fields["reading 0"] = number(titled("Observed time", self._unit), as_read)
        else:
            for at in range(self._across):
                numbers = f"{at + 1}, {at + 1 + self._across}, …" if self._most > self._across else at + 1
                fields[f"reading {at}"] = number(f"Reading\n{numbers}", as_read, font_color=styles.MUTED)
            fields["count"] = number("Readings taken", styles.WHOLE)
            fields["needed"] = number("Readings needed", styles.WHOLE)
            fields["spread"] = number(titled("Std dev", self._unit), fine)
            fields["mean"] = number(titled("Mean", self._unit), fine)
        if self._walks:
            fields["walk"] = number(titled("Walk", self._unit), as_read)
        fields |= {key: number(*_FACTORS[key][:2]) for key in self._factors}
        fields["standard"] = number(titled("Standard time", self._unit), fine, bold=True)
        if self._differs:
            fields["used"] = number(titled("Time used", self._unit), fine, bold=True)
        if self._runs:
            fields["machine"] = number(titled("Auto, as timed", self._unit), styles.dash_for_zero(as_read))
            fields["auto"] = number(
                titled("Auto for a unit", self._unit), styles.dash_for_zero(fine), bold=True
            )
        return fields

    def _steps(self, observed: str, names: dict[str, str], times: str, over: str) -> str:
        """The sum in words or in references, with only the factors in `names`."""
        steps = {
            "rating": f"{times}{{}}",
            "allowance": f"{times}(1+{{}})",
            "frequency": f"{times}{{}}",
            "pieces": f"{over}{{}}",
        }
        return observed + "".join(steps[key].format(name) for key, name in names.items())

    def _method(self) -> str:
        observed = "mean of the readings" if self._most > 1 else "observed time"
        observed = f"({observed} + walk)" if self._walks else observed
        names = {key: _FACTORS[key][0].lower() for key in self._factors}
        sentence = f"Standard time = {self._steps(observed, names, ' × ', ' ÷ ').replace('1+', '1 + ')}."
        return sentence + " Machine time (Auto) gets no rating and no allowance." * self._runs

    def _task(self, task: Task, rows: range) -> None:
        table, at, timing = self._table, rows[0], task.timing
        for row in rows:
            for key in table.spans:
                table[key].put(row, None)
        table["id"].put(at, task.id)
        table.put_text("name", at, task.name)
        if self._differs:
            table["used"].put(at, task.time)
        if timing is None:
            return
        for k, reading in enumerate(timing.readings):
            table[f"reading {k % self._across}"].put(at + k // self._across, reading)
        for key in ("walk", "machine", *self._factors):
            if key in table:
                table[key].put(at, getattr(timing, key))
        observed = self._statistics(timing, rows) if self._most > 1 else table["reading 0"][at]
        observed = f"({observed}+{table['walk'][at]})" if self._walks else observed
        factors = {key: table[key][at] for key in self._factors}
        table["standard"].formula(at, f"={self._steps(observed, factors, '*', '/')}", timing.standard_time)
        if self._runs:
            unrated = {key: each for key, each in factors.items() if key in ("frequency", "pieces")}
            table["auto"].formula(
                at, f"={self._steps(table['machine'][at], unrated, '*', '/')}", timing.machine_time
            )

    def _statistics(self, timing: Timing, rows: range) -> str:
        """Gives the cell with the mean."""
        table, at, first = self._table, rows[0], self._table["reading 0"]
        readings = area(first.row + at, first.column, first.row + rows[-1], first.column + self._across - 1)
        count, mean, spread = (table[key][at] for key in ("count", "mean", "spread"))
        table["count"].formula(at, f"=COUNT({readings})", len(timing.readings))
        table["mean"].formula(at, f"=AVERAGE({readings})", timing.mean)
        table["spread"].formula(at, f'=IF({count}>1,STDEV({readings}),"")', timing.spread)
        needed = f"MAX(1,ROUNDUP(({_QUANTILE}*{spread}/({PRECISION}*{mean}))^2,0))"
        table["needed"].formula(at, f'=IF(AND({count}>1,{mean}>0),{needed},"")', timing.readings_needed)
        return mean


def _differs(task: Task, timing: Timing) -> bool:
    return not math.isclose(task.exact_time, timing.standard_time, rel_tol=1e-9)
