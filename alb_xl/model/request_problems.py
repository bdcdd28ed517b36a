"""What is wrong with a request for a line, though each is sound by itself."""

from dataclasses import replace

from alb_xl.model.combinations import combination_problems
from alb_xl.model.line import Line
from alb_xl.model.problems import Problem
from alb_xl.model.request import Request
from alb_xl.model.rule import Inputs
from alb_xl.model.rulebook import rule_problems
from alb_xl.model.setting_table import OFFER_OF_SHARING
from alb_xl.model.simulation import simulation_problems
from alb_xl.model.task_problems import too_long


def request_problems(line: Line, request: Request) -> list[Problem]:
    """A solver may be asked only once there are none."""
    return input_problems(Inputs.of(line, request)) or list(combination_problems(line, request))


def input_problems(inputs: Inputs) -> list[Problem]:
    """Those that can be found before the tasks are known to make a line."""
    return [*tasks_too_long(inputs), *rule_problems(inputs), *simulation_problems(inputs)]


def tasks_too_long(inputs: Inputs) -> list[Problem]:
    """A faster operator may do a task that is longer than the cycle, so with skills the solver judges."""
    cycle, limits = inputs.request.goal.cycle_limit, inputs.request.limits
    if cycle is None or inputs.operators:
        return []
    found = too_long(inputs.tasks, cycle, inputs.time_unit, limits.max_operators)
    if sum(task.exact_time > cycle * limits.max_operators for task in inputs.tasks) > 1:
        found[0] = replace(found[0], remedy=f"{found[0].remedy} {OFFER_OF_SHARING}")
    return found
