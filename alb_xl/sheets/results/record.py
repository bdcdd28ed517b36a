"""What was asked, how the table was read, and how the answer was found."""

from collections.abc import Sequence
from pathlib import PurePath

from alb_xl.model.line import Line
from alb_xl.model.quantities import counted, show
from alb_xl.model.result import Result, Stop
from alb_xl.model.rulebook import station_limits
from alb_xl.model.shift import Shift
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.results.flow import ROW_HEIGHT, Flow
from alb_xl.version import __version__

_MOST_WARNINGS = 30
_LAYOUTS = {"straight": "Straight line", "u": "U-line", "two-sided": "Two-sided line"}
_STOPS = {
    "time-limit": "The time limit ended the search, so another run may differ.",
    "interrupt": "The search was stopped by hand, so another run may differ.",
    "work-limit": "The search used up its allowance of work.",
}
_ASSUMED = " This holds for the assumed links."
_STATUS = {
    "optimal": "Optimal: it is proved that no line is better.",
    "feasible": "Feasible: the line works, but it is not proved to be the best.",
    "infeasible": "Impossible: it is proved that no line meets the request.",
    "unknown": "Unknown: no line was found, but one may exist.",
}


def line_name(study: Study) -> str:
    return " ".join((study.title or PurePath(study.source).stem or "Line balance").split())


def add_title(flow: Flow, study: Study, result: Result) -> None:
    flow.band(styles.TITLE.but(shrink=True), 36).put(0, line_name(study))
    layout = _LAYOUTS[result.request.layout]
    subtitle = f"{layout} · {counted(len(result.line.tasks), 'task')} · {_goal(result)}"
    flow.band(styles.SUBTITLE.but(shrink=True, valign="top"), 24).put(0, subtitle)


def add_warnings(flow: Flow, study: Study, of_the_search: Sequence[str]) -> None:
    if warnings := list(dict.fromkeys([*of_the_search, *map(str, study.warnings)])):
        flow.listing("Please note", warnings, _MOST_WARNINGS, styles.CELL.but(font_color=styles.AMBER))


def add_record(flow: Flow, study: Study, result: Result) -> None:
    pairs = [*reading_pairs(study, result.line), *_settings(result), *_search(result)]
    flow.heading("How this was made", ROW_HEIGHT * len(pairs))
    flow.pairs(pairs)


def _goal(result: Result) -> str:
    goal, unit = result.request.goal, result.line.time_unit
    noun = result.request.staff_noun
    pace = f"{show(goal.target)} a day" if goal.target else f"a cycle of {show(goal.cycle or 0, unit)}"
    if confidence := result.request.confidence:
        pace += f" on {show(confidence * 100)}% of the days"
    staff = counted(goal.max_stations, noun) if goal.max_stations else f"today's {noun}s"
    if result.by_hand:
        return "Edited by hand" + (f", for {pace}" if goal.cycle else "")
    if goal.kind == "fewest-stations":
        return f"Fewest {noun}s for {pace}"
    if goal.kind == "feasibility":
        return f"Can {staff} keep to {pace}?"
    if goal.kind == "fewest-moves":
        return f"Fewest moves for {pace}" + (f" on {staff}" if goal.max_stations else "")
    if goal.kind == "highest-efficiency":
        return f"Highest efficiency on {goal.min_stations} to {staff}" + (
            f" for {pace}" if goal.cycle else ""
        )
    cap = "" if goal.max_moves is None else f" with at most {counted(goal.max_moves, 'move')}"
    return f"Shortest cycle on {staff}{cap}"


def reading_pairs(study: Study, line: Line) -> list[tuple[str, str]]:
    table = study.table
    place = [study.source]
    if table:
        place += [f"sheet {table.sheet}"] * bool(table.sheet) + [table.cells]
    pairs = [("Read from", ", ".join(filter(None, place)))]
    if table and table.columns:
        pairs.append(("Columns", "; ".join(f"{role}: {column}" for role, column in table.columns.items())))
    work = f"{counted(len(line.tasks), 'task')} with {show(line.total_work, line.time_unit)} of work"
    pairs.append(("Found", work + ("" if line.time_unit else "; the unit of time is not stated")))
    if line.models:
        mix = ", ".join(f"{model.name} {show(model.demand)}" for model in line.models)
        pairs.append(("Models", f"Times are weighted by demand: {mix}"))
    return pairs


def day_pairs(shift: Shift | None, unit: str | None) -> list[tuple[str, str]]:
    if shift is None:
        return []
    day = f"({show(shift.hours, 'h')} − {show(shift.break_minutes, 'min')} of breaks)"
    day += f" × {counted(int(shift.count), 'shift')} × {show(shift.oee_share * 100)}% OEE"
    return [("Time available a day", f"{day} = {show(shift.available(unit or 'h'), unit or 'h')}")]


def stop_words(stop: Stop | None) -> str:
    return f" {_STOPS[stop]}" if stop else ""


def _settings(result: Result) -> list[tuple[str, str]]:
    pairs = day_pairs(result.request.shift, result.line.time_unit)
    if rules := station_limits(result.line, result.request):
        pairs.append(("Limits at a station", "; ".join(rules)))
    return pairs


def _search(result: Result) -> list[tuple[str, str | int]]:
    request, version = result.request, f"alb-xl {__version__}"
    if result.by_hand:
        return [
            ("Status", "Edited by hand: the line was checked, and no search was made."),
            ("Version", version),
        ]
    method = [request.method, *(f"{name} = {value}" for name, value in request.parameters.items())]
    if not request.polish:
        method.append("not polished")
    stop = stop_words(result.stopped_by)
    return [
        ("Status", _STATUS[result.status] + _ASSUMED * result.line.has_assumed_links + stop),
        ("Method", ", ".join(method)),
        ("Seed", request.seed if request.seed < 10**11 else str(request.seed)),
        ("Version", version),
    ]
