"""The workers for one series of questions, two at a time. Counted work decides whose turn it is."""

from collections import deque
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from alb_xl.solve.clock import Clock
from alb_xl.solve.findings import Findings
from alb_xl.solve.question import Question
from alb_xl.solve.rng import Rng, new_rng
from alb_xl.solve.side_by_side import side_by_side
from alb_xl.solve.skills.beam import End
from alb_xl.solve.skills.beam_workers import BeamWorker, ExactWorker, StayingWorker
from alb_xl.solve.skills.bounds import Bounds
from alb_xl.solve.skills.genetic import GeneticWorker
from alb_xl.solve.skills.instance import Plan
from alb_xl.solve.skills.sat_worker import SatWorker
from alb_xl.solve.skills.sites import has_choice, trimmed
from alb_xl.solve.skills.tuning import GENETIC, SCHEDULE
from alb_xl.solve.skills.worker import News, Standing, Worker


class Search:
    """The questions of a series differ only in their cycle, or with `lowers_moves` in their cap on moves.

    The bounds lie far under the shortest cycle, so most questions near them are hopeless. Whatever the cycle
    that is asked, the workers therefore improve the best line and raise the bound, each at its own pace.
    """

    def __init__(
        self, bounds: Bounds, findings: Findings, first: Question, lowers_moves: bool, seed: int, clock: Clock
    ) -> None:
        self._instance = bounds.instance
        self._bounds, self._findings, self._lowers_moves, self._clock = bounds, findings, lowers_moves, clock
        self._workers = _workers(bounds, first, lowers_moves, seed, clock)
        self.starts: deque[Plan] = deque(maxlen=GENETIC.starts_kept)
        self._backwards = False
        self._work = 0

    def run(self, question: Question, effort: int) -> None:
        """Until the question is decided, or the effort or the clock's budget is spent."""
        findings, end = self._findings, self._work + effort
        with ThreadPoolExecutor(2) as pool:
            while not findings.answers(question) and not findings.is_refuted(question):
                self._round(pool, self._standing(question), effort)
                if self._work >= end or self._clock.must_stop():
                    return

    def _standing(self, question: Question) -> Standing:
        findings, cycle = self._findings, int(question.cycle)
        if self._lowers_moves:
            lines = findings.answers(replace(question, max_moves=None))
            best = min(lines, key=lambda line: line.moves).plan if lines else None
            return Standing(question, cycle, best, cycle, tuple(self.starts))
        too_short = [int(each.cycle) for each in findings.refuted_like(question, "cycle")]
        lowest = max(self._bounds.cycle_needed(question.people), max(too_short, default=-1) + 1)
        lines = findings.answers(replace(question, cycle=self._instance.extent.total_work))
        line = min(lines, key=lambda line: line.bottleneck, default=None)
        best, highest = (line.plan, int(line.bottleneck) - 1) if line else (None, cycle)
        return Standing(question, lowest, best, highest, tuple(self.starts), self._backwards)

    def _round(self, pool: ThreadPoolExecutor, standing: Standing, effort: int) -> None:
        affordable = min(2 * effort, self._clock.work_left)
        willing = [
            each for each in self._workers if each.wants_work(standing) and each.least_work <= affordable
        ]
        pair = sorted(willing, key=lambda worker: worker.spent)[:2]
        smallest = max(SCHEDULE.smallest_round, SCHEDULE.round_a_time * self._instance.times.size)
        work = min(max(smallest, self._work // SCHEDULE.round_divisor), SCHEDULE.largest_round)
        work = max(min(work, effort), *(worker.least_work for worker in pair))
        turns = [partial(worker.run, work, standing) for worker in pair]
        if work < SCHEDULE.threaded_round:
            reports = [turn() for turn in turns]
        else:
            reports = side_by_side(pool, turns, partial(_interrupt, pair), self._clock)
        for worker, news in zip(pair, reports, strict=True):
            worker.spent += news.work / worker.share
            self._work += news.work
            self._clock.work += news.work
            self._record(news, standing.asked)

    def _record(self, news: News, asked: Question) -> None:
        instance = self._instance
        if news.line:
            self._findings.add(
                instance.candidate(news.line if asked.stations else trimmed(instance, news.line))
            )
        if news.refuted:
            self._findings.refute(news.refuted)
        if news.backwards is not None:
            self._backwards = news.backwards
        self.starts.extend(news.starts)


def _interrupt(workers: list[Worker]) -> None:
    for worker in workers:
        worker.interrupt()


def _workers(bounds: Bounds, first: Question, lowers_moves: bool, seed: int, clock: Clock) -> list[Worker]:
    instance, streams = bounds.instance, iter(range(100, 200))
    ends, moves_count = [End(instance, False), End(instance, True)], first.max_moves is not None

    def rng() -> Rng:
        return new_rng(seed, next(streams))

    sites_count = instance.pinned and has_choice(instance, first.people)
    sat_leads = moves_count or sites_count or first.all_busy
    sat_share = SCHEDULE.leading_sat_share if sat_leads else SCHEDULE.sat_share
    workers: list[Worker] = []
    if moves_count:
        workers += [StayingWorker(instance, 1, rng(), clock, ends, bounds)]
    else:
        workers += [BeamWorker(instance, 1, rng(), clock, ends, bounds) for _ in range(2)]
    workers += [GeneticWorker(instance, SCHEDULE.genetic_share, rng(), clock)]
    if not lowers_moves:
        workers += [ExactWorker(instance, SCHEDULE.exact_share, rng(), clock, ends, bounds)]
    return [*workers, SatWorker(instance, sat_share, rng(), clock, lowers_moves)]
