"""The Launch order sheet, to hang up at the start of the line."""

from alb_xl.model.result import Result
from alb_xl.model.simulation_words import order_words
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book
from alb_xl.sheets.results.flow import Field, Flow, Table

KIND = "Launch order"
_LARGE = styles.CELL.but(font_size=16)


def add_order_sheet(book: Book, title: str, result: Result) -> None:
    """Only where an order was given or asked for. A workbook gets it once."""
    simulation = result.simulation
    if simulation is None or simulation.order is None or KIND in book.sheets:
        return
    flow = Flow(book.add_result_sheet(KIND), 8)
    flow.band(styles.TITLE.but(shrink=True), 36).put(0, f"{title}: launch order")
    for sentence in order_words(simulation):
        flow.paragraph(sentence)
    flow.paragraph(
        "After the last unit, start again with the first. Simulate again if the line changes.", styles.NOTE
    )
    fields = {
        "unit": Field("Unit", _LARGE.but(align="center", indent=0)),
        "model": Field("Model", _LARGE.but(bold=True), 0),
    }
    table = Table(flow, fields, [28] * len(simulation.sequence), repeat_header=True)
    table["unit"].put_all(range(1, len(simulation.sequence) + 1))
    table["model"].put_all(simulation.sequence)
