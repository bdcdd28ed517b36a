"""Columns of cells that formulas refer to, and the hidden area that holds the workings."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from alb_xl.sheets import styles
from alb_xl.sheets.book import Sheet, Value, area, cell
from alb_xl.sheets.quick_worksheet import column_letters
from alb_xl.sheets.styles import Style

# Sums of decimal times carry binary noise: without this, 0.1 + 0.2 would overload a cycle of 0.3.
ALLOWING_NOISE = "*1.000000000001"
# In one formula. Excel allows 255 arguments, 64 levels of nesting and 8,192 characters.
_MOST_REFERENCES, _MOST_CASES = 60, 8

Case = tuple[str, str]  # a condition, and the formula for what to say when it holds


class Column:
    """`column[i]` is the reference to the i-th cell, and `column.all` to all of them."""

    def __init__(self, sheet: Sheet, row: int, column: int, count: int, style: Style = styles.TEXT) -> None:
        self.sheet, self.row, self.column, self.count, self.style = sheet, row, column, count, style
        self.all = area(row, column, row + count - 1, column)
        self._letter = column_letters(column)

    def __getitem__(self, index: int) -> str:
        return f"${self._letter}${self.row + index + 1}"

    @property
    def each(self) -> str:
        """For a conditional format: the first cell, moving down with the row."""
        return f"${self._letter}{self.row + 1}"

    def part(self, first: int, count: int) -> "Column":
        return Column(self.sheet, self.row + first, self.column, count, self.style)

    def put(self, index: int, value: Value) -> None:
        self.sheet.put(self.row + index, self.column, value, self.style)

    def put_all(self, values: Iterable[Value]) -> "Column":
        for index, value in enumerate(values):
            self.put(index, value)
        return self

    def formula(self, index: int, formula: str, value: Value) -> None:
        self.sheet.formula(self.row + index, self.column, formula, value, self.style)

    def highlight(self, when: str, style: Style, across: int = 1) -> None:
        last_row = self.row + self.count - 1
        self.sheet.highlight(self.row, self.column, last_row, self.column + across - 1, when, style)

    def offer(self, choices: "Column", title: str, advice: str) -> None:
        """A drop-down list in each cell. Excel warns of anything else that is typed."""
        rule = {"validate": "list", "source": f"={choices.all}", "error_type": "warning"}
        rule |= {"error_title": title, "error_message": advice}
        self.sheet.worksheet.data_validation(
            self.row, self.column, self.row + self.count - 1, self.column, rule
        )

    def for_chart(self, first: int, last: int) -> list[str | int]:
        return [self.sheet.name, self.row + first, self.column, self.row + last, self.column]


class Workings:
    """Hidden columns to the right of the page. Loose cells stand beside the given rows, column by column."""

    def __init__(self, sheet: Sheet, first_column: int, row: int, rows: int) -> None:
        self.sheet, self._first_column, self._next_column = sheet, first_column, first_column
        self._row, self._rows = row, rows
        self._loose_column, self._used, self._lowest = 0, rows, 0

    def column(self, row: int, count: int) -> Column:
        self._next_column += 1
        self._lowest = max(self._lowest, row + count)
        return Column(self.sheet, row, self._next_column - 1, count)

    def beside(self, other: Column) -> Column:
        return self.column(other.row, other.count)

    def run(self, count: int) -> Column:
        if self._used + count > self._rows:
            self._loose_column, self._used = self.column(self._row, count).column, 0
        self._used += count
        return Column(self.sheet, self._row + self._used - count, self._loose_column, count)

    def constant(self, value: Value) -> str:
        return self.run(1).put_all([value])[0]

    def formula(self, formula: str, value: Value) -> str:
        place = self.run(1)
        place.formula(0, formula, value)
        return place[0]

    def gathered(self, function: str, parts: Sequence[tuple[str, int | Fraction]], neutral: int) -> str:
        """MAX or MIN of any number of cells, each given with its value. Cells that hold text are skipped."""
        pick = max if function == "MAX" else min
        while len(parts) > _MOST_REFERENCES:
            groups = [parts[at : at + _MOST_REFERENCES] for at in range(0, len(parts), _MOST_REFERENCES)]
            values = [pick(value for _, value in group) for group in groups]
            parts = [
                (self.formula(f"={self.gathered(function, group, neutral)}", value), value)
                for group, value in zip(groups, values, strict=True)
            ]
        return f"{function}({''.join(f'{reference},' for reference, _ in parts)}{neutral})"

    def any_of(self, conditions: Sequence[str]) -> str:
        """A short condition for any number of conditions, of which none holds as balanced."""
        while len(conditions) > _MOST_CASES:
            groups = [conditions[at : at + _MOST_CASES] for at in range(0, len(conditions), _MOST_CASES)]
            conditions = [self.formula(f"=IFERROR({self.any_of(group)},FALSE)", False) for group in groups]
        return conditions[0] if len(conditions) == 1 else f"OR({','.join(conditions)})"

    def few_cases(self, cases: list[Case]) -> list[Case]:
        """A few cases that say the same as any number of them, of which none holds as balanced."""
        while len(cases) > _MOST_CASES:
            rest = self.formula(f'=IFERROR({nested_ifs(cases[-_MOST_CASES:])},"")', "")
            cases = [*cases[:-_MOST_CASES], (f'{rest}<>""', rest)]
        return cases

    def hide(self, page_rows: int) -> None:
        """`page_rows` is how many rows the page beside them has."""
        self.sheet.worksheet.set_column(self._first_column, self._next_column, 9, None, {"hidden": True})
        if self._lowest > page_rows:  # or the rows below would print as empty pages
            self.sheet.worksheet.print_area(0, 0, page_rows - 1, self._first_column - 1)


def nested_ifs(cases: Iterable[Case], otherwise: str = '""') -> str:
    """The result of the first case whose condition holds."""
    opened = [f"IF({condition},{result}," for condition, result in cases]
    return "".join(opened) + otherwise + ")" * len(opened)


def moving(row: int, column: int) -> str:
    """A reference for a conditional format, which moves with both row and column."""
    return cell(row, column).replace("$", "")
