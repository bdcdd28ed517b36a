"""Random task times, as factors of their means.

The draws are most of a simulation's cost, and these take a third of the time of numpy's. They are Marsaglia
and Tsang's gamma variates, from their ziggurat for the normal, from SplitMix64.
"""

import hashlib
import math
from collections.abc import Sequence

import numpy as np

from alb_xl.solve.kernel import kernel, step

_LAYERS, _TAIL_START, _LAYER_AREA = 256, 3.6541528853610088, 4.92867323399e-3
_STEADY = 1e-6  # a smaller deviation over mean is none


def _layer_widths() -> np.ndarray:
    """Layers of equal area cover the bell curve. The lowest stands for its tail too."""
    widths = [_LAYER_AREA / math.exp(-(_TAIL_START**2) / 2), _TAIL_START]
    while len(widths) < _LAYERS:
        widths.append(math.sqrt(-2 * math.log(_LAYER_AREA / widths[-1] + math.exp(-(widths[-1] ** 2) / 2))))
    return np.array([*widths, 0.0])


_WIDTHS = _layer_widths()
_HEIGHTS = np.exp(-(_WIDTHS**2) / 2)


class Factors:
    """Independent gamma variates with mean 1. `spreads` are their deviations, a task each."""

    def __init__(self, spreads: Sequence[float], seed: int, stream: int) -> None:
        self._shapes = np.array([spread**-2 if spread > _STEADY else 0.0 for spread in spreads])
        self._state = np.frombuffer(hashlib.sha256(f"{seed} {stream}".encode()).digest(), "<u8")[:1].copy()

    def draw(self, rounds: int) -> np.ndarray:
        """[rounds, tasks]"""
        factors = np.empty((rounds, len(self._shapes)))
        _fill(factors, self._shapes, self._state)
        return factors


@kernel
def _fill(factors: np.ndarray, shapes: np.ndarray, rng: np.ndarray) -> None:
    state = rng[0]
    for task, shape in enumerate(shapes):
        if shape == 0:
            for row in range(len(factors)):
                factors[row, task] = 1.0
            continue
        # A shape under 1 is drawn as the next higher one, and then shrunk.
        mode = shape + (shape < 1) - 1 / 3
        slope, scale = 1 / math.sqrt(9 * mode), mode / shape
        for row in range(len(factors)):
            state, cube = _cube(state, mode, slope)
            if shape < 1:
                state, share = _uniform(state)
                cube *= share ** (1 / shape)
            factors[row, task] = cube * scale
    rng[0] = state


@step
def _cube(state: np.uint64, mode: float, slope: float) -> tuple[np.uint64, float]:
    """A gamma variate over `mode`. One draw gives a layer (8 bits), a place in it (28) and a chance (28)."""
    while True:
        state, bits = _bits(state)
        layer = bits & (_LAYERS - 1)
        normal = ((bits >> 36) + 0.5) * 2.0**-27 * _WIDTHS[layer]
        if abs(normal) >= _WIDTHS[layer + 1]:
            state, normal = _at_the_edge(state, layer, normal)
        root, chance = 1 + slope * normal, (((bits >> 8) & (2**28 - 1)) + 0.5) * 2.0**-28
        if not root > 0:
            continue
        cube, square = root * root * root, normal * normal
        # The first test is a close bound on the second, and spares its logarithms.
        if (1 - chance) * 108 * mode * min(1.0, root) > square * square:
            return state, cube
        if math.log(chance) < square / 2 + mode * (1 - cube + math.log(cube)):
            return state, cube


@step
def _at_the_edge(state: np.uint64, layer: np.int64, normal: float) -> tuple[np.uint64, float]:
    """For a point that may lie above the curve. NaN if it does."""
    state, share = _uniform(state)
    if layer:
        height = _HEIGHTS[layer] + share * (_HEIGHTS[layer + 1] - _HEIGHTS[layer])
        return state, normal if height < math.exp(-normal * normal / 2) else math.nan
    while True:
        beyond = -math.log(share) / _TAIL_START
        state, share = _uniform(state)
        if -2 * math.log(share) > beyond * beyond:
            return state, math.copysign(_TAIL_START + beyond, normal)
        state, share = _uniform(state)


@step
def uniform_at(key: np.uint64, number: int) -> float:
    """The draw with this number in the key's stream."""
    return _uniform(key + np.uint64(number) * np.uint64(0x9E3779B97F4A7C15))[1]


@step
def _uniform(state: np.uint64) -> tuple[np.uint64, float]:
    state, bits = _bits(state)
    return state, ((bits & (2**52 - 1)) + 0.5) * 2.0**-52


@step
def _bits(state: np.uint64) -> tuple[np.uint64, np.int64]:
    state += np.uint64(0x9E3779B97F4A7C15)
    mixed = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state, np.int64(mixed ^ (mixed >> np.uint64(31)))
