"""The means of finding any line that answers a question, or of proving that there is none."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from alb_xl.solve.clock import Clock
from alb_xl.solve.findings import Findings
from alb_xl.solve.question import Candidate, Question
from alb_xl.solve.rng import Rng
from alb_xl.solve.rules.genetic import Genetic
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.rules.repair.search import Repair
from alb_xl.solve.rules.resizing import aligned, trimmed
from alb_xl.solve.rules.sat import run_sat
from alb_xl.solve.rules.station_search import StationSearch

Key = TypeVar("Key")
Search = TypeVar("Search")


@dataclass(frozen=True)
class Efforts:
    """What each means gets, in multiples of a question's effort."""

    repair: float
    ga: float
    tightening: float
    with_rules: float
    without_rules: float
    sat: float

    @property
    def total(self) -> float:
        return self.repair + self.ga + self.tightening + self.with_rules + self.without_rules + self.sat


@dataclass(frozen=True)
class MeansTuning:
    """How a question's effort is shared out."""

    # Where the station search covers the whole question, it is far stronger than the rest.
    where_covered: Efforts = Efforts(repair=4, ga=0.1, tightening=8, with_rules=8, without_rules=0.5, sat=0.5)
    elsewhere: Efforts = Efforts(repair=4, ga=1, tightening=8, with_rules=4, without_rules=1, sat=2)
    ga_work_a_cube: int = 200  # on a small line CP-SAT soon tells, so the GA gets so much x tasks cubed...
    least_ga_share: float = 0.1  # ...but at least this share of its effort
    spare_people: float = 0.25  # beyond the bound, which the repair may add while it looks for the fewest
    most_without_rules: int = 100_000_000  # where covered, so that two searches do not fill the memory
    open_gas: int = 50  # kept to be resumed
    open_repairs: int = 4


_TUNING = MeansTuning()


