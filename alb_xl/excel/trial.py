"""The steps of Self-test: the whole chain in the user's own Excel, on our examples in a new workbook."""

import math
from collections.abc import Callable

import xlsxwriter
import xlwings as xw

from alb_xl.excel import looks, native, scratch
from alb_xl.excel.areas import filled_formulas, filled_values
from alb_xl.excel.grids import read_open_study
from alb_xl.excel.number_formats import known_formats_in
from alb_xl.excel.placing import Placed, place_sheets
from alb_xl.excel.status_bar import StatusBar
from alb_xl.model.progress import Progress
from alb_xl.model.result import Result
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.reading.grid import Unreadable, address
from alb_xl.sheets.inputs.pages import add_input_sheets

FUNCTIONS = {
    "=ALB_TAKT(1000,8)": 28.8,
    "=ALB_OUTPUT(30,8,30,2,0.85)": 1530,
    "=ALB_MIN_STATIONS({4,5,6},7)": 3,
    "=ALB_EFFICIENCY({8,10})": 0.9,
    "=ALB_SMOOTHNESS({7,6,10})": 5,
    '=INDEX(ALB_BALANCE({"A";"B";"C"},{4;5;6},{"";"A";"B"},9),3,1)': 2,
}


class _StepFailed(Exception):
    pass


class NotTried(Exception):
    """This computer cannot settle the step, which is no failure."""


def rebalance_example(report: Callable[[Progress], None] | None = None) -> Result:
    """A running line with rules and a target that takes a new station. It needs no Excel."""
    from alb_xl.sheets.inputs.templates import TEMPLATES
    from alb_xl.solve.solver import solve

    result = solve(*TEMPLATES["rebalancing"]().with_settings(Settings(target=520)).ready(), report)
    _expect(bool(result.stations and result.moves), result.verdict)
    return result


