"""The worker that passes over the whole line, from today's."""

from dataclasses import dataclass

from alb_xl.solve.rng import below, uniform
from alb_xl.solve.rules.repair.beam import Breadth, beam_pass
from alb_xl.solve.rules.repair.prices import Pricing, find_prices
from alb_xl.solve.rules.repair.region import Region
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
                breadth = Breadth(int(width), thrift, TUNING.retries)
                passed = yield from beam_pass(region, brief.tables, pricing, self._highest_cost, breadth)
                if passed.slots is not None:
                    self.plans.append(stretch.refilled(region, passed.slots, backwards))
                exhausted, width = passed.complete, max(TUNING.second_width, width * TUNING.width_growth)
            self.passes += 1
            if exhausted:
                least = radius + 1
            radius = min(today, int((least + 0.5) * TUNING.radius_spread ** uniform(rng) ** 2))
            backwards = bool(below(rng, 2))
            yield TUNING.work_a_slot

    def _highest_cost(self) -> int:
        """A line that is no better may still have better pieces."""
        return self.brief.cost_to_beat() * TUNING.worse_line_percent // 100
