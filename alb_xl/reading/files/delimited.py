"""CSV and its kin to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from alb_xl.model.problems import InputError, Place, refusal
from alb_xl.reading import limits
from alb_xl.reading.cells.headers import header_of
from alb_xl.reading.grid import Grid

_SEPARATORS = "\t;,|，:"
_END = "\0end"  # follows the text; an unclosed quote swallows it
_SAMPLE_ROWS = 200
_MOST_LOOKS = 40  # for a header


def delimited_grid(text: str) -> Grid:
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:200_000])
    if separator in '"\r\n':
        raise refusal("The sep= line does not name a usable separator.", "Remove that line.")
    return Grid.from_rows(None, _checked_rows(text, separator), separator=separator)


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    lines = chain(io.StringIO(text.replace("\r\r\n", "\n"), newline=None), [_END])
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")


def _checked_rows(text: str, separator: str) -> Iterator[list[str]]:
    cells = filled = number = 0
    try:
        for number, row in enumerate(_rows(text, separator), 1):
            if row == [_END]:
                return
            if any(_swallows_rows(cell, separator, len(row)) for cell in row if "\n" in cell or _END in cell):
                raise _open_quote(number)
            cells += len(row) - row.count("")
            filled += any(row)
            limits.check_cells(cells)
            limits.check_rows(filled)
            # ="007" is how exports keep Excel from changing a text.
            yield [cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell for cell in row]
    except csv.Error:
        message = "A cell is longer than any task needs, or a quotation mark is never closed."
        raise refusal(message, "Correct that row.", Place(None, f"row {number + 1}")) from None


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    """Between two stray quotation marks, whole rows of the table end up inside one cell."""
    first, *later = cell.split("\n")
    row_like = rf"[^{re.escape(separator)} ]+{re.escape(separator)}(?! ).*[^\W\d]"
    return cell.endswith(_END) or (
        width > 2
        and bool(re.search(rf"{re.escape(separator)}\d", first))
        and first.count(separator) >= 2
        and bool(re.match(row_like, later[0]))
    )


def _open_quote(row: int) -> InputError:
    message = "A quotation mark opens a cell and is not closed, so the rows after it cannot be read."
    return refusal(message, "Close it or remove it.", Place(None, f"row {row}"))


def _separator(sample: str) -> str:
    """The one that gives a row of known headers, and then the most rows of one width."""
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS if separator in sample}
    best = max(fits, key=fits.__getitem__, default=",")
    known, alike = fits.get(best, (0, 0))
    if known >= 2:
        return best
    lines = [line for line in sample.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    if lines and _fit(sample, " ")[0] >= (3 if best in lines[0] else 2):
        return " "
    numbered = sum(bool(re.match(r"\s*[^\s,;|]+ +\d[\d.,]*( |$)", line)) for line in lines)
    return " " if not known and numbered > max(alike, len(lines) / 2) else best


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """The most known headers in a row, and the most rows of one width.

    A description may hold a header's words, so a row with numbers does not count as a row of headers.
    """
    try:
        rows = [row[:60] for row in islice(_rows(sample, separator), _SAMPLE_ROWS) if len(row) > 1]
    except csv.Error:
        return 0, 0
    widths = Counter(map(len, rows))
    known = alike = looks = 0
    for row in rows:
        if widths[len(row)] > 1 and not _holds_numbers(row, separator) and (looks := looks + 1) < _MOST_LOOKS:
            roles = {header_of(cell).role for cell in row} - {None}
            if len(roles) > 1 or not any(cell.strip().isdigit() for cell in row):  # numbers may head readings
                known = max(known, len(roles))
        # A split at the commas of "1;Cut;12,5;2,3" leaves the real separator in the cells.
        alike += not any(re.search(r"\d[\t;|].*[\t;|]|[\t;|].*[\t;|]\d", cell[:200]) for cell in row)
    return known, min(alike, max(widths.values(), default=0))


def _holds_numbers(row: list[str], separator: str) -> bool:
    """Between other separators, or as its first cell."""
    others = re.escape(_SEPARATORS[:4].replace(separator, ""))
    if any(re.search(rf"[{others}]\d[\d.]*(?:$|[{others}])|^\d+[{others}]", cell[:200]) for cell in row):
        return True
    return row[0].strip().isdigit()
