"""The Machines sheet of a line with shared operations."""

from alb_xl.model.labels import same_label
from alb_xl.model.study import Study
from alb_xl.sheets.book import Book
from alb_xl.sheets.inputs.input_table import explain, fill_column, finish_table

_TYPE = "A type from the Machine column of the tasks."
_STOCK = "How many machines of that type the line can have. An empty cell is no limit."


def add_stock_sheet(book: Book, study: Study) -> None:
    """It lists every type, so that a stock is quickly typed."""
    stock = {same_label(each.machine): each for each in study.sharing.stock}
    used = (task.machine for task in study.tasks if task.machine and study.settings.shares)
    names = {same_label(name): name for name in (*used, *(each.machine for each in stock.values()))}
    if not names:
        return
    sheet = book.add_sheet("Machines")
    fill_column(sheet, 0, "Machine", 20, _TYPE, "text", names.values())
    fill_column(
        sheet, 1, "Stock", 10, _STOCK, "number", (stock[n].count if n in stock else None for n in names)
    )
    finish_table(sheet)
    explain(sheet, 2, [f"Machine: {_TYPE}", f"Stock: {_STOCK}"])
