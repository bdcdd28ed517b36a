"""Days on which the loss in the OEE comes as stops of the whole line.

A stop halts everything at once, so it only takes running time from its day. Each day gets a running time of
its own, and the spread of the days without stops on top.
"""

import math
from collections import Counter

import numpy as np

from alb_xl.simulation.days import Outputs

_DAYS, _FEWEST_DAYS = 20_000, 2_000
_MOST_STOPS = 1_000_000  # that are drawn; beyond that, a day has so many that its running time is normal


def with_stops(even: Outputs, mean: float, day: float, oee: float, stop: float, seed: list[int]) -> Outputs:
    """In `day`, a day's mean running time, the line makes `mean` units. `stop` is a stop's mean length."""
    rng = np.random.default_rng(seed)
    shares = _running_times(day / oee, oee, stop, rng) / day
    outputs, counts = np.array(even.tally).T
    flow = rng.choice(outputs, len(shares), p=counts / counts.sum()) - outputs @ counts / counts.sum()
    made = np.floor(mean * shares + flow * np.sqrt(shares) + rng.random(len(shares)))
    return Outputs(Counter(np.maximum(made, 0).astype(np.int64).tolist()), evidence=even.evidence)


def _running_times(length: float, oee: float, stop: float, rng: np.random.Generator) -> np.ndarray:
    """Of days that follow each other. Runs and stops alternate, and both have exponential lengths."""
    stops_a_day = length * (1 - oee) / stop
    days = min(_DAYS, int(_MOST_STOPS / stops_a_day))
    if days < _FEWEST_DAYS:
        deviation = oee * math.sqrt(2 * length * (1 - oee) * stop)
        return np.clip(rng.normal(length * oee, deviation, _DAYS), 0, length)
    count = int(days * stops_a_day + 10 * math.sqrt(days * stops_a_day)) + 20
    runs, stops = rng.exponential(stop * oee / (1 - oee), count), rng.exponential(stop, count)
    clock = np.cumsum(np.column_stack([runs, stops]).ravel())
    run_so_far = np.repeat(np.cumsum(runs), 2)
    ends = np.arange(min(days, int(clock[-1] / length)) + 1) * length
    return np.diff(np.interp(ends, np.append(0, clock), np.append(0, run_so_far)))
