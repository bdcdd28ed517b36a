"""Lowers a list of measures in rounds of growing work, two tries at a time, and keeps what is proved."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from alb_xl.model.quantities import counted, people_counted
from alb_xl.solve.clock import Clock
from alb_xl.solve.rng import Rng, new_rng
from alb_xl.solve.sharing.bounds import bounds_of
from alb_xl.solve.sharing.instance import Draft
from alb_xl.solve.sharing.question import Findings, Measure, Question, measures_of
from alb_xl.solve.sharing.today import as_todays_people, with_stand_ins
from alb_xl.solve.sharing.tries import Tries
from alb_xl.solve.sharing.tuning import SEARCH
from alb_xl.solve.side_by_side import side_by_side

Turn = Callable[[], Findings]


class Search:
    """`question` is the least that a draft must do. `bound` is that of the first measure."""

    def __init__(
        self, tries: Tries, question: Question, measures: tuple[Measure, ...], bound: int, clock: Clock
    ) -> None:
        self._tries, self._instance, self._clock = tries, tries.instance, clock
        self.question, self._measures = question, measures
        self.bounds: dict[Measure, int] = dict.fromkeys(measures, 0) | {measures[0]: bound}
        self.best: Draft | None = None
        # Until there is a draft, the first value that the question rules out.
        beyond = 1 - question.pieces if measures[0] == "pieces" else question.people + 1
        self.values: dict[Measure, int] = {measures[0]: beyond}
        self._short: tuple[Question, Draft] | None = None
        self._work, self._improved_at, self._streams, self._stride = SEARCH.first_work, 0, 0, 1

    @property
    def is_proved(self) -> bool:
        """The first measure, or that there is no plan."""
        return self.values[self._measures[0]] <= self.bounds[self._measures[0]]

    def offer(self, drafts: Iterable[Draft]) -> None:
        instance = self._instance
        for draft in drafts:
            if self.question.keeps and not instance.crew:
                draft = as_todays_people(draft, instance.today)
            values = measures_of(instance, draft)
            is_better = not self.best or self._score(values) < self._score(self.values)
            if is_better and len(draft.people) <= self.question.people and instance.fits(draft):
                self._take(draft, values)

    def run(self, is_enough: Callable[[], bool] = lambda: False) -> None:
        with ThreadPoolExecutor(2) as pool:
            while not (self._is_done() or is_enough() or self._clock.must_stop()):
                before = self.values[self._measures[0]]
                for found in side_by_side(pool, self._turns(), self._tries.interrupt, self._clock):
                    self._clock.must_stop(found.work)
                    for measure, bound in found.bounds.items():
                        self.bounds[measure] = max(self.bounds[measure], bound)
                    self.offer(found.drafts)
                if self._measures[0] == "pieces" and self.values["pieces"] < before:
                    self._stride *= 2
                elif self._stride > 1:
                    self._stride //= 4 if self._stride > 2 else 2
                else:
                    self._work = min(2 * self._work, SEARCH.most_work)

    def _score(self, values: dict[Measure, int]) -> list[int]:
        return [values[measure] for measure in self._measures]

    def _take(self, draft: Draft, values: dict[Measure, int]) -> None:
        self.best, self.values, self._improved_at = draft, values, self._work
        least = bounds_of(self._instance.shop(draft.pieces), self._tries.prices)
        known: dict[Measure, int] = {
            "people": least.people,
            "machines": sum(least.machines),
            "shares": least.shares,
        }
        for measure in self._measures[1:]:
            self.bounds[measure] = max(self.bounds[measure], known[measure])
        people, machines = people_counted(values["people"]), counted(values["machines"], "machine")
        self._clock.best = f"{counted(draft.pieces, 'piece')} with {people} and {machines}"

    def _open_measure(self) -> Measure | None:
        if self.best is None:
            return None if self.is_proved else self._measures[0]
        return next((each for each in self._measures if self.values[each] > self.bounds[each]), None)

    def _is_done(self) -> bool:
        """The first measure gets all the time that it needs. The others get it while they improve."""
        if (measure := self._open_measure()) in (None, self._measures[0]):
            return measure is None
        if measure == "shares" or "shares" in self._measures[: self._measures.index(measure)]:
            return self._work > SEARCH.work_for_shares
        return self._work > max(SEARCH.work_for_machines, min(4 * self._improved_at, SEARCH.most_work - 1))

    def _rng(self) -> Rng:
        self._streams += 1
        return new_rng(self._instance.request.seed, self._streams)

    def _turns(self) -> list[Turn]:
        """One try goes for a better first measure, and the other improves the best draft as it is."""
        level, better = self._level(), self._better()
        proofs = self._proofs(level, better)
        work, backwards = self._work // (1 + len(proofs)), self._work.bit_length() % 2 == 0
        return [
            *proofs,
            self._turn(better or level, self._start_for(better), work, backwards),
            self._turn(level, self.best, work, not backwards),
        ]

    def _level(self) -> Question:
        if self.best is None:
            return self.question
        people = self.values["people"] if self._measures[0] == "people" else self.question.people
        return replace(self.question, pieces=self.best.pieces, people=people)

    def _better(self) -> Question | None:
        level = self._level()
        if self.is_proved:
            return None
        if self.best is None or self.question.keeps:
            return replace(
                level, keeps=bool(self._instance.today)
            )  # today's plan is the likeliest way to one
        if self._measures[0] == "people":
            return replace(level, people=level.people - 1)
        return replace(level, pieces=min(level.pieces + self._stride, -self.bounds["pieces"]))

    def _start_for(self, better: Question | None) -> Draft | None:
        if better and self._short and self._short[0] == better:
            return self._short[1]
        return with_stand_ins(self._instance) if better and better.keeps else self.best

    def _turn(self, question: Question, start: Draft | None, work: int, backwards: bool) -> Turn:
        rng, is_first = self._rng(), self._streams % 2 == 1

        def turn() -> Findings:
            found = self._tries.build_and_anneal(question, start, work, rng, backwards=backwards)
            if is_first:
                self._short = (question, found.short) if found.short else None
            return found

        return turn

    def _proofs(self, level: Question, better: Question | None) -> list[Turn]:
        instance, measure = self._instance, self._open_measure() or self._measures[0]
        cells = sum(len(each.times) for each in instance.crew) or len(instance.line.tasks) * level.people
        first_work = 2 * SEARCH.first_work if cells <= SEARCH.small_sat_cells else SEARCH.first_sat_work
        if self._work < first_work or cells > SEARCH.most_sat_cells:
            return []
        most = {each: self.values[each] for each in self._measures[: self._measures.index(measure)]}
        most[measure] = self.values[measure] - 1
        question = replace(level, pieces=-most["pieces"]) if measure == "pieces" else better or level
        rng = new_rng(instance.request.seed, -self._streams)
        return [partial(self._tries.prove, question, most, measure, self.bounds[measure], self._work, rng)]
