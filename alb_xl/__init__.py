"""Assembly line balancing. The names below are the whole public Python interface."""

from alb_xl.api import allocate, balance, read_line, simulate
from alb_xl.experiments import experiment
from alb_xl.model.crew import Operator
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError
from alb_xl.model.result import Result
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.shift import Shift
from alb_xl.model.simulation import Simulation
from alb_xl.model.task import Model, Task
from alb_xl.version import __version__

__all__ = [
    "InputError",
    "Line",
    "Model",
    "Operator",
    "Plan",
    "Result",
    "Shift",
    "Simulation",
    "Task",
    "__version__",
    "allocate",
    "balance",
    "experiment",
    "read_line",
    "simulate",
]
