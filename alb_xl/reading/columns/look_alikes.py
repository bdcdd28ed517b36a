"""Tells the columns of a time study from others that have the same headers."""

from collections.abc import Collection, Mapping

from alb_xl.model.task import CATEGORIES, Category
from alb_xl.reading.cells.headers import LABEL_ROLES
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import number_like, says_none, text_of
from alb_xl.reading.cells.time_study_headers import category_of
from alb_xl.reading.cells.vocabulary import means, mentions, same_words
from alb_xl.reading.find.table import Block


def says_time(table: Block, column: int) -> bool:
    header = table.headers[column]
    return bool(header.is_stated or header.unit or mentions(header.text, "time"))


def only_ticks(table: Block, column: int) -> bool:
    """It marks which tasks are manual or automatic, and gives no time."""
    return not (table.headers[column].unit or table.headers[column].is_stated) and holds_marks(table, column)


def compares_with_plan(table: Block, column: int) -> bool:
    """A spread is never negative. One negative number is taken for a slip, and is reported."""
    negatives = sum((rough_amount(text_of(cell).rstrip("% ")) or 0) < 0 for cell in table.cells(column))
    return not (table.is_own or table.headers[column].is_stated) and negatives > 1


def split_the_time(table: Block, parts: Mapping[Category, int]) -> bool:
    """Percentages are no times, and a lone column such as Required may count anything."""
    if any(text_of(cell).endswith("%") for column in parts.values() for cell in table.cells(column)):
        return False
    if parts.keys() != {"nnva"}:
        return True
    return says_time(table, parts["nnva"]) or same_words(table.headers[parts["nnva"]].text, "NNVA")


def category_column(table: Block, taken: Collection[int]) -> int | None:
    """By its cells, since a column headed Category may as well say Electrical or Mechanical."""
    if stated := table.stated("category"):
        return stated[0]
    for column in (*table.columns("category"), *table.columns(None, "task", *CATEGORIES)):
        texts = [text_of(cell) for cell in table.cells(column) if not says_none(cell)]
        named = {text: category_of(text) for text in set(texts) if len(text) < 60 and not text.isdigit()}
        found = [named.get(text) for text in texts]
        known = len(found) - found.count(None)
        if table.headers[column].role == "category":
            fits = 2 * known >= max(1, len(texts))
        else:
            fits = "va" in found and 5 * known >= 4 * len(texts) and max(map(len, texts)) > 1
        if fits and column not in taken:
            return column
    return None


def holds_marks(table: Block, column: int) -> bool:
    """Ticks such as x or 1, in place of times. Only a row that is no task may hold another number."""
    cells = ((row, table.grid.cell(row, column)) for row in table.rows)
    others = (row for row, cell in cells if number_like(cell) and rough_amount(cell) not in (0, 1))
    return all(_sums_up(table, row) for row in others)


def _sums_up(table: Block, row: int) -> bool:
    """It has no label where the tasks have one, or its label is that of a total or another figure."""
    labelled = table.columns(*LABEL_ROLES)
    labels = [text for column in labelled if (text := text_of(table.grid.cell(row, column)))]
    if not labels:
        return bool(labelled) or any(means(text_of(cell), "total") for cell in table.grid.rows[row].values())
    return all(mentions(text, "total") or means(text, "figure") for text in labels)
