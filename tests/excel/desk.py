"""What a user does in Excel: opens a workbook, types, clicks, and looks."""

import sys
from dataclasses import replace
from unittest import mock

import xlsxwriter

from alb_xl import Task
from alb_xl.model.settings import Settings
from alb_xl.model.study import Study
from alb_xl.model.study_form import INPUT_LABELS
from alb_xl.sheets.book import Book
from alb_xl.sheets.inputs.pages import add_input_sheets
from tests.libreoffice import used_cells

# 28 s of work in one chain. At a cycle of 12 the evenest line is A, B C, D E.
SMALL = Study(
    "small",
    (Task("A", 7), Task("B", 5, ["A"]), Task("C", 6, ["B"]), Task("D", 4, ["C"]), Task("E", 6, ["D"])),
    "s",
    settings=Settings(cycle=12),
)


class Desk:
    def __init__(self, excel, folder):
        self.excel, self.folder = excel, folder

    def open_study(self, study=SMALL, name="line.xlsx", **settings):
        with Book(self.folder / name) as book:
            add_input_sheets(book, replace(study, settings=Settings(**settings)) if settings else study)
        return self.open(name)

    def open_table(self, fill, name="own.xlsx"):
        """`fill` is rows of values, or a function that takes the XlsxWriter workbook."""
        with xlsxwriter.Workbook(self.folder / name) as workbook:
            if callable(fill):
                fill(workbook)
            else:
                sheet = workbook.add_worksheet("Mine")
                for row, values in enumerate(fill):
                    sheet.write_row(row, 0, values)
        return self.open(name)

    def open(self, name):
        self.book = self.excel.Workbooks.Open(self.folder / name)
        self.document = self.book.document
        return self.book

    def select(self, sheet, cells):
        self.book.Worksheets(sheet).Activate()
        self.excel.selections[self.book.Name, sheet] = cells

    def click(self, button):
        """What Python does for a click. Gives the message that the user saw, if any."""
        from alb_xl.excel.ribbon import press

        self.excel.messages.clear()
        name = self.book.Name.encode("utf-16-be").hex()
        with mock.patch.object(sys, "argv", ["-c", f"--wb={name}", "--hwnd=1"]):
            press(button)
        return "\n".join(self.excel.messages)

    @property
    def names(self):
        return list(self.document.Sheets.ElementNames)

    def cell(self, sheet, address):
        return self.document.Sheets[sheet].getCellRangeByName(address)

    def rows(self, sheet):
        return used_cells(self.document.Sheets[sheet])

    def text(self, sheet):
        return "\n".join(" | ".join(str(value) for value in row if value != "") for row in self.rows(sheet))

    def find(self, sheet, text, right=0, down=0):
        """The cell so far from the first one that holds `text`."""
        row, values = next((row, values) for row, values in enumerate(self.rows(sheet)) if text in values)
        return self.document.Sheets[sheet][row + down, values.index(text) + right]

    def everything(self):
        return {
            name: self.document.Sheets[name].getCellRangeByName("A1:AZ200").FormulaArray
            for name in self.names
        }

    def setting(self, name):
        return self.find("Study", INPUT_LABELS[name], right=1)

    def station_of(self, task):
        """The task's cell in the Station column of the assignment table."""
        rows = self.rows("Balance")
        top = next(row for row, values in enumerate(rows) if {"Station", "Predecessors"} <= set(values))
        row = next(row for row in range(top + 1, len(rows)) if task in rows[row][:3])
        return self.document.Sheets["Balance"][row, rows[top].index("Station")]
