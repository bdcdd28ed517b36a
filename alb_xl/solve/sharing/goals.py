"""The three goals of shared operations: the fewest people, the most pieces, the fewest changes."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

from alb_xl.model.problems import refusal
from alb_xl.model.sharing.request import MOST_PIECES as PIECES_LIMIT
from alb_xl.solve.clock import Clock
from alb_xl.solve.rng import new_rng
from alb_xl.solve.sharing.bounds import bounds_of, fewest_shares, too_finely_split
from alb_xl.solve.sharing.instance import Draft, Instance
from alb_xl.solve.sharing.prices import prices_for
from alb_xl.solve.sharing.question import FEWEST_CHANGES, FEWEST_PEOPLE, MOST_PIECES, Question
from alb_xl.solve.sharing.search import Search
from alb_xl.solve.sharing.stretches import fewest_stretches, has_few_sets
from alb_xl.solve.sharing.today import with_stand_ins
from alb_xl.solve.sharing.tries import Tries
from alb_xl.solve.sharing.tuning import SEARCH


class Goals:
    """Each goal gives a search that has its first drafts. Someone must be able to do each operation."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance, self._clock, self._people = instance, clock, instance.most_people
        self.is_unlimited, self.pieces_bound = not (instance.crew or instance.request.people), PIECES_LIMIT
        self._today = with_stand_ins(instance)
        self.tries = Tries(instance, prices_for(instance.shop(1), self._people), clock.out_of_time)

    def fewest_people(self, pieces: int) -> Search:
        bound, drafts = self.people_needed(pieces)
        if self._instance.crew and bound < self._people:  # only the best of a large crew set the prices
            self.tries.prices = prices_for(self._instance.shop(pieces), bound)
            bound = max(bound, self.tries.prices.fewest_people(pieces))
        question = Question(pieces, self._enough_people(pieces))
        if too_finely_split(self._instance.shop(pieces)):
            bound = question.people + 1
        search = Search(self.tries, question, FEWEST_PEOPLE, bound, self._clock)
        if not search.is_proved:
            search.offer([*drafts, *self.refitted(question, self._today), *self._quickly(question, bound)])
        return search

    def most_pieces(self, wanted: int | None = None) -> Search:
        """Where nothing limits the people, only plans for up to the `wanted` pieces are looked for."""
        people = self._enough_people(wanted) if wanted and self.is_unlimited else self._people
        fewest = self._instance.request.least_share or 1
        most = _last_of(fewest, PIECES_LIMIT, lambda pieces: self._by_bounds(pieces) <= self._people)
        if most == PIECES_LIMIT and not wanted:
            message = f"The people may make over {most:,} pieces in a period, which is too many to plan."
            raise refusal(message, "Check the unit of the times, or give a shorter period.")
        if has_few_sets(self._instance.shop(1)):
            most = _last_of(fewest, most, lambda pieces: self.people_needed(pieces)[0] <= self._people)
        self.pieces_bound, most = most, min(most, wanted) if wanted and self.is_unlimited else most
        search = Search(self.tries, Question(fewest, people), MOST_PIECES, -most, self._clock)

        def is_made(pieces: int) -> bool:
            if not (search.best and self._clock.must_stop()):
                search.offer(self._quickly(Question(pieces, people), people))
            return bool(search.best and search.best.pieces >= pieces)

        if most >= fewest:
            search.offer(self.people_needed(most)[1])
            if todays := sum(shares.get(0, 0) for shares in self._instance.today.values()):
                search.offer(self.refitted(Question(min(max(todays, fewest), most), people), self._today))
            _last_of(search.best.pieces + 1 if search.best else fewest, most, is_made)
        return search

    def fewest_changes(self, found: Draft, people: int) -> Search:
        question = Question(found.pieces, people, keeps=True)
        needed, today = self._by_bounds(found.pieces), len(self._instance.today)
        bound = max(0, needed - today, today - people)
        search = Search(self.tries, question, FEWEST_CHANGES, bound, self._clock)
        for start in (Draft(0, self._instance.today), self._today):
            search.offer(self.refitted(question, start))
        search.offer([found])
        return search

    def people_needed(self, pieces: int) -> tuple[int, list[Draft]]:
        """A bound, and a draft if finding the bound gave one."""
        bound, shop = self._by_bounds(pieces), self._instance.shop(pieces)
        if bound > self._people or not has_few_sets(shop):
            return bound, []
        if (places := fewest_stretches(shop)) is None:
            return self._people + 1, []
        used = [kind for _, shares in places for kind in {int(shop.kind[row]) for row in shares} if kind >= 0]
        is_in_stock = all(used.count(kind) <= stock for kind, stock in enumerate(shop.stock.tolist()))
        is_valid = is_in_stock and all(min(shares.values()) >= shop.least_share for _, shares in places)
        return len(places), [self._instance.staffed(pieces, places)] if is_valid else []

    def _enough_people(self, pieces: int) -> int:
        """If so many fail, more do too: whoever needs no scarce machine may as well have one operation."""
        instance, shop = self._instance, self._instance.shop(pieces)
        enough = sum(instance.request.stock.values()) + sum(fewest_shares(shop))
        return self._people if instance.crew else min(self._people, enough)

    def _by_bounds(self, pieces: int) -> int:
        """More than there are, if the stock is too small or the least share too large."""
        shop = self._instance.shop(pieces)
        bounds = bounds_of(shop, self.tries.prices)
        is_in_stock = (bounds.machines <= shop.stock).all()
        is_possible = is_in_stock and shop.least_share * shop.best_times.max() <= shop.capacity
        return bounds.people if is_possible else max(bounds.people, self._people + 1)

    def _quickly(self, question: Question, bound: int) -> list[Draft]:
        """Even a very short time limit gets this first answer."""
        hurried = replace(self.tries, must_stop=lambda: False)
        for people in dict.fromkeys([min(question.people, 2 * bound + 2), question.people]):
            found = hurried.build(replace(question, people=people), SEARCH.first_work, backwards=False)
            self._clock.must_stop(found.work)
            if found.drafts:
                break
        return found.drafts

    def refitted(self, question: Question, draft: Draft) -> list[Draft]:
        """The draft with other pieces, if its people can make them without a new share."""
        people = min(question.people, len(draft.people))
        return (
            self.tries.anneal(replace(question, people=people), draft, 0, new_rng(0)).drafts if people else []
        )


def _last_of(lowest: int, highest: int, holds: Callable[[int], bool]) -> int:
    """The last number for which it holds, by halving. One under the lowest if there is none."""
    return lowest - 1 + bisect_left(range(lowest, highest + 1), True, key=lambda number: not holds(number))
