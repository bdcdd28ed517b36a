"""What a run takes from a result: its route, its buffers and its random numbers."""

from collections.abc import Sequence

from alb_xl.model.balance import Balance, times_as_done
from alb_xl.model.launch_order import model_numbers
from alb_xl.model.problems import refusal
from alb_xl.model.quantities import counted, exact
from alb_xl.model.result import Result
from alb_xl.model.task import Task
from alb_xl.simulation.gamma import Factors
from alb_xl.simulation.route import Route, level_sequence

# Streams of random numbers. What is chosen on one is measured on another.
FIGURES, BUFFER_ADVICE, SEARCH, ORDER_SEARCH = range(4)


def route_of(result: Result, order: Sequence[int], stream: int, stations: Balance = ()) -> Route:
    return Route(result.line, stations or result.stations, order, f"{result.request.seed} {stream}")


def level_order(result: Result) -> list[int]:
    return level_sequence([exact(model.demand) for model in result.line.models]).tolist()


def order_named(result: Result, names: Sequence[str]) -> list[int]:
    """The level order, where no names are given."""
    return [number or 0 for number in model_numbers(result.line.models, names)] or level_order(result)


def is_random(result: Result) -> bool:
    return any(spreads_of(result)) or any(t.time and t.take_rate not in (None, 1) for t in result.line.tasks)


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
