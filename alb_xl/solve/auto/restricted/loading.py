"""The loader of the kernels of the search with restrictions."""

import numpy as np

from alb_xl.solve.auto.restricted.method import RestrictedAuto
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.graph import make_graph
from alb_xl.solve.restrictions import Restrictions


@loader(functions=50)
def restricted() -> None:
    """Balances a tiny line that nothing restricts. Which restrictions hold does not change the kernels."""
    none, no_columns = np.zeros(0, np.int64), np.zeros((2, 0), np.int64)
    restrictions = Restrictions(
        amounts=no_columns,
        limits=no_columns,
        allowed=np.ones((2, 1), np.bool_),
        mate=np.arange(2, dtype=np.int64),
        first_label=np.zeros(3, np.int64),
        labels=none,
        kinds=no_columns,
        most_kinds=none,
        label_count=0,
    )
    RestrictedAuto(make_graph([2, 9], [(0, 1)]), restrictions, 0, Clock(3600)).fit(10)
