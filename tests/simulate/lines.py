"""Lines whose stations are given, for the tests of the simulation."""

from dataclasses import replace
from fractions import Fraction

from alb_xl import Line, Result, Task
from alb_xl.model.balance import plain_station
from alb_xl.model.request import Goal, Request
from alb_xl.simulation.run import RUN
from alb_xl.simulation.setup import FIGURES
from alb_xl.simulation.simulator import measured


def laid_out(line, *stations, target=None, **settings):
    """A station is its task IDs, such as "AB" or on a U "AB/C". A last digit counts its operators."""
    built = []
    for number, text in enumerate(stations, 1):
        operators = int(text[-1]) if text[-1:].isdigit() else 1
        out, _, back = text.rstrip("0123456789").partition("/")
        built.append(plain_station(line, number, str(number), tuple(out), tuple(back), operators))
    goal = Goal(settings["shift"].available("s") / target, target=Fraction(target)) if target else Goal()
    return Result(line, Request(goal, **settings), "feasible", tuple(built))


def serial(*times, **settings):
    """A task at each station."""
    tasks = [Task(chr(ord("A") + at), time) for at, time in enumerate(times)]
    return laid_out(Line(tasks, "s"), *(task.id for task in tasks), **settings)


def briefly(result, **tuning):
    return measured(result, FIGURES, replace(RUN, **{"work": 1_000_000} | tuning))
