"""The Balance sheet of a request that no line was found for."""

from alb_xl.model.result import Result
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book
from alb_xl.sheets.results.blocks.tiles import VERDICT
from alb_xl.sheets.results.flow import ROW_HEIGHT, Field, Flow, height_of
from alb_xl.sheets.results.record import add_record, add_title, add_warnings
from alb_xl.sheets.results.shown import unit_label

_MOST_RULES = 100


def add_no_balance_sheet(book: Book, study: Study, result: Result) -> None:
    flow = Flow(book.add_result_sheet("Balance"), 12)
    add_title(flow, study, result)
    colours = styles.BAD if result.status == "infeasible" else styles.CHANGED
    style = VERDICT.but(align="left", indent=1, **colours.properties)
    flow.band(style, height_of(result.verdict, flow.width, style) + 24).put(0, result.verdict)
    if result.conflict:
        flow.listing("Rules that cannot hold together", list(map(str, result.conflict)), _MOST_RULES)
    _add_nearest(flow, result)
    add_warnings(flow, study, result.warnings)
    add_record(flow, study, result)


def _rules(result: Result) -> tuple[object, ...]:
    return result.line, result.request.limits, result.request.goal.max_moves


def _add_nearest(flow: Flow, result: Result) -> None:
    # An option that lifts a rule is described in the verdict; here it would read as possible under the rules.
    options = [each.metrics for each in result.nearest if each.metrics and _rules(each) == _rules(result)]
    if not options:
        return
    unit, number = unit_label(result.line.time_unit), styles.CENTRED.but(num_format=styles.WHOLE)
    fields = {"stations": Field("Stations", number, 2)}
    if result.request.limits.max_operators > 1:
        fields["operators"] = Field("Operators", number, 2)
    fields["bottleneck"] = Field(f"Cycle ({unit})" if unit else "Cycle", styles.CENTRED, 2)
    if options[0].output_per_day is not None:
        fields["output_per_day"] = Field("Output per day", number, 2)
    fields["line_efficiency"] = Field("Line efficiency", number.but(num_format=styles.PERCENT), 2)
    note = "Balance again with one of these as the goal to get its station sheets."
    table = flow.table("The nearest that is possible", fields, [ROW_HEIGHT] * len(options), note)
    for index, figures in enumerate(options):
        for key in fields:
            table.join(key, index)
            table[key].put(index, getattr(figures, key))
