"""The workers that free a few neighbouring stations at a time, and fill them again."""

from collections.abc import Generator

import numpy as np

from alb_xl.solve.rng import below, uniform
from alb_xl.solve.rules.faults import faults_of
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.rules.repair.beam import Breadth, beam_pass
from alb_xl.solve.rules.repair.prices import find_prices
from alb_xl.solve.rules.repair.region import MOVE
from alb_xl.solve.rules.repair.stretch import Stretch
from alb_xl.solve.rules.repair.tuning import TUNING
from alb_xl.solve.rules.repair.worker import Steps, Worker


class _WindowWorker(Worker):
    def _window(self, plan: Plan, start: int, size: int, people: int) -> Stretch:
        size = min(size, len(plan.sites))
        start = min(max(0, start), len(plan.sites) - size)
        return self.brief.stretch(plan, range(start, start + size), people, 1)

    def _refilled(
        self, stretch: Stretch, radius: int, most_moves: int, width: int
    ) -> Generator[int, None, Plan | None]:
        reach, backwards = stretch.reach(radius), bool(below(self.rng, 2))
        if not (region := (yield from self._region(stretch, reach, backwards))):
            return None
        most_cost = MOVE * most_moves + region.opening_cost * region.most_opened
        pricing = yield from find_prices(region, TUNING.window_rounds, most_cost)
        if pricing.bound > most_cost:
            return None
        breadth = Breadth(width, self._any_thrift())
        passed = yield from beam_pass(region, self.brief.tables, pricing, lambda: most_cost, breadth)
        return None if passed.slots is None else stretch.refilled(region, passed.slots, backwards)


class Windows(_WindowWorker):
    """Improves the best line, with a window around one of its moved tasks."""

    def is_ready(self) -> bool:
        return self.brief.best is not None

    def steps(self) -> Steps:
        brief, rng, covered = self.brief, self.rng, 0.0
        shortest, longest = TUNING.window_stations
        while plan := brief.best:
            size = int(shortest * (longest / shortest) ** uniform(rng))
            moved = np.flatnonzero(brief.instance.moved(plan))
            inside = (
                plan.station[moved[below(rng, len(moved))]] if len(moved) else below(rng, len(plan.sites))
            )
            people = plan.people if brief.opening_cost else brief.people
            stretch = self._window(plan, inside - below(rng, size), size, people)
            covered += (stretch.end - stretch.start) / len(plan.sites)
            radius = round(TUNING.window_radius ** uniform(rng))
            # A line that is only as good moves the idle time about, which may help a later window.
            most_moves, width = stretch.moves - below(rng, 2), int(TUNING.window_width * (1 + covered))
            if better := (yield from self._refilled(stretch, radius, most_moves, width)):
                self.plans.append(better)


class Overloads(_WindowWorker):
    """Mends today's line with a window around each faulty station. Where they are few, this is quickest."""

    def is_ready(self) -> bool:
        brief = self.brief
        keeps_its_size = brief.todays is not None and brief.todays.people == brief.people
        return keeps_its_size and brief.best is None and not self.is_done

    def steps(self) -> Steps:
        plan, (shortest, longest) = self.brief.todays, TUNING.window_stations
        assert plan
        size = shortest
        while len(faulty := np.flatnonzero(faults_of(self.brief.tables, plan))):
            if size > longest or len(faulty) > 1 + len(plan.sites) // TUNING.few_overloads:
                return
            stretch = self._window(plan, faulty[0] - size // 2, size, plan.people)
            mended = yield from self._refilled(
                stretch, TUNING.window_radius, len(stretch.tasks), TUNING.window_width
            )
            plan, size = (mended, shortest) if mended else (plan, 2 * size)
        self.plans.append(plan)
