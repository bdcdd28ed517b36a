"""The way into the solver. No balance leaves it without passing the independent check."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from alb_xl.model.check import violations
from alb_xl.model.current_line import (
    assumes_todays_people,
    current_balance,
    has_schedule,
    is_scheduled,
    todays_people,
)
from alb_xl.model.figures import bottleneck_of
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.progress import Progress
from alb_xl.model.quantities import counted, show
from alb_xl.model.request import Request
from alb_xl.model.request_problems import request_problems
from alb_xl.model.result import Result
from alb_xl.solve.alternatives import with_alternatives
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.engines import Engines, engine_for

Report = Callable[[Progress], None]
_RESERVE_A_TASK = 2.5e-5  # seconds, for the last step of the search and the check
_FOR_TODAYS_SCHEDULE = 0.5  # of the time limit, at most
_STOPPED = {
    "time-limit": "The time limit ended the search, so another run may give another line.",
    "interrupt": "The search was interrupted; this is the best answer found until then.",
}


class CheckFailed(RuntimeError):
    """The solver made a line that the independent check rejects: a fault in alb-xl, not in the input."""


def solve(line: Line, request: Request, report: Report | None = None) -> Result:
    """The best line that is found within the request's limits, or why there is none."""
    return next(solve_many(line, [request], report))


def solve_many(line: Line, requests: Iterable[Request], report: Report | None = None) -> Iterator[Result]:
    """Each request has its own time limit, and starts from the bounds and lines of those before it."""
    clock = Clock(0, report=report)
    engines = Engines(clock)
    for request in requests:
        clock.restart(request.time_limit, request.work_limit, _RESERVE_A_TASK * len(line.tasks))
        _refuse_if_unusable(line, request)
        with clock.running():
            result = _answer(line, request, engines)
        for each in filter(None, (result, result.one_more_station, *result.nearest)):
            _check(each)
        warnings = (*result.warnings, *_remarks(result), *stop_warnings(clock))
        yield replace(result, seconds=clock.seconds, stopped_by=clock.stopped_by, warnings=warnings)


def stop_warnings(clock: Clock) -> tuple[str, ...]:
    return (_STOPPED[clock.stopped_by],) if clock.stopped_by in _STOPPED else ()


def with_today(result: Result, report: Report | None = None) -> Result:
    """For a result that shows today's line, but did not start from it."""
    line, request = result.line, result.request
    if result.today or not _lacks_a_schedule(line, request):
        return result
    from alb_xl.solve.schedule.todays_schedule import scheduled

    clock = Clock(request.time_limit * _FOR_TODAYS_SCHEDULE, report=report)
    with clock.running():
        return replace(result, today=current_balance(scheduled(line, request, clock).line, request))


def warm_up(report: Report | None = None) -> None:
    """Loads every kernel that any request can reach, and compiles those that are not in the cache."""
    from alb_xl.solve.all_kernels import all_loaders

    with Clock(0, report=report).running():
        load(*all_loaders())


def warm_up_for(line: Line, request: Request, report: Report | None = None) -> None:
    """Loads the kernels of this request's engine, so that loading takes none of a later time limit."""
    with Clock(0, report=report).running():
        load(*engine_for(line, request).loaders)


def _answer(line: Line, request: Request, engines: Engines) -> Result:
    if not (request.goal.rebalance and _lacks_a_schedule(line, request)):
        result = engines.answer(line, request)
        return result if result.stations else with_alternatives(result, engines)
    from alb_xl.solve.schedule.todays_schedule import scheduled

    with engines.clock.keeping_back(1 - _FOR_TODAYS_SCHEDULE):
        today = scheduled(line, request, engines.clock)
    result = _answer(today.line, request, engines)
    result = replace(result, line=line, today=current_balance(today.line, request))
    is_doubtful = not today.is_settled and assumes_todays_people(line, result.today or (), request)
    if is_doubtful and request.goal.kind == "fewest-moves" and result.moves:
        return replace(result, status="feasible", lower_bound=0)
    return result


def _lacks_a_schedule(line: Line, request: Request) -> bool:
    today = current_balance(line, request) or () if has_schedule(line, request) else ()
    return not all(is_scheduled(line, station, request) for station in today)


def _refuse_if_unusable(line: Line, request: Request) -> None:
    if problems := request_problems(line, request):
        raise InputError(problems)
    if request.method == "auto" and request.parameters:
        names = ", ".join(request.parameters)
        raise refusal(f"The method auto has no parameters ({names}).", "Remove them, or name a method.")


def _check(result: Result) -> None:
    if result.stations and (faults := violations(result.line, result.stations, result.request)):
        raise CheckFailed(f"alb-xl made a faulty line and withheld it: {' '.join(faults[:5])}")


def _remarks(result: Result) -> Iterator[str]:
    line, goal = result.line, result.request.goal
    if goal.rebalance and result.today and assumes_todays_people(line, result.today, result.request):
        people = counted(todays_people(line, result.today, result.request), "operator")
        yield (
            f"Today's workplaces are not given, so each station is taken to have the fewest people for its "
            f"tasks. That makes {people}. To be sure, fill in a Current workplace column."
        )
    if empty := [station.name for station in result.stations if not station.all_tasks]:
        reason = "today's stations are kept" if goal.rebalance else "a task is allowed only further along"
        subject = f"Station {empty[0]} has" if len(empty) == 1 else f"Stations {', '.join(empty)} have"
        yield f"{subject} no work. An empty station stays in the figures, because {reason}."
    if result.stations and goal.cycle is not None and goal.cycle_limit is None:
        if (bottleneck := bottleneck_of(line, result.stations)) > goal.cycle:
            reached, wanted = show(bottleneck, line.time_unit), show(goal.cycle, line.time_unit)
            yield f"The target is missed: within the cap on moves the cycle is {reached}, over {wanted}."
