"""The loaders of the skills engine's kernels."""

import numpy as np

from alb_xl.model.crew import Operator
from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.task import Task
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.question import Question
from alb_xl.solve.rng import below, new_rng, uniform
from alb_xl.solve.skills.beam import End, Pass, Style
from alb_xl.solve.skills.instance import Instance, instance_of
from alb_xl.solve.skills.local_search import Cooling, Run
from alb_xl.solve.skills.sites import near_today


@loader(functions=25)
def passes() -> None:
    instance = _tiny_instance()
    Pass(End(instance, False), instance.allowed, 1, Style(1, np.ones(1), 0.0, 0.0, 1, 1)).advance(1)


@loader(functions=20)
def annealing() -> None:
    instance, rng = _tiny_instance(), new_rng(0)
    plan = near_today(instance, np.zeros(1, np.int64), rng)
    Run(instance, Question(1, 1), plan, Cooling(1, 0.0), rng).advance(1)
    below(rng, 1)
    uniform(rng)


def _tiny_instance() -> Instance:
    line = Line([Task("a", 1, current_station="1")], operators=[Operator("one", {"a": 1})])
    return instance_of(line, Request(Goal(rebalance=True)))


SKILLS = (passes, annealing)
