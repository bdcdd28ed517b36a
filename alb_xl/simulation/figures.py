"""One run of a line in a given launch order, as the figures that users get."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from alb_xl.model.figures import operator_loads
from alb_xl.model.quantities import SECONDS_IN, listed, show
from alb_xl.model.result import Result
from alb_xl.model.simulation import DailyOutput, Drift, Simulation, StationShares, Unfinished
from alb_xl.simulation.conveyor import ConveyorRun, drift_of, new_belt, run_conveyor
from alb_xl.simulation.days import Outputs
from alb_xl.simulation.route import Route
from alb_xl.simulation.run import RunTuning, run
from alb_xl.simulation.setup import buffers_of, factors_of, is_random, route_of, spreads_of
from alb_xl.simulation.stops import with_stops

_SMALL_LOSS = 0.01
_DRIFT_UNITS = (20, 30)  # shown of a line with one model, and at most of a repeat


def figures_of(result: Result, order: Sequence[int], stream: int, tuning: RunTuning) -> Simulation:
    line, request, route = result.line, result.request, route_of(result, order, stream)
    day = float(request.shift.available(line.time_unit)) if request.shift and line.time_unit else None
    simulation, mean, outputs = (_on_a_conveyor if request.window else _flowing)(
        result, route, stream, day, tuning
    )
    if not (day and outputs and request.shift and line.time_unit):
        return simulation
    if (oee := float(request.shift.oee_share)) < 1 and request.stop_length:
        stop = float(request.stop_length * 60 / SECONDS_IN[line.time_unit])
        outputs = with_stops(outputs, mean, day, oee, stop, [request.seed, stream])
    return replace(
        simulation,
        output_per_day=DailyOutput(mean, *map(outputs.percentile, (0.05, 0.95))),
        chance_of_target=outputs.chance_of(float(request.goal.target)) if request.goal.target else None,
        assured_output=outputs.assured(float(request.confidence)) if request.confidence else None,
        days=outputs.tally,
        assumes_even_loss=oee < 1 and not request.stop_length,
    )


def _flowing(
    result: Result, route: Route, stream: int, day: float | None, tuning: RunTuning
) -> tuple[Simulation, float, Outputs | None]:
    """With the mean output of a day, and the days."""
    counted = run(route, buffers_of(result), factors_of(result, stream), day, tuning)
    cycle = float(f"{counted.mean_cycle:.9g}")  # without the noise of adding, so that 28.1 stays 28.1
    shares = _shares(result, route, counted.spent)
    held_back_by = _held_back_by(result, shares, 1 - route.fixed_cycle / cycle)
    simulation = _without_days(result, route, cycle, counted.error, counted.units, shares, held_back_by)
    mean = (day or 0) / cycle
    return simulation, mean, counted.days.outputs(mean, is_random(result)) if counted.days else None


def _on_a_conveyor(
    result: Result, route: Route, stream: int, day: float | None, tuning: RunTuning
) -> tuple[Simulation, float, Outputs | None]:
    cycle, window = float(result.cycle_time or 0), float(result.request.window or 0)
    counted = run_conveyor(route, new_belt(route, cycle, window), factors_of(result, stream), day, tuning)
    paid = counted.units * cycle * np.diff(route.stages.first_slot)
    spent = np.column_stack([counted.belt.done, 0 * paid, np.maximum(paid - counted.belt.done, 0)])
    share, unfinished = counted.unfinished_units / counted.units, _unfinished(result, route, counted)
    worst = max(range(len(unfinished)), key=lambda at: (unfinished[at].work, route.heaviest(at)))
    held_back_by = "The conveyor sets the pace, and every unit is finished within the window."
    if share:
        units = "under 0.1%" if share < 0.001 else f"{share:.1%}"
        station = unfinished[worst].station
        held_back_by = f"Work is left unfinished on {units} of the units, most of it at station {station}."
    simulation = _without_days(
        result, route, cycle, counted.error, counted.units, _shares(result, route, spent), held_back_by
    )
    names, repeat = simulation.sequence, len(route.stages.sequence)
    shown = drift_of(
        route,
        new_belt(route, cycle, window),
        worst,
        min(repeat, _DRIFT_UNITS[1]) if repeat > 1 else _DRIFT_UNITS[0],
    )
    simulation = replace(
        simulation,
        unfinished_work=sum(each.work for each in unfinished),
        unfinished_share=share,
        unfinished=unfinished,
        drift=tuple(
            Drift(unfinished[worst].station, names[at % repeat] if names else None, *span)
            for at, (_, *span) in enumerate(shown)
        ),
    )
    return simulation, (day or 0) / cycle * (1 - share), Outputs(counted.days)


def _unfinished(result: Result, route: Route, counted: ConveyorRun) -> tuple[Unfinished, ...]:
    order = route.stages.sequence.tolist()
    units = {at: counted.units * count / len(order) for at, count in Counter(order).items()}
    return tuple(
        Unfinished(
            station.name,
            sum(work) / counted.units,
            {model.name: work[at] / units[at] for at, model in enumerate(result.line.models) if at in units},
        )
        for station, work in zip(result.stations, counted.belt.unfinished.tolist(), strict=True)
    )


def _without_days(
    result: Result,
    route: Route,
    cycle: float,
    error: float,
    units: int,
    shares: tuple[StationShares, ...],
    held_back_by: str,
) -> Simulation:
    line, request = result.line, result.request
    return Simulation(
        mean_cycle=cycle,
        error=round(error, 7),
        fixed_cycle=route.fixed_cycle,
        output_per_day=None,
        chance_of_target=None,
        assured_output=None,
        stations=shares,
        held_back_by=held_back_by,
        days=(),
        units=units,
        variation=None if request.variation is None else float(request.variation),
        buffers=buffers_of(result),
        seed=request.seed,
        time_unit=line.time_unit,
        sequence=tuple(line.models[at].name for at in route.stages.sequence.tolist()) if line.models else (),
        window=float(request.window) if request.window else None,
    )


def _shares(result: Result, route: Route, of_stages: np.ndarray) -> tuple[StationShares, ...]:
    spent = np.zeros((len(result.stations), 3))
    np.add.at(spent, route.station, of_stages)
    shares = (spent / spent.sum(axis=1, keepdims=True)).round(9).tolist()
    return tuple(StationShares(s.name, *each) for s, each in zip(result.stations, shares, strict=True))


def _held_back_by(result: Result, shares: tuple[StationShares, ...], loss: float) -> str:
    line, busiest = result.line, max(shares, key=lambda each: each.busy)
    varies, is_mixed = any(spreads_of(result)), len(line.models) > 1
    if loss >= _SMALL_LOSS:
        causes = ["varying times"] * varies + ["the differences between the models"] * is_mixed
        causes += ["the tasks that only some units get"] * line.has_occasional_tasks
        return (
            f"Waiting holds the line back: {listed(causes) or 'the handovers'} cost {loss:.1%} of the "
            f"output, and even the busiest station, {busiest.name}, waits {1 - busiest.busy:.0%} of its time."
        )
    if line.machine_cycle > max(operator_loads(line, result.stations)):
        task = max(line.tasks, key=lambda each: each.machine_cycle)
        held = show(task.machine_cycle, line.time_unit)
        return f"The machine of task {task.id} holds the line back: it needs {held} for each unit."
    return (
        f"The work at station {busiest.name} holds the line back: it is busy {busiest.busy:.0%} of the time."
    )
