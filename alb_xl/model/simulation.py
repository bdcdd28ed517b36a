"""What a line makes when its task times vary, and what must be given to find that out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, Literal

from alb_xl.model.launch_order import order_problems, order_warnings
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import show
from alb_xl.model.request import Request
from alb_xl.model.rule import Inputs
from alb_xl.model.task import Model, Task

RemedyKind = Literal["buffers", "window", "order", "person"]


@dataclass(frozen=True)
class StationShares:
    """How a station's people spend their time. The three shares add up to 1."""

    name: str
    busy: float  # also changeovers, and waiting for the station's own machine or for each other
    blocked: float  # a finished unit has no room to leave
    starved: float  # no unit has arrived


@dataclass(frozen=True)
class DailyOutput:
    """`low` and `high` are the 5th and 95th percentiles of the days."""

    mean: float
    low: int
    high: int


@dataclass(frozen=True)
class BufferGain:
    """One more buffer place, on top of those before it in the list."""

    after: str  # the names of the stations on its two sides
    before: str
    gain: float  # as a share of the output without any of the new places
    gain_per_day: float | None


@dataclass(frozen=True)
class Unfinished:
    """The work that a station leaves on a paced conveyor, as the mean for a unit."""

    station: str
    work: float
    models: Mapping[str, float] = field(hash=False)


@dataclass(frozen=True)
class Drift:
    """When the work on one unit starts and would end, counted from the unit's arrival."""

    station: str
    model: str | None
    start: float
    end: float


@dataclass(frozen=True)
class OrderGain:
    """A launch order that was given or looked for, beside the figures of the level one."""

    status: Literal["given", "found", "proved"]
    level_mean_cycle: float
    level_output_per_day: float | None
    level_unfinished_work: float | None


@dataclass(frozen=True)
class Remedy:
    """What a mixed line would make after one change."""

    kind: RemedyKind
    change: str
    output_per_day: float
    chance_of_target: float


@dataclass(frozen=True)
class Simulation:
    """The flow of units through one line. Figures that need a shift or a target are None without one."""

    mean_cycle: float  # the long-run time between finished units
    error: float  # of the mean, as a share of it, with 95% confidence
    fixed_cycle: float  # the same time as the balance gives it
    output_per_day: DailyOutput | None
    chance_of_target: float | None
    assured_output: int | None  # with a confidence: what a day makes with that chance, judged with caution
    stations: tuple[StationShares, ...]
    held_back_by: str  # one sentence
    days: tuple[tuple[int, int], ...]  # each output of a day, and on how many days it was made
    units: int  # that were counted
    variation: float | None
    buffers: tuple[int, ...]  # the places in each gap
    seed: int
    time_unit: str | None
    next_buffers: tuple[BufferGain, ...] = ()  # the places that help most, the best first
    assumes_even_loss: bool = False  # the OEE loses time, but no length of a stop is given
    sequence: tuple[str, ...] = ()  # the models of one repeat
    order: OrderGain | None = None
    remedies: tuple[Remedy, ...] = ()  # the one that makes the most first
    # On a paced conveyor. There `mean_cycle` is its pace, and the output counts only the finished units.
    window: float | None = None
    unfinished_work: float | None = None  # the mean for a unit, over all stations
    unfinished_share: float | None = None  # of the units
    unfinished: tuple[Unfinished, ...] = ()
    drift: tuple[Drift, ...] = ()  # of the station that leaves the most, over a repeat

    @property
    def day_count(self) -> int:
        return sum(count for _, count in self.days)

    def to_dict(self) -> dict[str, Any]:
        """What `alb-xl simulate --json` prints."""
        lists = {
            "stations": [{"number": n, **asdict(each)} for n, each in enumerate(self.stations, 1)],
            "days": [{"output": output, "days": count} for output, count in self.days],
        }
        content = {
            key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()
        }
        return content | lists


def has_variation(tasks: Iterable[Task], request: Request) -> bool:
    """Has the engineer said how much the times vary? A variation of 0 says so too."""
    return request.variation is not None or any(task.deviation is not None for task in tasks)


def is_simulated(tasks: Sequence[Task], request: Request) -> bool:
    """Has the engineer said anything that only a simulation can take into account?"""
    is_given = request.stop_length or request.window or request.sequence
    return bool(is_given) or has_variation(tasks, request) or any(task.is_occasional for task in tasks)


def simulation_problems(inputs: Inputs) -> list[Problem]:
    return [*day_problems(inputs, inputs.request.goal.cycle), *_confidence_problems(inputs)]


def day_problems(inputs: Inputs, cycle: Fraction | None) -> Iterator[Problem]:
    """Those of the launch order and the conveyor. `cycle` is its pace, once that is known."""
    request, cell, unit = inputs.request, inputs.cells.get("window"), inputs.time_unit
    yield from order_problems(inputs.models, request, inputs.cells.get("sequence"))
    if request.window is None:
        return
    if cycle and request.window < cycle:
        message = (
            f"The window of {show(request.window, unit)} is shorter than the cycle of {show(cycle, unit)}."
        )
        yield Problem(message, "Give a window of at least one cycle.", cell)
    others = {
        "buffers": any(request.buffers) if isinstance(request.buffers, tuple) else request.buffers,
        "a U-line": request.layout == "u",
        "machine time": any(task.machine_time for task in inputs.tasks),
    }
    for feature in (feature for feature, is_used in others.items() if is_used):
        message = f"alb-xl cannot simulate a line with both the window of a paced conveyor and {feature}."
        yield Problem(message, "Leave out one of the two.", cell)


def day_warnings(models: Sequence[Model], request: Request) -> Iterator[str]:
    yield from order_warnings(models, request)
    if request.stop_length and not (request.shift and request.shift.oee_share < 1):
        yield "The length of a stop has no effect without a shift time and an OEE under 100%."


def _confidence_problems(inputs: Inputs) -> Iterator[Problem]:
    request, cell = inputs.request, inputs.cells.get("confidence")
    if request.confidence is None:
        return
    if request.goal.target is None:
        remedy = "Give a daily target and a shift time (--target 1000 --shift-time 8h)."
        yield Problem(
            "A confidence is the chance of meeting a daily target, but none is given.", remedy, cell
        )
    if not is_simulated(inputs.tasks, request):
        remedy = "Give a variation (--variation 20%), or a Std dev column in the task table."
        yield Problem("A confidence needs to know how much the task times vary.", remedy, cell)
    if isinstance(request.buffers, tuple):
        yield Problem(
            "A list of buffers fits only one number of stations, which a confidence has yet to find.",
            "Give one number for all the gaps (--buffers 1).",
            inputs.cells.get("buffers"),
        )
