"""The loaders of the schedule engine's kernels."""

from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.task import Task
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.operators.crossover import ordered_two_point
from alb_xl.solve.operators.sequences import cut_points
from alb_xl.solve.question import Question
from alb_xl.solve.rng import below, new_rng
from alb_xl.solve.schedule.beam_pass import End
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.genetic import bred
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.local_search import annealed
from alb_xl.solve.schedule.resizing import on_one_station


@loader(functions=60)
def passes() -> None:
    instance = _tiny_instance()
    next(bred(End(instance, Bounds(instance), False), 1, 1, new_rng(0), Clock(60)))


@loader(functions=35)
def annealing() -> None:
    instance, rng = _tiny_instance(), new_rng(0)
    plan = on_one_station(instance)
    annealed(instance, Question(1, 1), plan, False, 1, rng, Clock(60))
    ordered_two_point(plan.sequence, plan.sequence, *cut_points(1, rng), plan.sequence.copy())
    below(rng, 1)


def _tiny_instance() -> Instance:
    return Instance(Line([Task("a", 1)]), Request(Goal()), False)


SCHEDULES = (passes, annealing)
