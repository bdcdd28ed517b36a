"""The annealing's moves: a person takes, drops or trades operations, or two people change places."""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import kernel, procedure, step
from alb_xl.solve.rng import Rng, below, uniform
from alb_xl.solve.sharing.instance import CANNOT, MANUAL, Shop, fitting
from alb_xl.solve.sharing.ledger import (
    CHANGES,
    LOGGED,
    MACHINES,
    MARK,
    OVER_STOCK,
    PEOPLE,
    SHARES,
    SHORT_OPERATIONS,
    Ledger,
    place,
    set_share,
    undo,
)
from alb_xl.solve.sharing.tuning import ANNEALING, Heat

_MOST_VISITED = ANNEALING.most_visited
_NEAR = 4  # rows, where the reach is longer
# Each kind of move is made up to this share of the draws.
_TAKE, _DROP, _REPLACE, _HAND_OVER, _TRADE, _CALL_IN = 0.2, 0.3, 0.5, 0.62, 0.78, 0.88
_INVALID = 1e9  # the score of a plan that is short


class Window(NamedTuple):
    """Where the moves start, and the best plan that they have met."""

    first: int
    rows: int
    most_people: int
    has_skills: bool
    best: np.ndarray  # [person, operation]
    best_score: np.ndarray  # [1]
    change_weight: float


@kernel
def anneal(
    shop: Shop, ledger: Ledger, window: Window, heat: Heat, temperature: float, moves: int, rng: Rng
) -> None:
    held, near = np.zeros((2, shop.max_operations + 1), np.int64), np.zeros(2 * _MOST_VISITED, np.int64)
    cost = _cost(ledger, heat)
    for _ in range(moves):
        ledger.counts[LOGGED] = 0
        allowed = cost - temperature * np.log(1 - uniform(rng))
        is_made = _move(shop, ledger, window, held, rng) and ledger.counts[PEOPLE] <= window.most_people
        if is_made and _fixed_cost(ledger, heat) <= allowed and (not shop.unbroken or _is_unbroken(ledger)):
            _place_nearby(shop, ledger, near)
            if _cost(ledger, heat) <= allowed:
                cost = _cost(ledger, heat)
                keep_if_best(ledger, window)
                continue
        undo(shop, ledger)


@kernel
def keep_if_best(ledger: Ledger, window: Window) -> None:
    counts = ledger.counts
    score = counts[MACHINES] + 1e-4 * counts[SHARES] + window.change_weight * counts[CHANGES]
    if counts[SHORT_OPERATIONS] or counts[OVER_STOCK]:
        score = _INVALID * (1 + ledger.missing[0] + counts[OVER_STOCK] + 1e-3 * counts[SHORT_OPERATIONS])
    if score < window.best_score[0] * (1 - 1e-12):
        window.best_score[0] = score
        for person in range(len(ledger.share)):
            for row in range(len(ledger.short)):
                window.best[person, row] = ledger.share[person, row]


@step
def _fixed_cost(ledger: Ledger, heat: Heat) -> float:
    """The part that placing short pieces cannot lower."""
    counts = ledger.counts
    cost = heat.machine * counts[MACHINES] + heat.share * counts[SHARES] + heat.change * counts[CHANGES]
    return cost + heat.missing_person * counts[OVER_STOCK]


@step
def _cost(ledger: Ledger, heat: Heat) -> float:
    short = heat.missing_person * ledger.missing[0] + heat.short_operation * ledger.counts[SHORT_OPERATIONS]
    return _fixed_cost(ledger, heat) + short


@procedure
def _move(shop: Shop, ledger: Ledger, window: Window, held: np.ndarray, rng: Rng) -> bool:
    row, draw = window.first + below(rng, window.rows), uniform(rng)
    if not ledger.doer_count[row] or _TRADE <= draw < _CALL_IN:
        person = _anyone(ledger, row, rng)
        while ledger.own_count[person] and uniform(rng) < 0.7:
            set_share(shop, ledger, person, ledger.own[person, below(rng, ledger.own_count[person])], 0)
        return _take(shop, ledger, person, row, rng)
    person = ledger.doers[row, below(rng, ledger.doer_count[row])]
    if draw >= _CALL_IN and window.has_skills:
        return _change_places(shop, ledger, person, _anyone(ledger, row, rng), held, rng)
    reach = shop.reach if uniform(rng) < 0.3 else min(shop.reach, _NEAR)
    lowest, highest = max(0, row - reach), min(len(shop.kind) - 1, row + reach)
    other_row = lowest + below(rng, highest - lowest + 1)
    if _TAKE <= draw < _TRADE:
        set_share(shop, ledger, person, row, 0)
    if _TAKE <= draw < _DROP:
        return True
    if not _REPLACE <= draw < _TRADE:
        return _take(shop, ledger, person, other_row, rng)
    if not ledger.doer_count[other_row]:
        return False
    other = ledger.doers[other_row, below(rng, ledger.doer_count[other_row])]
    if draw >= _HAND_OVER:
        set_share(shop, ledger, other, other_row, 0)
        if not _take(shop, ledger, person, other_row, rng):
            return False
    return other != person and _take(shop, ledger, other, row, rng)


