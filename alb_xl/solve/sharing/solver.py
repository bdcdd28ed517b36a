"""The way into the search for a plan. No plan leaves it without passing the independent check."""

from dataclasses import replace

from alb_xl.model.answer import Status
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError
from alb_xl.model.sharing.check import violations
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.sharing.problems import sharing_problems
from alb_xl.model.sharing.request import SharingRequest
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.sharing.bounds import bounds_of
from alb_xl.solve.sharing.evening import evened
from alb_xl.solve.sharing.goals import Goals
from alb_xl.solve.sharing.instance import Instance
from alb_xl.solve.sharing.loading import SHARING
from alb_xl.solve.sharing.search import Search
from alb_xl.solve.sharing.shortage import shortages, unstaffed
from alb_xl.solve.sharing.tuning import SEARCH
from alb_xl.solve.solver import CheckFailed, Report, stop_warnings

_RESERVE_AN_OPERATION = 5e-4  # seconds, for evening the loads and for the check


def allocate(line: Line, request: SharingRequest, report: Report | None = None) -> Plan:
    """The best plan that is found within the request's limits, or why there is none."""
    if problems := sharing_problems(line, request):
        raise InputError(problems)
    clock = Clock(0, report=report)
    with clock.running():
        load(*SHARING)
        reserve = min(_RESERVE_AN_OPERATION * len(line.tasks), request.time_limit / 4)
        clock.restart(request.time_limit, request.work_limit, reserve)
        plan = _answer(Instance(line, request), clock)
    for each in filter(None, (plan, plan.nearest)):
        if each.people and (faults := violations(line, each.people, each.pieces, request)):
            raise CheckFailed(f"alb-xl made a faulty plan and withheld it: {' '.join(faults[:5])}")
    return replace(plan, seconds=clock.seconds, stopped_by=clock.stopped_by, warnings=stop_warnings(clock))


def _answer(instance: Instance, clock: Clock) -> Plan:
    line, request = instance.line, instance.request
    if problems := tuple(unstaffed(instance)):
        return Plan(line, request, "infeasible", conflict=problems)
    goals = Goals(instance, clock)
    search = goals.most_pieces() if request.pieces is None else goals.fewest_people(request.pieces)
    with clock.keeping_back(SEARCH.for_the_nearest if request.pieces else 0):
        search.run(lambda: search.best is not None)
    nearest = None if search.best or request.pieces is None else _nearest(instance, goals, search)
    if search.best is None:
        conflict = tuple(shortages(instance, search.question.pieces, nearest))
        status: Status = "infeasible" if search.is_proved else "unknown"
        return Plan(line, request, status, nearest=nearest, conflict=conflict)
    if request.last_plan is not None:
        return _rebalanced(instance, goals, search, clock)
    search.run()
    return _plan(instance, goals, search)


def _nearest(instance: Instance, goals: Goals, search: Search) -> Plan | None:
    """The most that can be made. If that meets the goal after all, the search gets it."""
    wanted = search.question.pieces
    most = goals.most_pieces(wanted)
    most.run(lambda: most.is_proved or bool(most.best and most.best.pieces >= wanted))
    if most.best is None:
        return None
    search.offer(goals.refitted(search.question, most.best))
    request = replace(instance.request, pieces=None, target=None, last_plan=None)
    plan = _plan(Instance(instance.line, request), goals, most)
    if goals.is_unlimited and goals.pieces_bound > wanted:
        return replace(plan, status="feasible", most_pieces=goals.pieces_bound)
    return plan


def _rebalanced(instance: Instance, goals: Goals, first: Search, clock: Clock) -> Plan:
    """The line keeps as many people as it has, and takes on more only where it must."""
    request = instance.request
    people = (
        min(instance.most_people, len(request.last_plan or ())) if request.pieces else instance.most_people
    )
    with clock.keeping_back(SEARCH.for_the_changes):
        first.run(
            lambda: first.is_proved or (request.pieces is not None and first.values["people"] <= people)
        )
    assert first.best
    search = goals.fewest_changes(first.best, max(people, first.values["people"]))
    search.run()
    plan = _plan(instance, goals, search, first)
    is_proved = search.is_proved and (first.is_proved or request.pieces is not None)
    return replace(
        plan, status="optimal" if is_proved else "feasible", fewest_changes=search.bounds["changes"]
    )


def _plan(instance: Instance, goals: Goals, search: Search, first: Search | None = None) -> Plan:
    """`first` is the search for the first goal, where `search` came after it."""
    assert search.best
    request, draft, proved = instance.request, search.best, (first or search).bounds
    least = bounds_of(instance.shop(draft.pieces), goals.tries.prices)
    is_untouched = draft.people == instance.today
    return Plan(
        instance.line,
        request,
        "optimal" if search.is_proved else "feasible",
        instance.people(evened(instance, draft) if request.polish and not is_untouched else draft),
        draft.pieces,
        lower_bound=proved["people"] if request.pieces else goals.people_needed(draft.pieces)[0],
        most_pieces=None if request.pieces else -proved["pieces"],
        fewest_machines=sum(least.machines) if first else search.bounds["machines"],
    )
