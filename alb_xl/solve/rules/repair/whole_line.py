"""The workers that pass over the whole line, from today's."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from alb_xl.model.premises import ALL_PREMISES
from alb_xl.solve.premises import assuming
from alb_xl.solve.rng import below, uniform
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Tables
from alb_xl.solve.rules.repair.beam import Breadth, beam_pass, widest
from alb_xl.solve.rules.repair.prices import Pricing, find_prices
from alb_xl.solve.rules.repair.region import MOVE, Reach, Region, make_region
from alb_xl.solve.rules.repair.stretch import Stretch
from alb_xl.solve.rules.repair.tuning import TUNING
from alb_xl.solve.rules.repair.worker import Steps, Worker


@dataclass
class WholeLine(Worker):
    """Ever wider passes over the whole of today's line, with each task near its home."""

    starts_backwards: bool = False

    def is_ready(self) -> bool:
        return self.brief.todays is not None and not self.is_done

    def steps(self) -> Steps:
        brief, rng, today = self.brief, self.rng, self.brief.instance.today
        stretch = brief.whole_line(1 + max(0, brief.people - today) * 2 // (today + 1))
        priced: dict[tuple[int, bool], tuple[Region, Pricing]] = {}
        backwards, width, least, radius = self.starts_backwards, TUNING.first_width, 1, TUNING.first_radius
        while least <= today:
            if (radius, backwards) not in priced:
                if region := (yield from self._region(stretch, stretch.reach(radius), backwards)):
                    pricing = yield from find_prices(region, TUNING.whole_line_rounds, brief.cost_to_beat())
                    priced = dict([*priced.items()][1 - TUNING.kept_prices :])
                    priced[radius, backwards] = region, pricing
            exhausted = True
            if (found := priced.get((radius, backwards))) and found[1].bound <= brief.cost_to_beat():
                region, pricing = found
                thrift = self._any_thrift() if self.passes else TUNING.thrifts[-1]
                # A line that is no better may still have better pieces.
                most_cost = brief.cost_to_beat() * TUNING.worse_line_percent // 100
                breadth = Breadth(int(width), thrift, TUNING.retries)
                passed = yield from beam_pass(region, brief.tables, pricing, most_cost, breadth)
                if passed.slots is not None:
                    self.plans.append(stretch.refilled(region, passed.slots, backwards))
                exhausted, width = passed.complete, max(TUNING.second_width, width * TUNING.width_growth)
            self.passes += 1
            if exhausted:
                least = radius + 1
            radius = min(today, int((least + 0.5) * TUNING.radius_spread ** uniform(rng) ** 2))
            backwards = bool(below(rng, 2))
            yield TUNING.work_a_slot


@dataclass
class _Direction:
    """The passes of a proof from one end of the line."""

    backwards: bool
    region: Region
    pricing: Pricing
    width: float = TUNING.first_proof_width  # of the next
    work: int = 0  # of all so far


class Prover(Worker):
    """Passes in which each task may go anywhere. The prices give a bound, and a complete pass a proof."""

    share = TUNING.proof_share

    def is_ready(self) -> bool:
        return not self.is_done and not self.brief.opening_cost and _covers_every_line(self.brief.instance)

    def steps(self) -> Steps:
        brief, instance = self.brief, self.brief.instance
        stretch = brief.whole_line(max(0, brief.people - instance.today))
        reach, directions = _full_reach(stretch, brief.tables), []
        if (reach.last - reach.first + 1).sum() > TUNING.most_cells_to_prove:
            return
        for backwards in False, True:
            yield TUNING.work_a_region
            if not (region := make_region(instance, brief.tables, stretch.slots, reach, backwards)):
                self.least_moves = instance.size + 1
                return
            pricing = yield from find_prices(region, TUNING.proof_rounds, brief.cost_to_beat())
            self.least_moves = max(self.least_moves, -(-pricing.bound // MOVE))
            directions.append(direction := _Direction(backwards, region, pricing))
            if (yield from self._proves(stretch, direction)):
                return
        # From one end a proof can take a hundredth of the work, so the end that has had less goes next.
        while directions:
            direction = min(directions, key=lambda each: each.work)
            is_last = direction.width >= widest(direction.region, TUNING.bytes_a_proof)
            if (yield from self._proves(stretch, direction)):
                return
            directions = [each for each in directions if not (is_last and each is direction)]

    def _proves(self, stretch: Stretch, direction: _Direction) -> Generator[int, None, bool]:
        """One pass, after which the direction's next is wider."""
        brief, region, most_cost = self.brief, direction.region, self.brief.cost_to_beat()
        breadth, before = Breadth(int(direction.width), most_bytes=TUNING.bytes_a_proof), self.work
        passed = yield from beam_pass(region, brief.tables, direction.pricing, most_cost, breadth)
        direction.work += self.work - before
        direction.width *= TUNING.proof_width_growth
        if passed.slots is not None:
            self.plans.append(plan := stretch.refilled(region, passed.slots, direction.backwards))
            most_cost = MOVE * (brief.instance.moves(plan) - 1)
        if passed.complete:
            self.least_moves = most_cost // MOVE + 1
        return passed.complete


@assuming(ALL_PREMISES, otherwise=False)
def _covers_every_line(instance: Instance) -> bool:
    """A region fixes each task's leg, and its added stations have no names that a task could be tied to."""
    return instance.legs == 1 and not instance.pins_added_stations


def _full_reach(stretch: Stretch, tables: Tables) -> Reach:
    """Any slot, as long as enough stations can stand before the task and after it."""
    instance, slots, cycle = stretch.instance, stretch.slots, max(1, int(tables.capacity[1, 0]))

    def first(needed: np.ndarray, optional: np.ndarray) -> np.ndarray:
        stations = np.cumsum(~optional) + np.minimum(np.cumsum(optional), slots.most_opened)
        return np.searchsorted(stations, needed).astype(np.int64)

    heads, tails = instance.stations_around(cycle)
    last = len(slots.sites) - 1 - first(tails, slots.optional[::-1])
    tasks = np.arange(instance.size, dtype=np.int64)
    return Reach(tasks, np.zeros_like(tasks), first(heads, slots.optional), last)