@procedure
def _anyone(ledger: Ledger, row: int, rng: Rng) -> int:
    """Someone who is trained for the operation, if a few draws find one. Idle people come first."""
    found = 0
    for _ in range(12):
        person = below(rng, len(ledger.load))
        if ledger.times[person, row] != CANNOT:
            found = person
            if not ledger.own_count[person] or uniform(rng) < 0.5:
                break
    return found


@procedure
def _change_places(shop: Shop, ledger: Ledger, one: int, other: int, held: np.ndarray, rng: Rng) -> bool:
    """Each takes those operations of the other that they can."""
    counts, people = (ledger.own_count[one], ledger.own_count[other]), (one, other)
    for side in range(2 if one != other else 0):
        for at in range(counts[side]):
            held[side, at] = ledger.own[people[side], 0]
            set_share(shop, ledger, people[side], held[side, at], 0)
    for side in range(2 if one != other else 0):
        person = people[1 - side]
        for at in range(counts[side]):
            row = held[side, at]
            if ledger.times[person, row] != CANNOT and not _take(shop, ledger, person, row, rng):
                return False
    return one != other


@procedure
def _take(shop: Shop, ledger: Ledger, person: int, row: int, rng: Rng) -> bool:
    """A least share. The person drops what the limits rule out, and others give up the pieces."""
    least, time = shop.least_share, ledger.times[person, row]
    if time == CANNOT or ledger.share[person, row] or (ledger.doer_count[row] + 1) * least > shop.pieces:
        return False
    for at in range(ledger.own_count[person] - 1, -1, -1):
        if abs(ledger.own[person, at] - row) > shop.reach:
            set_share(shop, ledger, person, ledger.own[person, at], 0)
    while (
        ledger.own_count[person] == shop.max_operations or _types(shop, ledger, person, row) > shop.max_types
    ):
        set_share(shop, ledger, person, ledger.own[person, below(rng, ledger.own_count[person])], 0)
    for at in range(ledger.own_count[person]):
        own, over = ledger.own[person, at], ledger.load[person] + least * time - shop.capacity
        if over > 0 and ledger.times[person, own]:
            kept = max(least, ledger.share[person, own] + -over // ledger.times[person, own])
            set_share(shop, ledger, person, own, kept)
    for at in range(ledger.doer_count[row]):
        if ledger.short[row] < least:
            doer = ledger.doers[row, at]
            kept = max(least, ledger.share[doer, row] - least + ledger.short[row])
            set_share(shop, ledger, doer, row, kept)
    if fitting(shop.capacity - ledger.load[person], time, least) < least:
        return False
    set_share(shop, ledger, person, row, least)
    return True


@step
def _types(shop: Shop, ledger: Ledger, person: int, row: int) -> int:
    """The person's machine types, with this operation."""
    types = int(shop.kind[row] != MANUAL)
    for at in range(ledger.own_count[person] if shop.max_types < shop.max_operations else 0):
        kind = shop.kind[ledger.own[person, at]]
        is_new = kind != MANUAL and kind != shop.kind[row]
        for earlier in range(at):
            is_new = is_new and shop.kind[ledger.own[person, earlier]] != kind
        types += is_new
    return types


@procedure
def _is_unbroken(ledger: Ledger) -> bool:
    """For the people of this move: no gap in their stretch, and nobody else inside it."""
    for entry in range(ledger.counts[LOGGED]):
        person = ledger.log[entry, 0]
        first, last = _ends(ledger, person)
        if ledger.own_count[person] and last - first + 1 != ledger.own_count[person]:
            return False
        for row in range(first, last + 1):
            for at in range(ledger.doer_count[row]):
                start, end = _ends(ledger, ledger.doers[row, at])
                if ledger.doers[row, at] != person and start < last and first < end:
                    return False
    return True


@step
def _ends(ledger: Ledger, person: int) -> tuple[int, int]:
    first, last = len(ledger.short), -1
    for at in range(ledger.own_count[person]):
        first, last = min(first, ledger.own[person, at]), max(last, ledger.own[person, at])
    return first, last


@procedure
def _place_nearby(shop: Shop, ledger: Ledger, near: np.ndarray) -> None:
    """The short pieces of the operations that chains join to those of this move."""
    ledger.counts[MARK] += 1
    count, at = 0, 0
    for entry in range(ledger.counts[LOGGED]):
        count = _meet(ledger, near, count, ledger.log[entry, 1])
    for entry in range(ledger.counts[LOGGED]):
        count = _meet_own(ledger, near, count, ledger.log[entry, 0])
    short = 0
    while at < min(count, _MOST_VISITED) and short < ledger.counts[SHORT_OPERATIONS]:
        short += ledger.short[near[at]] > 0
        for doer in range(ledger.doer_count[near[at]]):
            count = _meet_own(ledger, near, count, ledger.doers[near[at], doer])
        at += 1
    for at in range(count):
        if ledger.short[near[at]]:
            place(shop, ledger, near[at])


@step
def _meet_own(ledger: Ledger, near: np.ndarray, count: int, person: int) -> int:
    for at in range(ledger.own_count[person]):
        count = _meet(ledger, near, count, ledger.own[person, at])
    return count


@step
def _meet(ledger: Ledger, near: np.ndarray, count: int, row: int) -> int:
    if ledger.seen[row] == ledger.counts[MARK] or count == len(near):
        return count
    ledger.seen[row], near[count] = ledger.counts[MARK], row
    return count + 1
