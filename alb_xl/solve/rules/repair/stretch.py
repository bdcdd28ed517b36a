"""A stretch of a plan's stations as a region, and the way back to a plan."""

from dataclasses import dataclass

import numpy as np

from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.rules.repair.region import Reach, Region, Slots
from alb_xl.solve.rules.resizing import named
from alb_xl.solve.sites import INSERTED

_NEW_TASKS_REACH = 3  # times the radius, since a new task has no home to stay near


@dataclass(frozen=True)
class Stretch:
    """The stations from `start` up to `end`, whose tasks are to be placed again."""

    instance: Instance
    plan: Plan
    start: int
    end: int
    slots: Slots
    slot_of: np.ndarray  # [end - start] of each station

    @property
    def tasks(self) -> np.ndarray:
        return np.flatnonzero((self.start <= self.plan.station) & (self.plan.station < self.end))

    @property
    def moves(self) -> int:
        return int(self.instance.moved(self.plan)[self.tasks].sum())

    def reach(self, radius: int) -> Reach:
        """Each task may go up to `radius` of today's stations beyond its home and its station in the plan."""
        tasks, sites = self.tasks, self.slots.sites
        is_todays = (sites != INSERTED) & (sites < self.instance.today)
        milestone = np.cumsum(is_todays) + 0.5 * ~is_todays
        now, home = milestone[self.slot_of[self.plan.station[tasks] - self.start]], self.instance.home[tasks]
        at_home = np.where(home == NONE, now, np.searchsorted(sites[is_todays], home, side="right"))
        radii = np.where(home == NONE, _NEW_TASKS_REACH * radius, radius)
        first = np.searchsorted(milestone, np.minimum(now, at_home) - radii)
        last = np.searchsorted(milestone, np.maximum(now, at_home) + radii, side="right") - 1
        return Reach(tasks, self.plan.returning[tasks], first.astype(np.int64), last.astype(np.int64))

    def refilled(self, region: Region, slot: np.ndarray, backwards: bool) -> Plan:
        """The plan with each task of the region at its `slot`."""
        plan, slots = self.plan, self.slots
        if backwards:
            slot = len(slots.sites) - 1 - slot
        used = ~slots.optional
        used[slot] = True
        station = plan.station + (plan.station >= self.end) * (used.sum() - (self.end - self.start))
        station[region.tasks] = self.start + np.cumsum(used)[slot] - 1
        sites, operators = (
            np.concatenate((old[: self.start], new[used], old[self.end :]))
            for old, new in ((plan.sites, slots.sites), (plan.operators, slots.operators))
        )
        return Plan(station, plan.returning, named(self.instance, sites), operators)


def stretch_of(instance: Instance, plan: Plan, span: range, people: int, slots_a_gap: int) -> Stretch:
    """The whole line may come to have `people`. Added stations, and closed ones, are chosen anew."""
    sites, operators = plan.sites[span.start : span.stop], plan.operators[span.start : span.stop]
    is_added, spare = (sites == INSERTED) | (sites >= instance.today), people - plan.people
    has_fewer = people < instance.extent.todays_people or len(plan.sites) < instance.today
    is_closing = has_fewer and len(plan.sites) <= instance.today  # parallel operators may spread out instead
    is_open_to_choice = is_closing | is_added
    may_open = int(is_open_to_choice.sum()) + spare
    if (operators[is_open_to_choice] > 1).any() or (instance.pins_added_stations and is_added.any()):
        may_open = 0  # an optional slot has one operator and no name
    if may_open <= 0:
        slots, slot_of = Slots(sites, operators, np.zeros(len(sites), np.bool_), 0), np.arange(len(sites))
    elif is_closing:
        first = plan.sites[span.start - 1] + 1 if span.start else 0
        end = plan.sites[span.stop] if span.stop < len(plan.sites) else instance.today
        choices = np.arange(first, end, dtype=np.int64)
        slots = Slots(choices, np.ones_like(choices), np.ones(len(choices), np.bool_), may_open)
        slot_of = sites - first
    else:
        slots, slot_of = _with_room_to_add(sites, operators, is_added, may_open, slots_a_gap)
    return Stretch(instance, plan, span.start, span.stop, slots, slot_of)


def _with_room_to_add(
    sites: np.ndarray, operators: np.ndarray, is_added: np.ndarray, may_open: int, slots_a_gap: int
) -> tuple[Slots, np.ndarray]:
    """Each gap between today's stations has its added stations, and at least `slots_a_gap`, as slots."""
    gap = np.cumsum(~is_added)  # of an added station; for one of today's, the gap after it
    added = np.bincount(gap[is_added], minlength=gap[-1] + 1)
    sizes = np.maximum(added, min(slots_a_gap, may_open))
    more = np.cumsum(sizes - added) - (sizes - added)  # new slots before each gap
    slot_of = np.arange(len(sites)) + more[gap]
    slot_sites = np.full(sizes.sum() + gap[-1], INSERTED, np.int64)
    slot_operators = np.ones_like(slot_sites)
    slot_sites[slot_of[~is_added]], slot_operators[slot_of] = sites[~is_added], operators
    return Slots(slot_sites, slot_operators, slot_sites == INSERTED, may_open), slot_of
