"""What the goal loop needs of a search for one class of lines."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from alb_xl.model.balance import Balance
from alb_xl.model.line import Line
from alb_xl.model.premises import Premise
from alb_xl.model.request import Request
from alb_xl.model.result import Convergence
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import Loader
from alb_xl.solve.findings import Findings
from alb_xl.solve.question import Candidate, Cycle, Measure, Question


@dataclass(frozen=True)
class Extent:
    """The size of a line, in the terms in which questions are put."""

    tick: Fraction  # in the line's unit
    lossless: bool  # every time is a whole number of ticks
    total_work: int  # in ticks; no station holds more
    longest_task: int
    most_people: int  # more are of no use
    machine_cycle: Cycle = 0  # of the slowest machine; no balance brings the line's cycle under it
    max_operators: int = 1  # at one station
    todays_stations: int = 0  # 0 unless the line is rebalanced
    todays_people: int = 0
    workplaces: int = 1  # people who may work on one unit at a station

    @property
    def people_a_station(self) -> int:
        return self.max_operators * self.workplaces

    @cached_property
    def cycle_floor(self) -> Cycle:
        """A shorter bottleneck gains nothing, because a machine then sets the cycle."""
        return min(self.total_work, self.cycle_at_most(self.machine_cycle))

    def cycle_of(self, line: Candidate) -> Cycle:
        return max(line.bottleneck, self.machine_cycle)

    def cycle_at_most(self, cycle: Cycle) -> Cycle:
        """A bottleneck is a whole load over a station's operators. This is the longest up to `cycle`."""
        if self.max_operators == 1:
            return math.floor(cycle)
        return max(Fraction(math.floor(cycle * k), k) for k in range(1, self.max_operators + 1))

    def cycle_below(self, cycle: Cycle) -> Cycle:
        if self.max_operators == 1:
            return math.ceil(cycle) - 1
        return max(Fraction(math.ceil(cycle * k) - 1, k) for k in range(1, self.max_operators + 1))

    def cycle_above(self, cycle: Cycle) -> Cycle:
        if self.max_operators == 1:
            return math.floor(cycle) + 1
        return min(Fraction(math.floor(cycle * k) + 1, k) for k in range(1, self.max_operators + 1))

    def station_counts(self, question: Question) -> range:
        """If any line answers the question, then one does with so many stations, some perhaps empty."""
        if question.stations is not None:
            return range(question.stations, question.stations + 1)
        return range(-(-question.people // self.people_a_station), question.people + 1)


class Engine(ABC):
    """Answers questions about one line. It knows nothing of goals, and the goals know nothing of its ways."""

    assumes: ClassVar[Premise]  # it gets no line whose rules break one of these
    loaders: ClassVar[tuple[Loader, ...]]  # of the kernels that it usually calls

    first_effort = 300_000  # counted work for a question in the first round
    effort_growth = 3  # from round to round
    follow_up_work = 80_000_000  # for a tie-break or for polishing: about half a second
    breaks_ties = True  # whether to ask further questions once the goal is met
    splits_stations = False  # whether `finished` can spread any line over more stations

    extent: Extent  # set when it is made

    @abstractmethod
    def __init__(self, line: Line, request: Request, clock: Clock, *, round_up: bool = False) -> None:
        """`round_up` is for times that are no whole ticks: see `in_ticks`."""

    @cached_property
    def findings(self) -> Findings:
        return Findings(self.extent.todays_people)

    @abstractmethod
    def serves(self, request: Request) -> bool:
        """Whether its findings hold for this request about the same line."""

    @abstractmethod
    def search(self, question: Question, effort: int, minimising: Measure | None) -> bool:
        """Adds what about `effort` finds and proves to `findings`. False if asking again is of no use.

        With `minimising`, the question is one of a series that lowers this measure, so the engine may go on
        with one search for the whole series.
        """

    @abstractmethod
    def people_bound(self, question: Question) -> int:
        """Proved without search: no line at the question's cycle has fewer people."""

    @abstractmethod
    def cycle_bound(self, question: Question) -> Cycle:
        """Proved without search: no line of the question's people has a shorter bottleneck."""

    def moves_bound(self, question: Question) -> int:
        """Proved without search: no answer to the question has fewer moves."""
        return 0

    def is_plainly_impossible(self, question: Question) -> bool:
        """Whether the bounds alone refute the question."""
        return self.people_bound(question) > question.people or self.cycle_bound(question) > question.cycle

    @abstractmethod
    def finished(self, line: Candidate, request: Request) -> Candidate:
        """The line as the user gets it: with smoothed loads, if the request asks for polishing."""

    @abstractmethod
    def balance(self, line: Candidate) -> Balance:
        """The line in the model's terms."""

    def convergence(self, line: Candidate) -> Convergence | None:
        """The progress of the GA that ran while this line was found."""
        return None
