"""As much of Excel's COM object model as we use, played by LibreOffice.

xlwings' real Windows engine runs on top of it. Values come as COM gives them: floats, None for an empty
cell, a large negative int for an error, and a bare value for a single cell.
"""

import itertools
import re
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

from tests.excel.languages import spelled_in

_ERRORS = {532: 2007, 519: 2015, 524: 2023, 525: 2029, 503: 2036, 32767: 2042}
_DATE = 2  # com.sun.star.util.NumberFormat
_DATETIME_CELLS, _FILLED_CELLS = 2, 1 | 2 | 4 | 16  # com.sun.star.sheet.CellFlags
_ERROR_RESULTS = 4  # com.sun.star.sheet.FormulaResult
_LAST_ROW = 1_048_575
AUTOMATIC, MANUAL = -4105, -4135


class ComError(Exception):
    """Laid out as pywin32's com_error."""

    def __init__(self, text, hresult=-2147352567, code=-2146827284):
        details = (0, "Excel", text, None, 0, code) if hresult == -2147352567 else None
        super().__init__(hresult, text, details, None)
        self.hresult, self.excepinfo = hresult, details


def require_member(owner, name):
    """Names in lower case are the tests' own. A test holds the others against Excel's object model."""
    if not name[0].isupper() or not (name in vars(owner) or hasattr(type(owner), name)):
        raise AttributeError(f"{type(owner).__name__} has no attribute {name}")


def _outside_text(formula, change):
    return '"'.join(part if index % 2 else change(part) for index, part in enumerate(formula.split('"')))


def _to_calc(formula):
    def change(part):
        return re.sub(r"('[^']+'|\w+)!", r"$\1.", part).replace(";", "|").replace(",", ";")

    return _outside_text(formula, change) if formula.startswith("=") else formula


def _from_calc(formula):
    def change(part):
        return re.sub(r"\$('[^']+'|[A-Za-z]\w*)\.", r"\1!", part).replace(";", ",")

    return _outside_text(formula, change) if formula.startswith("=") else formula


def _as_com(rows):
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else tuple(map(tuple, rows))


class Counted:
    def __init__(self, count):
        self.Count = count


class Font:
    def __init__(self, cells):
        struck = {bool(part.CharStrikeout) for part in cells.CellFormatRanges}
        self.Strikethrough = struck.pop() if len(struck) == 1 else None


class Shape:
    def __init__(self, index):
        self.Name = f"Shape {index}"


class Shapes(Counted):
    def __call__(self, index):
        return Shape(index)

    def __iter__(self):
        return map(self, range(self.Count))


class Application:
    Hwnd = 1
    Version = "16.0"

    def __init__(self, desktop, uno):
        self.desktop, self.uno = desktop, uno
        self.ScreenUpdating = self.DisplayAlerts = self.EnableEvents = self.Interactive = True
        self.Calculation = AUTOMATIC
        self.status_texts = [False]
        self.messages = []
        self.cells_read = 0
        self.language = "German"  # of the number formats
        self.busy_calls = 0  # so many of the next calls meet an Excel in which a cell is being edited
        self.busy_turns = itertools.cycle([False] * 6 + [True])  # besides, it is busy for a moment
        self.calls = []  # those that were answered
        self.on_call = lambda name: None  # may raise
        self.events = []  # what the user's event macros were told
        self.windows = []  # the workbooks' names, the front one last
        self.active_sheets = {}
        self.selections = {}  # by the names of the workbook and the sheet
        self.agrees = False  # how the user answers a question
        self.labels = {}  # of sensitivity, by the workbook's name
        self.uncalculated = set()  # names of sheets
        self.Application, self.WorksheetFunction = self, WorksheetFunction()
        self.Workbooks = Workbooks(self)

    StatusBar = property(
        lambda self: self.status_texts[-1], lambda self, text: self.status_texts.append(text)
    )

    active_name = property(lambda self: self.windows[-1] if self.windows else None)

    def fire(self, event):
        if self.EnableEvents:
            self.events.append(event)

    @property
    def ActiveWorkbook(self):
        return self.Workbooks(self.active_name)

    @property
    def Selection(self):
        sheet = self.ActiveWorkbook.ActiveSheet
        return sheet.Range(self.selections.get((self.active_name, sheet.Name), "A1"))

    def Calculate(self):
        for book in self.Workbooks:
            book.document.calculateAll()


class WorksheetFunction:
    def CountA(self, cells):
        return self._count(cells.cells.queryContentCells(_FILLED_CELLS))

    def Subtotal(self, function, cells):
        assert function == 103
        sheet = cells.Worksheet.sheet
        filled = cells.cells.queryContentCells(_FILLED_CELLS).RangeAddresses
        rows = ((row, area) for area in filled for row in range(area.StartRow, area.EndRow + 1))
        return float(sum(a.EndColumn - a.StartColumn + 1 for row, a in rows if sheet.Rows[row].IsVisible))

    @staticmethod
    def _count(ranges):
        areas = ranges.RangeAddresses
        return float(sum((a.EndRow - a.StartRow + 1) * (a.EndColumn - a.StartColumn + 1) for a in areas))


