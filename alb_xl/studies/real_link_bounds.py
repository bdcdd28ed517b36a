"""For each row of a what-if whose links are assumed: what the real links could gain at most."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.model.line import Line
from alb_xl.model.quantities import exact, plain
from alb_xl.model.request import Goal, Request
from alb_xl.model.request_problems import tasks_too_long
from alb_xl.model.rule import Inputs
from alb_xl.model.sweep import Curve, StationsRow, TargetRow
from alb_xl.solve.real_links import FreedLine
from alb_xl.solve.solver import Report

_SHARE = 0.2  # of the time limit, on top of it


def with_real_links(curve: Curve, line: Line, request: Request, report: Report | None) -> Curve:
    freed, count = FreedLine(line, _SHARE * request.time_limit, report), len(curve.rows) + len(curve.targets)

    def of_stations(row: StationsRow) -> StationsRow:
        bound = freed.answer(request, Goal(max_stations=row.stations), count).lower_bound
        return replace(row, bound_with_real_links=None if bound is None else plain(bound))

    def of_target(row: TargetRow, cycle: Fraction, one_of: int) -> TargetRow:
        if tasks_too_long(Inputs.of(line, replace(request, goal=Goal(cycle)))):
            return row
        bound = freed.answer(request, Goal(cycle), one_of).lower_bound
        return replace(row, bound_with_real_links=None if bound is None else int(bound))

    def takt(row: TargetRow) -> Fraction:
        assert request.shift and line.time_unit and row.target
        return request.shift.available(line.time_unit) / exact(row.target)

    own = request.goal.cycle
    smallest = of_target(curve.smallest, own, 1) if curve.smallest and own else None
    targets = tuple(of_target(row, takt(row), count) for row in curve.targets)
    return Curve(tuple(map(of_stations, curve.rows)), targets, smallest)
