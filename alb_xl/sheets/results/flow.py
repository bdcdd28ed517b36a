"""Lays blocks down a sheet of equal columns, and breaks the printed pages between them."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from alb_xl.sheets import styles
from alb_xl.sheets.book import Sheet, Value
from alb_xl.sheets.results.columns import Column
from alb_xl.sheets.styles import Style

# Sizes are in pixels.
COLUMN_WIDTH, ROW_HEIGHT, MARGIN = 82, 20, 12
TALLEST_ROW = 540
MOST_PAGE_BREAKS = 1023  # Excel's limit on a sheet
_HEADING_HEIGHT, _HEADER_HEIGHT = 38, 38
_FILLED = 0.975  # of a page's height, since printers differ
_WIDEST_UPRIGHT = 14 * COLUMN_WIDTH  # more would print too small
_LETTER_WIDTH = 0.62  # for each point of the font's size, with room for ragged line ends


RULED = Style(bottom=1, bottom_color=styles.RULE)


@dataclass(frozen=True)
class Field:
    """A column of a table. Text runs on into the empty cells of its span."""

    header: str
    style: Style = styles.CELL
    span: int = 1  # 0 takes all that the other fields leave
    header_size: int = 11


class Table:
    def __init__(
        self, flow: "Flow", fields: dict[str, Field], heights: Sequence[int], *, repeat_header: bool = False
    ) -> None:
        """A sheet can repeat one header on its printed pages, which must be that of its last table."""
        sheet = self._sheet = flow.sheet
        self.spans, self._column_width = flow.spans(fields), flow.column_width
        self.header_row = flow.take(_HEADER_HEIGHT)
        if repeat_header:
            flow.repeat(self.header_row)
        for height in heights:
            flow.take(height)
        self._columns: dict[str, Column] = {}
        left = 1
        for key, field in fields.items():
            span, style = self.spans[key], _padded(field.style)
            align = style.properties.get("align", "")
            header = {"right": styles.HEADER_RIGHT, "center": styles.HEADER_CENTRE}.get(align, styles.HEADER)
            header = header.but(font_size=field.header_size)
            sheet.merge(self.header_row, left, self.header_row, left + span - 1, header)
            sheet.put(self.header_row, left, field.header, header)
            self._columns[key] = Column(sheet, self.header_row + 1, left, len(heights), style)
            if left + span > flow.columns:  # this field may turn red, and LibreOffice applies only one rule
                for row in range(self.header_row + 1, flow.row):
                    sheet.put_row(row, left + 1, [None] * (span - 1), style)
            elif span > 1 and style.properties.get("bottom"):  # a rule is cheaper than many empty cells
                sheet.highlight(self.header_row + 1, left + 1, flow.row - 1, left + span - 1, "=TRUE", RULED)
            left += span

    def __getitem__(self, key: str) -> Column:
        return self._columns[key]

    def __contains__(self, key: str) -> bool:
        return key in self._columns

    def join(self, key: str, index: int) -> None:
        """Merge a field's span in one row, before it is written."""
        column = self[key]
        row = column.row + index
        self._sheet.merge(row, column.column, row, column.column + self.spans[key] - 1, column.style)

    def put_text(self, key: str, index: int, text: str, **look: Any) -> None:
        """Wraps where the text is too long for its span. The row's height must allow for that."""
        column = self[key]
        if lines_of(text, self.spans[key] * self._column_width, column.style) == 1:
            column.put(index, text)
            if look:
                self._sheet.put(column.row + index, column.column, text, column.style.but(**look))
            return
        self.join(key, index)
        self._sheet.put(column.row + index, column.column, text, column.style.but(text_wrap=True, **look))


