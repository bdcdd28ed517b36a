"""One task's time from its cells. A final time wins, and no factor is applied twice."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from alb_xl.model.timing import Timing
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES
from alb_xl.reading.fields.times.numbers import StudyCells

_ZERO = Fraction(0)
Doubt = Literal["disagrees", "factor_applied", "factor_left", "walk_included", "walk_added", "machine_apart"]


@dataclass(frozen=True)
class Worked:
    time: Fraction
    column: int  # where it mainly comes from
    walk: Fraction = _ZERO
    machine: Fraction = _ZERO
    timing: Timing | None = None
    doubts: tuple[Doubt, ...] = ()
    expected: Fraction = _ZERO  # what the readings give, where a final time disagrees


def agree(typed: Fraction, worked: Fraction) -> bool:
    """But for rounding, in the typed number or on the way to it."""
    step = next(
        (Fraction(1, 10**digits) for digits in range(4) if (typed * 10**digits).denominator == 1), _ZERO
    )
    return abs(typed - worked) <= max(worked / 100, min(step / 2, worked / 10))


def worked_time(cells: StudyCells, row: int, readings: tuple[Fraction, ...]) -> Worked | None:
    """None if the row has no time at all."""
    at = cells.columns
    standard, plain = cells.time(row, at.standard), cells.time(row, at.plain)
    timing, column = _observed(cells, row, readings)
    if standard is not None:
        return _final(cells, row, standard, at.standard or 0, timing)
    if plain is not None and timing is None:
        return _from_plain(cells, row, plain, at.plain or 0)
    if timing is None:
        return None
    is_step = plain is None or (not agree(plain, timing.standard_time) and _is_step(plain, timing))
    if plain is not None and not is_step:
        return _final(cells, row, plain, at.plain or 0, timing)
    is_study = bool(readings) or timing.factor != 1
    return Worked(
        timing.standard_time, column, timing.walk_time, timing.machine_time, timing if is_study else None
    )


def _is_step(plain: Fraction, timing: Timing) -> bool:
    """A column headed Time may hold the mean, or the sum with the machine's time."""
    sums = (timing.mean + walk + machine for walk in (0, timing.walk) for machine in (0, timing.machine))
    return any(agree(plain, each) for each in (*sums, sum(timing.readings, _ZERO)))


def timing_of(cells: StudyCells, row: int, readings: tuple[Fraction, ...]) -> Timing:
    factors = {role: cells.factor(role, row) for role in FACTOR_ROLES}
    walk, machine = (
        cells.time(row, column) or _ZERO for column in (cells.columns.walk, cells.columns.machine)
    )
    timing = Timing(readings, walk=walk, machine=machine, **factors)
    added = sum(cells.time(row, column) or 0 for column in cells.added_times)
    if (
        added
        and (rated := (timing.mean + walk) * timing.rating)
        and row not in cells.factors.get("allowance", ())
    ):
        return replace(timing, allowance=added / rated)
    return timing


def _observed(cells: StudyCells, row: int, readings: tuple[Fraction, ...]) -> tuple[Timing | None, int]:
    at = cells.columns
    observed, normal = cells.time(row, at.observed), cells.time(row, at.normal)
    column = at.readings[0] if readings else at.observed
    if observed is not None and not (readings and agree(observed, sum(readings, _ZERO) / len(readings))):
        readings, column = (observed,), at.observed  # the engineer's own mean may leave a reading out
    parts = [time for each in at.parts.values() if (time := cells.time(row, each)) is not None]
    has_manual = at.observed is not None and cells.table.headers[at.observed].role == "manual_time"
    if not readings and normal is None and (has_manual or list(at.parts.values()) == at.main):
        if parts or any(cells.time(row, each) is not None for each in (at.walk, at.machine)):
            readings, column = (sum(parts, _ZERO),), at.main[0]  # a step may be walking only
    timing = timing_of(cells, row, readings) if readings else None
    if normal is not None:
        rated = timing and (timing.mean * timing.rating, timing.standard_time / (1 + timing.allowance))
        if not (rated and any(agree(normal, each) for each in rated)):
            return replace(timing_of(cells, row, (normal,)), rating=Fraction(1)), at.normal or 0
    return timing, column or 0


def _final(cells: StudyCells, row: int, time: Fraction, column: int, timing: Timing | None) -> Worked:
    if timing is None:
        given = timing_of(cells, row, (time,))
        is_open = given.frequency != given.pieces
        return Worked(time, column, given.walk, given.machine, doubts=("factor_left",) if is_open else ())
    if abs(time - timing.standard_time) <= time / 10**9:  # a formula's result, with its last digit rounded
        time = timing.standard_time
    doubts: tuple[Doubt, ...] = () if agree(time, timing.standard_time) else ("disagrees",)
    is_study = len(timing.readings) > 1 or timing.factor != 1 or bool(cells.columns.readings)
    walk, kept = min(timing.walk_time, time), timing if is_study else None
    return Worked(time, column, walk, timing.machine_time, kept, doubts, timing.standard_time)


def _from_plain(cells: StudyCells, row: int, time: Fraction, column: int) -> Worked:
    """Nothing shows whether the time includes the factors and the walk beside it."""
    timing, doubts = timing_of(cells, row, (time,)), list[Doubt]()
    if timing.pieces != 1:  # it may as well count the parts that are fitted
        timing = replace(timing, pieces=Fraction(1))
        doubts.append("factor_left")
    if timing.walk and cells.walk_is_apart:
        doubts.append("walk_added")
    elif timing.walk:
        timing = replace(timing, readings=(time - timing.walk,))
        doubts.append("walk_included")
    if timing.machine:
        doubts.append("machine_apart")
    if timing.factor != 1:
        doubts.append("factor_applied")
    kept = timing if timing.factor != 1 else None
    return Worked(timing.standard_time, column, timing.walk_time, timing.machine_time, kept, tuple(doubts))
