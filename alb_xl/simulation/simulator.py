"""The way into the simulation."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from alb_xl.model.balance import assemble, times_as_done
from alb_xl.model.figures import operator_loads
from alb_xl.model.line import Line
from alb_xl.model.problems import refusal
from alb_xl.model.progress import Progress
from alb_xl.model.quantities import counted, show
from alb_xl.model.request import Goal, Request
from alb_xl.model.result import Result
from alb_xl.model.simulation import BufferGain, DailyOutput, Simulation, StationShares
from alb_xl.model.task import Task
from alb_xl.simulation.buffers import next_places
from alb_xl.simulation.gamma import Factors
from alb_xl.simulation.route import Route
from alb_xl.simulation.run import RUN, Run, RunTuning, run
from alb_xl.solve.compiling.watching import on_compile

Report = Callable[[Progress], None]
# Streams of random numbers. What is chosen on one is measured on another.
FIGURES, BUFFER_ADVICE, SEARCH = range(3)
_FOR_A_CONFIDENCE = replace(RUN, work=2 * RUN.work)
_SMALL_LOSS = 0.01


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
    line = Line([Task("1", 1)])
    measured(Result(line, Request(Goal()), "feasible", assemble(line, ["1"], {"1": 0})), FIGURES, RUN)


def measured(result: Result, stream: int, tuning: RunTuning) -> Simulation:
    line, request = result.line, result.request
    if not result.stations:
        raise refusal("There is no line to simulate.", "Balance with a goal that can be met first.")
    buffers, route = buffers_of(result), Route(line, result.stations)
    if not route.fixed_cycle:
        raise refusal("A line whose tasks take no time cannot be simulated.", "Give the task times.")
    day = float(request.shift.available(line.time_unit)) if request.shift and line.time_unit else None
    counted_run = run(route, buffers, factors_of(result, stream), day, tuning)
    cycle = float(f"{counted_run.mean_cycle:.9g}")  # without the noise of adding, so that 28.1 stays 28.1
    shares, is_random = _shares(result, route, counted_run), any(spreads_of(result))
    output = chance = assured = None
    days: tuple[tuple[int, int], ...] = ()
    if day and counted_run.days:
        outputs, target = counted_run.days.outputs(day / cycle, is_random), request.goal.target
        output, days = DailyOutput(day / cycle, *map(outputs.percentile, (0.05, 0.95))), outputs.tally
        chance = outputs.chance_of(float(target)) if target else None
        assured = outputs.assured(float(request.confidence)) if request.confidence else None
    return Simulation(
        mean_cycle=cycle,
        error=round(counted_run.error, 7),
        fixed_cycle=route.fixed_cycle,
        output_per_day=output,
        chance_of_target=chance,
        assured_output=assured,
        stations=shares,
        held_back_by=_held_back_by(result, shares, 1 - route.fixed_cycle / cycle),
        days=days,
        units=counted_run.units,
        variation=None if request.variation is None else float(request.variation),
        buffers=buffers,
        seed=request.seed,
        time_unit=line.time_unit,
    )


def buffers_of(result: Result) -> tuple[int, ...]:
    buffers, gaps = result.request.buffers, len(result.stations) - 1
    if isinstance(buffers, int):
        return (buffers,) * gaps
    if len(buffers) != gaps:
        raise refusal(
            f"The list of buffers has {counted(len(buffers), 'number')}, but the line has "
            f"{counted(gaps + 1, 'station')} and so {counted(gaps, 'gap')}.",
            "Give one number for each gap, or one number for all of them (--buffers).",
        )
    return buffers


def factors_of(result: Result, stream: int) -> Factors:
    return Factors(spreads_of(result), result.request.seed, stream)


def spreads_of(result: Result) -> list[float]:
    """Each task's deviation over its mean. It holds for every model and for every operator."""
    variation, done_in = float(result.request.variation or 0), times_as_done(result.line, result.stations)

    def spread(task: Task) -> float:
        if not (mean := task.time or done_in[task.id]):
            return 0
        return variation if task.deviation is None else float(task.deviation) / float(mean)

    return list(map(spread, result.line.tasks))


def _shares(result: Result, route: Route, counted_run: Run) -> tuple[StationShares, ...]:
    spent = np.zeros((len(result.stations), 3))
    np.add.at(spent, route.station, counted_run.spent)
    shares = (spent / spent.sum(axis=1, keepdims=True)).round(9).tolist()
    return tuple(StationShares(s.name, *each) for s, each in zip(result.stations, shares, strict=True))


def _held_back_by(result: Result, shares: tuple[StationShares, ...], loss: float) -> str:
    line, busiest = result.line, max(shares, key=lambda each: each.busy)
    is_random, is_mixed = any(spreads_of(result)), len(line.models) > 1
    if loss >= _SMALL_LOSS:
        causes = ["varying times"] * is_random + ["the differences between the models"] * is_mixed
        return (
            f"Waiting holds the line back: {' and '.join(causes) or 'the handovers'} cost {loss:.1%} of the "
            f"output, and even the busiest station, {busiest.name}, waits {1 - busiest.busy:.0%} of its time."
        )
    if line.machine_cycle > max(operator_loads(line, result.stations)):
        task = max(line.tasks, key=lambda each: each.machine_cycle)
        held = show(task.machine_cycle, line.time_unit)
        return f"The machine of task {task.id} holds the line back: it needs {held} for each unit."
    return (
        f"The work at station {busiest.name} holds the line back: it is busy {busiest.busy:.0%} of the time."
    )


def _with_advice(result: Result, simulation: Simulation) -> Simulation:
    if not any(spreads_of(result)) and len(result.line.models) < 2:
        return simulation
    route, names, output = Route(result.line, result.stations), simulation.stations, simulation.output_per_day
    places = next_places(route, simulation.buffers, factors_of(result, BUFFER_ADVICE))
    advice = (
        BufferGain(names[gap].name, names[gap + 1].name, gain, gain * output.mean if output else None)
        for gap, gain in places
    )
    return replace(simulation, next_buffers=tuple(advice))
