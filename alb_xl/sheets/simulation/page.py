"""The Simulation sheet: what the line really makes, what holds it back, and where buffers help."""

from alb_xl.model.quantities import counted, show
from alb_xl.model.result import Result
from alb_xl.model.simulation import Simulation
from alb_xl.model.simulation_words import (
    NO_BUFFER_HELPS,
    balance_words,
    chance_words,
    cycle_words,
    error_words,
    gain_words,
    line_words,
    mean_output,
    order_words,
    proviso,
    remedy_words,
)
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Value
from alb_xl.sheets.paper import PAPERS
from alb_xl.sheets.results.blocks.tiles import BANNER
from alb_xl.sheets.results.columns import Workings
from alb_xl.sheets.results.flow import COLUMN_WIDTH, ROW_HEIGHT, Field, Flow, height_of
from alb_xl.sheets.results.record import add_warnings, line_name
from alb_xl.sheets.simulation import charts
from alb_xl.sheets.simulation.conveyor import add_conveyor
from alb_xl.sheets.simulation.order_page import add_order_sheet
from alb_xl.sheets.simulation.watch import add_watch, watched_cells
from alb_xl.version import __version__

KIND = "Simulation"
OUT_OF_DATE = "Out of date: the line has been edited since this simulation. Simulate again."
_COLUMNS, _TILE_SPAN = 12, 3
_TILE = styles.TEXT.but(
    align="center", bg_color=styles.PALE, left=5, right=5, border_color=styles.WHITE, shrink=True
)
_TILE_ROWS = (
    (26, _TILE.but(font_size=10, font_color=styles.MUTED, valign="bottom")),
    (44, _TILE.but(font_size=24, bold=True, font_color=styles.NAVY, num_format=styles.WHOLE)),
    (22, _TILE.but(font_size=9, font_color=styles.MUTED, valign="top")),
)
_GIVE_STOPS = "If it comes as stops, the days differ more. To see how much, give the mean length of a stop."
_SHARES_NOTE = (
    "A station is blocked when its finished unit has no room to leave, and starved when it waits for a unit. "
    "Busy includes changeovers, and waiting for the station's own machine or for a colleague."
)


def add_simulation_sheet(book: Book, study: Study, result: Result, which: str) -> None:
    """`which` says in words which line it is. The sheet watches the cells from which `study` was read."""
    simulation = result.simulation
    assert simulation is not None
    book.paper = PAPERS[result.request.paper]
    flow = Flow(book.add_result_sheet(KIND), _COLUMNS)
    workings = Workings(flow.sheet, _COLUMNS + 1, 1, 1)
    _add_banner(flow, workings, study, result, which)
    flow.band(styles.TITLE.but(shrink=True), 36).put(0, f"{line_name(study)}: simulation")
    subtitle = f"{counted(len(result.stations), 'station')} · {_times(result)} · {line_words(simulation)}"
    flow.band(styles.SUBTITLE.but(shrink=True, valign="top"), 24).put(0, subtitle)
    _add_tiles(flow, _tiles(result, simulation))
    flow.take(8)
    flow.paragraph(simulation.held_back_by, styles.TEXT.but(font_size=13, bold=True))
    add_warnings(flow, study, result.warnings)
    if simulation.assumes_even_loss and simulation.chance_of_target is not None:
        chance = chance_words(simulation.chance_of_target)
        flow.paragraph(f"The target is met on {chance} of the days{proviso(simulation)}. {_GIVE_STOPS}")
    if simulation.order:
        flow.listing("The launch order", [", ".join(simulation.sequence), *order_words(simulation)], 4)
    if simulation.remedies:
        flow.listing("What would help", [remedy_words(each, simulation) for each in simulation.remedies], 3)
    if simulation.days:
        flow.heading("Output of the simulated days", charts.HEIGHT)
        target = result.request.goal.target
        charts.draw_days(
            flow, charts.take_room(flow), workings, simulation, float(target) if target else None
        )
    if simulation.window:
        people = next(each.parallel for each in result.stations if each.name == simulation.drift[0].station)
        add_conveyor(flow, workings, simulation, people)
    flow.heading("How the stations spend their time", charts.HEIGHT, _SHARES_NOTE)
    chart_row = charts.take_room(flow)
    if simulation.buffers and not simulation.window:
        _add_buffer_advice(flow, simulation)
    _add_stations(flow, result, simulation, chart_row)
    record = _record(result, simulation)
    flow.heading("How this was made", ROW_HEIGHT * len(record))
    flow.pairs(record)
    workings.hide(flow.row)
    flow.sheet.worksheet.activate()
    add_order_sheet(book, line_name(study), result)


