"""A balance as the arrays that the kernel takes."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from alb_xl.model.balance import Balance, Station
from alb_xl.model.line import Line
from alb_xl.model.task import Task
from alb_xl.simulation.flow import Stages, State, Steps

_LONGEST_SEQUENCE = 100_000


class _Leg(NamedTuple):
    station: int  # its index in the balance
    tasks: tuple[str, ...]


class _Step(NamedTuple):
    task: str
    times: list[float]  # of each model
    lead: float
    tail: float
    waits: list[tuple[str, float]]  # earlier tasks of the stage, each with the changeover after it


class Route:
    """The stages that a unit passes. `order` numbers the models of a repeat, and `seed` draws the options."""

    def __init__(self, line: Line, balance: Balance, order: Sequence[int], seed: str) -> None:
        legs = _legs(balance)
        work = [list(_steps(line, balance[leg.station], leg.tasks)) for leg in legs]
        self.station = np.array([leg.station for leg in legs])  # [stages]
        self.steps = _step_arrays(line, [each for steps in work for each in steps], seed)
        self._slots = [balance[leg.station].parallel for leg in legs]
        other_leg = list(range(len(legs)))
        first_leg: dict[int, int] = {}
        for stage, leg in enumerate(legs):
            other = first_leg.setdefault(leg.station, stage)
            other_leg[stage], other_leg[other] = other, stage
        self._first_crossing = [stage for stage, other in enumerate(other_leg) if other < stage][:1]
        is_team = np.array([len(balance[leg.station].workplaces) > 1 for leg in legs])
        machines = [max((line.by_id[t].machine_cycle for t in leg.tasks), default=0) for leg in legs]
        self.stages = Stages(
            _offsets(map(len, work)),
            _offsets(iter(self._slots)),
            np.array(other_leg, np.int64),
            ~is_team & np.array([not machine for machine in machines]),
            is_team,
            np.array([sum(s.lead + s.tail + sum(t for _, t in s.waits) for s in w) for w in work], float),
            np.array([0, *self._first_crossing, len(legs)], np.int64),
            np.array(order, np.int64),
        )
        shares = [station.load(line) / station.parallel for station in balance]
        self.loads = np.array([shares[leg.station] for leg in legs], float)  # for each operator
        self.keeps_order = max(self._slots) == 1  # no unit can overtake
        paces = [float(max(shares[leg.station], m)) for leg, m in zip(legs, machines, strict=True)]
        self.fixed_cycle = max(paces)
        self._slowest = np.flatnonzero(np.array(paces) == self.fixed_cycle)
        self.work_a_unit = len(self.steps.task) + 2 * len(legs)  # a stage costs as much as two task times

    def places(self, buffers: Sequence[int]) -> list[int]:
        """The buffer places after each stage but the last: those of every gap on the way to the next."""
        return [sum(buffers[min(pair) : max(pair)]) for pair in pairwise(self.station.tolist())]

    def heaviest(self, stage: int) -> float:
        """The work of the longest model with all its tasks, for each operator."""
        first, beyond = self.stages.first_step[stage : stage + 2]
        return float(self.steps.time[first:beyond].sum(axis=0).max()) / self._slots[stage]

    def start(self, buffers: Sequence[int] = ()) -> State:
        """A state close to the one that the line settles in."""
        buffers = buffers or [0] * int(self.station.max())
        count, places = len(self.station), np.array([*self.places(buffers), 0], np.int64)
        clocks, stock = np.zeros(count), self._stock(np.array(buffers, np.int64))
        if self._first_crossing:
            # Without one free place, all who serve both legs would have to move their units at one moment.
            stock[self._first_crossing[0] - 1] -= 1
        else:  # the units after the slowest stage have left long ago
            clocks[self._slowest[-1] + 1 :] = -4.0 * sum(self._slots) * max(self._slots) * self.fixed_cycle
        turns = np.concatenate([np.arange(slots) for slots in self._slots])
        memory, sequence = 1 << int(places.max() + 1).bit_length(), self.stages.sequence
        step_count = len(self.steps.task)
        return State(
            ends=np.repeat(clocks, self._slots) + turns * self.fixed_cycle,
            units=np.resize(sequence, len(turns)),
            leaving=self.stages.first_slot[:-1].copy(),
            last_left=clocks,
            stock=stock,
            room=places - stock,
            left_at=np.repeat(clocks[:, None], memory, axis=1),
            left_unit=np.tile(sequence.take(np.arange(memory) % len(sequence)), (count, 1)),
            rounds=np.zeros(1, np.int64),
            step_ends=np.zeros(step_count),
            machine_ends=np.full(step_count, -np.inf),
            machine_units=np.resize(sequence, step_count),
            spent=np.zeros((count, 3)),
        )

    def _stock(self, buffers: np.ndarray) -> np.ndarray:
        """Buffers are full on the way to the slowest stations, half full between them, and empty after."""
        gaps, slowest = np.arange(len(buffers)), self.station[self._slowest]
        outward = buffers * ((gaps < slowest.min()).astype(int) + (gaps < slowest.max())) // 2
        out, back = ([*self.places(each.tolist()), 0] for each in (outward, buffers - outward))
        return np.where(np.diff(self.station, append=0) > 0, out, back).astype(np.int64)


def level_sequence(demands: Sequence[Fraction]) -> np.ndarray:
    """Each model's units are spread evenly over the shortest sequence that has the mix of the demands."""
    if not any(demands):
        return np.zeros(1, np.int64)
    shares = [demand / sum(demands) for demand in demands]
    period = min(math.lcm(*(share.denominator for share in shares)), _LONGEST_SEQUENCE)
    counts = [round(share * period) for share in shares]
    due = np.concatenate([(np.arange(count) + 0.5) / max(1, count) for count in counts])
    return np.repeat(np.arange(len(counts), dtype=np.int64), counts)[np.argsort(due, kind="stable")]


