"""All the sheets of a result."""

from alb_xl.model.result import Result
from alb_xl.model.study import Study
from alb_xl.sheets.book import Book
from alb_xl.sheets.cover.page import add_cover_page
from alb_xl.sheets.paper import PAPERS
from alb_xl.sheets.precedence.page import add_precedence_sheet
from alb_xl.sheets.results.balance_sheet import add_balance_sheet
from alb_xl.sheets.results.convergence import add_convergence_sheet
from alb_xl.sheets.results.moves import add_moves_sheet
from alb_xl.sheets.results.no_balance import add_no_balance_sheet
from alb_xl.sheets.results.record import line_name
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.stations.pages import add_station_pages
from alb_xl.sheets.results.time_study import TimeStudySheet
from alb_xl.sheets.simulation.order_page import add_order_sheet


def add_result_sheets(book: Book, study: Study, result: Result) -> None:
    """The workbook opens on the Balance sheet."""
    book.paper = PAPERS[result.request.paper]
    if result.stations:
        cells = add_balance_sheet(book, study, ShownLine(result))
        add_station_pages(book, line_name(study), cells)
        if cells.live.moved:
            add_moves_sheet(book, line_name(study), cells.live, cells.live.moved)
        cells.live.workings.hide(cells.rows)
    else:
        add_no_balance_sheet(book, study, result)
    add_order_sheet(book, line_name(study), result)
    add_cover_page(book, result)
    if any(task.timing for task in result.line.tasks):
        TimeStudySheet(book, line_name(study), result)
    add_precedence_sheet(book, result)
    if result.convergence:
        add_convergence_sheet(book, result.request.method, result.convergence)
    book.sheets["Balance"].worksheet.activate()
