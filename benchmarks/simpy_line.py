"""A straight line and a paced conveyor in SimPy. They share no code with alb_xl.simulation, and check it."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import simpy


def _share(task):
    return min(task.frequency or 1, 1) * (task.take_rate or 1)


class SimpyLine:
    """Each unit is a process. It takes its next place before it gives up the one that it has."""

    def __init__(self, line, stations, variation, buffers, sequence=(0,), seed=1, stops=None):
        """`stops` are the mean lengths of a run and of a stop of the whole line."""
        self.env, self.random = simpy.Environment(), random.Random(seed)
        self.variation, self.sequence = variation, sequence
        self.work = [[line.by_id[task] for task in station.tasks] for station in stations]
        self.operators = [simpy.Resource(self.env, station.operators) for station in stations]
        self.buffers = [simpy.Resource(self.env, places) if places else None for places in buffers]
        self.machines = {task.id: simpy.Resource(self.env) for task in line.tasks if task.machine_time}
        self.busy, self.blocked = [0.0] * len(stations), [0.0] * len(stations)
        self.finished = []
        self.next_stop, self.stops, self.halts = math.inf, stops, []
        if stops:
            self.next_stop = self.random.expovariate(1 / stops[0])

    def days(self, length, count):
        """The units that are finished on each day, after the first."""
        self.units = None
        self.env.process(self._feed())
        self.env.run(length * (count + 1))
        made = Counter(int(time // length) for time in self.finished)
        return [made[day] for day in range(1, count + 1)]

    def _running(self, time):
        """A wait for so much running time. Every stop on the way makes it longer."""
        end = self.env.now + time
        while self.halts and self.halts[0][1] <= self.env.now:
            self.halts.pop(0)
        for at in itertools.count():
            if at == len(self.halts):
                if self.next_stop >= end:
                    break
                over = self.next_stop + self.random.expovariate(1 / self.stops[1])
                self.halts.append((self.next_stop, over))
                self.next_stop = over + self.random.expovariate(1 / self.stops[0])
            start, over = self.halts[at]
            if start >= end:
                break
            end += over - max(start, self.env.now)
        return self.env.timeout(end - self.env.now)

    def _units(self):
        """Each is its number from 1, its model, and its draws for the options so far."""
        return ((number, model, {}) for number, model in enumerate(itertools.cycle(self.sequence), 1))

    def _gets(self, task, unit):
        number, _, draws = unit
        if task.frequency and task.frequency < 1:
            often = Fraction(task.frequency).limit_denominator(1000)
            if number * often.numerator % often.denominator >= often.numerator:
                return False
        return (
            task.take_rate is None
            or draws.setdefault(task.option or (task.id,), self.random.random()) < task.take_rate
        )

    def run(self, units):
        """The mean time between finished units, after a tenth of them."""
        self.units, self.done = units, self.env.event()
        self.env.process(self._feed())
        self.env.run(self.done)
        first = units // 10
        return (self.finished[units - 1] - self.finished[first]) / (units - 1 - first)

    def share(self, times, station):
        return times[station] / self.env.now / self.operators[station].capacity

    def _feed(self):
        for unit in self._units():
            held = self.operators[0].request()
            yield held
            self.env.process(self._unit(unit, held))

    def _unit(self, unit, held):
        env = self.env
        for at, tasks in enumerate(self.work):
            started, tasks = env.now, [task for task in tasks if self._gets(task, unit)]
            if any(task.machine_time for task in tasks):
                for task in tasks:
                    yield from self._attend(task, unit[1])
            else:
                yield self._running(sum(self._time(task, unit[1]) for task in tasks))
            ended = env.now
            self.busy[at] += ended - started
            onward = [self.buffers[at], self.operators[at + 1]] if at < len(self.buffers) else []
            for number, place in enumerate(filter(None, onward)):
                wanted = place.request()
                yield wanted
                held.resource.release(held)
                held = wanted
                self.blocked[at] += 0 if number else env.now - ended
        held.resource.release(held)
        self.finished.append(env.now)
        if len(self.finished) == self.units:
            self.done.succeed()

    def _attend(self, task, model):
        time = self._time(task, model)
        if not task.machine_time:
            yield self._running(time)
            return
        machine, walk = self.machines[task.id].request(), time * task.walk_time / task.time
        yield machine
        yield self._running(time - walk)
        self._running(task.machine_time / _share(task)).callbacks.append(
            lambda _: machine.resource.release(machine)
        )
        yield self._running(walk)

    def _time(self, task, model):
        mean = (task.model_times[model] if task.model_times else task.time) / _share(task)
        spread = self.variation if task.deviation is None else task.deviation / task.time
        return self.random.gammavariate(spread**-2, mean * spread**2) if mean and spread else mean


class SimpyConveyor(SimpyLine):
    """A unit reaches each station a window after the one before. Its operators take the units in turn."""

    def __init__(self, line, stations, variation, cycle, window, sequence=(0,), seed=1):
        super().__init__(line, stations, variation, [], sequence, seed)
        self.cycle, self.window, self.left = cycle, window, []
        self.people = [[simpy.Resource(self.env) for _ in range(each.operators)] for each in stations]

    def unfinished(self, units):
        """The mean work left on a unit, and the share of the units with any, after a tenth of them."""
        self.run(units)
        left = self.left[units // 10 : units]
        return sum(left) / len(left), sum(each > 1e-6 for each in left) / len(left)

    def _feed(self):
        for unit in self._units():
            self.env.process(self._ride(unit))
            yield self.env.timeout(self.cycle)

    def _ride(self, unit):
        env, left = self.env, 0.0
        for tasks, people in zip(self.work, self.people, strict=True):
            gone = env.now + self.window + (len(people) - 1) * self.cycle
            work = sum(self._time(task, unit[1]) for task in tasks if self._gets(task, unit))
            with people[unit[0] % len(people)].request() as turn:
                yield turn
                done = max(0, min(work, gone - env.now))
                yield env.timeout(done)
            left += work - done
            yield env.timeout(max(0, gone - env.now))
        self.left.append(left)
        self.finished.append(env.now)
        if len(self.finished) == self.units:
            self.done.succeed()
