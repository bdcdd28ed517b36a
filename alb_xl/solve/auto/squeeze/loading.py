"""The loader of the squeeze's kernel. Most lines are settled before they need it."""

import numpy as np

from alb_xl.solve.auto.restricted.merging import no_rules
from alb_xl.solve.auto.squeeze.worker import SqueezeWorker
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.graph import make_graph, straight
from alb_xl.solve.rng import new_rng


@loader(functions=30)
def squeezing() -> None:
    best = straight(np.arange(2, dtype=np.int64))
    SqueezeWorker(make_graph([2, 3], [(0, 1)]), no_rules(2), 5, best, new_rng(0)).run(1, 1)
