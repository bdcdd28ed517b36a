"""The Machines table, which gives the stock of each type. Its faults wait until operations are shared."""

from itertools import islice

from alb_xl.model.labels import same_label
from alb_xl.model.sharing.asking import Stock
from alb_xl.reading.cells.headers import TIME_ROLES, header_of
from alb_xl.reading.cells.numbers import NotAnAmount, amount_in
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, means, mentions
from alb_xl.reading.find.header_rows import row_texts
from alb_xl.reading.grid import Cell, Grid
from alb_xl.reading.notes import Notes, quoted

_TITLE_ROWS, _MOST_COLUMNS = 6, 8
_GIVE_A_COUNT = "Give a whole number of zero or more, or leave the cell empty for no limit."


def is_stock(grid: Grid) -> bool:
    return _header(grid) is not None


def read_stock(grids: list[Grid], faults: Notes) -> tuple[Stock, ...]:
    stock: dict[str, Stock] = {}
    for grid, (top, names, counts) in ((g, header) for g in grids if not g.hidden and (header := _header(g))):
        for row in (row for row in grid.rows if row > top):
            machine, cell = text_of(grid.cell(row, names)), grid.cell(row, counts)
            place, count = grid.place(row, counts), _count(cell)
            if (
                means(machine, "total")
                or means(machine, "no_machine")
                or (count is None and not text_of(cell).strip("-–— "))
            ):
                continue
            if not machine:
                faults.refuse("This stock has no machine type.", "Name the type beside it.", place)
            elif count is None:
                faults.refuse(f"The stock of {machine} is {quoted(text_of(cell))}.", _GIVE_A_COUNT, place)
            elif same_label(machine) in stock:
                message = f"The machine type {machine} is listed twice."
                faults.refuse(message, "List each type once, with all its machines.", grid.place(row, names))
            else:
                stock[same_label(machine)] = Stock(machine, count, grid.place(row, names))
    return tuple(stock.values())


def _count(cell: Cell) -> int | None:
    try:
        amount = amount_in(cell, set()) if cell is not None else None
    except NotAnAmount:
        return None
    is_count = amount and amount.unit is None and amount.value >= 0 and amount.value.denominator == 1
    return int(amount.value) if amount and is_count else None


def _header(grid: Grid) -> tuple[int, int, int] | None:
    """Its row, and the columns of the type and of the stock. A table with times is one of tasks."""
    is_named = loosely_mentions(grid.name or "", "machine") or loosely_mentions(grid.name or "", "stock")
    for row in islice(grid.rows, _TITLE_ROWS):
        texts = row_texts(grid, row)
        if len(texts) > _MOST_COLUMNS or any(header_of(text).role in TIME_ROLES for text in texts.values()):
            return None
        counts = [column for column, text in texts.items() if loosely_mentions(text, "stock")]
        if is_named:
            counts += [column for column, text in texts.items() if _heads_counts(text)]
        names = [c for c, text in texts.items() if header_of(text).role == "machine" and c not in counts[:1]]
        names += [c for c, text in texts.items() if is_named and means(text, "kind")]
        if names and counts:
            return row, names[0], counts[0]
    return None


def _heads_counts(text: str) -> bool:
    """What a line needs is no stock."""
    is_count = mentions(text, "count") or means(text, "demand") or means(text, "id") and len(text) > 4
    return bool(is_count) and not mentions(text, "needed")
