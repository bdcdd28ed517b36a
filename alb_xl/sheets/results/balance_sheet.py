"""The Balance sheet. All that follows a hand edit stands on it, and it refers to no other sheet."""

from dataclasses import dataclass

from alb_xl.model.current_line import current_violations
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book
from alb_xl.sheets.results.blocks import station_loads
from alb_xl.sheets.results.blocks.assignment import add_assignment, columns_needed
from alb_xl.sheets.results.blocks.figure_table import FigureTable
from alb_xl.sheets.results.blocks.headline import Headline
from alb_xl.sheets.results.blocks.station_sums import StationSums
from alb_xl.sheets.results.blocks.two_sides import TwoSides
from alb_xl.sheets.results.blocks.u_shape import MOST_STATIONS, UShape
from alb_xl.sheets.results.columns import Workings
from alb_xl.sheets.results.flow import Flow
from alb_xl.sheets.results.formulas.checks import add_faults, add_task_checks
from alb_xl.sheets.results.formulas.legs import Turns
from alb_xl.sheets.results.formulas.limits import LimitChecks
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.formulas.slots import Slots
from alb_xl.sheets.results.record import add_record, add_title, add_warnings
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.stations.layout import PageLayout
from alb_xl.sheets.results.yamazumi.section import YamazumiSection

_MOST_VIOLATIONS = 60


@dataclass(frozen=True)
class BalanceCells:
    """What the other result sheets read from this one."""

    live: LiveLine
    layout: PageLayout
    timelines: PageLayout | None
    slots: Slots
    sums: StationSums
    broken: str
    rows: int  # of the page


def add_balance_sheet(book: Book, study: Study, shown: ShownLine) -> BalanceCells:
    """The blocks first take their rows, from the top down. Then their formulas can refer to each other."""
    flow = Flow(book.add_result_sheet("Balance"), columns_needed(shown))
    add_title(flow, study, shown.result)
    headline = Headline(flow, shown)
    yamazumi = YamazumiSection(flow, shown)
    add_warnings(flow, study, shown.result.warnings)
    figures = FigureTable(flow, shown)
    if shown.current:
        _add_current_violations(flow, shown)
    drawing: UShape | TwoSides | None = None
    if shown.request.layout != "straight" and len(shown.stations) <= MOST_STATIONS:
        drawing = UShape(flow, shown) if shown.is_u else TwoSides(flow, shown)
    stations, loads = station_loads.add_load_tables(flow, shown)
    sums = StationSums(flow, shown)
    add_record(flow, study, shown.result)
    tasks = add_assignment(flow, shown)

    workings = Workings(flow.sheet, flow.columns + 1, tasks.header_row + 1, len(shown.tasks))
    layout = PageLayout(shown)
    timelines = PageLayout(shown, is_timeline=True) if shown.is_shared else None
    live = LiveLine(shown, tasks, stations, loads, workings, (timelines or layout).room)
    turns = Turns(live)
    slots = Slots(live, turns, layout.room)
    sums.fill(live)
    limits = LimitChecks(live, sums.against)
    add_task_checks(live, turns, limits)
    faults = add_faults(live, limits, slots)
    station_loads.fill_load_tables(live, slots, faults)
    if drawing:
        drawing.fill(live, slots, faults)
    figures.fill(live)
    broken = headline.fill(live, figures, faults.of_stations)
    yamazumi.fill(live, slots)
    return BalanceCells(live, layout, timelines, slots, sums, broken, flow.row)


def _add_current_violations(flow: Flow, shown: ShownLine) -> None:
    found = current_violations(shown.line, shown.request, shown.current)
    style = styles.CELL.but(font_color=styles.RED if found else styles.GREEN)
    sentences = found or ["The current line keeps every link, limit and rule."]
    flow.listing("What the current line violates", sentences, _MOST_VIOLATIONS, style)