def _legs(balance: Balance) -> list[_Leg]:
    """An empty station is a place that the units pass. At the turn of a U, both legs are one stage."""
    out = [_Leg(at, s.tasks) for at, s in enumerate(balance) if s.tasks or not s.return_tasks]
    back = [_Leg(at, s.return_tasks) for at, s in enumerate(balance) if s.return_tasks][::-1]
    if out and back and out[-1].station == back[0].station:
        out[-1] = _Leg(out[-1].station, out[-1].tasks + back.pop(0).tasks)
    return out + back


def _steps(line: Line, station: Station, tasks: Sequence[str]) -> Iterator[_Step]:
    earlier: set[str] = set()
    for key in tasks:
        task, lead, tail, operator = line.by_id[key], 0.0, 0.0, None
        is_team = len(station.workplaces) > 1
        waits = [(before, 0.0) for before in task.predecessors if is_team and before in earlier]
        for workplace in (each for each in station.workplaces if key in each.tasks):
            turn, operator = workplace.tasks.index(key), workplace.operator
            if turn:
                before = workplace.tasks[turn - 1]
                changeover = float(line.changeover(before, key)) if line.has_changeovers else 0.0
                if before in earlier:
                    waits.append((before, changeover))
                else:
                    lead = changeover
            if key == workplace.tasks[-1] and line.has_changeovers:
                tail = max(tail, float(line.return_time(key, workplace.tasks[0])))
        own = float(line.time_of(key, operator))
        times = [float(time) * own / float(task.time) if task.time else own for time in task.model_times]
        yield _Step(key, times if line.models else [own], lead, tail, waits)
        earlier.add(key)


def _step_arrays(line: Line, steps: list[_Step], seed: str) -> Steps:
    row = {task.id: number for number, task in enumerate(line.tasks)}
    index = {each.task: number for number, each in enumerate(steps)}
    tasks = [line.by_id[each.task] for each in steps]
    shares = np.array([task.share_of_units or 1 for task in tasks], float)
    waits = [wait for each in steps for wait in each.waits]
    return Steps(
        np.array([row[each.task] for each in steps], np.int64),
        np.array([each.times for each in steps], float) / shares[:, None],
        np.array([task.turn for task in tasks], float),
        np.array([1 if task.take_rate is None else task.take_rate for task in tasks], float),
        np.array(
            [_draw_key(task, seed) if share < 1 else 0 for task, share in zip(tasks, shares, strict=True)],
            np.int64,
        ),
        np.array([task.machine_time for task in tasks], float) / shares,
        np.array([1 - float(task.walk_time) / float(task.time or 1) for task in tasks]),
        np.array([each.lead for each in steps], float),
        np.array([each.tail for each in steps], float),
        _offsets(len(each.waits) for each in steps),
        np.array([index[before] for before, _ in waits], np.int64),
        np.array([changeover for _, changeover in waits], float),
    )


def _draw_key(task: Task, seed: str) -> int:
    name = f"option {task.option}" if task.option else f"task {task.id}"
    return 1 + int.from_bytes(hashlib.sha256(f"{seed} {name}".encode()).digest()[:7], "big")


def _offsets(sizes: Iterator[int]) -> np.ndarray:
    return np.array(list(accumulate(sizes, initial=0)), np.int64)