class Means:
    """Tries them in turn, and records all that they find and prove."""

    def __init__(self, instance: Instance, findings: Findings, rng: Rng, clock: Clock) -> None:
        self._instance, self._findings, self._rng, self._clock = instance, findings, rng, clock
        self._station_search = StationSearch(instance, findings, clock)
        self._second_core = ThreadPoolExecutor(1)  # its thread starts when needed, and ends with this object
        self._genetics: dict[Question, Genetic] = {}
        self._repairs: dict[tuple[Question, bool], Repair] = {}
        self._sat_efforts: dict[Question, float] = {}  # the most that each has had
        self._ga_debt = 0.0  # a child of a long line takes more than a small effort allows
        self._last_offered: Plan | None = None

    def covers(self, question: Question) -> bool:
        """Whether the station search alone could decide the question."""
        return self._station_search.sees_every_line and question.max_moves is None and not question.all_busy

    def try_all(self, question: Question, effort: int, people_needed: int | None) -> None:
        """With `people_needed`, which is a lower bound, the question is one of a series that lowers them."""
        clock, covered = self._clock, self.covers(question)
        shares = _TUNING.where_covered if covered else _TUNING.elsewhere
        unit = clock.within_budget(int(effort * shares.total)) / shares.total
        wanted = question.people if people_needed is None else None

        def is_open() -> bool:
            return not (self._findings.answers(question) or self._findings.is_refuted(question))

        if self._instance.today and not question.all_busy:
            self._by_repair(question, int(unit * shares.repair), people_needed, is_open)
        # The GA gives the first line, even when the time is up.
        if is_open() and not (self._findings.lines and people_needed and clock.must_stop()):
            self._by_ga(question, unit * shares.ga / 2, self._nearest_plan(question), may_wait=covered)
        if is_open() and wanted and not self._instance.today and not clock.must_stop():
            if plan := self._station_search.tightened(question, int(unit * shares.tightening)):
                self._offer(plan, Question(self._instance.bottleneck(plan), question.people))
        if is_open() and not clock.must_stop():
            self._take_start(
                self._station_search.with_rules(question, wanted, int(unit * shares.with_rules)), question
            )
        if is_open() and not clock.must_stop():
            work = int(unit * shares.without_rules)
            work = min(work, _TUNING.most_without_rules) if covered else work
            plan = self._station_search.without_rules(question, wanted, work)
            self._take_start(plan, question)
            if is_open():
                self._by_ga(question, unit * shares.ga / 2, [plan] if plan else [], may_wait=covered)
        if is_open():
            self._by_sat(question, unit * shares.sat)

    def repair(self, question: Question, fewest_people: bool = False) -> Repair:
        def new() -> Repair:
            return Repair(self._instance, question, self._second_core, fewest_people=fewest_people)

        return resumed(self._repairs, (question, fewest_people), new, _TUNING.open_repairs)

    def _by_repair(
        self, question: Question, effort: int, people_needed: int | None, is_open: Callable[[], bool]
    ) -> None:
        """It always gets as far as one pass over the line, so that the first answer is near today's."""
        clock, asked = self._clock, replace(question, max_moves=None)
        least = max(people_needed or 0, self._instance.extent.todays_people)
        fewest_people = people_needed is not None and question.people > least
        if fewest_people:
            asked = Question(question.cycle, least + 1 + int(least * _TUNING.spare_people))
        repair, end = self.repair(asked, fewest_people), clock.work + effort
        while is_open() and not clock.is_spent() and (clock.work < end or not repair.has_had_a_try):
            if not repair.round(clock):
                return
            self._offer(repair.best, asked)
            if repair.least_moves:
                moves = None if repair.least_moves > self._instance.size else repair.least_moves - 1
                self._findings.refute(replace(asked, max_moves=moves))

    def _by_ga(self, question: Question, effort: float, starts: list[Plan], may_wait: bool) -> None:
        """`may_wait` lets it sit out until it has made up for the work that it took beyond its effort."""
        self._ga_debt -= effort
        if may_wait and self._ga_debt > 0 and not self._clock.must_stop():
            return
        ample = max(self._instance.size**3 * _TUNING.ga_work_a_cube, effort * _TUNING.least_ga_share)
        genetic = resumed(
            self._genetics, question, lambda: Genetic(self._instance, question, self._rng), _TUNING.open_gas
        )
        before = self._clock.work
        self._offer(genetic.run(int(min(effort, ample)), self._clock, starts), question)
        self._ga_debt = max(0, self._ga_debt) + self._clock.work - before

    def _by_sat(self, question: Question, effort: float) -> None:
        """It starts afresh each time, so only more effort than before can tell more."""
        if effort > self._sat_efforts.get(question, 0):
            self._sat_efforts[question] = effort
            outcome = run_sat(self._instance, question, effort, self._clock)
            self._offer(outcome.plan, question)
            if outcome.impossible:
                self._findings.refute(question)

    def _take_start(self, plan: Plan | None, question: Question) -> None:
        """Keeps a plan of the station search if it breaks no rule, under today's names if they suit it."""
        instance = self._instance
        for each in [aligned(instance, plan), plan] if plan and instance.today else [plan]:
            if each and instance.is_faultless(each):
                self._offer(each, replace(question, all_busy=False))
                return

    def _offer(self, plan: Plan | None, question: Question) -> None:
        """A plan that keeps the rules at the question's cycle becomes a finding, unless one is as good."""
        if plan is None or plan is self._last_offered:
            return
        self._last_offered = plan
        line = self._instance.candidate(trimmed(self._instance, plan, question))
        all_busy = not line.has_empty_station
        if not self._findings.answers(
            Question(line.bottleneck, line.people, line.moves, line.stations, all_busy)
        ):
            self._findings.add(line)

    def _nearest_plan(self, question: Question) -> list[Plan]:
        """Of the lines found so far, if there are any."""

        def distance(line: Candidate) -> tuple[Fraction, int]:
            too_slow = max(Fraction(0), Fraction(line.bottleneck, question.cycle or 1) - 1)
            return too_slow + Fraction(abs(line.people - question.people), question.people), line.moves

        return [min(self._findings.lines, key=distance).plan] if self._findings.lines else []


def resumed(searches: dict[Key, Search], key: Key, new: Callable[[], Search], most: int) -> Search:
    """The search under this key. Those that were used longest ago make room for a new one."""
    search = searches.pop(key, None) or new()
    while len(searches) >= most:
        del searches[next(iter(searches))]
    searches[key] = search
    return search
