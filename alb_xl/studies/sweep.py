"""What if: the shortest cycle for each number of stations, and the fewest stations for each target."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from alb_xl.model.combinations import combination_problems
from alb_xl.model.crew import crew_of
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.progress import Progress
from alb_xl.model.quantities import Number, counted, show
from alb_xl.model.request import Goal, Layout, Request
from alb_xl.model.request_problems import request_problems, tasks_too_long
from alb_xl.model.rule import Inputs
from alb_xl.model.settings import Settings
from alb_xl.model.sweep import LAYOUT_NAMES, MOST_ROWS, Curve, StationsRow, Sweep
from alb_xl.solve.solver import Report, solve_many, warm_up_for
from alb_xl.studies.findings import Findings
from alb_xl.studies.move_prices import MovePrices
from alb_xl.studies.real_link_bounds import with_real_links

_USUAL_ROWS = 11
_LEAST_SHARE = 0.1  # of the time limit, for a row's first search
_WARNINGS = {
    "time-limit": "The time limit ended some searches, so another run may give other rows.",
    "interrupt": "The study was interrupted; these are the best lines found until then.",
}


def sweep(
    line: Line,
    request: Request,
    stations: tuple[int, int] | None = None,
    targets: Sequence[Number] | None = None,
    report: Report | None = None,
    *,
    both_layouts: bool = True,
) -> Sweep:
    """`stations` are the fewest and the most; without them they follow from `targets`, or from the goal.

    The request's rules apply, and its method does not. The rows of a layout share its time limit. A
    rebalance also gets the fewest moves for each row, which have the same time again.
    """
    goal = request.goal
    if problems := request_problems(
        line, replace(request, goal=Goal(rebalance=goal.rebalance), confidence=None)
    ):
        raise InputError(problems)
    own_aim = [] if goal.cycle is None else [Goal(goal.cycle, target=goal.target)]
    aims = [_aim(line, request, target) for target in targets or ()]
    if stations is None and not aims and goal.min_stations is not None and goal.max_stations is not None:
        stations = goal.min_stations, goal.max_stations
    counts = _given_counts(line, request, stations) if stations else []
    if max(len(aims), len(counts)) > MOST_ROWS:
        raise refusal(f"A what-if study has at most {MOST_ROWS} rows.", "Give a narrower range.")
    search = _Search(line, request, _layouts(line, request) if both_layouts else [request.layout], report)

    def row_goals() -> list[Goal]:
        if not counts:
            found = [
                [search.findings[each].target_row(aim).stations for aim in aims or own_aim]
                for each in search.findings
            ]
            needed = [count for each in found for count in each if count]
            counts.extend(_covering(needed) if aims and needed else _around(line, request, needed))
        return [Goal(max_stations=count) for count in counts]

    # Or loading the solver would use up the first row's share of the time.
    warm_up_for(line, replace(request, goal=Goal(max_stations=1), method="auto"), report)
    for layout in search.findings:
        search.run(layout, list(dict.fromkeys(own_aim + aims)), row_goals)
    curves = {
        layout: Curve(
            tuple(found.stations_row(count) for count in counts),
            tuple(map(found.target_row, aims)),
            found.target_row(own_aim[0]) if own_aim else None,
        )
        for layout, found in search.findings.items()
    }
    if goal.rebalance and own_aim:
        own = curves[request.layout]
        curves[request.layout] = replace(own, rows=search.with_moves(own.rows))
    if line.has_assumed_links:
        curves = {
            layout: with_real_links(each, line, replace(request, layout=layout), report)
            for layout, each in curves.items()
        }
    rows = [row for curve in curves.values() for row in (*curve.rows, *curve.targets, curve.smallest) if row]
    statuses = {row.status for row in rows} | {row.moves_status for row in curves[request.layout].rows}
    if not statuses & {"feasible", "unknown"}:
        search.warnings.pop(_WARNINGS["time-limit"], None)
    warnings = [*_caveats(line, request, stations), *search.warnings]
    return Sweep(line, request, curves, search.seconds, tuple(warnings))


class _Search:
    def __init__(self, line: Line, request: Request, layouts: list[Layout], report: Report | None) -> None:
        self.findings = {layout: Findings(line, request) for layout in layouts}
        self.seconds = 0.0
        self.warnings: dict[str, None] = {}
        self._line = line
        self._request = replace(request, method="auto", parameters={}, polish=False, confidence=None)
        self._report = report
        self._doing = ""

    def run(self, layout: Layout, aims: list[Goal], row_goals: Callable[[], list[Goal]]) -> None:
        """`row_goals` is asked once the aims are answered, since it may follow from them."""
        if _WARNINGS["interrupt"] in self.warnings:
            return
        for result in solve_many(self._line, self._requests(layout, aims, row_goals), self._tell):
            self.seconds += result.seconds
            self.findings[layout].add_proof(result)
            for each, found in self.findings.items():
                if each in (layout, "u"):  # a straight line is a U-line too
                    found.add_line(result)
            if result.stopped_by in _WARNINGS:
                self.warnings[_WARNINGS[result.stopped_by]] = None
            else:
                self.warnings |= dict.fromkeys(result.warnings)
            if result.stopped_by == "interrupt":
                row_goals()
                return

    def with_moves(self, rows: Sequence[StationsRow]) -> tuple[StationsRow, ...]:
        if tasks_too_long(Inputs.of(self._line, replace(self._request, goal=Goal(self._request.goal.cycle)))):
            return tuple(replace(row, moves_status="infeasible") for row in rows)
        prices, self._doing = MovePrices(self._line, self._request, rows), "the fewest moves"
        requests = () if _WARNINGS["interrupt"] in self.warnings else prices.requests()
        for result in solve_many(self._line, requests, self._tell):
            self.seconds += result.seconds
            prices.add(result)
            if result.stopped_by in _WARNINGS:
                self.warnings[_WARNINGS[result.stopped_by]] = None
            if result.stopped_by == "interrupt":
                break
        return tuple(map(prices.priced, rows))

    def _requests(
        self, layout: Layout, aims: list[Goal], row_goals: Callable[[], list[Goal]]
    ) -> Iterator[Request]:
        """A short search for every row first, so that a hard one starves no other; then the time left."""
        limit, found = self._request.time_limit, self.findings[layout]
        deadline = self.seconds + limit

        def request(goal: Goal, seconds: float) -> Request:
            size = (
                counted(goal.max_stations, "station")
                if goal.max_stations
                else f"cycle {show(goal.cycle or 0)}"
            )
            self._doing = f"{LAYOUT_NAMES[layout]}, {size}"
            return replace(self._request, goal=goal, layout=layout, time_limit=seconds)

        yield from (request(aim, limit * _LEAST_SHARE) for aim in aims if found.is_open(aim))
        rows = row_goals()
        share = limit * max(_LEAST_SHARE, 1 / len(rows))
        yield from (request(row, share) for row in rows if found.is_open(row))
        unproved = [goal for goal in aims + rows if found.is_open(goal)]
        for done, goal in enumerate(unproved):
            if (seconds := (deadline - self.seconds) / (len(unproved) - done)) > limit * _LEAST_SHARE / 2:
                yield request(goal, seconds)

    def _tell(self, progress: Progress) -> None:
        if self._report:
            seconds = self.seconds + progress.seconds
            limit = max(
                self._request.time_limit * len(self.findings), math.ceil(self.seconds + progress.time_limit)
            )
            self._report(replace(progress, seconds=seconds, time_limit=limit, best=self._doing))


def _layouts(line: Line, request: Request) -> list[Layout]:
    """A straight line and a U are shown side by side, where the study's features allow both."""
    other: Layout = "u" if request.layout == "straight" else "straight"
    if request.layout == "two-sided" or any(combination_problems(line, replace(request, layout=other))):
        return [request.layout]
    return [request.layout, other]


