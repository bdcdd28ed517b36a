"""The loader of the published methods' kernels. No parameter changes which kernels a method needs."""

from fractions import Fraction

from alb_xl.model.method_parameters import PARAMETERS
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.graph import make_graph
from alb_xl.solve.published.catalog import layouts, published_method


@loader(functions=70)
def published() -> None:
    graph = make_graph([2, 9, 4], [(0, 1)])
    for name, parameters in PARAMETERS.items():
        if name != "auto":
            rounds = {"iterations", "generations", "trials"}
            brief = {parameter.name: 2 for parameter in parameters if parameter.name in rounds}
            published_method(name, brief, graph, Fraction(1), layouts(name)[0], 0, Clock(3600)).fit(10)
