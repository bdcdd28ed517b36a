"""The two searches for a launch order: a genetic algorithm, and a list of every order."""

from typing import NamedTuple

import numpy as np

from alb_xl.simulation.order_costs import TOLERANCE, WORK, Bench, cost_of
from alb_xl.solve.kernel import kernel, step
from alb_xl.solve.operators.crossover import ordered_two_point
from alb_xl.solve.operators.mutation import shift_mutation, swap_mutation
from alb_xl.solve.operators.selection import tournament
from alb_xl.solve.rng import Rng, below, uniform

_CROSSOVER, _SWAP = 0.3, 0.5


class Population(NamedTuple):
    """A member is a permutation of the units of a repeat."""

    models: np.ndarray  # of each unit
    members: np.ndarray
    fitness: np.ndarray  # the negative of the cost


@kernel
def breed(bench: Bench, population: Population, until_work: int, rng: Rng) -> None:
    """Each child takes the place of its first parent, if it is no worse. That keeps the members apart."""
    members, fitness, size = population.members, population.fitness, len(population.models)
    child, order = np.empty(size, np.int64), np.empty(size, np.int64)
    while bench.tally[WORK] < until_work:
        parent, other, start = tournament(fitness, 2, rng), tournament(fitness, 2, rng), below(rng, size)
        end = start + below(rng, size - start + 1) if uniform(rng) < _CROSSOVER else start
        ordered_two_point(members[parent], members[other], start, end, child)
        for _ in range(1 + below(rng, 2)):
            if uniform(rng) < _SWAP:
                swap_mutation(child, rng)
            else:
                shift_mutation(child, below(rng, size), rng)
        for at in range(size):
            order[at] = population.models[child[at]]
        to_match = -fitness[parent] * (1 + TOLERANCE)
        cost = cost_of(bench, order, to_match * (1 + TOLERANCE))
        if cost <= to_match:
            fitness[parent] = -cost
            for at in range(size):
                members[parent, at] = child[at]


@kernel
def list_orders(
    bench: Bench, order: np.ndarray, best: np.ndarray, best_cost: np.ndarray, until_work: int
) -> bool:
    """Goes on from `order`, which starts sorted. True once every order, or a rotation of it, was tried."""
    while bench.tally[WORK] < until_work:
        bench.tally[WORK] += len(order)
        to_beat = best_cost[0] * (1 - TOLERANCE)
        cost = cost_of(bench, order, to_beat) if _is_first_rotation(order) else np.inf
        if cost < to_beat:
            best_cost[0] = cost
            for at in range(len(order)):
                best[at] = order[at]
        if best_cost[0] <= bench.floor * (1 + TOLERANCE) or not _next_order(order):
            return True
    return False


@step
def _is_first_rotation(order: np.ndarray) -> bool:
    for shift in range(1, len(order)):
        for at in range(len(order)):
            if order[(at + shift) % len(order)] != order[at]:
                if order[(at + shift) % len(order)] < order[at]:
                    return False
                break
    return True


@step
def _next_order(order: np.ndarray) -> bool:
    """As in a dictionary. The first unit stays."""
    rising, last = len(order) - 2, len(order) - 1
    while rising > 0 and order[rising] >= order[rising + 1]:
        rising -= 1
    if rising < 1:
        return False
    larger = last
    while order[larger] <= order[rising]:
        larger -= 1
    order[rising], order[larger] = order[larger], order[rising]
    for at in range((last - rising) // 2):
        order[rising + 1 + at], order[last - at] = order[last - at], order[rising + 1 + at]
    return True
