"""Every goal, written once as a series of questions to an engine.

Each goal searches until it has a proof, the engine gives up, or the clock says that its share is spent.
What it finds and proves is in the engine's findings.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_xl.solve.clock import Clock
from alb_xl.solve.engine import Engine
from alb_xl.solve.question import Candidate, Cycle, Measure, Question, Reply

_MOST_EFFORT = 2**50  # days of work, and far from what overflows in a kernel


@dataclass(frozen=True)
class CycleSteps:
    """How the shortest cycle is approached. It lies near its bound, so the steps grow from there."""

    first_step: int = 4000  # the first step is the bound over this, and at least a tick
    growth: int = 3
    # With fine ticks, halving a narrow gap only repeats one proof, while a question just under the best
    # line ends the search at once. A gap is narrow if it is less than the cycle over this.
    narrow_gap: int = 2000


_STEPS = CycleSteps()


class Goals:
    """The goal loop over one engine."""

    def __init__(self, engine: Engine, clock: Clock) -> None:
        self._engine, self._clock = engine, clock
        self._extent, self._findings = engine.extent, engine.findings

    # What is proved

    def people_needed(self, question: Question) -> int:
        too_few = (each.people for each in self._findings.refuted_like(question, "people"))
        kept = self._findings.people_kept(question)
        return max(kept, self._engine.people_bound(question), max(too_few, default=0) + 1)

    def cycle_needed(self, question: Question) -> Cycle:
        too_short = [each.cycle for each in self._findings.refuted_like(question, "cycle")]
        bound = self._engine.cycle_bound(question)
        return max(bound, self._extent.cycle_above(max(too_short))) if too_short else bound

    def paid_time_needed(self, question: Question) -> Cycle:
        return question.people * max(self.cycle_needed(question), self._extent.machine_cycle)

    def moves_needed(self, question: Question) -> int:
        refuted = self._findings.refuted_like(question, "moves")
        too_few = (each.max_moves for each in refuted if each.max_moves is not None)
        return max(self._engine.moves_bound(question), max(too_few, default=-1) + 1)

    def is_impossible(self, question: Question) -> bool:
        return self._findings.is_refuted(question) or self.cycle_needed(question) > question.cycle

    # The goals

    def any_line(self, question: Question) -> Reply:
        if self._engine.people_bound(question) > question.people:
            self._findings.refute(question)
        self._in_rounds(lambda effort: self._ask(question, effort) is Reply.UNDECIDED)
        return self._known(question) or Reply.UNDECIDED

    def fewest_people(self, question: Question) -> None:
        self._in_rounds(lambda effort: self._lower_people(question, effort))

    def shortest_cycle(self, question: Question) -> None:
        def one_round(effort: int) -> bool:
            self._first_line(question, effort)
            return self._lower_cycle(question, effort)

        self._in_rounds(one_round)

    def highest_efficiency(self, questions: list[Question]) -> None:
        """The least paid time. There is a question for each number of people, in rising order."""

        def one_round(effort: int) -> bool:
            if questions[0].cycle >= self._extent.total_work:
                self._first_line(questions[0], effort)
            else:
                self._ask(questions[-1], effort)
            undecided = False
            for question in sorted(questions, key=self.paid_time_needed):
                if best := self.most_efficient(questions):
                    if (paid := self.paid_time(best, questions)) <= self.paid_time_needed(question):
                        continue
                    ceiling = self._extent.cycle_below(Fraction(paid, question.people))
                    question = replace(question, cycle=min(question.cycle, ceiling))
                undecided |= self._lower_cycle(question, effort)
                if self._clock.is_spent():
                    return True
            return undecided

        self._in_rounds(one_round)

    def most_efficient(self, questions: list[Question]) -> Candidate | None:
        first, last = questions[0], questions[-1]
        lines = [
            line
            for line in self._findings.lines
            if line.people <= last.people
            and questions[max(0, line.people - first.people)].is_answered_by(line)
        ]
        return min(lines, key=lambda line: (self.paid_time(line, questions), line.people), default=None)

    def paid_time(self, line: Candidate, questions: list[Question]) -> Cycle:
        """People x cycle. A line with too few people for the range is spread over the fewest in it."""
        return max(line.people, questions[0].people) * self._extent.cycle_of(line)

    def nearest_station_count(self, question: Question, ideal: int) -> None:
        """With parallel operators, the same people fit several numbers of stations."""

        def one_round(effort: int) -> bool:
            for nearer in self.nearer_station_counts(question, ideal):
                if self._clock.is_spent() or self._ask(nearer, effort) is Reply.UNDECIDED:
                    return True
            return False

        self._in_rounds(one_round)

    def nearer_station_counts(self, question: Question, ideal: int) -> list[Question]:
        """The open questions whose stations are nearer to `ideal` than any answer's, the nearest last."""
        reached = min(abs(line.stations - ideal) for line in self._findings.answers(question))
        counts = sorted(self._extent.station_counts(question), key=lambda count: -abs(count - ideal))
        nearer = (replace(question, stations=count) for count in counts if abs(count - ideal) < reached)
        return [each for each in nearer if not self._findings.is_refuted(each)]

    def fewest_moves(self, question: Question) -> None:
        if not self._findings.answers(question) and self.any_line(question) is not Reply.YES:
            return

        def one_round(effort: int) -> bool:
            moves = min(line.moves for line in self._findings.answers(question))
            if moves <= self.moves_needed(question):
                return False
            fewer = replace(question, max_moves=moves - 1)
            return self._ask(fewer, effort, "moves") in (Reply.YES, Reply.UNDECIDED)

        self._in_rounds(one_round)

    # Steps

    def _in_rounds(self, one_round: Callable[[int], bool]) -> None:
        """Efforts grow, so that no hard question holds up an easy one. The first round always comes."""
        effort = self._engine.first_effort
        while one_round(effort) and not self._clock.is_spent():
            effort = min(effort * self._engine.effort_growth, _MOST_EFFORT)

    def _known(self, question: Question) -> Reply | None:
        if self._findings.answers(question):
            return Reply.YES
        return Reply.NO if self._findings.is_refuted(question) else None

    def _ask(self, question: Question, effort: int, minimising: Measure | None = None) -> Reply:
        if known := self._known(question):
            return known
        worth_more = self._engine.search(question, self._clock.within_budget(effort), minimising)
        return self._known(question) or (Reply.UNDECIDED if worth_more else Reply.GIVEN_UP)

    def _lower_people(self, question: Question, effort: int) -> bool:
        """One round of bisection. True if more effort could tell more."""
        for people in self._first_sizes(question):
            if self._findings.answers(question):
                break
            answer = self._ask(replace(question, people=people), effort, "people")
        if not self._findings.answers(question):
            return answer is not Reply.GIVEN_UP and not self._findings.is_refuted(question)
        floor, undecided = 0, False
        while True:
            top = min(line.people for line in self._findings.answers(question)) - 1
            bottom = max(floor, self.people_needed(question))
            if bottom > top:
                return undecided
            if self._clock.is_spent():
                return True
            people = (bottom + top) // 2
            answer = self._ask(replace(question, people=people), effort, "people")
            if answer is not Reply.YES:
                floor, undecided = people + 1, undecided or answer is Reply.UNDECIDED

    def _first_sizes(self, question: Question) -> Iterator[int]:
        """Today's people most often suffice. Many more are easy to find a line for, but slow to search."""
        needed = self.people_needed(question)
        if needed == self._extent.todays_people:
            yield min(needed, question.people)
        yield question.people
        yield min(question.people, needed + 1 + needed // 4)

    def _first_line(self, question: Question, effort: int) -> None:
        """At the ample cycle even the plainest filling needs no more people, unless a rule hinders it."""
        if not self._findings.answers(question):
            ample = self._extent.total_work // question.people + self._extent.longest_task
            if self._ask(replace(question, cycle=min(question.cycle, ample)), effort) is not Reply.YES:
                self._ask(question, effort)

    def _lower_cycle(self, question: Question, effort: int) -> bool:
        """One round of looking for the shortest cycle up to the question's. True if more could be told."""
        extent = self._extent
        floor, undecided, at_top = extent.cycle_floor, False, False
        step = max(1, self.cycle_needed(question) // _STEPS.first_step)
        while True:
            bottlenecks = [line.bottleneck for line in self._findings.answers(question)]
            top = extent.cycle_below(min(bottlenecks)) if bottlenecks else question.cycle
            bottom = max(floor, self.cycle_needed(question))
            if bottom > top:
                return undecided
            if self._clock.is_spent():
                return True
            cycle = top if at_top else extent.cycle_at_most(min(bottom + step - 1, Fraction(bottom + top, 2)))
            answer = self._ask(replace(question, cycle=cycle), effort)
            if answer is Reply.YES:
                at_top = False
                continue
            undecided |= answer is Reply.UNDECIDED
            floor, step = extent.cycle_above(cycle), step * _STEPS.growth
            at_top = (top - floor) * _STEPS.narrow_gap < top