class Flow:
    """Column A is a margin, and row 1 holds the result marker."""

    def __init__(self, sheet: Sheet, columns: int, column_width: int = COLUMN_WIDTH) -> None:
        self.sheet, self.columns, self.width = sheet, columns, columns * column_width
        self.column_width = column_width
        self.row = 1
        paper = sheet.book.paper
        shape = (
            paper.height / paper.width
            if self.width <= _WIDEST_UPRIGHT
            else paper.height_across / paper.width_across
        )
        self._page_height = (self.width + MARGIN) * shape * _FILLED
        if self.width > _WIDEST_UPRIGHT:
            sheet.worksheet.set_landscape()
        self._filled = ROW_HEIGHT
        self._breaks: list[int] = []
        sheet.worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # IDs are text on purpose
        sheet.worksheet.set_column_pixels(0, 0, MARGIN)
        sheet.worksheet.set_column_pixels(1, columns, column_width)

    def repeat(self, header_row: int) -> None:
        self.sheet.worksheet.repeat_rows(header_row)
        self._page_height -= _HEADER_HEIGHT

    def keep_together(self, height: int) -> None:
        if (
            self._filled + height > self._page_height
            and self._filled
            and len(self._breaks) < MOST_PAGE_BREAKS
        ):
            self._breaks.append(self.row)
            self.sheet.worksheet.set_h_pagebreaks(self._breaks)
            self._filled = 0

    def take(self, height: int = ROW_HEIGHT) -> int:
        """The next row."""
        height = min(height, TALLEST_ROW)
        self.keep_together(height)
        # A row of exactly the default height would grow to fit the chart labels in its hidden cells.
        self.sheet.worksheet.set_row_pixels(self.row, height + 0.1 * (height == ROW_HEIGHT))
        self._filled += height
        self.row += 1
        return self.row - 1

    def heading(self, text: str, over: int, note: str = "") -> None:
        """`over` is the height of what follows. A block that fits on a page is not split."""
        whole = (
            _HEADING_HEIGHT + _HEADER_HEIGHT + height_of(note, self.width, styles.NOTE) * bool(note) + over
        )
        self.keep_together(whole if whole < self._page_height else int(self._page_height / 4))
        self.sheet.put(self.take(_HEADING_HEIGHT), 1, text, styles.HEADING)
        if note:
            self.paragraph(note, styles.NOTE)

    def band(self, style: Style, height: int) -> Column:
        """One merged cell across the page."""
        row = self.take(height)
        self.sheet.merge(row, 1, row, self.columns, style)
        return Column(self.sheet, row, 1, 1, style)

    def paragraph(self, text: str, style: Style = styles.TEXT) -> None:
        style = style.but(text_wrap=True)
        self.band(style, height_of(text, self.width, style)).put(0, text)

    def listing(self, title: str, sentences: Sequence[str], most: int, style: Style = styles.CELL) -> None:
        self.heading(title, ROW_HEIGHT * min(len(sentences), most))
        for sentence in sentences[:most]:
            self.paragraph(sentence, style)
        if len(sentences) > most:
            self.paragraph(f"And {len(sentences) - most:,} more.", style)

    def pairs(self, pairs: Iterable[tuple[str, Value]]) -> None:
        label, text = styles.CELL.but(font_color=styles.MUTED), styles.CELL.but(text_wrap=True)
        for name, value in pairs:
            row = self.take(height_of(str(value), self.width - 2 * self.column_width, text))
            self.sheet.put_row(row, 1, [name, None], label)
            self.sheet.merge(row, 3, row, self.columns, text)
            self.sheet.put(row, 3, value, text)

    def spans(self, fields: dict[str, Field]) -> dict[str, int]:
        rest = self.columns - sum(field.span for field in fields.values())
        return {key: field.span or rest for key, field in fields.items()}

    def table(
        self,
        title: str,
        fields: dict[str, Field],
        heights: Sequence[int],
        note: str = "",
        *,
        repeat_header: bool = False,
    ) -> Table:
        self.heading(title, sum(heights), note)
        return Table(self, fields, heights, repeat_header=repeat_header)


def _padded(style: Style) -> Style:
    """LibreOffice loses the indent of some right-aligned numbers, so their format holds the space instead."""
    number_format = style.properties.get("num_format")
    if number_format and style.properties.get("align") == "right":
        return style.but(indent=0, num_format=f"{number_format}_W")
    return style


def letters_in(text: str) -> int:
    """East Asian characters count twice."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def lines_of(text: str, width: int, style: Style) -> int:
    fitting = max(1, (width - 12) // (style.properties["font_size"] * _LETTER_WIDTH))
    if len(text) <= fitting and text.isascii() and "\n" not in text:
        return 1
    return sum(math.ceil(letters_in(part) / fitting) or 1 for part in text.split("\n"))


def height_of(text: str, width: int, style: Style) -> int:
    """Excel does not fit rows to merged cells, so their height is estimated."""
    line = style.properties["font_size"] * 1.7
    return max(ROW_HEIGHT, int(lines_of(text, width, style) * line) + 2)
