"""What the solver found for a request."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, Self

from alb_xl.model.balance import Balance, Move, OperatorMove, moves, operator_moves
from alb_xl.model.cover import Cover
from alb_xl.model.current_line import current_balance
from alb_xl.model.figures import Figures, figures
from alb_xl.model.line import Line
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import plain
from alb_xl.model.request import Request
from alb_xl.model.simulation import Simulation

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Stop = Literal["time-limit", "interrupt", "work-limit"]


@dataclass(frozen=True)
class Convergence:
    """A GA's progress: (generation, best so far, population mean) in the terms of `measure`."""

    measure: str
    points: tuple[tuple[int, float, float], ...]


@dataclass(frozen=True)
class RealLinks:
    """What is proved whatever the real links are."""

    bound: Fraction | int | None  # in the goal's terms
    may_be_possible: bool
    may_save_people: bool = False  # of those that a rebalance adds


@dataclass(frozen=True)
class Answer:
    """The facts of a result, from which its verdict is made."""

    line: Line
    request: Request
    status: Status
    stations: Balance = ()  # empty where no balance exists or none was found
    lower_bound: Fraction | int | None = None  # in the goal's terms
    seconds: float = 0.0
    stopped_by: Stop | None = None
    warnings: tuple[str, ...] = ()
    convergence: Convergence | None = None
    nearest: tuple[Self, ...] = ()  # what is possible, where the request is not
    conflict: tuple[Problem, ...] = ()  # rules that cannot hold together
    simulation: Simulation | None = None  # where the task times vary
    cover: Cover | None = None  # who can be missed; worked out only for result sheets
    by_hand: bool = False  # the engineer's edit of an earlier result, so no search was made
    one_more_station: Self | None = None  # where a rebalance moves many tasks: the fewest moves on one more
    today: Balance | None = None  # today's line, where its workplaces or their order had to be searched for
    real_links: RealLinks | None = None  # where links are assumed

    @property
    def bound_with_real_links(self) -> Fraction | int | None:
        return self.real_links.bound if self.real_links else None

    @cached_property
    def metrics(self) -> Figures | None:
        return figures(self.line, self.stations, self.request) if self.stations else None

    @cached_property
    def todays_line(self) -> Balance | None:
        return self.today or current_balance(self.line, self.request)

    @property
    def cycle_time(self) -> float | None:
        """The cycle limit, or the bottleneck where none was given."""
        if self.request.goal.cycle is not None:
            return plain(self.request.goal.cycle)
        return self.metrics.bottleneck if self.metrics else None

    @property
    def moves(self) -> tuple[Move, ...]:
        return moves(self.line, self.stations) if self.stations else ()

    @property
    def operator_moves(self) -> tuple[OperatorMove, ...]:
        return operator_moves(self.line, self.stations, self.request.absent) if self.stations else ()

    @property
    def move_count(self) -> int:
        """What a rebalance keeps low: moved tasks and moved people."""
        return len(self.moves) + len(self.operator_moves)