class Trial:
    """A step raises if it fails, and may return a detail for the report."""

    def __init__(self, clicked: xw.Book, bar: StatusBar) -> None:
        self.clicked, self.app, self.bar = clicked, clicked.app, bar
        self.opened: list[xw.Book] = []

    def steps(self) -> list[tuple[str, Callable[[], str | None]]]:
        steps: list[tuple[str, Callable[[], str | None]]] = [
            ("Write the example into a new workbook", self.write_example),
            ("Read it back", self.read_back),
            ("Read clock times and plain numbers in this Excel's language", self.read_times),
            ("Balance the example", self.solve),
            ("Write the result sheets with their chart", self.write_results),
            ("Recalculate them", self.recalculate),
            ("Replace them, as a second click does", self.replace_results),
            ("Keep them once they are edited", self.keep_edited),
            ("Keep them once a column is made wider", self.keep_formatted),
            ("Rebalance a line with rules", lambda: rebalance_example(self.bar.report).verdict),
            ("Hold Excel still, and give its settings back", self.hold_still),
            ("Give a scratch file your workbook's sensitivity label", self.label),
            ("Add up the work of a study with several models", self.add_up_models),
            ("Print each station on a page of its own", self.count_pages),
        ]
        return steps if native.ON_MAC else [*steps, ("Calculate the worksheet functions", self.functions)]

    def write_example(self) -> None:
        from alb_xl.sheets.inputs.templates import TEMPLATES

        self.example = TEMPLATES["example"]()
        self.book = self.app.books.add()
        self.opened.append(self.book)
        self.spare_sheet = native.sheets_of(self.book)[0]
        place_sheets(self.book, lambda pages: add_input_sheets(pages, self.example))

    def read_back(self) -> None:
        self.study = read_open_study(self.book, ReadingOptions())
        (line, request), (written, asked) = self.study.ready(), self.example.ready()
        _expect(line == written, "The tasks differ from those written.")
        _expect(request.goal == asked.goal, "The goal differs from the one written.")

    def read_times(self) -> str:
        times = {"General": 12, "mm:ss": 90 / 86_400, "#,##0.0": 7.5}
        with scratch.new_path() as path, scratch.quiet(self.app):
            with xlsxwriter.Workbook(path) as workbook:
                scratch.label(workbook, self.clicked)
                sheet = workbook.add_worksheet("Times")
                sheet.write_row(0, 0, ["ID", "Time (s)", "Predecessors"])
                for row, (number_format, time) in enumerate(times.items(), 1):
                    sheet.write(row, 0, f"T{row}")
                    sheet.write(row, 1, time, workbook.add_format({"num_format": number_format}))
            with scratch.opened(self.app, path) as book:
                read = [float(task.time) for task in read_open_study(book, ReadingOptions()).tasks]
        language = f"Excel's number formats are {' | '.join(known_formats_in(self.book))}."
        _expect(read == [12, 90, 7.5], f"The times 12, 90 and 7.5 were read as {read}. {language}")
        return language

    def solve(self) -> None:
        from alb_xl.solve.solver import solve

        self.result = solve(*self.study.ready(), self.bar.report)
        _expect(bool(self.result.stations), self.result.verdict)

    def write_results(self) -> None:
        self.placed = self._place_results()
        _expect(len(self.book.sheets[self.placed.first].charts) > 0, "The chart is missing.")

    def recalculate(self) -> None:
        self.app.calculate()
        for name in self.placed.names.values():
            sheet = self.book.sheets[name]
            for row, column, value in filled_values(sheet):
                _expect(not isinstance(value, Unreadable), f"{name}!{address(row, column)} shows {value}.")
            for row, column, typed in filled_formulas(sheet):
                _expect("[alb-xl-" not in str(typed), f"{name}!{address(row, column)} links to another file.")
        efficiency = self.result.metrics.line_efficiency if self.result.metrics else math.nan
        cells = filled_values(self.book.sheets[self.placed.first])
        _expect(any(_close(value, efficiency) for *_, value in cells), "Excel finds another line efficiency.")

    def replace_results(self) -> None:
        with scratch.quiet(self.app):  # a click would hide why this fails, and just keep the sheets
            looks.digests(self.book, [self.placed.first])
        before = native.sheet_names(self.book)
        self._place_results()
        _expect(native.sheet_names(self.book) == before, "The earlier sheets were not replaced.")

    def keep_edited(self) -> None:
        self.book.sheets[self.placed.first].range("A200").raw_value = "a note"
        self._expect_kept("The edited sheet was replaced.")

    def keep_formatted(self) -> None:
        self.book.sheets[self.placed.first].range("B1").column_width = 77
        self._expect_kept("The sheet with the wider column was replaced.")

    def hold_still(self) -> None:
        names = ["screen_updating", "display_alerts", "enable_events", *["interactive"] * (not native.ON_MAC)]
        before = [getattr(self.app, name) for name in names]
        with scratch.quiet(self.app):
            _expect(
                native.ON_MAC or not self.app.interactive, "Excel still takes clicks while sheets are placed."
            )
            _expect(self.spare_sheet.name in native.sheet_names(self.book), "The sheets cannot be listed.")
        _expect([getattr(self.app, name) for name in names] == before, "A setting was not given back.")

    def label(self) -> str:
        if (wanted := native.sensitivity_label(self.clicked)) is None:
            return "The workbook has no label, or this Excel does not tell."
        with scratch.new_path() as path, scratch.quiet(self.app):
            with xlsxwriter.Workbook(path) as workbook:
                scratch.label(workbook, self.clicked)
            with scratch.opened(self.app, path) as book:
                found = native.sensitivity_label(book)
        _expect(bool(found and found.id == wanted.id), "Excel does not see it, and may ask at each click.")
        return "The workbook has a label."

    def add_up_models(self) -> None:
        from alb_xl.sheets.inputs.templates import TEMPLATES

        study = TEMPLATES["mixed-models"]()
        self.opened.append(book := self.app.books.add())
        placed = place_sheets(book, lambda pages: add_input_sheets(pages, study))
        self.app.calculate()
        work = float(sum(task.exact_time for task in study.tasks))
        cells = filled_values(book.sheets[placed.first])
        _expect(any(_close(value, work) for *_, value in cells), "Excel finds another total work.")

    def count_pages(self) -> str:
        stations = len(self.result.stations)
        try:
            pages = native.count_pages(self.book.sheets[self.placed.names["Stations"]])
        except Exception as error:  # each engine has its own error
            raise NotTried(
                f"Excel cannot count pages, perhaps because there is no printer: {error}"
            ) from None
        _expect(pages >= stations, f"Excel prints {stations} stations on {pages} pages.")
        return f"{pages} pages for {stations} stations."

    def functions(self) -> None:
        for row, (formula, expected) in enumerate(FUNCTIONS.items()):
            cell = self.spare_sheet.range(address(row, 0))
            native.enter_formulas(cell, [[formula]])
            value = native.values(cell)[0][0]
            _expect(_close(value, expected), f"{formula} gives {value}, not {expected}.")

    def close(self) -> None:
        for book in self.opened:
            book.close()

    def _expect_kept(self, otherwise: str) -> None:
        earlier, self.placed = self.placed, self._place_results()
        _expect(earlier.first not in self.placed.replaced, otherwise)

    def _place_results(self) -> Placed:
        from alb_xl.sheets.results.pages import add_result_sheets

        return place_sheets(self.book, lambda pages: add_result_sheets(pages, self.study, self.result))


def _expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise _StepFailed(otherwise)


def _close(value: object, expected: float) -> bool:
    return isinstance(value, int | float) and math.isclose(value, expected)
