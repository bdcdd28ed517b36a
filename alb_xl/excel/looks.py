"""A digest of how a sheet looks: cell formats, sizes, print setup and charts.

Asking Excel for each format of each cell would take minutes. So Excel saves a copy of the sheets, and the
digest is made of that file. It leaves out what changes with the screen, the printer or a click in a cell.
"""

import hashlib
import posixpath
import zipfile
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import xlsxwriter
import xlwings as xw

from alb_xl.excel import native, scratch

_SHEET_SETTINGS = (
    "sheetPr/{*}tabColor mergeCells conditionalFormatting autoFilter sheetProtection "
    "printOptions pageMargins headerFooter rowBreaks colBreaks"
).split()
_CHOSEN_SETTINGS = {
    "sheetViews/{*}sheetView": ("showGridLines", "showRowColHeaders"),
    "sheetViews/{*}sheetView/{*}pane": ("xSplit", "ySplit"),
    "pageSetup": ("orientation", "fitToWidth", "fitToHeight"),
}
# A chart's data, identifiers that are drawn anew at each save, positions finer than a cell, and the side
# of a chart's labels, which LibreOffice adds as it saves.
_OTHER_ELEMENTS = frozenset(
    "numRef strRef multiLvlStrRef axId crossAx extLst AlternateContent lang endParaRPr cNvPr "
    "xfrm colOff rowOff printSettings dLblPos".split()
)
# Excel and LibreOffice switch wrapText on by themselves, for a text with a line break.
_OTHER_ATTRIBUTES = frozenset("id uid embed dxfId priority count lang altLang dirty wrapText".split())
_TRUE_OR_FALSE = '"TRUE";"TRUE";"FALSE"'  # LibreOffice gives it to such a formula when it recalculates


def digests(book: xw.Book, names: Sequence[str]) -> dict[str, str]:
    """By the sheet's name. Excel must be `scratch.quiet`."""
    with scratch.new_path() as path:
        with xlsxwriter.Workbook(path) as blank:
            scratch.label(blank, book)
            blank.add_worksheet(path.stem)
        with scratch.opened(book.app, path, read_only=False) as copies:
            first = copies.sheets[path.stem]
            for name in names:
                native.copy_sheet(book.sheets[name], after=first)
            copies.save()
        with zipfile.ZipFile(path) as file:
            saved = _SavedWorkbook(file)
            return {name: _digest(list(saved.look_of(name))) for name in names}


class _SavedWorkbook:
    def __init__(self, file: zipfile.ZipFile) -> None:
        self._file = file
        self._workbook, self._styles = self._part("xl/workbook.xml"), self._part("xl/styles.xml")

    def look_of(self, name: str) -> Iterator[Any]:
        sheets = {each.get("name"): each for each in self._workbook.iterfind("{*}sheets/{*}sheet")}
        part = self._links("xl/workbook.xml")[_link_id(sheets[name])]
        sheet = self._part(part)
        yield from self._grid(sheet)
        for path in _SHEET_SETTINGS:
            yield [_plain(each) for each in sheet.iterfind(f"{{*}}{path}")]
        for path, keys in _CHOSEN_SETTINGS.items():
            yield [[each.get(key) for key in keys] for each in sheet.iterfind(f"{{*}}{path}")]
        highlights = self._styles.findall("{*}dxfs/*")
        yield [
            _plain(highlights[int(rule.attrib["dxfId"])]) for rule in sheet.iterfind(".//{*}cfRule[@dxfId]")
        ]
        for printed in self._workbook.iterfind(
            f".//{{*}}definedName[@localSheetId='{list(sheets).index(name)}']"
        ):
            yield printed.get("name"), printed.text
        for drawing in sheet.iterfind("{*}drawing"):
            yield from self._drawing(self._links(part)[_link_id(drawing)])

    def _grid(self, sheet: Element) -> Iterator[Any]:
        """Sizes are rounded, since Excel fits them to the screen's pixels."""
        for column in sheet.iterfind("{*}cols/{*}col"):
            width = round(float(column.get("width", 0)))
            yield column.get("min"), width, _is_set(column, "hidden"), self._style(column, "style")
        for row in sheet.iterfind("{*}sheetData/{*}row"):
            height = round(float(row.get("ht", 0))) if _is_set(row, "customHeight") else None
            style = self._style(row, "s") if _is_set(row, "customFormat") else None
            if (look := (height, _is_set(row, "hidden"), style)) != (None, False, None):
                yield row.get("r"), look
            for cell in row:
                runs = self._runs[int(cell.findtext("{*}v", "0"))] if cell.get("t") == "s" else []
                if self._style(cell, "s") != self._cell_styles[0] or runs:
                    yield cell.get("r"), self._style(cell, "s"), runs

    def _drawing(self, part: str) -> Iterator[Any]:
        drawing = self._part(part)
        yield _plain(drawing)
        for chart in drawing.iterfind(".//{*}chart"):
            yield _plain(self._part(self._links(part)[_link_id(chart)]))

    def _style(self, element: Element, key: str) -> str:
        return self._cell_styles[int(element.get(key, 0))]

    @cached_property
    def _cell_styles(self) -> list[str]:
        """By content, since their numbers depend on which other sheets were copied."""
        codes = {
            each.get("numFmtId"): each.get("formatCode") for each in self._styles.iterfind("{*}numFmts/*")
        }
        codes = {number: "General" if code == _TRUE_OR_FALSE else code for number, code in codes.items()}
        parts = {kind: self._styles.findall(f"{{*}}{kind}s/*") for kind in ("font", "fill", "border")}
        return [
            _digest(
                codes.get(style.get("numFmtId"), style.get("numFmtId")),
                [_plain(parts[kind][int(style.get(f"{kind}Id", 0))]) for kind in parts],
                [_plain(each) for each in style],
            )
            for style in self._styles.iterfind("{*}cellXfs/*")
        ]

    @cached_property
    def _runs(self) -> list[list[Any]]:
        """For each text, the formats of single words in it."""
        texts = self._part("xl/sharedStrings.xml")
        return [[_plain(run) for run in text.iterfind("{*}r")] for text in texts]

    def _part(self, name: str) -> Element:
        return fromstring(self._file.read(name))

    def _links(self, part: str) -> dict[str, str]:
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            for link in self._part(f"{folder}/_rels/{name}.rels")
        }


def _plain(element: Element) -> tuple[Any, ...]:
    attributes = ((_local(key), value) for key, value in element.items())
    return (
        _local(element.tag),
        sorted((key, _rounded(value)) for key, value in attributes if key not in _OTHER_ATTRIBUTES),
        (element.text or "").strip(),
        [_plain(each) for each in element if _local(each.tag) not in _OTHER_ELEMENTS],
    )


def _rounded(value: str) -> str:
    try:
        return f"{float(value):.2f}" if "." in value else value
    except ValueError:
        return value


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _link_id(element: Element) -> str:
    return next(value for key, value in element.items() if key.endswith("}id"))


def _is_set(element: Element, key: str) -> bool:
    return element.get(key) in ("1", "true")


def _digest(*parts: Any) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:10]
