"""The loaders of the default method's kernels."""

import numpy as np

from alb_xl.solve.auto.dominance import relations_of
from alb_xl.solve.auto.genetic import Genetic
from alb_xl.solve.auto.network import FRONT, links_from_both_ends, with_legs
from alb_xl.solve.auto.prices import priced_weighting
from alb_xl.solve.auto.station_problem import StationProblem
from alb_xl.solve.auto.workers import ExactWorker
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.graph import Graph, make_graph, straight
from alb_xl.solve.rng import new_rng, uniform
from alb_xl.solve.smoothing import smoothed


def tiny_graph() -> Graph:
    """It needs two stations at a cycle of 10."""
    return make_graph([2, 9], [(0, 1)])


@loader(functions=35)
def passes() -> None:
    graph = tiny_graph()
    links = links_from_both_ends(graph)
    problem = StationProblem(graph.times, links, relations_of(graph.times, links, False), 10, [])
    ExactWorker(problem, FRONT, new_rng(0)).run(1, 2)


@loader(functions=22)
def genetic() -> None:
    graph = tiny_graph()
    links = links_from_both_ends(graph)
    line, _ = Genetic(graph.times, links, 10, False, new_rng(0)).run(1, 2)
    with_legs(links, line)


@loader(functions=9)
def prices() -> None:
    priced_weighting(tiny_graph().times, 10)


@loader(functions=8)
def polishing() -> None:
    uniform(new_rng(0))  # the window search calls it from Python
    smoothed(tiny_graph(), straight(np.arange(2, dtype=np.int64)), False, 0, Clock(60, work_limit=10_000))


PLAIN = (passes, genetic, prices, polishing)