def _aim(line: Line, request: Request, target: Number) -> Goal:
    return Settings(target=target).with_shift(request.shift).request(line.time_unit).goal


def _most_staff(line: Line, request: Request) -> int:
    """Allowed stations may force empty ones between them, so the tasks set no limit there."""
    if line.operators:
        return len(crew_of(line.operators, request.absent))
    named = [int(name) for task in line.tasks for name in task.allowed_stations if name.isdecimal()]
    places = len(line.tasks) + max(named, default=0)
    return (
        max(places, len(line.current_stations)) * request.limits.max_operators * len(request.workplace_sides)
    )


def _given_counts(line: Line, request: Request, stations: tuple[int, int]) -> list[int]:
    goal = Settings(stations=stations).request(None).goal
    fewest, most, possible = goal.min_stations or 1, goal.max_stations or 1, _most_staff(line, request)
    if fewest > possible:
        size = counted(possible, "operator") if line.operators else counted(len(line.tasks), "task")
        message = f"{size} cannot fill {fewest:,} stations."
        raise refusal(message, f"Give a range that starts at {possible:,} or fewer.")
    return list(range(fewest, min(most, possible) + 1))


def _covering(needed: list[int]) -> list[int]:
    span = range(min(needed), max(needed) + 1)
    return list(span) if len(span) <= 2 * _USUAL_ROWS else sorted(set(needed))


def _around(line: Line, request: Request, needed: list[int]) -> range:
    """Either side of the line in question, and not far past the point where more stations stop helping."""
    longest = max(task.exact_time for task in line.tasks) / request.limits.max_operators
    useful = math.ceil(line.total_work / longest) if longest else 1
    centre = max(needed, default=0) or request.goal.max_stations or len(line.current_stations)
    centre = centre or (useful if request.goal.cycle else min(useful, max(7, useful // 2)))
    most = min(centre + _USUAL_ROWS // 2, max(useful, centre) + 2, _most_staff(line, request))
    return range(max(1, min(centre, most) - _USUAL_ROWS // 2), most + 1)


def _caveats(line: Line, request: Request, stations: tuple[int, int] | None) -> Iterator[str]:
    goal = request.goal
    if goal.rebalance:
        yield "The shortest cycles are those of a new balance, however many tasks move."
        if any(task.allowed_stations for task in line.tasks):
            yield (
                "A new balance keeps each pinned task at its station's place on the line. A rebalance may "
                "add or close stations before it, and so may do what a new balance cannot."
            )
        if goal.cycle is None:
            yield "To see the fewest moves for each number of stations, give a daily target or a cycle time."
    if request.variation or request.confidence or any(task.deviation for task in line.tasks):
        yield "These figures assume fixed task times. To see what varying times cost, simulate a line."
    if stations and stations[1] > (possible := _most_staff(line, request)):
        lacking = "people" if line.operators else "tasks"
        yield f"The rows end at {possible:,}, since there are no {lacking} for more stations."
    if request.shift and not line.time_unit:
        yield "Output per day needs the unit of the task times: state it on the Study sheet or with --unit."
    yield from map(str, tasks_too_long(Inputs.of(line, replace(request, goal=Goal(goal.cycle))))[:3])
