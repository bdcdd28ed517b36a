"""A plan that is being changed: its shares, its totals, and a log from which a move can be undone.

Nobody is overloaded between moves. Pieces that fit nowhere stay short, until `place` finds a chain of people
who can pass work on to someone with time to spare.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import kernel, procedure, step
from alb_xl.solve.sharing.instance import MANUAL, Shop, fitting
from alb_xl.solve.sharing.tuning import ANNEALING

PEOPLE, MACHINES, SHARES, CHANGES, SHORT_OPERATIONS, OVER_STOCK, LOGGED, MARK, VISITS, COUNTS = range(10)
_MOST_VISITED = ANNEALING.most_visited


class Ledger(NamedTuple):
    times: np.ndarray  # [person, operation]
    share: np.ndarray  # [person, operation]
    today: np.ndarray  # [person, operation]: is it theirs in the last plan?
    differing: np.ndarray  # of each person's operations, from the last plan
    own: np.ndarray  # [person, place]: their operations
    own_count: np.ndarray
    doers: np.ndarray  # [operation, place]
    doer_count: np.ndarray
    load: np.ndarray
    short: np.ndarray
    price: np.ndarray
    missing: np.ndarray  # [1]: the price of all that is short
    in_use: np.ndarray  # machines of each type
    counts: np.ndarray  # by the names above
    log: np.ndarray  # rows of person, operation and the share before
    seen: np.ndarray  # for each operation and then each person, the MARK of the last search to reach it
    chain: np.ndarray  # rows of operation, the row that it relieves, the person between them, and pieces


@step
def has_type(shop: Shop, ledger: Ledger, person: int, kind: int) -> bool:
    for at in range(ledger.own_count[person]):
        if shop.kind[ledger.own[person, at]] == kind:
            return True
    return False


@step
def _strike(lists: np.ndarray, counts: np.ndarray, owner: int, entry: int) -> None:
    counts[owner] -= 1
    for at in range(counts[owner]):
        if lists[owner, at] == entry:
            lists[owner, at] = lists[owner, counts[owner]]


@step
def _count_share(shop: Shop, ledger: Ledger, person: int, row: int, sign: int) -> None:
    """While the share is not among the person's own."""
    counts, kind = ledger.counts, shop.kind[row]
    counts[SHARES] += sign
    counts[PEOPLE] += sign * (ledger.own_count[person] == 0)
    counts[CHANGES] -= ledger.differing[person] > 0
    ledger.differing[person] += -sign if ledger.today[person, row] else sign
    counts[CHANGES] += ledger.differing[person] > 0
    if kind != MANUAL and not has_type(shop, ledger, person, kind):
        counts[MACHINES] += sign
        counts[OVER_STOCK] -= max(0, ledger.in_use[kind] - shop.stock[kind])
        ledger.in_use[kind] += sign
        counts[OVER_STOCK] += max(0, ledger.in_use[kind] - shop.stock[kind])


@step
def _write(shop: Shop, ledger: Ledger, person: int, row: int, pieces: int) -> None:
    before = ledger.share[person, row]
    ledger.share[person, row] = pieces
    ledger.load[person] += (pieces - before) * ledger.times[person, row]
    ledger.counts[SHORT_OPERATIONS] -= ledger.short[row] != 0
    ledger.short[row] -= pieces - before
    ledger.counts[SHORT_OPERATIONS] += ledger.short[row] != 0
    ledger.missing[0] -= (pieces - before) * ledger.price[row]
    if pieces and not before:
        _count_share(shop, ledger, person, row, 1)
        ledger.own[person, ledger.own_count[person]], ledger.doers[row, ledger.doer_count[row]] = row, person
        ledger.own_count[person] += 1
        ledger.doer_count[row] += 1
    elif before and not pieces:
        _strike(ledger.own, ledger.own_count, person, row)
        _strike(ledger.doers, ledger.doer_count, row, person)
        _count_share(shop, ledger, person, row, -1)