class Workbooks:
    def __init__(self, app):
        self.Application = app
        self.known = {}

    def __iter__(self):
        documents = self.Application.desktop.Components
        return iter(
            [Workbook(self.Application, each) for each in documents if not each.URL.endswith(".xlam")]
        )

    def __call__(self, name):
        if isinstance(name, int):
            return list(self)[name - 1]
        if name not in self.known:
            self.known = {book.Name: book for book in self}
        if name not in self.known:
            raise ComError(name)
        return self.known[name]

    @property
    def Count(self):
        return len(list(iter(self)))

    def Add(self):
        return self._load("private:factory/scalc")

    def Open(self, path, *options):
        book = self._load(Path(path).as_uri())
        own = book.document.DocumentProperties.UserDefinedProperties
        facts = {each.Name: each.Value for each in own.PropertyValues}
        for label in re.findall(r"MSIP_Label_(\S+)_Enabled", " ".join(facts)):
            name, site = (facts[f"MSIP_Label_{label}_{key}"] for key in ("Name", "SiteId"))
            self.Application.labels[book.Name] = LabelInfo(label, name, site)
        return book

    def _load(self, url):
        hidden = self.Application.uno.createUnoStruct("com.sun.star.beans.PropertyValue")
        hidden.Name, hidden.Value = "Hidden", True
        document = self.Application.desktop.loadComponentFromURL(url, "_blank", 0, (hidden,))
        book = Workbook(self.Application, document)
        book.Activate()
        self.Application.fire("WorkbookOpen")
        return book


class LabelInfo:
    def __init__(self, label="", name="", site=""):
        self.LabelId, self.LabelName, self.SiteId = label, name, site


class SensitivityLabel:
    def __init__(self, book):
        self.book = book

    def GetLabel(self):
        return self.book.Application.labels.get(self.book.Name, LabelInfo())


class PageSetup:
    def __init__(self, sheet):
        self.Pages = Counted(len(sheet.RowPageBreaks) + 1)


class Workbook:
    def __init__(self, app, document):
        self.Application, self.document = app, document
        self.Name, self.Worksheets = document.Title, Worksheets(self)

    SensitivityLabel = property(SensitivityLabel)
    ProtectStructure = property(lambda self: self.document.isProtected())
    Excel8CompatibilityMode = property(lambda self: self.document.URL.endswith(".xls"))

    @property
    def ActiveSheet(self):
        return self.Worksheets(self.Application.active_sheets.get(self.Name, 1))

    def Activate(self):
        self.Application.windows.append(self.Name)

    Path = property(lambda self: self.document.URL.rpartition("/")[0])
    FileFormat = 51

    def Save(self):
        self.document.store()

    def Close(self, SaveChanges):
        assert SaveChanges is False
        self.Application.Workbooks.known.clear()
        self.Application.windows = [name for name in self.Application.windows if name != self.Name]
        self.document.close(True)


class Worksheets:
    def __init__(self, book):
        self.Parent, self.sheets = book, book.document.Sheets
        self.known = {}  # each new UNO object costs many round trips

    Count = property(lambda self: self.sheets.Count)

    def __iter__(self):
        return iter([self(name) for name in self.sheets.ElementNames])

    def __call__(self, key):
        name = key if isinstance(key, str) else self.sheets.ElementNames[key - 1]
        if not self.sheets.hasByName(name):
            raise ComError(key)
        if name not in self.known or self.known[name].Name != name:
            self.known[name] = Worksheet(self.Parent, self.sheets.getByName(name))
        return self.known[name]


