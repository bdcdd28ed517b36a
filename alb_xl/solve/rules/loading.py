"""The loaders of the kernels of the engine for rules."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np

from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.task import Task
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.operators.crossover import ordered_two_point
from alb_xl.solve.operators.selection import tournament
from alb_xl.solve.operators.sequences import cut_points
from alb_xl.solve.question import Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.rules.genetic import Genetic
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.repair.search import Repair
from alb_xl.solve.rules.starts import plan_near


@loader(functions=45)
def genetic() -> None:
    instance, rng, order = _tiny_instance(), new_rng(0), np.arange(2, dtype=np.int64)
    Genetic(instance, Question(10, 2), rng).run(1, Clock(60))
    instance.is_faultless(plan_near(instance, order, 2))
    tournament(np.zeros(2), 2, rng)
    ordered_two_point(order, order, *cut_points(2, rng), order.copy())


@loader(functions=45)
def repair() -> None:
    search, clock = Repair(_tiny_instance(), Question(10, 2), ThreadPoolExecutor(1)), Clock(60)
    while search.best is None:
        search.round(clock, cores=1)


def _tiny_instance() -> Instance:
    line = Line([Task("a", 2, current_station="1"), Task("b", 9, ["a"], current_station="1")])
    return Instance(line, Request(Goal(Fraction(10), rebalance=True)))


RULES = (genetic, repair)
