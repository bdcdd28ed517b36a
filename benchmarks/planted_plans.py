"""Invented bulletins, each made around a plan whose people are 97% full."""

import random
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alb_xl import Line, Operator, Task

FULL, PERIOD, REACH = 0.97, 3600, 4
_TYPES = {"SNL": 8, "OL": 4, "FL": 2, "BT": 1, "BH": 1, "KS": 1, None: 3}


@dataclass(frozen=True)
class Planted:
    line: Line
    pieces: int
    shares: list[dict[int, int]]  # of each person, by row
    machines: int


def planted(operations: int, seed: int, *, known: float | None = None, one_machine: bool = False) -> Planted:
    """With `known`, the crew is just the planted people, and each knows that share of the other operations.

    With `one_machine`, nobody in the plan has two, so hardly a machine can be saved.
    """
    rng = random.Random(f"{operations} {seed}")
    pieces = rng.choice([60, 100, 120, 190])
    kinds = rng.choices(list(_TYPES), list(_TYPES.values()), k=operations)
    work = _work(rng, kinds, 1 if one_machine else 2)
    totals = np.sum(work, axis=0)
    times = [Fraction(int(total * FULL * PERIOD / pieces * 100), 100) for total in totals]
    shares = _in_pieces(work / totals, pieces)
    if any(sum(n * times[row] for row, n in own.items()) > PERIOD for own in shares):
        return planted(operations, seed + 10_000, known=known, one_machine=one_machine)
    tasks = [Task(str(row + 1), time, machine=kinds[row]) for row, time in enumerate(times)]
    crew = [_operator(rng, f"P{at + 1}", own, times, known) for at, own in enumerate(shares) if known]
    rng.shuffle(crew)
    machines = sum(len({kinds[row] for row in own} - {None}) for own in shares)
    return Planted(Line(tasks, "s", operators=crew), pieces, shares, machines)


def _work(rng: random.Random, kinds: list[str | None], most_types: int) -> np.ndarray:
    """[person, row]: parts of a full load. People prefer operations on the machine that they have."""
    people, uncovered = list[np.ndarray](), set(range(len(kinds)))
    while uncovered:
        first = min(uncovered)
        start = rng.randint(max(0, first - REACH), first)
        near = [row for row in range(start, min(start + REACH + 1, len(kinds))) if row != first]
        own = [first] if rng.random() < 0.75 or not near else [near.pop(rng.randrange(len(near)))]
        for _ in range(rng.choice([0, 1, 1, 2, 2])):
            types = {kinds[row] for row in own} - {None}
            weights = [4 if kinds[r] in (*types, None) else int(len(types) < most_types) for r in near]
            weights = [w * (2 if row in uncovered else 1) for w, row in zip(weights, near, strict=True)]
            if any(weights):
                own.append(near.pop(rng.choices(range(len(near)), weights)[0]))
        parts = np.zeros(len(kinds))
        parts[own] = [rng.uniform(0.3, 1) for _ in own]
        people.append(parts / parts.sum())
        uncovered -= set(own)
    return np.array(people)


def _in_pieces(parts: np.ndarray, pieces: int) -> list[dict[int, int]]:
    whole = np.diff(np.rint(np.cumsum(parts, axis=0) * pieces), axis=0, prepend=0).astype(int)
    return [{row: int(own[row]) for row in np.flatnonzero(own).tolist()} for own in whole]


def _operator(
    rng: random.Random, name: str, own: dict[int, int], times: list[Fraction], known: float
) -> Operator:
    others = [row for row in range(len(times)) if rng.random() < known]
    speeds = {row: Fraction(rng.choice([70, 80, 90, 100]), 100) for row in others} | dict.fromkeys(
        own, Fraction(1)
    )
    return Operator(name, {str(row + 1): times[row] / speed for row, speed in speeds.items()})
