"""The loaders of every kernel of the solver, for an installation."""

from alb_xl.solve.auto.squeeze.loading import squeezing
from alb_xl.solve.compiling.loaders import Loader
from alb_xl.solve.engines import all_engines
from alb_xl.solve.published.loading import published
from alb_xl.solve.sharing.loading import SHARING


def all_loaders() -> list[Loader]:
    """The engines' own, and those that a search calls for only when it needs them."""
    return [*(each for engine in all_engines() for each in engine.loaders), squeezing, published, *SHARING]
