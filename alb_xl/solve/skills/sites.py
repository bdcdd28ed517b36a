"""Which sites a line's stations have, and plans to start from. A rebalance adds stations or closes some."""

import numpy as np

from alb_xl.solve.graph import links_of
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rng import Rng, below, uniform
from alb_xl.solve.sites import INSERTED, kept_stations
from alb_xl.solve.skills.instance import Instance, Plan


def has_choice(instance: Instance, stations: int) -> bool:
    return instance.today not in (0, stations)


def slots(instance: Instance, stations: int) -> np.ndarray:
    """The site of each place along the line where one of so many stations may be."""
    today, added = instance.today, stations - instance.today
    if not today or added <= 0:
        return np.arange(today or stations, dtype=np.int64)
    inside = [site for todays in range(today) for site in (*[INSERTED] * added, todays)]
    return np.array([*inside, *range(today, stations)], np.int64)


def perhaps_allowed(instance: Instance, stations: int) -> np.ndarray:
    """bool [jobs, stations] whether some choice of sites allows the job at the station."""
    numbers = np.arange(stations)
    if not instance.pinned or not has_choice(instance, stations):
        return instance.allowed_at(numbers)
    closed = instance.today - stations
    options = [np.maximum(0, numbers + offset) for offset in range(min(0, closed), max(0, closed) + 1)]
    if closed < 0:
        options.append(np.full(stations, INSERTED))
    return np.logical_or.reduce([instance.allowed_at(sites) for sites in options])


def random_sites(instance: Instance, stations: int, rng: Rng) -> np.ndarray:
    """A station with few tasks is the likeliest to close, the more so if its person is away."""
    today = instance.today
    if not has_choice(instance, stations):
        return np.arange(stations, dtype=np.int64)
    if stations < today:
        worth = instance.at_home.sum(axis=0)[:-1] * (1 + np.isin(np.arange(today), instance.posts))
        noisy = worth * np.array([uniform(rng) for _ in range(today)])
        return np.sort(np.argsort(-noisy, kind="stable")[:stations]).astype(np.int64)
    gaps = [below(rng, today + 1) for _ in range(stations - today)]
    inside = [site for todays in range(today) for site in (*[INSERTED] * gaps.count(todays), todays)]
    return np.array([*inside, *range(today, today + gaps.count(today))], np.int64)


def on_good_sites(instance: Instance, plan: Plan, draws: int, rng: Rng) -> Plan:
    """Of some random choices, the one with the fewest jobs where they are not allowed, and then moves."""
    if not has_choice(instance, len(plan.sites)):
        return plan

    def harm(each: Plan) -> tuple[int, int]:
        allowed = instance.allowed_at(each.sites)[np.arange(len(each.station)), each.station]
        return int((~allowed).sum()), instance.moves(each)

    choices = [plan._replace(sites=random_sites(instance, len(plan.sites), rng)) for _ in range(draws)]
    return min(choices, key=harm)


def near_today(instance: Instance, sites: np.ndarray, rng: Rng) -> Plan:
    """Today's line on these sites. The jobs of a closed station go to a neighbour, and new jobs go early."""
    todays = np.flatnonzero((sites != INSERTED) & (sites < instance.today))
    homes = instance.at_home.argmax(axis=1)
    side = below(rng, 2)  # of a closed station: 1 for the station before it
    nearest = np.searchsorted(sites[todays], homes, "right" if side else "left") - side
    station = todays[np.clip(nearest, 0, len(todays) - 1)].tolist()
    for before, after in links_of(instance.graph).tolist():
        station[after] = max(station[after], station[before])
    standing = {post: person for person, post in enumerate(instance.posts.tolist()) if post != NONE}
    staff = [standing.get(site, NONE) for site in sites.tolist()]
    return staffed(instance, Plan(np.array(station, np.int64), np.array(staff, np.int64), sites))


def staffed(instance: Instance, plan: Plan) -> Plan:
    """Each station without a person gets the free one who is trained for most of it, and then the fastest."""
    staff = plan.staff.copy()
    for station in np.flatnonzero(staff == NONE):
        loads = instance.times[:, plan.station == station].sum(axis=1, dtype=float)
        loads[staff[staff != NONE]] = np.inf
        staff[station] = loads.argmin()
    return plan._replace(staff=staff)


def padded(instance: Instance, plan: Plan, stations: int) -> Plan:
    """With empty stations at its end. In a rebalance, the plan has all of today's or needs no more."""
    if not (missing := stations - len(plan.sites)):
        return plan
    sites = np.append(plan.sites, plan.sites.max() + 1 + np.arange(missing))
    return staffed(instance, Plan(plan.station, np.append(plan.staff, [NONE] * missing), sites))


def trimmed(instance: Instance, plan: Plan) -> Plan:
    """Without the empty stations that can go."""
    kept = kept_stations(plan.station, plan.sites, instance.today, instance.pinned)
    return Plan(kept.station, plan.staff[kept.flags], kept.sites)