class Worksheet:
    def __init__(self, book, sheet):
        self.Parent, self.sheet = book, sheet

    Visible = property(lambda self: -1 if self.sheet.IsVisible else 2)
    Shapes = property(lambda self: Shapes(self.sheet.DrawPage.Count + self.sheet.Annotations.Count))
    PageSetup = property(lambda self: PageSetup(self.sheet))
    ProtectContents = property(lambda self: self.sheet.isProtected())
    Index = property(lambda self: self.sheet.RangeAddress.Sheet + 1)

    @property
    def Name(self):
        return self.sheet.Name

    @Name.setter
    def Name(self, name):
        self.sheet.Name = name
        if self.sheet.Name != name:
            raise ComError(f"The name {name} is taken.")

    def _enable_calculation(self, enabled):
        uncalculated = self.Parent.Application.uncalculated
        (uncalculated.discard if enabled else uncalculated.add)(self.Name)

    EnableCalculation = property(fset=_enable_calculation)

    @property
    def UsedRange(self):
        """Excel counts formatted cells as used, which LibreOffice's cursor does not."""
        self._cursor.gotoStartOfUsedArea(False)
        self._cursor.gotoEndOfUsedArea(True)
        area = self._cursor.RangeAddress
        bottom = _LAST_ROW if self._last_cell.CellBackColor != -1 else area.EndRow
        return Range(
            self, self.sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, bottom)
        )

    _cursor = cached_property(lambda self: self.sheet.createCursor())
    _last_cell = cached_property(lambda self: self.sheet.getCellByPosition(0, _LAST_ROW))

    def Range(self, first, last=None):
        if last is None:
            return Range(self, self.sheet.getCellRangeByName(first))
        return Range(self, self.sheet[first.Row - 1 : last.Row, first.Column - 1 : last.Column])

    def Cells(self, row, column):
        return Range(self, self.sheet[row - 1 : row, column - 1 : column])

    def ChartObjects(self):
        return Counted(self.sheet.Charts.Count)

    def Activate(self):
        self.Parent.Application.active_sheets[self.Parent.Name] = self.Name

    def Delete(self):
        assert not self.Parent.Application.DisplayAlerts, "Excel would ask the user"
        self.Parent.Worksheets.known.clear()
        self.Parent.Application.uncalculated.discard(self.Name)
        self.Parent.Worksheets.sheets.removeByName(self.Name)

    def Copy(self, Before, After):
        target, position = (After.Parent, After.Index) if After else (Before.Parent, Before.Index - 1)
        if target.ProtectStructure:
            raise ComError("Copy method of Worksheet class failed")
        target.document.Sheets.importSheet(self.Parent.document, self.Name, position)
        target.Application.fire("SheetActivate")


class Range:
    def __init__(self, sheet, cells):
        self.Worksheet, self.cells, self.Application = sheet, cells, sheet.Parent.Application
        area = cells.RangeAddress
        self.Row, self.Column = area.StartRow + 1, area.StartColumn + 1
        self.Rows = Counted(area.EndRow - area.StartRow + 1)
        self.Columns = Counted(area.EndColumn - area.StartColumn + 1)
        self.Count = self.Rows.Count * self.Columns.Count

    Address = property(lambda self: self.GetAddress(True, True, None, False))
    Font = property(lambda self: Font(self.cells))
    Width = property(lambda self: float(self.cells.Columns[0].IsVisible))
    Height = property(lambda self: float(any(row.IsVisible for row in self.cells.Rows)))

    ColumnWidth = property(fset=lambda self, width: setattr(self.cells.Columns, "Width", 200 * width))

    @property
    def Value2(self):
        return _as_com(self._numbers_and_texts())

    @property
    def Value(self):
        rows = self._numbers_and_texts()
        if any(isinstance(value, float) for row in rows for value in row):
            for cell in self._each(self.cells.queryContentCells(_DATETIME_CELLS)):
                if self._format(cell).Type & _DATE:
                    if not -657_434 <= cell.Value < 2_958_466:  # the years 100 to 9999
                        raise ComError("Out of present range.", -2147352566)
                    self._put(rows, cell, datetime(1899, 12, 30) + timedelta(cell.Value))
        return _as_com(rows)

    @Value.setter
    def Value(self, value):
        self.cells.DataArray = ((value,),)
        self.Application.fire("SheetChange")

    def _numbers_and_texts(self):
        self.Application.cells_read += self.Count
        data = self.cells.DataArray
        rows = [[None if value == "" else value for value in row] for row in data]
        if any(None in row for row in data):
            for cell in self._each(self.cells.queryFormulaCells(_ERROR_RESULTS)):
                self._put(rows, cell, -2146828288 + _ERRORS.get(cell.getError(), 2045))
        return rows

    @property
    def Formula(self):
        return _as_com([[_from_calc(formula) for formula in row] for row in self.cells.FormulaArray])

    @Formula.setter
    def Formula(self, rows):
        rows = [[rows]] if isinstance(rows, str) else rows
        self.cells.FormulaArray = tuple(tuple(map(_to_calc, row)) for row in rows)

    @property
    def NumberFormat(self):
        formats = {self._format(part).FormatString for part in self.cells.CellFormatRanges}
        return spelled_in(self.Application.language, formats.pop()) if len(formats) == 1 else None

    @property
    def MergeArea(self):
        cursor = self.Worksheet.sheet.createCursorByRange(self.cells)
        cursor.collapseToMergedArea()
        return Range(self.Worksheet, cursor)

    @property
    def MergeCells(self):
        if self.Count == 1:
            return self.MergeArea.Count > 1
        touched = self.MergeArea.Count > self.Count or self.cells.getIsMerged()
        return None if touched else False

    def GetAddress(self, row_absolute, column_absolute, style, external):
        address = self.cells.AbsoluteName.rpartition(".")[2]
        return f"'[{self.Worksheet.Parent.Name}]{self.Worksheet.Name}'!{address}" if external else address

    def _format(self, cells):
        return self.Worksheet.Parent.document.NumberFormats.getByKey(cells.NumberFormat)

    @staticmethod
    def _each(ranges):
        return ranges.Cells if ranges.Count else ()

    def _put(self, rows, cell, value):
        place = cell.CellAddress
        rows[place.Row + 1 - self.Row][place.Column + 1 - self.Column] = value
