"""Adds and removes a plan's stations and operators. A rebalance adds stations or closes some, never both."""

import numpy as np

from alb_xl.solve.question import Question
from alb_xl.solve.rng import Rng, below, uniform
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.sites import INSERTED

# Any change but at the end of the line shifts pinned tasks off their stations. These are its chances.
_AT_THE_END, _AT_TODAYS_END = 0.7, 0.2
_PIN_WEIGHT = 10.0  # in naming stations, a pinned task at an allowed site counts as so many tasks at home


def with_stations(instance: Instance, plan: Plan, count: int, rng: Rng) -> Plan:
    """Light stations are the likeliest to go, and new ones come beside heavy ones."""
    while len(plan.sites) > count:
        weights = _noisy(plan.sizes() if instance.today else _operator_loads(instance, plan), rng)
        if instance.today and len(plan.sites) > instance.today:
            weights[(plan.sites != INSERTED) & (plan.sites < instance.today)] = np.inf
        last = instance.pinned and not instance.today and uniform(rng) < _AT_THE_END
        plan = _without(instance, plan, len(weights) - 1 if last else int(weights.argmin()), below(rng, 2))
    while len(plan.sites) < count:
        if closed := sorted(set(range(instance.today)) - set(plan.sites.tolist())):
            plan = _reopened(instance, plan, closed[below(rng, len(closed))])
        else:
            beside = int(_noisy(_operator_loads(instance, plan), rng).argmax()) + below(rng, 2)
            last = instance.pinned and uniform(rng) < (_AT_TODAYS_END if instance.today else _AT_THE_END)
            plan = _with(instance, plan, len(plan.sites) if last else beside, INSERTED)
    return plan


def with_people(instance: Instance, plan: Plan, people: int) -> Plan:
    """Operators go where the work is."""
    loads, operators = instance.loads(plan)[:, 0], plan.operators.copy()
    for _ in range(plan.people - people):
        operators[np.where(operators > 1, loads / np.maximum(1, operators - 1), np.inf).argmin()] -= 1
    for _ in range(people - plan.people):
        operators[np.where(operators < instance.max_operators, loads / operators, -1).argmax()] += 1
    return plan._replace(operators=operators)


def aligned(instance: Instance, plan: Plan) -> Plan:
    """Gives the stations those of today's names that leave the most tasks at home."""
    rules, count, today = instance.rules, len(plan.sites), instance.today
    staying = np.zeros((count, today + 1))  # the last column takes the new tasks
    np.add.at(staying, (plan.station, instance.home), 1)
    tied = np.flatnonzero(~rules.allowed[:, -1])
    np.add.at(staying[:, :today], plan.station[tied], _PIN_WEIGHT * rules.allowed[tied, :today])
    # Each of the shorter list is matched, in order, with one of the longer; `most[i][k]` has skipped up to k.
    gains = staying[:, :today].T if count > today else staying[:, :today]
    spare, most = abs(count - today), [np.zeros(abs(count - today) + 1)]
    for index, row in enumerate(gains):
        most.append(np.maximum.accumulate(most[-1] + row[index : index + spare + 1]))
    matched = np.arange(len(gains), dtype=np.int64)
    for index in reversed(range(len(gains))):
        spare = int(most[index + 1][: spare + 1].argmax())
        matched[index] += spare
    if count <= today:
        return plan._replace(sites=matched)
    sites = np.full(count, INSERTED, np.int64)
    sites[matched] = np.arange(today)
    return plan._replace(sites=named(instance, sites))


def trimmed(instance: Instance, plan: Plan, question: Question) -> Plan:
    """A faultless plan less the operators and stations that it does not need, but with today's people."""
    if question.all_busy:
        return plan
    too_few = (instance.loads(plan)[:, None, :] > instance.capacity(question.cycle)[None, 1:, :]).any(axis=2)
    plan = plan._replace(operators=1 + too_few.sum(axis=1).astype(np.int64))
    for here in np.flatnonzero(plan.sizes() == 0)[::-1]:
        site = plan.sites[here]
        holds_a_number = instance.pinned and here < len(plan.sites) - 1
        if site == INSERTED or (site >= instance.today and not holds_a_number):
            plan = _without(instance, plan, here, 0)
    return _with_todays_people(instance, plan, min(instance.extent.todays_people, question.people))


def _with_todays_people(instance: Instance, plan: Plan, people: int) -> Plan:
    """Closed stations open again, and then the fullest get back the operators that they have today."""
    for site in sorted(set(range(instance.today)) - set(plan.sites.tolist())):
        if plan.people < people:
            plan = _reopened(instance, plan, site)
    while plan.people < people:
        today = np.array([*instance.todays_operators, 0])[np.minimum(plan.sites, instance.today)]
        plan.operators[np.where(plan.operators < today, _operator_loads(instance, plan), -1).argmax()] += 1
    return plan


def _operator_loads(instance: Instance, plan: Plan) -> np.ndarray:
    return instance.loads(plan)[:, 0] / plan.operators


def _noisy(weights: np.ndarray, rng: Rng) -> np.ndarray:
    noise = np.random.default_rng(below(rng, 2**30)).random(len(weights))
    return weights + noise * (weights.mean() + 1) * uniform(rng)


def _without(instance: Instance, plan: Plan, here: int, forward: int) -> Plan:
    """Its tasks and operators join a neighbour."""
    heir = min(max(0, here - 1 + forward), len(plan.sites) - 2)
    station = np.where(plan.station == here, heir, plan.station - (plan.station > here))
    operators = np.delete(plan.operators, here)
    if (plan.station == here).any():
        operators[heir] = min(instance.max_operators, operators[heir] + plan.operators[here])
    return Plan(station, plan.returning, named(instance, np.delete(plan.sites, here)), operators)


def _with(instance: Instance, plan: Plan, here: int, site: int) -> Plan:
    sites, operators = named(instance, np.insert(plan.sites, here, site)), np.insert(plan.operators, here, 1)
    return Plan(plan.station + (plan.station >= here), plan.returning, sites, operators)


def _reopened(instance: Instance, plan: Plan, site: int) -> Plan:
    return _with(instance, plan, int(np.searchsorted(plan.sites, site)), site)


def named(instance: Instance, sites: np.ndarray) -> np.ndarray:
    """Stations after today's last go on with its numbering."""
    kept = np.flatnonzero((sites != INSERTED) & (sites < instance.today))
    end = kept[-1] + 1 if len(kept) else 0
    sites[end:] = instance.today + np.arange(len(sites) - end)
    return sites
