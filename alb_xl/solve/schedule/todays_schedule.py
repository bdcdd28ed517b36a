"""Who does each task of today's line, and in which order, as far as the engineer has not said so.

A station is taken to have the fewest people who can do its tasks within the cycle. If no number of people
can, it has the fewest who come closest. Each station is put to the engine as a line of its own.
"""

from dataclasses import dataclass, replace

from alb_xl.model.balance import Balance, Station
from alb_xl.model.changeovers import changed_but_for_changeovers
from alb_xl.model.current_line import current_balance, is_scheduled, only_tasks, stated_workplaces
from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.model.task import Task
from alb_xl.solve.clock import Clock
from alb_xl.solve.goals import Goals
from alb_xl.solve.question import Question, Reply
from alb_xl.solve.schedule.engine import ScheduleEngine

_WORK_TO_FIT = 100_000_000  # for one station
_WORK_TO_LOWER = 20_000_000


@dataclass(frozen=True)
class Scheduled:
    line: Line  # each of its running tasks states its workplaces and its order
    is_settled: bool  # no search was cut short, so today's people are those of the definition


def scheduled(line: Line, request: Request, clock: Clock) -> Scheduled:
    """Every station is first made to fit, since a move costs more than a doubt about its people."""
    today = [each for each in current_balance(line, request) or () if not is_scheduled(line, each, request)]
    searches = {
        each.name: _StationSearch(line, request, each, clock)
        for each in today
        if not clock.must_stop() and not _is_plainly_right(line, request, each)
    }
    settled = [search.fit() for search in searches.values()]
    settled += [search.lower() for search in searches.values()]
    found = tuple(searches[each.name].best() if each.name in searches else each for each in today)
    return Scheduled(_stating(line, request, found), all(settled) and not clock.must_stop())


def _is_plainly_right(line: Line, request: Request, station: Station) -> bool:
    """It fits the cycle as it stands, and one person fewer could not do its work."""
    if (cycle := request.goal.cycle) is None or station.load(line) > cycle:
        return False
    work = sum(each.work(line) for each in station.workplaces)
    fits_its_people = station.operators <= _stated_people(line, request, station)
    return fits_its_people and (station.operators == 1 or work > (station.operators - 1) * cycle)


def _stated_people(line: Line, request: Request, station: Station) -> int:
    """The most that the station can have today."""
    room = len(request.workplace_sides)
    return min(room, line.current_operators.get(station.name, 1)) if line.current_operators else room


class _StationSearch:
    def __init__(self, line: Line, request: Request, station: Station, clock: Clock) -> None:
        self._guess, self._clock = station, clock
        tasks = station.tasks_of(line)
        stated = {t.id: at for t in tasks if len(at := stated_workplaces(t, request)) == t.people}
        used = sorted({index for each in stated.values() for index in each})
        if request.layout != "two-sided":  # the engine fills positions from the first
            stated = {task: [used.index(index) for index in each] for task, each in stated.items()}
        alone = only_tasks(line, [_without_rules(line, task, station) for task in tasks])
        asked = Request(Goal(), request.layout, Limits(positions=request.limits.positions), seed=request.seed)
        self._engine = engine = ScheduleEngine(alone, asked, clock, workplaces=stated)
        self._goals, extent = Goals(engine, clock), engine.extent
        people = max(
            _stated_people(line, request, station),
            len(used),
            engine.people_bound(Question(extent.total_work, 1)),
        )
        self._widest = Question(extent.total_work, people, stations=1)
        cycle = request.goal.cycle
        self._fitting = replace(
            self._widest, cycle=min(extent.total_work, cycle // extent.tick) if cycle else 0
        )

    def fit(self) -> bool:
        """Whether it is known if the station fits the cycle."""
        if not self._fitting.cycle:
            return True
        with self._clock.budget(_WORK_TO_FIT):
            return not self._clock.must_stop() and self._goals.any_line(self._fitting) is not Reply.UNDECIDED

    def lower(self) -> bool:
        """Whether its people are proved to be the fewest."""
        goals, findings = self._goals, self._engine.findings
        if self._clock.must_stop():
            return False
        is_closest = True
        if not findings.answers(self._fitting):
            with self._clock.budget(_WORK_TO_LOWER):
                goals.shortest_cycle(self._widest)
            if not (lines := findings.answers(self._widest)):
                return False
            self._fitting = replace(self._widest, cycle=min(each.bottleneck for each in lines))
            is_closest = self._fitting.cycle <= goals.cycle_needed(self._widest)
        with self._clock.budget(_WORK_TO_LOWER):
            goals.fewest_people(self._fitting)
        fewest = min(each.people for each in findings.answers(self._fitting))
        return is_closest and fewest <= goals.people_needed(self._fitting)

    def best(self) -> Station:
        lines = self._engine.findings.answers(self._fitting)
        if not lines:
            return self._guess
        return self._engine.balance(min(lines, key=lambda each: (each.people, each.bottleneck)))[0]


def _without_rules(line: Line, task: Task, station: Station) -> Task:
    """Today's station holds its tasks, whatever rule that breaks. Links to other stations do not bind it."""
    links = [before for before in task.predecessors if before in station.all_tasks]
    lifted = {"current_station": None, "allowed_stations": (), "together": None, "apart": ()}
    return changed_but_for_changeovers(task, line.change_times, {"predecessors": links, **lifted})


def _stating(line: Line, request: Request, stations: Balance) -> Line:
    workplaces: dict[str, list[str]] = {}
    for station in stations if len(request.workplace_sides) > 1 else ():
        for number, each in enumerate(station.workplaces, 1):
            for task in each.tasks:
                workplaces.setdefault(task, []).append(each.side or str(number))
    order = {task: turn for station in stations for turn, task in enumerate(station.all_tasks, 1)}
    tasks = [
        replace(t, current_workplace=workplaces.get(t.id, ()), current_order=order[t.id])
        if t.id in order
        else t
        for t in line.tasks
    ]
    return replace(line, tasks=tasks)
