"""The stages that a question goes through, until one of them decides it."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property, partial

from alb_xl.solve.auto.method import Auto
from alb_xl.solve.clock import Clock
from alb_xl.solve.findings import Findings
from alb_xl.solve.question import Candidate, Measure, Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.schedule import resizing
from alb_xl.solve.schedule.beam_pass import End
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.genetic import bred
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.lanes import BeamLane, News, SatLane
from alb_xl.solve.schedule.local_search import annealed
from alb_xl.solve.schedule.starts import Starts
from alb_xl.solve.schedule.timing import Plan
from alb_xl.solve.schedule.tuning import BEAM, SAT, SHARES
from alb_xl.solve.side_by_side import side_by_side


class Search:
    """Adds what it finds and proves to `findings`."""

    def __init__(
        self, instance: Instance, bounds: Bounds, findings: Findings, seed: int, clock: Clock
    ) -> None:
        self._instance, self._bounds, self._findings = instance, bounds, findings
        self._seed, self._clock = seed, clock
        self._rng, *self._streams = (new_rng(seed, stream) for stream in range(6))
        self._forwards = End(instance, bounds, False)
        ends = self._forwards, self._forwards if instance.pinned else End(instance, bounds, True)
        self._beams = [
            BeamLane(end, ends[0], rng, clock) for end, rng in zip(ends, self._streams[2:], strict=False)
        ]
        self._sat = SatLane(instance, bounds, self._streams[4])
        self._starts = Starts(instance, bounds, findings, self._rng)
        self._bred_for: set[int] = set()
        self._sat_credit = 0

    def start_with(self, plan: Plan) -> None:
        """`plan` keeps every rule."""
        extent = self._instance.extent
        self._record(News(0, plan), Question(extent.total_work, extent.most_people))

    def run(self, question: Question, effort: int, minimising: Measure | None) -> None:
        """The question has passed the bounds."""
        for stage in (self._from_today, self._breed, self._relax, self._run_beams, self._anneal_and_solve):
            if not (self._findings.answers(question) or self._findings.is_refuted(question)):
                stage(question, effort, minimising)

    def _from_today(self, question: Question, effort: int, _: Measure | None) -> None:
        """Today's stations may do as they are, once their tasks are in a better order."""
        today = self._instance.today
        if today and question.stations in (None, today) and today <= question.people:
            if not self._bounds.moves_needed(int(question.cycle), today):
                start, unchanged = self._starts.today, replace(question, max_moves=0)
                plan, work = annealed(
                    self._instance, unchanged, start, False, effort // 8, self._rng, self._clock
                )
                self._record(News(work, plan), question)

    def _breed(self, question: Question, effort: int, _: Measure | None) -> None:
        if question.max_moves is None and (cycle := int(question.cycle)) not in self._bred_for:
            self._bred_for.add(cycle)
            for plan in bred(self._forwards, cycle, effort // 2, self._rng, self._clock):
                self._record(News(0, plan), question)

    def _relax(self, question: Question, effort: int, _: Measure | None) -> None:
        """With one person at a station, a line with changeovers is also a plain line of the least times."""
        if self._instance.workplaces == 1 and question.max_moves is None and not self._clock.must_stop():
            cycle = max(1, int(question.cycle))
            fit = self._relaxation.fit(cycle, question.people, max(1, int(effort * SHARES.relaxation)))
            self._findings.refute(Question(cycle, fit.lower_bound - 1))

    def _run_beams(self, question: Question, effort: int, minimising: Measure | None) -> None:
        wanted, share = self._worth_finding(question, minimising), int(effort * SHARES.beam)
        end, found = self._clock.work + 2 * share, False
        while not found and self._clock.work < end and not self._clock.must_stop():
            # In a rebalance one lane keeps near today's line. The other does too once the moves count.
            near_today = (self._instance.today > 0, self._moves_count(question))
            turns = [
                partial(
                    lane.turn,
                    wanted,
                    share // BEAM.passes,
                    self._starts.sized(self._starts.today, wanted).sites if near else None,
                )
                for lane, near in zip(self._beams, near_today, strict=True)
            ]
            found = self._take_turns(turns, question)

    def _anneal_and_solve(self, question: Question, effort: int, minimising: Measure | None) -> None:
        if self._clock.must_stop() and self._findings.lines:
            return
        leads = self._moves_count(question) or question.all_busy or not self._findings.lines
        cells, lowers_moves = self._sat.cells(question), minimising == "moves"
        share = int(effort * (SHARES.leading if leads else SHARES.beside_beam))
        wanted = self._worth_finding(question, minimising)
        turns = [
            partial(self._anneal, wanted, self._starts.near(wanted), lowers_moves, share, lane)
            for lane in range(2)
        ]
        # CP-SAT cannot go on from where it stopped, so it saves up until a turn is worth the model's cost.
        self._sat_credit += int(effort * SHARES.leading) if cells <= SAT.small_model else share
        least = SAT.first_effort_a_cell * cells
        if cells <= SAT.most_cells and self._sat_credit >= least:
            sat_effort = int(min(self._sat_credit, self._clock.work_left))
            turns[1] = partial(self._sat.turn, question, lowers_moves, sat_effort)
            self._sat_credit = least if cells <= SAT.small_model else 0
        self._take_turns(turns, question)

    def _anneal(self, question: Question, start: Plan, lowers_moves: bool, effort: int, lane: int) -> News:
        rng = self._streams[lane]
        plan, work = annealed(self._instance, question, start, lowers_moves, max(1, effort), rng, self._clock)
        return News(work, plan)

    # What the stages share

    @cached_property
    def _relaxation(self) -> Auto:
        return Auto(
            self._instance.work.graph._replace(times=self._bounds.least_times),
            "straight",
            self._seed,
            self._clock,
        )

    def _moves_count(self, question: Question) -> bool:
        return question.max_moves is not None and question.max_moves < self._instance.size

    def _worth_finding(self, question: Question, minimising: Measure | None) -> Question:
        """While the people are lowered, any line with one fewer than the best is news."""
        known = (
            self._findings.answers(replace(question, people=self._instance.extent.most_people))
            if minimising == "people"
            else []
        )
        return replace(
            question, people=max(question.people, min((line.people - 1 for line in known), default=0))
        )

    def _take_turns(self, turns: Sequence[Callable[[], News]], question: Question) -> bool:
        """Whether they found a line that is worth asking a new question about."""
        with ThreadPoolExecutor(len(turns)) as pool:
            reports = side_by_side(pool, turns, self._sat.interrupt, self._clock)
        for news in reports:
            self._record(news, question)
        return any(news.plan for news in reports) and (
            not self._moves_count(question) or bool(self._findings.answers(question))
        )

    def _record(self, news: News, question: Question) -> None:
        self._clock.work += news.work
        if news.refuted:
            self._findings.refute(news.refuted)
        if news.plan is None:
            return
        instance, kept = self._instance, self._findings.people_kept(question)
        plan = resizing.trimmed(instance, news.plan)
        line = instance.candidate(plan)
        if self._moves_count(question) and any(_is_as_good(known, line) for known in self._findings.lines):
            return
        self._findings.add(line)
        # A rebalance keeps today's stations as far as the people suffice, even if one is left empty.
        stations = question.stations or min(instance.today, line.stations + question.people - line.people)
        if stations > line.stations:
            self._findings.add(line := instance.candidate(resizing.padded(instance, plan, stations)))
        if (
            line.people < kept and not question.all_busy
        ):  # today's other people stay, with no work of their own
            self._findings.add(replace(line, people=kept))


def _is_as_good(known: Candidate, line: Candidate) -> bool:
    """Beams find many lines with too many moves, and the goals look through all that are kept."""
    same_size = (known.people, known.stations) == (line.people, line.stations)
    return (
        same_size
        and known.moves < line.moves
        and known.bottleneck <= line.bottleneck
        and not known.has_empty_station
    )