def _add_banner(flow: Flow, workings: Workings, study: Study, result: Result, which: str) -> None:
    banner, sentence = flow.band(BANNER, 24), f"This is {which}."
    flow.sheet.worksheet.freeze_panes(flow.row, 0)
    if not (cells := watched_cells(study, result)):
        banner.put(0, sentence)
        return
    edited = add_watch(workings, cells, blank_repeats=study.earlier_result is None)
    banner.formula(0, f'=IF({edited},"{OUT_OF_DATE}",{workings.constant(sentence)})', sentence)
    banner.highlight(f"={edited}", styles.ALARM, _COLUMNS)


def _tiles(result: Result, simulation: Simulation) -> list[tuple[str, Value, str]]:
    unit, output, target = simulation.time_unit, simulation.output_per_day, result.request.goal.target
    fixed = f"{cycle_words(simulation.fixed_cycle, unit)} {balance_words(result)}"
    cycle = ("Time between units", cycle_words(simulation.mean_cycle, unit), fixed)
    if output is None or result.metrics is None:
        return [cycle, ("Output per day", "–", "needs a shift time and a time unit")]
    chance = ("–", "needs a daily target")
    if target and simulation.chance_of_target is not None:
        chance = (chance_words(simulation.chance_of_target), f"target {show(target)}{proviso(simulation)}")
    return [
        ("Output per day", mean_output(output), f"{result.metrics.output_per_day:,} {balance_words(result)}"),
        ("Range of a day", f"{output.low:,} to {output.high:,}", "on 9 days out of 10"),
        ("Chance of meeting the target", *chance),
        cycle,
    ]


def _add_tiles(flow: Flow, tiles: list[tuple[str, Value, str]]) -> None:
    for (height, style), values in zip(_TILE_ROWS, zip(*tiles, strict=True), strict=True):
        row = flow.take(height)
        for column, value in zip(range(1, _COLUMNS, _TILE_SPAN), values, strict=False):
            flow.sheet.merge(row, column, row, column + _TILE_SPAN - 1, style)
            flow.sheet.put(row, column, value, style)


def _add_buffer_advice(flow: Flow, simulation: Simulation) -> None:
    places = simulation.next_buffers
    note = "Add them in this order. Each gain comes on top of those above it." if places else ""
    flow.heading("Where the next buffer places help most", ROW_HEIGHT * max(1, len(places)), note)
    for sentence in map(gain_words, places) if places else [NO_BUFFER_HELPS]:
        flow.paragraph(sentence, styles.CELL)


def _add_stations(flow: Flow, result: Result, simulation: Simulation, chart_row: int) -> None:
    share = styles.NUMBER.but(num_format=styles.PERCENT)
    fields = {"name": Field("Station", styles.STATION_NAME)}
    fields |= {key: Field(name, share) for key, (name, _) in charts.SHARES.items()}
    fields |= {"buffer": Field("Buffer after it", styles.CENTRED), "tasks": Field("Tasks", span=0)}
    tasks = [", ".join(station.all_tasks) for station in result.stations]
    width = flow.spans(fields)["tasks"] * COLUMN_WIDTH
    table = flow.table("Stations", fields, [height_of(text, width, styles.CELL) for text in tasks])
    for key in ("name", *charts.SHARES):
        table[key].put_all(getattr(each, key) for each in simulation.stations)
    table["buffer"].put_all([*simulation.buffers, None])
    for index, text in enumerate(tasks):
        table.put_text("tasks", index, text)
    charts.draw_shares(flow, chart_row, table)


def _times(result: Result) -> str:
    parts = ["times vary by their Std dev"] * any(task.deviation for task in result.line.tasks)
    if variation := result.request.variation:
        parts.append(f"{'or' if parts else 'times vary'} by {show(variation * 100)}%")
    return ", ".join(parts) or "fixed times"


def _record(result: Result, simulation: Simulation) -> list[tuple[str, str]]:
    line, shift = result.line, result.request.shift
    pairs = [("Accuracy", error_words(simulation))]
    if shift and line.time_unit:
        day = f"A day has {show(shift.available('h'), 'h')} of running time."
        loss = "is spread evenly over it. No stops are simulated"
        if stop := result.request.stop_length:
            loss = f"comes as stops of the whole line, which last {show(stop, 'min')} on average"
        pairs.append(("The day", f"{day} The loss of an OEE of {show(shift.oee_share * 100)}% {loss}."))
    if len(line.models) > 1 and not simulation.order:
        pairs.append(("Models", "They enter the line evenly mixed, in the shares of their demand."))
    if line.has_occasional_tasks:
        pairs.append(("Occasional tasks", "They fall on single units, at their full time."))
    if simulation.window:
        pairs.append(("Conveyor", "The output and the chance count only the units on which no work is left."))
    if any(station.return_tasks for station in result.stations):
        words = "Operators serve their two legs in turn. The buffer places of a gap are there on both legs."
        pairs.append(("U-line", words))
    return [*pairs, ("Seed", str(simulation.seed)), ("Version", f"alb-xl {__version__}")]
