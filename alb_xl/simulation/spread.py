"""Spreads the work over the same stations so that the simulated line makes more.

The evenest line is not the best one: unsteady tasks need slack, and the ends of a line can carry more.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from alb_xl.model.balance import Balance, plain_station
from alb_xl.model.check import violations
from alb_xl.model.result import Result
from alb_xl.simulation.conveyor import convey, new_belt
from alb_xl.simulation.run import trial
from alb_xl.simulation.setup import SEARCH, buffers_of, factors_of, order_named, route_of, spreads_of


@dataclass(frozen=True)
class SpreadTuning:
    units: int = 4_000  # in one trial
    most_times: int = 2_000_000  # task times that are held for the trials
    setting_up: int = 4_000  # units that take as long as building a route
    reach: int = 2  # a task moves by at most so many stops
    least_gain: float = 0.0001
    patience: int = 100  # moves that are tried on one line
    detours: int = 3  # losing moves that are made in the hope of a later gain


SPREAD = SpreadTuning()
# A task and the stop that it goes to. The stops are the stations, and on a U the same again on the way back.
_Move = tuple[tuple[str, int], ...]


def better_spread(result: Result, work: int, must_stop: Callable[[], bool]) -> Result:
    """Moves and swaps tasks to raise the output. Every line that it passes through keeps the rules."""
    if any(len(station.workplaces) > 1 for station in result.stations):
        return result
    line, buffers, current = result.line, buffers_of(result), result.stations
    times = factors_of(result, SEARCH).draw(min(SPREAD.units, SPREAD.most_times // len(line.tasks)))
    order = order_named(result, result.simulation.sequence if result.simulation else ())

    def cost_of(stations: Balance) -> float:
        """The mean cycle. On a conveyor, that if each unfinished unit had to be made again."""
        route = route_of(result, order, SEARCH, stations)
        if not result.request.window:
            return trial(route, buffers, times)[0]
        belt, left = (
            new_belt(route, float(result.cycle_time or 0), float(result.request.window)),
            np.empty(len(times)),
        )
        convey(route.stages, route.steps, route.start(), belt, times, left)
        return belt.cycle * (1 + np.count_nonzero(left) / len(left)) + float(left.mean())

    route = route_of(result, order, SEARCH)
    trials = work // route.work_a_unit // (len(times) + SPREAD.setting_up)
    cycle = best_cycle = cost_of(current)
    visited, detours = {_assignment(current)}, 0
    tried: set[_Move] = set()
    while detours <= SPREAD.detours:
        stops, options = _Stops(result, current), []
        moves = sorted(stops.moves(), key=lambda move: (move in tried, stops.rise_in_strain(move)))
        for move in moves[: SPREAD.patience]:
            if (trials := trials - 1) < 0 or must_stop():
                return result
            tried.add(move)
            if _assignment(other := stops.after(move)) in visited:
                continue
            options.append((cost_of(other), other))
            if options[-1][0] < cycle * (1 - SPREAD.least_gain):
                if not violations(line, other, result.request):
                    break
                options.pop()
        else:
            detours += 1  # nothing gains, so go on from the line that loses least
        options.sort(key=lambda option: option[0])
        if not (
            chosen := next((each for each in options if not violations(line, each[1], result.request)), None)
        ):
            break
        cycle, current = chosen
        visited.add(_assignment(current))
        if cycle < best_cycle * (1 - SPREAD.least_gain):
            result, best_cycle, detours = replace(result, stations=current), cycle, 0
    return result


def _assignment(balance: Balance) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(leg) for station in balance for leg in (station.tasks, station.return_tasks))


class _Stops:
    """One line, and the moves that keep its links and its cycle."""

    def __init__(self, result: Result, balance: Balance) -> None:
        self._line, self._balance, self._cycle = result.line, balance, float(result.request.goal.cycle or 0)
        self._tasks = [station.tasks for station in balance]
        if result.request.layout == "u":
            self._tasks += [station.return_tasks for station in reversed(balance)]
        self._stop = {task: stop for stop, tasks in enumerate(self._tasks) for task in tasks}
        self._spread = dict(zip(self._line.by_id, spreads_of(result), strict=True))
        self._successors: dict[str, list[str]] = {task: [] for task in self._stop}
        for task in self._line.tasks:
            for before in task.predecessors:
                self._successors[before].append(task.id)
        self._sums = [self._summed(at, station.all_tasks) for at, station in enumerate(balance)]

    def moves(self) -> Iterator[_Move]:
        for task, origin in self._stop.items():
            for stop in range(
                max(0, origin - SPREAD.reach), min(len(self._tasks), origin + SPREAD.reach + 1)
            ):
                if self._station(stop) != self._station(origin) and self._keeps_links(((task, stop),)):
                    swaps = [((task, stop), (other, origin)) for other in self._tasks[stop] if stop > origin]
                    shifts = [((task, stop),)] * (len(self._balance[self._station(origin)].all_tasks) > 1)
                    yield from filter(self._fits, [*shifts, *filter(self._keeps_links, swaps)])

    def rise_in_strain(self, move: _Move) -> float:
        """A guess, by which to try the likeliest moves first. Long and unsteady stations weigh most."""

        def strain(at: int, load: float, variance: float) -> float:
            return ((load + variance**0.5) / self._balance[at].parallel / self._cycle) ** 4

        return sum(
            strain(at, *sums) - strain(at, *self._sums[at]) for at, sums in self._sums_after(move).items()
        )

    def after(self, move: _Move) -> Balance:
        tasks, stations = list(self._tasks), list(self._balance)
        for task, stop in move:
            origin = self._stop[task]
            tasks[origin] = tuple(each for each in tasks[origin] if each != task)
            tasks[stop] = (task, *tasks[stop]) if stop > origin else (*tasks[stop], task)
        for at in self._sums_after(move):
            old, back = stations[at], tasks[-1 - at] if len(tasks) > len(stations) else ()
            stations[at] = plain_station(
                self._line, old.number, old.name, tasks[at], back, old.operators, old.operator
            )
        return tuple(stations)

    def _station(self, stop: int) -> int:
        return min(stop, 2 * len(self._balance) - 1 - stop)

    def _keeps_links(self, move: _Move) -> bool:
        moved = dict(move)
        return all(
            all(moved.get(each, self._stop[each]) <= stop for each in self._line.by_id[task].predecessors)
            and all(moved.get(each, self._stop[each]) >= stop for each in self._successors[task])
            for task, stop in move
        )

    def _fits(self, move: _Move) -> bool:
        sums = self._sums_after(move).items()
        return all(load <= self._cycle * self._balance[at].parallel * (1 + 1e-9) for at, (load, _) in sums)

    def _sums_after(self, move: _Move) -> dict[int, tuple[float, float]]:
        sums: dict[int, tuple[float, float]] = {}
        for task, stop in move:
            for at, sign in ((self._station(self._stop[task]), -1), (self._station(stop), 1)):
                (load, variance), (time, its_variance) = (
                    sums.get(at, self._sums[at]),
                    self._summed(at, (task,)),
                )
                sums[at] = load + sign * time, max(0, variance + sign * its_variance)
        return sums

    def _summed(self, at: int, tasks: tuple[str, ...]) -> tuple[float, float]:
        """The mean and the variance of the time that these tasks take at a station."""
        times = {task: float(self._line.time_of(task, self._balance[at].operator)) for task in tasks}
        variances = (
            time**2 * ((1 + self._spread[task] ** 2) / float(self._line.by_id[task].share_of_units or 1) - 1)
            for task, time in times.items()
        )
        return sum(times.values()), sum(variances)