@procedure
def set_share(shop: Shop, ledger: Ledger, person: int, row: int, pieces: int) -> None:
    at = ledger.counts[LOGGED]
    ledger.log[at, 0], ledger.log[at, 1], ledger.log[at, 2] = person, row, ledger.share[person, row]
    ledger.counts[LOGGED] += 1
    _write(shop, ledger, person, row, pieces)


@procedure
def undo(shop: Shop, ledger: Ledger) -> None:
    for at in range(ledger.counts[LOGGED] - 1, -1, -1):
        _write(shop, ledger, ledger.log[at, 0], ledger.log[at, 1], ledger.log[at, 2])
    ledger.counts[LOGGED] = 0


@procedure
def place(shop: Shop, ledger: Ledger, row: int) -> None:
    """As many of the operation's short pieces as its chains can take, without a new share."""
    chain, times = ledger.chain, ledger.times
    while ledger.short[row] > 0 and 2 * ledger.counts[LOGGED] < len(ledger.log):
        end = _find_chain(shop, ledger, row)
        if end < 0:
            return
        at, freed = end, 0
        while at:  # what each person can take, from the last one back
            person, taken = chain[at, 2], chain[chain[at, 1], 0]
            room = shop.capacity - ledger.load[person] + freed * times[person, chain[at, 0]]
            at = chain[at, 1]
            most = ledger.share[chain[at, 2], taken] - shop.least_share if at else ledger.short[row]
            freed = chain[at, 3] = fitting(room, times[person, taken], most)
        _pass_on(shop, ledger, end)


@step
def _pass_on(shop: Shop, ledger: Ledger, end: int) -> None:
    """Each person takes what the one before them gives up, and gives up no more than they must."""
    chain, after = ledger.chain, -1
    while end:
        chain[end, 3], after, end = after, end, chain[end, 1]
    taken, pieces = chain[0, 0], chain[0, 3]
    while after >= 0 and pieces > 0:
        person, given = chain[after, 2], chain[after, 0]
        set_share(shop, ledger, person, taken, ledger.share[person, taken] + pieces)
        over = ledger.load[person] - shop.capacity
        pieces = -(-over // ledger.times[person, given]) if over > 0 else 0
        if pieces:
            set_share(shop, ledger, person, given, ledger.share[person, given] - pieces)
        taken, after = given, chain[after, 3]


@step
def _find_chain(shop: Shop, ledger: Ledger, row: int) -> int:
    """Breadth first, for a single piece. Gives the chain's last row, whose person has time to spare."""
    chain, seen, people_at = ledger.chain, ledger.seen, len(shop.kind)
    ledger.counts[MARK] += 1
    mark = seen[row] = ledger.counts[MARK]
    chain[0, 0], chain[0, 3] = row, 1
    at, count = 0, 1
    while at < count:
        taken = chain[at, 0]
        ledger.counts[VISITS] += 1
        for doer in range(ledger.doer_count[taken]):
            person = ledger.doers[taken, doer]
            if seen[people_at + person] == mark:
                continue
            seen[people_at + person] = mark
            over = ledger.load[person] + chain[at, 3] * ledger.times[person, taken] - shop.capacity
            if over <= 0:
                chain[count, 0], chain[count, 1], chain[count, 2] = taken, at, person
                return count
            for own in range(ledger.own_count[person]):
                given = ledger.own[person, own]
                time, to_give = ledger.times[person, given], ledger.share[person, given] - shop.least_share
                if seen[given] != mark and to_give * time >= over and count < _MOST_VISITED:
                    seen[given] = mark
                    chain[count, 0], chain[count, 1], chain[count, 2] = given, at, person
                    chain[count, 3] = -(-over // time)
                    count += 1
        at += 1
    return -1


@kernel
def enter(shop: Shop, ledger: Ledger, shares: np.ndarray) -> None:
    """Makes it hold these shares, and places what they leave short."""
    for adding in range(2):  # shares go before others come, so that no list overflows
        for person in range(len(shares)):
            for row in range(len(shop.kind)):
                pieces = shares[person, row]
                if pieces != ledger.share[person, row] and (adding or not pieces):
                    _write(shop, ledger, person, row, pieces)
    for row in range(len(shop.kind)):
        place(shop, ledger, row)
        ledger.counts[LOGGED] = 0
