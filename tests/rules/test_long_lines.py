"""On a long line with rules, a freer layout or a freer crew is never worse than the line that was planted."""

from fractions import Fraction

import pytest

from alb_xl import Line, Task
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.solve.solver import solve
from tests.solve.restricted_lines import long_line


def planted_line(stations):
    """Its stations hold 970 each."""
    planted, _ = long_line(0, stations, 3)
    pair = {task: f"pair {number}" for number, group in enumerate(planted.together) for task in group}
    return Line(
        Task(
            task,
            time,
            [before for before, after in planted.links if after == task],
            allowed_stations=[str(station + 1) for station in planted.allowed.get(task, [])],
            together=pair.get(task),
            apart=[f"label {number}" for number, group in enumerate(planted.apart) if task in group],
            machine=None if kind is None else f"type {kind}",
        )
        for task, (time, kind) in enumerate(zip(planted.times, planted.kinds[0][0], strict=True))
    )


@pytest.mark.parametrize(("layout", "max_operators"), [("straight", 1), ("u", 1), ("straight", 2), ("u", 2)])
def test_the_planted_number_of_people_is_enough(layout, max_operators):
    limits = Limits(2, max_operators=max_operators)
    request = Request(
        Goal(Fraction(1000)), layout, limits=limits, time_limit=600, work_limit=60_000_000, polish=False
    )
    assert solve(planted_line(100), request).metrics.operators <= 100
