"""An .xlsx or .xlsm file to grids.

openpyxl's sheet parser is driven directly. Its two ready-made modes do not serve: one holds every formatted
cell in memory, and the other tells neither hidden rows, merged cells nor formulas without a value.
"""

import io
import re
import warnings
import zipfile
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from alb_xl.model.result_marker import marked_kind
from alb_xl.reading import limits
from alb_xl.reading.grid import Cell, Grid, SheetLayout, Unreadable, tidy

_EMPTY_CELL = re.compile(rb"<c [^<>]*/>|<c [^<>]*></c>")
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_CALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
# Built-in formats of East Asian Excel, which the file does not spell out.
_REGIONAL_FORMATS = {32: "h:mm", 33: "h:mm:ss", 56: "m/d", 58: "m/d"}


def xlsx_grids(content: bytes) -> list[Grid]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that openpyxl would drop if it saved the file
        reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        _check_size(reader.archive)
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        grids: list[Grid] = []
        for sheet, part in reader.parser.find_sheets():
            if "chartsheet" not in part.Type:
                with reader.archive.open(part.target) as source:
                    grids.append(_SheetParser(source, reader).grid(sheet.name, sheet.state != "visible"))
    if not grids:
        raise ValueError("no worksheet")
    return grids


def _check_size(archive: zipfile.ZipFile) -> None:
    """Counting in the bytes takes a moment, where parsing up to the limit would take a minute."""
    values = texts = 0
    for name in archive.namelist():
        if "worksheets/" in name or "sharedStrings" in name:
            with archive.open(name) as part:
                while chunk := part.read(limits.MEGABYTE):
                    values += (chunk.count(b"v>") + chunk.count(b"is>")) // 2
                    texts += chunk.count(b"si>") // 2
                    limits.check_cells(max(values, texts))


class _WithoutEmptyCells:
    """Drops cells that hold only a format before they are parsed: a sheet can have millions."""

    def __init__(self, source: IO[bytes]) -> None:
        self._source = source
        self._passed = 0

    def read(self, _size: int) -> bytes:
        while chunk := self._source.read(limits.MEGABYTE):
            if b'<c r="' in chunk:  # cells without an address are placed by counting, so all must stay
                chunk = _EMPTY_CELL.sub(b"", chunk)
            if chunk := _EMPTY_ROW.sub(b"", chunk):
                self._passed += len(chunk)
                if self._passed > 2 * limits.MOST_TEXT_BYTES:
                    most = 2 * limits.MOST_TEXT_BYTES // limits.MEGABYTE
                    raise limits.too_large(f"One sheet holds more than {most} MB")
                return chunk
        return b""


class _SheetParser(WorkSheetParser):
    def __init__(self, source: IO[bytes], reader: Any) -> None:
        self._book = book = reader.wb
        super().__init__(
            _WithoutEmptyCells(source),
            reader.shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        self._zero_formulas: list[tuple[int, int]] = []
        self._calculated = False
        self._asks_to_calculate = bool(
            _CALCULATE.search(reader.archive.read(reader.parser.workbook_part_name))
        )

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        if cell["data_type"] == "e":
            cell["value"] = Unreadable(str(cell["value"]))
        elif isinstance(cell["value"], str) and "_x" in cell["value"]:
            cell["value"] = re.sub("_x00[01][0-9A-F]_", lambda code: unescape(code[0]), cell["value"])
        if element.find(FORMULA_TAG) is not None:
            if cell["value"] is None and element.get("t") != "str":
                cell["value"] = Unreadable("=")
            elif cell["value"] == 0:
                self._zero_formulas.append((cell["row"] - 1, cell["column"] - 1))
            else:
                self._calculated = True
        return cell

    def grid(self, name: str, hidden: bool) -> Grid:
        rows: dict[int, dict[int, Cell]] = {}
        styles: dict[int, dict[int, int]] = {}
        struck: set[tuple[int, int]] = set()
        fonts = {number for number, font in enumerate(self._book._fonts) if font.strike}
        striking = {number for number, style in enumerate(self._book._cell_styles) if style.fontId in fonts}
        for _, cells in self.parse():
            for cell in cells:
                if (value := tidy(cell["value"])) is not None:
                    row, column = cell["row"] - 1, cell["column"] - 1
                    rows.setdefault(row, {})[column] = value
                    if cell["style_id"] in striking:
                        struck.add((row, column))
                    if cell["style_id"] and not isinstance(value, str):
                        styles.setdefault(column, {})[row] = cell["style_id"]
            if len(rows) > limits.MOST_ROWS:
                break
            if marked_kind(rows.get(0, {}).get(0)) not in (None, "Balance", "Plan"):
                break  # of our result sheets, only these can hold the engineer's edits
        # Programs that write formulas without calculating them store 0 and ask Excel to recalculate.
        if not self._calculated and self._asks_to_calculate:
            for row, column in self._zero_formulas:
                rows[row][column] = Unreadable("=")
        formats = [self._number_format(style.numFmtId) for style in self._book._cell_styles]

        def number_format(column: int, first_row: int, last_row: int) -> str | None:
            if column not in styles:
                return "General"
            style = styles[column].get(first_row, 0)
            return None if first_row != last_row else formats[style] if style < len(formats) else "General"

        layout = self._layout(struck)
        return Grid(
            name,
            dict(sorted(rows.items())),
            hidden,
            number_format,
            lambda: layout,
            is_cut_short=len(rows) > limits.MOST_ROWS,
        )

    def _number_format(self, number: int) -> str:
        if number >= BUILTIN_FORMATS_MAX_SIZE:
            return str(self._book._number_formats[number - BUILTIN_FORMATS_MAX_SIZE])
        return str(BUILTIN_FORMATS.get(number) or _REGIONAL_FORMATS.get(number, "General"))

    def _layout(self, struck: set[tuple[int, int]]) -> SheetLayout:
        def is_hidden(attributes: dict[str, str]) -> bool:
            return attributes.get("hidden") in ("1", "true")

        columns = [each for each in self.column_dimensions.values() if is_hidden(each)]
        merged = self.merged_cells.mergeCell if self.merged_cells else ()
        return SheetLayout(
            {int(row) - 1 for row, each in self.row_dimensions.items() if is_hidden(each)},
            {c for each in columns for c in range(int(each["min"]) - 1, min(int(each["max"]), 16_384))},
            [(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1) for m in merged],
            struck,
        )
