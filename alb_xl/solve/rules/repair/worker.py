"""What the searches that share the two cores have in common. Each reads the same brief."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from typing import ClassVar

from alb_xl.solve.rng import Rng, below
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan, Tables
from alb_xl.solve.rules.repair.region import MOVE, Reach, Region, make_region
from alb_xl.solve.rules.repair.stretch import Stretch, stretch_of
from alb_xl.solve.rules.repair.tuning import TUNING

Steps = Iterator[int]  # pauses after each piece of work, giving its size


@dataclass
class Brief:
    """What the workers are asked. It changes only between their rounds."""

    instance: Instance
    tables: Tables
    todays: Plan | None  # None where the people cannot be reached from today's by optional slots
    people: int
    opening_cost: int  # in moves; if it is not 0, fewer stations are wanted before fewer moves
    best: Plan | None = None

    def whole_line(self, slots_a_gap: int) -> Stretch:
        assert self.todays
        return self.stretch(self.todays, range(len(self.todays.sites)), self.people, slots_a_gap)

    def stretch(self, plan: Plan, span: range, people: int, slots_a_gap: int) -> Stretch:
        stretch = stretch_of(self.instance, plan, span, people, slots_a_gap)
        return replace(stretch, slots=replace(stretch.slots, opening_cost=self.opening_cost))

    def cost_to_beat(self) -> int:
        """The highest cost of a whole line that is better than the best."""
        if self.best is None:
            return MOVE * (self.instance.size + self.opening_cost * self.people)
        added = max(0, len(self.best.sites) - self.instance.today)
        return MOVE * (self.instance.moves(self.best) + self.opening_cost * added - 1)


@dataclass
class Worker:
    brief: Brief
    rng: Rng
    plans: list[Plan] = field(default_factory=list)  # found since the last round
    least_moves: int = 0  # proved
    passes: int = 0  # that have ended
    spent: float = 0  # work over share; whoever has spent least goes next
    is_done: bool = False

    share: ClassVar[float] = 1

    def __post_init__(self) -> None:
        self._steps = self.steps()

    def steps(self) -> Steps:
        raise NotImplementedError

    def is_ready(self) -> bool:
        return not self.is_done

    def run(self, effort: int) -> int:
        """Stops early with a line, so that the others hear of it. Gives the work."""
        work = 0
        while work < effort and not self.is_done and not (self.plans and self.brief.best is None):
            piece = next(self._steps, None)
            self.is_done, work = piece is None, work + (piece or 0)
        self.spent += work / self.share
        return work

    def _region(self, stretch: Stretch, reach: Reach, backwards: bool) -> Generator[int, None, Region | None]:
        """None too where it is empty, or too large to price."""
        cells = int((reach.last - reach.first + 1).sum())
        yield TUNING.work_a_region + TUNING.work_a_cell * min(cells, TUNING.most_cells)
        if not 0 < cells <= TUNING.most_cells:
            return None
        return make_region(self.brief.instance, self.brief.tables, stretch.slots, reach, backwards)

    def _any_thrift(self) -> float:
        return TUNING.thrifts[below(self.rng, len(TUNING.thrifts))]
