"""A price for a piece of each operation, and from those what each person is worth.

Whatever the prices are, a crew cannot make pieces that are worth more than its people. Good prices make that
bound tight, and tell the searches where each person is best used.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.sharing.instance import CANNOT, Shop

_STEPS, _FIRST_SHARPNESS, _LAST_SHARPNESS = 240, 4.0, 300.0
_FASTEST = 1e7  # pieces in a period, for an operation that takes no time
_NOISE = 1e-9


class Prices(NamedTuple):
    """Scaled so that the people for whom they were made are worth 1 on average."""

    piece: np.ndarray
    worth: np.ndarray  # [group, operation]: of a whole period spent on it
    best_first: np.ndarray  # each person's highest worth

    def fewest_people(self, pieces: int) -> int:
        """One more than the crew, if it is too small."""
        return 1 + int(np.searchsorted(np.cumsum(self.best_first), pieces * self.piece.sum() * (1 - _NOISE)))

    def backwards(self) -> "Prices":
        return self._replace(piece=self.piece[::-1].copy(), worth=self.worth[:, ::-1].copy())


def prices_for(shop: Shop, people: int) -> Prices:
    """Someone must be able to do each operation."""
    rates = np.where(shop.times > 0, shop.capacity / np.maximum(shop.times, 1), _FASTEST)
    rates[shop.times == CANNOT] = 0
    piece = 1 / rates.max(axis=0)
    if len(rates) > 1:
        piece = _market(rates, shop.size, people, piece)
    piece[shop.best_times == 0] = 0
    best_first = np.sort(np.repeat((rates * piece).max(axis=1), shop.size))[::-1]
    scale = best_first[:people].mean() or 1.0
    return Prices(piece / scale, rates * piece / scale, best_first / scale)


def _market(rates: np.ndarray, size: np.ndarray, people: int, piece: np.ndarray) -> np.ndarray:
    """People lean towards their best-paid operation, ever more sharply, and scarce pieces get dearer."""
    best, lowest = piece, np.inf
    for sharpness in np.geomspace(_FIRST_SHARPNESS, _LAST_SHARPNESS, _STEPS):
        worth = rates * piece
        highest = np.maximum(worth.max(axis=1), 1e-300)
        chosen = np.sort(np.repeat(highest, size))[::-1][:people]
        if (bound := chosen.sum() / piece.sum()) < lowest:
            best, lowest = piece, bound
        leaning = (worth / highest[:, None]) ** sharpness
        at_work = size / (1 + np.minimum(chosen[-1] / highest, 2) ** sharpness * (people < size.sum()))
        supply = (at_work / np.maximum(leaning.sum(axis=1), 1)) @ (leaning * rates)
        usual = supply @ piece / piece.sum()
        piece = piece * np.clip(usual / np.maximum(supply, 1e-300), 0.1, 10) ** (1 / sharpness)
    return best.copy()
