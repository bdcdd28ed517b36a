"""The loaders of the kernels for shared operations."""

from fractions import Fraction

import numpy as np

from alb_xl.model.crew import Operator
from alb_xl.model.line import Line
from alb_xl.model.sharing.request import SharingRequest
from alb_xl.model.task import Task
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.rng import below, new_rng, uniform
from alb_xl.solve.sharing.annealing import Annealing
from alb_xl.solve.sharing.beam import beam_pass
from alb_xl.solve.sharing.instance import Draft, Instance
from alb_xl.solve.sharing.prices import prices_for
from alb_xl.solve.sharing.question import Question
from alb_xl.solve.sharing.stretches import fewest_stretches


@loader(functions=20)
def building() -> None:
    shop = _tiny_instance().shop(1)
    beam_pass(shop, prices_for(shop, 1), 1, 1, lambda: False)
    fewest_stretches(shop)


@loader(functions=30)
def annealing() -> None:
    rng = new_rng(0)
    Annealing(_tiny_instance(), Draft(1, {}), Question(1, 1), np.ones(1)).run(1, rng, lambda: False)
    below(rng, 1)
    uniform(rng)


def _tiny_instance() -> Instance:
    crew = [Operator("one", {"a": 1}), Operator("two", {"a": 2})]
    return Instance(Line([Task("a", 1)], operators=crew), SharingRequest(Fraction(2)))


SHARING = (building, annealing)
