"""All the sheets of a plan."""

from alb_xl.model.quantities import counted, people_counted, show
from alb_xl.model.sharing.inputs import PLAN_SHEET
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book
from alb_xl.sheets.paper import PAPERS
from alb_xl.sheets.results.columns import Workings
from alb_xl.sheets.results.flow import ROW_HEIGHT, Flow
from alb_xl.sheets.results.record import add_warnings, day_pairs, line_name, reading_pairs, stop_words
from alb_xl.sheets.sharing.cards import add_cards
from alb_xl.sheets.sharing.charts import ChartPlace
from alb_xl.sheets.sharing.headline import Headline
from alb_xl.sheets.sharing.operations import Machines, Operations
from alb_xl.sheets.sharing.shares import Shares
from alb_xl.version import __version__

_COLUMNS, _MOST_CHANGES = 12, 200


def add_plan_sheets(book: Book, study: Study, plan: Plan) -> None:
    """The page is laid out first, since the formulas of each table refer to those below it."""
    book.paper = PAPERS[plan.request.paper]
    flow = Flow(book.add_result_sheet(PLAN_SHEET), _COLUMNS)
    workings = Workings(flow.sheet, _COLUMNS + 2, row=1, rows=20)
    flow.band(styles.TITLE.but(shrink=True), 36).put(0, line_name(study))
    flow.band(styles.SUBTITLE.but(shrink=True, valign="top"), 24).put(0, _subtitle(plan))
    headline = Headline(flow, plan, study.sharing.head_counts)
    if plan.changes:
        flow.listing("Who changes", list(map(str, plan.changes)), _MOST_CHANGES)
    loads = ChartPlace(flow, "The load of each person")
    machines = Machines(flow, plan, study.sharing.head_counts)
    shares = Shares(flow, plan, workings)
    capacities = ChartPlace(flow, "The capacity of each operation")
    operations = Operations(flow, plan, study.sharing.head_counts)
    add_warnings(flow, study, plan.warnings)
    pairs = [*reading_pairs(study, plan.line), *_record(study, plan)]
    flow.heading("How this was made", ROW_HEIGHT * len(pairs))
    flow.pairs(pairs)

    shares.fill(operations.table)
    operations.fill(shares)
    machines.fill(shares)
    broken = headline.fill(shares, operations, machines)
    unit = f" ({plan.line.time_unit})" if plan.line.time_unit else ""
    loads.draw(shares.bars(), f"Load{unit}", "Time available")
    capacities.draw(operations.bars(), f"Pieces {plan.request.per_period}", "Target")
    add_cards(book, line_name(study), shares, broken)
    workings.hide(flow.row)
    flow.sheet.worksheet.activate()


def _subtitle(plan: Plan) -> str:
    request = plan.request
    if request.pieces is None:
        goal = f"Most pieces for {people_counted(request.people or len(plan.people))}"
    else:
        goal = (
            f"Fewest {'people' if request.last_plan is None else 'changes'} for {request.pace(plan.pieces)}"
        )
    return f"Shared operations · {counted(len(plan.line.tasks), 'operation')} · {goal}"


def _record(study: Study, plan: Plan) -> list[tuple[str, str]]:
    request, unit = plan.request, plan.line.time_unit
    limits = [
        *[f"up to {counted(request.max_operations or 0, 'operation')}"] * bool(request.max_operations),
        *[f"up to {counted(request.max_machine_types or 0, 'machine type')}"]
        * bool(request.max_machine_types),
        *[f"at most {counted(request.reach or 0, 'row')} apart"] * (request.reach is not None),
        f"no share under {counted(request.least_share_of(plan.pieces), 'piece')}",
        *["one unbroken stretch"] * request.unbroken,
    ]
    period = (
        f"{show(request.period, unit)} × {show(request.oee * 100)}% OEE = {show(request.available, unit)}"
    )
    today = study.sharing.head_count_column
    return [
        *[("People today", f'They are from the column "{today}".')] * bool(today),
        ("Time of a person", period),
        *day_pairs(request.shift, unit),
        ("Limits for a person", "; ".join(limits)),
        ("Search", f"Seed {request.seed}.{stop_words(plan.stopped_by)}"),
        ("Version", f"alb-xl {__version__}"),
    ]
