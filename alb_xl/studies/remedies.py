"""What would help a mixed line that misses its target: more room, another order, or one more person."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from alb_xl.model.launch_order import LONGEST_SEARCHED, smallest_repeat
from alb_xl.model.quantities import show
from alb_xl.model.request import BEST, Goal
from alb_xl.model.request_problems import request_problems
from alb_xl.model.result import Result
from alb_xl.model.simulation import Remedy, RemedyKind, Simulation
from alb_xl.simulation.run import RUN
from alb_xl.simulation.setup import FIGURES
from alb_xl.simulation.simulator import Report, measured
from alb_xl.solve.solver import solve

_BRIEFLY = replace(RUN, work=RUN.work // 4, order_work=RUN.order_work // 6)
_SOLVE_WORK, _LONGER_WINDOW = 100_000_000, Fraction(11, 10)
_LIKELY = 0.95


def with_remedies(result: Result, simulation: Simulation, report: Report | None = None) -> Simulation:
    """Each is tried by itself, and the one that makes the most comes first."""
    chance = simulation.chance_of_target
    if (
        len(set(simulation.sequence)) < 2
        or chance is None
        or chance >= (result.request.confidence or _LIKELY)
    ):
        return simulation
    remedies = []
    for kind, change, other in _changes(result, simulation, report):
        found = measured(other, FIGURES, _BRIEFLY, compares=False)
        assert found.output_per_day and found.chance_of_target is not None
        change = change.format(order=", ".join(found.sequence)) if kind == "order" else change
        remedies.append(Remedy(kind, change, found.output_per_day.mean, found.chance_of_target))
    return replace(simulation, remedies=tuple(sorted(remedies, key=lambda each: -each.output_per_day)))


def _changes(
    result: Result, simulation: Simulation, report: Report | None
) -> Iterator[tuple[RemedyKind, str, Result]]:
    line, request = result.line, result.request
    if request.sequence == BEST:
        request = replace(request, sequence=simulation.sequence)
    elif sum(smallest_repeat(line.models)) <= LONGEST_SEARCHED:
        yield "order", "The launch order {order}", replace(result, request=replace(request, sequence=BEST))
    if request.window:
        longer = replace(request, window=request.window * _LONGER_WINDOW)
        yield (
            "window",
            f"A window of {show(longer.window or 0, line.time_unit)}",
            replace(result, request=longer),
        )
    elif simulation.buffers:
        more = replace(request, buffers=tuple(places + 1 for places in simulation.buffers))
        yield "buffers", "One more buffer place in each gap", replace(result, request=more)
    people = 1 + sum(station.operators for station in result.stations)
    goal = Goal(request.goal.cycle, people, people, request.goal.target)
    places = (
        request.buffers
        if isinstance(request.buffers, int)
        else round(sum(request.buffers) / len(request.buffers))
    )
    larger = replace(
        request,
        goal=goal,
        buffers=places,
        confidence=None,
        method="auto",
        parameters={},
        work_limit=_SOLVE_WORK,
    )
    if not request_problems(line, larger) and (found := solve(line, larger, report)).stations:
        yield "person", "One more person, with the line balanced anew", found
