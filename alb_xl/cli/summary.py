"""A study and its result in a few lines of plain ASCII, which every console can show."""

from collections.abc import Iterator
from fractions import Fraction

from alb_xl.model.figures import Figures
from alb_xl.model.quantities import counted, show
from alb_xl.model.result import Result
from alb_xl.model.simulation import Simulation
from alb_xl.model.simulation_words import order_words, output_note
from alb_xl.model.study import Study
from alb_xl.model.sweep import LAYOUT_NAMES

_MOST_MOVES = 10


def table_line(study: Study) -> str:
    """How the table was read, so that a misreading shows at once."""
    work = show(total_work(study), study.time_unit)
    text = f"{study.title or study.source}: {counted(len(study.tasks), 'task')}, {work} of work"
    if study.table is None:
        return text
    columns = ", ".join(f"{role}: {column}" for role, column in study.table.columns.items())
    return f"{text}\nRead from {table_place(study)}{f' ({columns})' if columns else ''}"


def table_place(study: Study) -> str:
    return "!".join(filter(None, (study.table.sheet, study.table.cells))) if study.table else ""


def total_work(study: Study) -> Fraction:
    return sum((task.exact_time for task in study.tasks), Fraction(0))


def aligned(rows: list[tuple[str, str]]) -> list[str]:
    width = max(len(label) for label, _ in rows)
    return [f"  {label:<{width}}  {value}" for label, value in rows]


def result_lines(result: Result) -> list[str]:
    lines = [*figure_lines(result), ""] if result.metrics else []
    if result.metrics and (result.simulation or result.metrics.output_per_day is not None):
        lines += [output_note(result, "run `alb-xl simulate`"), ""]
    if result.simulation and result.simulation.order:
        lines += [*order_lines(result.simulation), ""]
    return [*lines, result.verdict, *(f"  {problem}" for problem in result.conflict)]


def order_lines(simulation: Simulation) -> list[str]:
    return [
        f"Launch order: {', '.join(simulation.sequence)}",
        *(f"  {each}" for each in order_words(simulation)),
    ]


def figure_lines(result: Result) -> list[str]:
    return aligned(list(_figure_rows(result, result.metrics))) if result.metrics else []


def _figure_rows(result: Result, metrics: Figures) -> Iterator[tuple[str, str]]:
    unit, goal = result.line.time_unit, result.request.goal
    layout = result.request.layout
    yield "Stations", f"{metrics.stations}{'' if layout == 'straight' else f' on a {LAYOUT_NAMES[layout]}'}"
    if metrics.operators != metrics.stations:
        yield "Operators", str(metrics.operators)
    if goal.cycle is not None:
        yield "Takt time" if goal.target else "Cycle limit", show(goal.cycle, unit)
    if result.line.operators:
        yield "Crew", ", ".join(f"{station.name}: {station.operator}" for station in result.stations)
    yield "Bottleneck", f"{show(metrics.bottleneck, unit)} at {_slowest(result)}"
    yield "Line efficiency", f"{metrics.line_efficiency:.1%}"
    yield "Smoothness index", show(float(f"{metrics.smoothness_index:.4g}"))
    if metrics.output_per_day is not None:
        against = f" (target {show(goal.target)})" if goal.target else ""
        yield "Output per day", f"{metrics.output_per_day:,}{against}"
    if result.line.current_stations:
        yield "Moved tasks", str(len(result.moves))
        if goal.rebalance:
            for move in result.moves[:_MOST_MOVES]:
                yield "", f"task {move.task}: {move.origin} -> {move.destination}"
            if len(result.moves) > _MOST_MOVES:
                yield "", f"and {len(result.moves) - _MOST_MOVES:,} more, listed in the workbook"
        for each in result.operator_moves if goal.rebalance else ():
            yield "Moved person", f"{each.operator}: {each.origin} -> {each.destination or 'not needed'}"


def _slowest(result: Result) -> str:
    line = result.line
    station = max(result.stations, key=lambda each: each.load(line) / each.parallel)
    if line.machine_cycle <= station.load(line) / station.parallel:
        return f"station {station.name}"
    return f"the machine of task {max(line.tasks, key=lambda task: task.machine_cycle).id}"
