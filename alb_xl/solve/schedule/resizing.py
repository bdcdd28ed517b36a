"""Plans to start annealing from, and the same plan with more or fewer stations."""

import numpy as np

from alb_xl.solve.rng import Rng, uniform
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.timing import ALLOWED_SEATS, PEOPLE, Plan
from alb_xl.solve.sites import INSERTED, kept_stations


def on_one_station(instance: Instance) -> Plan:
    numbers, tasks = np.arange(instance.size, dtype=np.int64), instance.work.tasks
    seats = np.zeros_like(numbers)
    for person in range(int(tasks[:, PEOPLE].max())):
        free = (tasks[:, ALLOWED_SEATS] & ~seats) * (tasks[:, PEOPLE] > person)
        seats |= free & -free
    return Plan(numbers, np.zeros_like(numbers), seats, numbers[:1] * 0)


def resized(instance: Instance, plan: Plan, stations: int, rng: Rng) -> Plan:
    """A light station is the likeliest to close, and a full one to get a new, empty neighbour."""
    if stations == len(plan.sites):
        return plan
    keeps_sites = len(plan.sites) == instance.today
    loads = instance.loads(plan)[0].max(axis=1) + instance.mean_time
    noisy = loads * np.array([1 + uniform(rng) ** 3 for _ in loads])
    if stations < len(loads):
        kept = np.sort(np.argsort(-noisy, kind="stable")[:stations])
        station = (
            np.searchsorted(kept, plan.station)
            if uniform(rng) < 0.5
            else np.searchsorted(kept, plan.station, "right") - 1
        )
        sites = kept if keeps_sites else np.arange(stations)
        return plan._replace(
            station=np.clip(station, 0, stations - 1).astype(np.int64), sites=sites.astype(np.int64)
        )
    if not keeps_sites:  # cut the sequence anew, into parts of equal work
        before = np.cumsum(instance.times[plan.sequence] + 1) - instance.times[plan.sequence] - 1
        station = (before * (stations / (instance.times.sum() + instance.size))).astype(np.int64)
        return plan._replace(
            station=station[np.argsort(plan.sequence)], sites=np.arange(stations, dtype=np.int64)
        )
    fullest = np.resize(np.argsort(-noisy, kind="stable"), stations - len(loads))
    gaps = np.sort([int(each) + (uniform(rng) < 0.5) for each in fullest])
    sites = np.insert(plan.sites, gaps, INSERTED)
    appended = int((gaps == instance.today).sum())
    sites[len(sites) - appended :] = instance.today + np.arange(appended)
    return plan._replace(station=plan.station + np.searchsorted(gaps, plan.station, "right"), sites=sites)


def with_fewer_people(instance: Instance, plan: Plan, people: int) -> Plan:
    """Gives the tasks of the least busy people to a neighbour at their station, as far as the sides allow."""
    (loads, count), seats = instance.loads(plan), plan.seats.copy()
    allowed, offsets = instance.work.tasks[:, ALLOWED_SEATS], plan.offsets()
    for here, workplace in zip(
        *np.unravel_index(np.argsort(loads, None, "stable"), loads.shape), strict=True
    ):
        if count <= people:
            break
        members = plan.sequence[offsets[here] : offsets[here + 1]]
        others = int(np.bitwise_or.reduce(seats[members], initial=0)) & ~(1 << workplace)
        own = members[seats[members] >> workplace & 1 == 1]
        free = others & allowed[own] & ~seats[own]
        if len(own) and free.all():
            seats[own] = seats[own] & ~(1 << workplace) | free & -free
            count -= 1
    return plan._replace(seats=seats)


def trimmed(instance: Instance, plan: Plan) -> Plan:
    """Without the empty stations that can go."""
    kept = kept_stations(plan.station, plan.sites, instance.today, instance.pinned)
    return plan._replace(station=kept.station, sites=kept.sites)


def padded(instance: Instance, plan: Plan, stations: int) -> Plan:
    """With empty stations up to so many: first those of today that were closed, then more at the end."""
    if (missing := stations - len(plan.sites)) <= 0:
        return plan
    if len(plan.sites) >= instance.today:
        return plan._replace(sites=np.append(plan.sites, plan.sites.max() + 1 + np.arange(missing)))
    sites = np.sort(
        np.append(plan.sites, np.setdiff1d(np.arange(stations + instance.today), plan.sites)[:missing])
    )
    return plan._replace(
        station=np.searchsorted(sites, plan.sites)[plan.station].astype(np.int64), sites=sites
    )
