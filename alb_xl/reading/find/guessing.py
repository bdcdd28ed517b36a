"""The likeliest table on a sheet where no header names a time, judged by its cells."""

from dataclasses import dataclass, replace

from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, header_of
from alb_xl.reading.cells.id_shapes import is_code
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.find.header_rows import Naming, row_texts, stray_numbers, with_headers_from_above
from alb_xl.reading.find.link_columns import links_by_content
from alb_xl.reading.find.readings import lie_close
from alb_xl.reading.find.table import Block
from alb_xl.reading.find.two_rows import joined_header
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import quoted

_ROWS_SEARCHED = 60
_SAMPLE = 200
_IF_NO_READINGS = (
    "If only one of them counts, give that one as the time. If they are models, list them in a table headed "
    'Model and Demand. If each column is a task, head the row of their times "Time".'
)
IF_PARTS = "If they are parts of one time, give each as a time, and they are added up (--column NAME=time)."


def loose_table(grid: Grid, naming: Naming) -> Block | None:
    """The widest rows with numbers, under the row of words above them if there is one."""
    rows = list(grid.rows)
    texts = {row: row_texts(grid, row) for row in rows[:_ROWS_SEARCHED]}
    widths = {row: len(each) for row, each in texts.items() if stray_numbers(list(each.values()))}
    if not widths:
        return None
    width = sorted(widths.values())[len(widths) // 2]
    header = _header_row(texts, widths, width)
    names = {} if header is None else texts[header]
    joined = (
        None if header is None or header + 1 in widths else joined_header(names, texts.get(header + 1, {}))
    )
    first = (
        min(row for row in widths if widths[row] >= width - 1)
        if header is None
        else header + 1 + bool(joined)
    )
    under = [row for row in rows if row >= first]
    columns = sorted({*names, *(column for row in under for column in row_texts(grid, row))})
    names = names if header is None else joined or with_headers_from_above(grid, header, names, columns)
    headers = {column: naming(header_of(names.get(column, ""))) for column in columns}
    return Block("tasks", grid, first if header is None else header, first - 1, headers, under)


def _header_row(texts: dict[int, dict[int, str]], widths: dict[int, int], width: int) -> int | None:
    """`widths` are those of the rows with numbers. A task without numbers has rows like itself above it."""
    words = [row for row in texts if row not in widths and row < max(widths) and 2 * len(texts[row]) > width]
    words = [
        row
        for row in words
        if sum(each < row and widths[each] >= width for each in widths) < 2 or row - 1 not in texts
    ]
    return max(words, key=lambda row: (_header_weight(texts[row]), -row), default=None)


def _header_weight(texts: dict[int, str]) -> int:
    return len(texts) + sum(header_of(text).exact for text in texts.values())


@dataclass(frozen=True)
class Guess:
    """A likely reading, to be offered as options."""

    table: Block
    id: int | None
    times: list[int]
    links: list[int]

    @property
    def weight(self) -> tuple[bool, int]:
        return bool(self.table.columns(*LABEL_ROLES)), len(self.table.cells(self.times[0]))

    def advice(self, *, names_sheet: bool) -> str:
        table = self.table
        sheet = [f"--sheet {_argument(table.grid.name or '')}"] if names_sheet else []
        keys = (
            {}
            if table.has_header
            else {"id": [] if self.id is None else [self.id], "predecessor": self.links[:1]}
        )

        def options(*times: str) -> str:
            ids, links = (
                [f"--{key}-column {self._name(c)}" for c in keys.get(key, ())]
                for key in ("id", "predecessor")
            )
            return " ".join([*sheet, *ids, *times, *links])

        if len(self.times) > 1 and lie_close(table, self.times):
            readings = options(*(f"--column {self._name(column)}=reading" for column in sorted(self.times)))
            return (
                f"If {listed(map(table.label, sorted(self.times)))} are readings of each row's time, use "
                f"{readings}, or choose Reading over each on the Check sheet. {_IF_NO_READINGS}"
            )
        advice = (
            f"If column {table.label(self.times[0])} holds each task's whole time, use "
            f"{options(f'--time-column {self._name(self.times[0])}')}, or choose Time over it on the "
            "Check sheet."
        )
        others = listed(map(table.label, self.times[1:]), "or")
        return f"{advice} The times may also be in {others}. {IF_PARTS}" if others else advice

    def _name(self, column: int) -> str:
        texts = [header.text for header in self.table.headers.values()]
        text = self.table.headers[column].text
        is_plain = text.isalpha() and texts.count(text) == 1
        return text if is_plain or self.table.letter(column) in texts else self.table.letter(column)


def _argument(text: str) -> str:
    return text if text.replace("_", "").isalnum() else quoted(text)


def guess(table: Block) -> Guess | None:
    """None if no column could hold the times."""
    sample = replace(
        table,
        rows=[row for row in table.rows[:_SAMPLE] if any(map(is_amount, table.grid.rows[row].values()))],
    )
    filled = {c: [cell for cell in sample.cells(c) if not says_none(cell)] for c in table.headers}
    open_columns = [
        c for c, h in table.headers.items() if h.role not in (*LINK_ROLES, "id", "name") or not h.exact
    ]
    numeric = [c for c in open_columns if 5 * sum(map(is_amount, filled[c])) >= 4 * max(1, len(sample.rows))]
    first = next((c for c in table.headers if filled[c]), min(table.headers))
    texts = list(map(text_of, filled[first]))
    is_id = len(set(texts)) == len(texts) and all(map(is_code, texts)) and numeric != [first]
    id_at = first if is_id else None
    links = links_by_content(sample, sample.rows, set(), id_at)
    numeric = [c for c in numeric if not mentions(table.headers[c].text, "not_time")]
    times = [column for column in numeric if column != id_at and column not in links]
    times.sort(key=lambda column: len(set(filled[column])) == 1)
    return Guess(table, id_at, times, links) if times and len(sample.rows) > 1 else None
