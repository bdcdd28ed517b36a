"""Looks for the launch order that makes the most, or on a conveyor leaves the least work unfinished."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from alb_xl.simulation.conveyor import new_belt
from alb_xl.simulation.gamma import Factors
from alb_xl.simulation.order_costs import TOLERANCE, UNSETTLED, WORK, Bench, cost_of, ring_size
from alb_xl.simulation.order_kernels import Population, breed, list_orders
from alb_xl.simulation.route import Route
from alb_xl.solve.rng import Rng, below, new_rng


@dataclass(frozen=True)
class OrderTuning:
    """Work is counted in task times added, of which a core does about 200 million in a second."""

    members: int = 16
    patience: int = 40_000  # trials without a gain, after which the genetic algorithm ends
    first_share: float = 0.1  # of the work, before it is decided whether to list every order
    genetic_share: float = 0.6  # of the work, where the orders are too many to list
    random_share: float = 0.6  # of the work, where times are random and nothing can be proved
    listing_share: float = 0.6  # of a whole trial, that one takes when it can end early
    most_times: int = 4_000_000  # task times that are held for the trials
    work_a_call: int = 5_000_000
    most_repeats: int = 150  # of a trial with fixed times
    random_work: int = 400_000  # of a trial with random times
    random_units: tuple[int, int] = (400, 6000)  # at least, and at most
    final_trials: int = 15  # the last choice among random trials is made on so many times the units


ORDERS = OrderTuning()


@dataclass(frozen=True)
class MixedLine:
    """`window` is 0 where there is no conveyor, and `factors` None where nothing is random."""

    route: Route  # with the level order
    buffers: tuple[int, ...]
    cycle: float
    window: float
    factors: Factors | None


def best_order(line: MixedLine, work: int, seed: int) -> tuple[list[int], bool]:
    """And whether it is proved: every order was tried, and each trial was exact."""
    work = int(work * (ORDERS.random_share if line.factors else 1))
    level, bench = line.route.stages.sequence, _bench(line, 1)
    population = _population(bench, level, rng := new_rng(seed))
    a_trial = bench.tally[WORK] / ORDERS.members
    orders = math.factorial(len(level) - 1) // math.prod(
        map(math.factorial, Counter(level.tolist()).values())
    )
    _evolve(bench, population, min(ORDERS.first_share * work, orders * a_trial / 4), a_trial, rng)
    best, cost = (
        level[population.members[np.argmax(population.fitness)]],
        np.array([-population.fitness.max()]),
    )
    is_listed = False
    if orders * a_trial * (1 if line.factors else ORDERS.listing_share) <= work:
        bench.tally[UNSETTLED], order = 0, np.sort(level)
        while not is_listed and bench.tally[WORK] < work:
            is_listed = list_orders(bench, order, best, cost, int(bench.tally[WORK]) + ORDERS.work_a_call)
    else:
        _evolve(bench, population, ORDERS.genetic_share * work, a_trial, rng)
    is_exact = line.factors is None and line.route.keeps_order and not bench.tally[UNSETTLED]
    # The best of many random trials was partly lucky. Of equal orders, the level one is kept.
    final = bench if line.factors is None else _bench(line, ORDERS.final_trials)
    rivals = list(dict.fromkeys(tuple(each.tolist()) for each in (level, best, *level[population.members])))
    costs = [cost_of(final, np.array(each, np.int64), np.inf) for each in rivals]
    winner = next(
        each for each, cost in zip(rivals, costs, strict=True) if cost <= min(costs) * (1 + TOLERANCE)
    )
    return list(winner), is_listed and is_exact


def _evolve(bench: Bench, population: Population, work: float, a_trial: float, rng: Rng) -> None:
    best, gained_at = -np.inf, 0
    while (done := int(bench.tally[WORK])) < min(work, gained_at + ORDERS.patience * a_trial):
        if population.fitness.max() > best + TOLERANCE * abs(population.fitness.max()):
            best, gained_at = population.fitness.max(), done
        if -best <= bench.floor * (1 + TOLERANCE):
            return
        breed(bench, population, int(min(done + ORDERS.work_a_call, work + 1)), rng)


def _population(bench: Bench, level: np.ndarray, rng: Rng) -> Population:
    """The level order, and others that are ever further from it."""
    members = np.tile(np.arange(len(level), dtype=np.int64), (ORDERS.members, 1))
    for number, member in enumerate(members):
        for one, other in ((below(rng, len(level)), below(rng, len(level))) for _ in range(2 * number)):
            member[[one, other]] = member[[other, one]]
    return Population(level, members, -np.array([cost_of(bench, level[each], np.inf) for each in members]))


def _bench(line: MixedLine, length: int) -> Bench:
    route, repeat = line.route, len(line.route.stages.sequence)
    stages, steps = route.stages._replace(sequence=route.stages.sequence.copy()), route.steps
    start, machines = route.start(line.buffers), int(np.count_nonzero(steps.machine_time))
    warm_up, repeats = len(start.ends) + int(start.stock.sum()) + machines + 1, ORDERS.most_repeats
    if line.window:
        # A person's lateness settles within a repeat: from none if they keep up, and else from the most.
        turns = math.lcm(*np.diff(stages.first_slot).tolist())
        start.ends[:] = np.repeat(route.loads > line.cycle * (1 + TOLERANCE), np.diff(stages.first_slot))
        start.ends[:] *= line.window - line.cycle
        warm_up, repeats = repeat * min(turns, 12), min(turns, 12)
    factors = np.ones((1, len(steps.task)))
    if line.factors:
        fewest, most = ORDERS.random_units
        repeats = length * math.ceil(min(max(ORDERS.random_work // route.work_a_unit, fewest), most) / repeat)
        factors = line.factors.draw(min(repeats * repeat, ORDERS.most_times // len(steps.task)) | 1)
    memory = 2 + max(route.places(line.buffers), default=0)
    return Bench(
        stages=stages,
        steps=steps,
        state=route.start(line.buffers),
        start=start,
        belt=new_belt(route, line.cycle, line.window),
        factors=factors,
        clocks=np.zeros((ring_size(memory, repeat), len(route.station) + len(start.ends) + machines)),
        warm_up=warm_up,
        memory=memory,
        most_repeats=repeats,
        floor=0.0 if line.window or line.factors else route.fixed_cycle,
        tally=np.zeros(2, np.int64),
    )
