"""What the work that is left, and the people who are left, are worth to each other.

With skills, a person who is placed early may be missed later. So the beam renews its prices as it goes. Each
person leans towards the places where they would earn most, and work that too few lean towards gets dearer.
These prices guide the search and prove nothing.
"""

import numpy as np

from alb_xl.solve.kernel import kernel, step
from alb_xl.solve.sharing.instance import CANNOT, Shop
from alb_xl.solve.sharing.tuning import BEAM

_NEAREST, _MOST_CHOSEN = BEAM.nearest, BEAM.most_chosen


@kernel
def renew_prices(
    shop: Shop,
    left: np.ndarray,
    free: np.ndarray,
    people: int,
    price: np.ndarray,
    surplus: np.ndarray,
    steps: int,
    sharpness: float,
    pace: float,
) -> int:
    """For so many more people, from the mean of the states. Returns the work done."""
    groups, count = shop.times.shape
    rows, pieces = np.zeros((count, _MOST_CHOSEN), np.int64), np.zeros((count, _MOST_CHOSEN))
    leaning, supply = np.zeros((groups, count)), np.zeros(count)
    is_choosy, last_worth, work = free.sum() > people + 0.5, 1.0, 0
    for _ in range(steps):
        at_work, offered, wanted = 0.0, 0.0, 0.0
        for group in range(groups):
            total = 0.0
            for row in range(count if free[group] else 0):
                leaning[group, row] = 0.0
                if left[row] and shop.times[group, row] != CANNOT:
                    leaning[group, row] = _fill(shop, left, price, group, row, rows, pieces) ** sharpness
                    total, work = total + leaning[group, row], work + 10
            if total > 0:
                weight = free[group] / (total + is_choosy * last_worth**sharpness)
                at_work += weight * total
                for row in range(count):
                    for at in range(_MOST_CHOSEN if leaning[group, row] else 0):
                        supply[rows[row, at]] += weight * leaning[group, row] * pieces[row, at]
        for row in range(count):
            offered, wanted = offered + supply[row] * price[row], wanted + left[row] * price[row]
        dearer = 0.0
        for row in range(count):
            if left[row] and offered > 0:
                scarcity = offered / wanted * left[row] / (supply[row] + 1e-9)
                price[row] *= min(max(scarcity, 0.2), 5.0) ** (pace / sharpness)
            dearer, supply[row] = dearer + left[row] * price[row], 0.0
        last_worth *= (max(at_work, 0.1) / people) ** (1 / sharpness)
        for row in range(count):
            price[row] *= people / dearer if dearer else 1.0
    for group in range(groups):
        onwards = is_choosy * last_worth**sharpness
        for row in range(count - 1, -1, -1):
            onwards += leaning[group, row]
            surplus[group, row] = onwards ** (1 / sharpness)
    return work + 3 * groups * count * (1 + steps // 8)


@step
def _fill(
    shop: Shop,
    left: np.ndarray,
    price: np.ndarray,
    group: int,
    first: int,
    rows: np.ndarray,
    pieces: np.ndarray,
) -> float:
    """What a person earns with this operation and the best of those after it. Notes their pieces."""
    room, earned, taken = float(shop.capacity), 0.0, 0
    for at in range(_MOST_CHOSEN):
        best, best_rate = -1, 0.0
        for row in range(first, min(first + min(shop.reach + 1, _NEAREST), len(left))):
            time = shop.times[group, row]
            if at < shop.max_operations and time != CANNOT and left[row] and not taken >> (row - first) & 1:
                if (at or row == first) and price[row] > best_rate * (time + 1):
                    best, best_rate = row, price[row] / (time + 1)
        rows[first, at], pieces[first, at] = first, 0.0
        if best >= 0 and room > 0:
            time = shop.times[group, best]
            rows[first, at], pieces[first, at] = best, min(left[best], room / (time + 1e-9))
            room, earned = room - pieces[first, at] * time, earned + pieces[first, at] * price[best]
            taken |= 1 << (best - first)
    return earned
