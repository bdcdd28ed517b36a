"""Improves a draft, or completes one that is short, by annealing a window of rows at a time."""

from collections.abc import Callable

import numpy as np

from alb_xl.solve.rng import Rng, below
from alb_xl.solve.sharing import ledger as counted
from alb_xl.solve.sharing.instance import CANNOT, Draft, Instance, Shares, Shop
from alb_xl.solve.sharing.ledger import Ledger, enter
from alb_xl.solve.sharing.moves import Window, anneal, keep_if_best
from alb_xl.solve.sharing.question import Question
from alb_xl.solve.sharing.tuning import ANNEALING, Heat

_CHANGE_WEIGHT = 1e4  # in machines, when two valid plans are compared
_STAGES = 12  # of the cooling, at least


class Annealing:
    def __init__(self, instance: Instance, start: Draft, question: Question, price: np.ndarray) -> None:
        self._shop = shop = instance.shop(question.pieces)
        people, keeps = question.people, question.keeps
        self._people, self._keeps, self.work = people, keeps, 0
        today = instance.today if keeps else {}
        places = len(instance.crew) or max(people, len(today), max(start.people, default=0) + 1)
        times = shop.times[[instance.group_of(person) for person in range(places)]]
        self._ledger = _empty_ledger(shop, times, price, today)
        self._best, self._score = _within_limits(shop, times, start, people), np.array([np.inf])
        enter(shop, self._ledger, self._best)
        keep_if_best(self._ledger, self._window(0, 1))

    @property
    def is_whole(self) -> bool:
        return not self._ledger.counts[[counted.SHORT_OPERATIONS, counted.OVER_STOCK]].any()

    @property
    def draft(self) -> Draft:
        people = {
            person: {row: int(shares[row]) for row in np.flatnonzero(shares).tolist()}
            for person, shares in enumerate(self._best)
        }
        return Draft(self._shop.pieces, {person: shares for person, shares in people.items() if shares})

    def run(self, work: int, rng: Rng, must_stop: Callable[[], bool]) -> None:
        count, end = len(self._shop.kind), self.work + work
        while self.work < end and not must_stop():
            short = np.flatnonzero(self._ledger.short)
            rows = min(
                count,
                ANNEALING.rows
                << below(rng, 5 if len(short) or self._keeps or len(self._shop.size) > 1 else 1),
            )
            middle = int(short[below(rng, len(short))]) if len(short) else below(rng, count)
            first = min(max(0, middle - rows // 4 - below(rng, rows // 2 + 1)), count - rows)
            people = 1 + self._people * rows // count
            moves = min(ANNEALING.moves_a_person * people, work // (4 * ANNEALING.work_a_move))
            heat = ANNEALING.tidying if self.is_whole else ANNEALING.fitting
            heat = ANNEALING.keeping if self._keeps else heat
            self._cool(self._window(first, rows), heat, moves, rng, must_stop)

    def _cool(self, window: Window, heat: Heat, moves: int, rng: Rng, must_stop: Callable[[], bool]) -> None:
        shop, ledger, stages = self._shop, self._ledger, max(_STAGES, moves // ANNEALING.moves_a_call)
        ledger.counts[counted.VISITS] = 0
        for stage in range(stages):
            if not must_stop():
                temperature = heat.hot * (heat.cold / heat.hot) ** (stage / (stages - 1))
                anneal(shop, ledger, window, heat, temperature, 1 + moves // stages, rng)
        self.work += self._best.size + ANNEALING.work_a_move * (moves + 1000)
        self.work += ANNEALING.work_a_visit * int(ledger.counts[counted.VISITS])
        enter(shop, ledger, self._best)
        keep_if_best(ledger, window)

    def _window(self, first: int, rows: int) -> Window:
        has_skills, weight = len(self._shop.size) > 1 or self._keeps, _CHANGE_WEIGHT * self._keeps
        return Window(first, rows, self._people, has_skills, self._best, self._score, weight)


def _empty_ledger(shop: Shop, times: np.ndarray, price: np.ndarray, today: dict[int, Shares]) -> Ledger:
    people, rows = times.shape

    def zeros(*shape: int) -> np.ndarray:
        return np.zeros(shape, np.int64)

    ledger = Ledger(
        times=times,
        share=zeros(people, rows),
        today=np.zeros((people, rows), np.bool_),
        differing=zeros(people),
        own=zeros(people, shop.max_operations + 1),
        own_count=zeros(people),
        doers=zeros(rows, people),
        doer_count=zeros(rows),
        load=zeros(people),
        short=zeros(rows) + shop.pieces,
        price=price,
        missing=np.array([shop.pieces * price.sum()]),
        in_use=zeros(len(shop.stock)),
        counts=zeros(counted.COUNTS),
        log=zeros(1000 + 8 * shop.max_operations * (shop.max_operations + people), 3),
        seen=zeros(rows + people),
        chain=zeros(ANNEALING.most_visited + 1, 4),
    )
    for person, shares in today.items():
        ledger.today[person, [row for row in shares if row >= 0]] = True
        ledger.differing[person] = len(shares)
    ledger.counts[[counted.CHANGES, counted.SHORT_OPERATIONS]] = len(today), rows
    return ledger


def _within_limits(shop: Shop, times: np.ndarray, draft: Draft, people: int) -> np.ndarray:
    """The draft's shares as a matrix. Each keeps a least share if it can, and then as much as fits."""
    matrix, short = np.zeros(times.shape, np.int64), np.full(len(shop.kind), shop.pieces, np.int64)
    work = {p: sum(n * int(times[p, row]) for row, n in own.items()) for p, own in draft.people.items()}
    staying, spans = sorted(work, key=work.__getitem__)[-people:], list[tuple[int, int]]()
    for person in staying:
        rows: list[int] = []
        for row in sorted(draft.people[person]):
            if row >= 0 and short[row] >= shop.least_share and _may(shop, times[person], [*rows, row], spans):
                rows.append(row)
        matrix[person, rows] = shop.least_share
        short[rows] -= shop.least_share
        spans += [(rows[0], rows[-1])] if rows and shop.unbroken else []
    for person in staying:
        for row in np.flatnonzero(matrix[person]).tolist():
            room = shop.capacity - matrix[person] @ times[person]
            more = min(draft.people[person][row] - shop.least_share, room // max(1, times[person, row]))
            matrix[person, row] += (more := max(0, min(more, short[row])))
            short[row] -= more
    return matrix


def _may(shop: Shop, times: np.ndarray, rows: list[int], spans: list[tuple[int, int]]) -> bool:
    first, last = rows[0], rows[-1]
    if shop.unbroken and (last - first >= len(rows) or any(a < last and first < b for a, b in spans)):
        return False
    return bool(
        times[last] != CANNOT
        and shop.least_share * int(times[rows].sum()) <= shop.capacity
        and len(rows) <= shop.max_operations
        and last - first <= shop.reach
        and len({kind for kind in shop.kind[rows].tolist() if kind >= 0}) <= shop.max_types
    )
