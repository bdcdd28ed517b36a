"""The way into the simulation."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from alb_xl.model.balance import assemble
from alb_xl.model.figures import bottleneck_of
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.progress import Progress
from alb_xl.model.request import BEST, Goal, Request
from alb_xl.model.result import Result
from alb_xl.model.rule import Inputs
from alb_xl.model.simulation import BufferGain, OrderGain, Simulation, day_problems
from alb_xl.model.task import Model, Task
from alb_xl.simulation.best_order import MixedLine, best_order
from alb_xl.simulation.buffers import next_places
from alb_xl.simulation.figures import figures_of
from alb_xl.simulation.run import RUN, RunTuning
from alb_xl.simulation.setup import (
    BUFFER_ADVICE,
    FIGURES,
    ORDER_SEARCH,
    buffers_of,
    factors_of,
    is_random,
    level_order,
    order_named,
    route_of,
)
from alb_xl.solve.compiling.watching import on_compile

Report = Callable[[Progress], None]
_FOR_A_CONFIDENCE = replace(RUN, work=2 * RUN.work, order_work=RUN.order_work // 6)


def simulate(result: Result, report: Report | None = None, *, advise: bool = True) -> Simulation:
    """With the variation, buffers and seed of the result's request. `advise` looks for the next buffers.

    Figures that the result already has are kept.
    """

    def compiling() -> None:
        if report:
            report(Progress(0, result.request.time_limit, "", compiling=True))

    with on_compile(compiling, lambda: None):
        tuning = _FOR_A_CONFIDENCE if result.request.confidence else RUN
        simulation = result.simulation or measured(result, FIGURES, tuning)
        return _with_advice(result, simulation) if advise else simulation


def load_simulation_kernels() -> None:
    """For an installation to call once. Compiles what is not in the cache."""
    line = Line([Task(key, 2, model_times=[1, 3]) for key in "12"], models=[Model("A", 1), Model("B", 1)])
    result = Result(line, Request(Goal()), "feasible", assemble(line, ["1", "2"], {"1": 0, "2": 1}))
    for window in None, Fraction(3):
        measured(replace(result, request=Request(Goal(), window=window)), FIGURES, RUN)
    best_order(MixedLine(route_of(result, [0, 1] * 6, FIGURES), (0,), 2.0, 0.0, None), RUN.order_work, 0)


def measured(result: Result, stream: int, tuning: RunTuning, *, compares: bool = True) -> Simulation:
    """`compares` also runs the level order, where the request has another."""
    request = result.request
    _refuse_if_unusable(result)
    level = level_order(result)
    status: Literal["given", "found", "proved"] = "given"
    if request.sequence != BEST or len(set(level)) < 2:
        order = order_named(result, request.sequence if isinstance(request.sequence, tuple) else ())
    else:
        order, is_proved = best_order(_mixed_line(result, level), tuning.order_work, request.seed)
        status = "proved" if is_proved else "found"
    simulation = figures_of(result, order, stream, tuning)
    if not (compares and request.sequence and len({*order, *level}) > 1):
        return simulation
    usual = simulation if order == level else figures_of(result, level, stream, tuning)
    output = usual.output_per_day.mean if usual.output_per_day else None
    return replace(simulation, order=OrderGain(status, usual.mean_cycle, output, usual.unfinished_work))


def _refuse_if_unusable(result: Result) -> None:
    if not result.stations:
        raise refusal("There is no line to simulate.", "Balance with a goal that can be met first.")
    if not (bottleneck := bottleneck_of(result.line, result.stations)):
        raise refusal("A line whose tasks take no time cannot be simulated.", "Give the task times.")
    if problems := list(
        day_problems(Inputs.of(result.line, result.request), result.request.goal.cycle or bottleneck)
    ):
        raise InputError(problems)


def _mixed_line(result: Result, level: list[int]) -> MixedLine:
    is_fixed = not (is_random(result) or result.line.has_occasional_tasks)
    return MixedLine(
        route_of(result, level, ORDER_SEARCH),
        buffers_of(result),
        float(result.cycle_time or 0),
        float(result.request.window or 0),
        None if is_fixed else factors_of(result, ORDER_SEARCH),
    )


def _with_advice(result: Result, simulation: Simulation) -> Simulation:
    line = result.line
    if simulation.window or not (is_random(result) or line.has_occasional_tasks or len(line.models) > 1):
        return simulation
    route = route_of(result, order_named(result, simulation.sequence), BUFFER_ADVICE)
    names, output = simulation.stations, simulation.output_per_day
    places = next_places(route, simulation.buffers, factors_of(result, BUFFER_ADVICE))
    advice = (
        BufferGain(names[gap].name, names[gap + 1].name, gain, gain * output.mean if output else None)
        for gap, gain in places
    )
    return replace(simulation, next_buffers=tuple(advice))
