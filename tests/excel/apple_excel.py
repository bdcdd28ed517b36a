"""Excel's AppleScript interface, played by the COM stand-in, for xlwings' real Mac engine to run on.

As with appscript, a reference is looked up anew at each use, so "worksheet 3" is whichever is third now.
Only terms from Excel's own dictionary, which xlwings ships, are understood.
"""

import re
from types import SimpleNamespace
from unittest import mock

from xlwings import mac_dict

from tests.excel import com_excel

_TERMS = {entry[0] for part in (mac_dict.properties, mac_dict.elements, mac_dict.commands) for entry in part}
_STANDARD_TERMS = {"get", "set", "count", "exists", "delete", "close", "make", "save", "properties"}
_COM_NAMES = {
    "first_row_index": "Row",
    "first_column_index": "Column",
    "font_object": "Font",
    "entry_index": "Index",
    "excel_8_compatibility_mode": "Excel8CompatibilityMode",
    "activate_object": "Activate",
}


class CommandError(Exception):
    pass


class _Keywords:
    def __getattr__(self, name):
        setattr(self, name, type("Keyword", (), {"name": name, "AS_name": name})())
        return getattr(self, name)


kw = _Keywords()


def modules():
    stubs = {name: mock.MagicMock(name=name) for name in ("aem", "appscript", "osax", "psutil")}
    stubs["appscript"].k = kw
    return stubs | {"appscript.reference": SimpleNamespace(CommandError=CommandError, Reference=Reference)}


def application(excel):
    return Reference(lambda: excel)


def _com_name(term):
    return _COM_NAMES.get(term) or term.title().replace("_", "")


def _value(cells):
    """As xlwings' issues 1924 and 1188 report it, a block comes without its error cells."""
    value = cells.Value
    if not isinstance(value, tuple):
        return kw.missing_value if isinstance(value, int) else "" if value is None else value
    return [["" if cell is None else cell for cell in row if not isinstance(cell, int)] for row in value]


class Reference:
    def __init__(self, find, parent=None, term=None):
        self._find, self._parent, self._term = find, parent, term

    def __getattr__(self, term):
        if term not in _TERMS | _STANDARD_TERMS:
            raise AttributeError(f"Excel for Mac has no {term}")
        return Reference(lambda: getattr(self._find(), _com_name(term)), self, term)

    def __getitem__(self, key):
        owner = self._parent._find
        if self._term == "cells":
            return Reference(lambda: owner().Range(key.replace("$", "")))
        if self._term == "rows":
            return Reference(lambda: SimpleNamespace(Columns=lambda column: owner().Cells(key, column)))
        if self._term == "workbooks" and isinstance(key, int):
            return Reference(lambda: list(owner().Workbooks)[key - 1])
        return Reference(lambda: self._find()(key))

    def __call__(self):
        return self._find()()

    def get(self):
        if self._term == "value":
            return _value(self._parent._find())
        value = self._find()
        if self._term == "visible":
            return kw.sheet_visible if value == -1 else kw.sheet_very_hidden
        if self._term == "calculation":
            return kw.calculation_manual if value == com_excel.MANUAL else kw.calculation_automatic
        if isinstance(value, tuple):
            return [list(row) for row in value]
        return kw.missing_value if value is None else value

    def set(self, value, waitreply=True):
        owner = self._parent._find()
        if waitreply and isinstance(owner, com_excel.Application):
            owner.busy_calls = 0  # the event waits until the user has finished
        com_excel.require_member(owner, _com_name(self._term))
        setattr(owner, _com_name(self._term), value)

    def properties(self):
        return {kw.path: self._find().Path, kw.file_format: kw.Excel_XML_file_format}

    def save(self, timeout):
        self._find().Save()

    def run_VB_macro(self, name):
        """Each workbook has a macro of that name, which adds a sheet."""
        for book in self._find().Workbooks:
            book.document.Sheets.insertNewByName(name, 0)

    def exists(self):
        try:
            return self._find() is not None
        except com_excel.ComError:
            return False

    def count(self, each):
        if each is kw.chart_object:
            return self._find().ChartObjects().Count
        if each is kw.horizontal_page_break:
            return self._find().PageSetup.Pages.Count - 1
        return getattr(self._find(), _com_name(each.name) + "s").Count

    def get_address(self, row_absolute=True, column_absolute=True, external=False):
        return self._find().GetAddress(row_absolute, column_absolute, 1, external)

    def close(self, saving):
        self._find().Close(SaveChanges=saving is not kw.no)

    def make(self, new):
        assert new is kw.workbook
        book = self._find().Workbooks.Add()
        return Reference(lambda: book)

    def open_workbook(self, workbook_file_name, **options):
        self._find().Workbooks.Open(workbook_file_name)

    def copy_worksheet(self, before_, after_):
        self._find().Copy(Before=before_ and before_._find(), After=after_ and after_._find())

    def evaluate(self, name):
        excel = self._find()
        function, book, sheet, address = re.fullmatch(r"(.*?)'\[(.*)](.*)'!([$\w:]+)\)+", name).groups()
        cells = excel.Workbooks(book).Worksheets(sheet).Range(address.replace("$", ""))
        return {
            "COUNTA(": excel.WorksheetFunction.CountA,
            "SUBTOTAL(103,": lambda cells: excel.WorksheetFunction.Subtotal(103, cells),
            "SUMPRODUCT(--ISERROR(": lambda cells: float(
                sum(row.count(None) for row in cells.cells.DataArray)
            ),
        }[function](cells)
