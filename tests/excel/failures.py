"""Lets one call of a Balance click fail, and tells what harm that has done."""

import itertools
import traceback

from tests.excel.com_excel import ComError


class FailingClicks:
    """Each click starts from the same workbook: earlier results, and a sheet of the user's own."""

    def __init__(self, desk, office, *, refers_to_results):
        self.desk, self.excel = desk, desk.excel
        self.excel.busy_turns = itertools.repeat(False)
        desk.open_study(name="first.xlsx")
        assert desk.click("balance") == ""
        desk.document.Sheets.insertNewByName("Mine", 0)
        desk.cell("Mine", "A1").Formula = "=$Balance.B5" if refers_to_results else "=$Tasks.A2"
        office.save_copy(desk.document, desk.folder / "start.xlsx")
        self._reopen()
        self._before, self.places = self._contents(), []
        self.excel.on_call = lambda name: self.places.append(_place(name))
        desk.click("balance")
        self.excel.on_call = lambda name: None
        self._after = self._contents()
        self._reopen()

    def harm(self, number):
        """Of a failure at the call with this index in `places`."""
        desk, excel, calls = self.desk, self.excel, itertools.count()

        def fail_once(name):
            if next(calls) == number:
                raise ComError("Excel is out of memory")

        excel.on_call = fail_once
        told = desk.click("balance")
        excel.on_call = lambda name: None
        now, own = self._contents(), ("Mine", "Study", "Tasks")
        # Where the look of the earlier sheets could not be read, they stay beside the new ones.
        beside = self._before | {name: now[name] for name in now if name.endswith(" 2")}
        is_whole = now in (self._before, self._after) or ("were kept" in told and now == beside)
        settings = excel.ScreenUpdating, excel.DisplayAlerts, excel.EnableEvents, excel.Interactive
        faults = {
            "the call was not reached": next(calls) <= number,
            "a sheet of the user's has changed": any(now.get(name) != self._before[name] for name in own),
            "the sheets are neither the earlier nor the new ones": not is_whole,
            "nothing was done and nothing said": now != self._after and not told,
            "a workbook stays open": excel.Workbooks.Count != 1,
            "a setting is not restored": not all(settings) or excel.StatusBar or excel.uncalculated,
            "a traceback is shown": "Traceback" in told,
        }
        if self._stamp() != self._first_stamp or now != self._before or any(faults.values()):
            self._reopen()
        return [f"{fault}, at {self.places[number][:4]}" for fault, holds in faults.items() if holds]

    def _reopen(self):
        for book in self.excel.Workbooks:
            book.Close(False)
        self.desk.open("start.xlsx")
        self._first_stamp = self._stamp()

    def _stamp(self):
        return "Balance" in self.desk.names and self.desk.cell("Balance", "A1").String

    def _contents(self):
        """Without the stamps, and without a result's own record, which holds the seconds of its search."""
        sheets = self.desk.document.Sheets
        cells = {name: sheets[name].getCellRangeByName("A1:H24").FormulaArray for name in self.desk.names}
        return {name: rows[name != "Mine" :] for name, rows in cells.items()}


def _place(name):
    """The call, and the lines of our code that led to it."""
    ours = [frame for frame in traceback.walk_stack(None) if "/alb_xl/excel/" in frame[0].f_code.co_filename]
    lines = [
        f"{f.f_code.co_name}:{line}" for f, line in ours if not f.f_code.co_filename.endswith("engine.py")
    ]
    return (name, *lines)
