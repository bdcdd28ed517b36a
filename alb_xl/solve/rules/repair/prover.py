"""The worker that proves how many moves are needed."""

import numpy as np

from alb_xl.model.premises import ALL_PREMISES
from alb_xl.solve.premises import assuming
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Tables
from alb_xl.solve.rules.repair.beam import Breadth, beam_pass
from alb_xl.solve.rules.repair.prices import find_prices
from alb_xl.solve.rules.repair.region import MOVE, Reach, make_region
from alb_xl.solve.rules.repair.stretch import Stretch
from alb_xl.solve.rules.repair.tuning import TUNING
from alb_xl.solve.rules.repair.worker import Steps, Worker


class Prover(Worker):
    """Passes in which each task may go anywhere. The prices give a bound, and a complete pass a proof."""

    share = TUNING.proof_share
    _is_proved = False

    def is_ready(self) -> bool:
        return not self.is_done and not self.brief.opening_cost and _covers_every_line(self.brief.instance)

    def steps(self) -> Steps:
        """From one end a proof can take a hundredth of the work, so both ends take turns."""
        brief = self.brief
        stretch = brief.whole_line(max(0, brief.people - brief.instance.today))
        reach = _full_reach(stretch, brief.tables)
        if (reach.last - reach.first + 1).sum() > TUNING.most_cells_to_prove:
            return
        spent = {self._passes(stretch, reach, backwards): 0 for backwards in (False, True)}
        while spent and not self._is_proved:
            passes = min(spent, key=spent.__getitem__)
            if (work := next(passes, None)) is None:
                del spent[passes]
            else:
                spent[passes] += work
                yield work

    def _passes(self, stretch: Stretch, reach: Reach, backwards: bool) -> Steps:
        brief, instance = self.brief, self.brief.instance
        yield TUNING.work_a_region
        if not (region := make_region(instance, brief.tables, stretch.slots, reach, backwards)):
            self.least_moves, self._is_proved = instance.size + 1, True
            return
        pricing = yield from find_prices(region, TUNING.proof_rounds, brief.cost_to_beat())
        self.least_moves = max(self.least_moves, -(-pricing.bound // MOVE))
        for width in TUNING.proof_widths:
            breadth = Breadth(width, most_bytes=TUNING.bytes_a_proof, renews_prices=True)
            passed = yield from beam_pass(region, brief.tables, pricing, brief.cost_to_beat, breadth)
            needed = brief.cost_to_beat() // MOVE + 1
            if passed.slots is not None:
                self.plans.append(plan := stretch.refilled(region, passed.slots, backwards))
                needed = instance.moves(plan)
            if passed.complete:
                self.least_moves, self._is_proved = needed, True
                return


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
