"""A question as a CP-SAT model: intervals for several people on a unit, and routes for changeovers."""

from itertools import permutations

import numpy as np
from ortools.sat.python import cp_model

from alb_xl.solve.graph import links_of
from alb_xl.solve.question import Question
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.timing import ALLOWED_SEATS, CLASS, PEOPLE, Plan
from alb_xl.solve.sites import INSERTED

Sum = cp_model.LinearExpr
Variable = cp_model.IntVar


def most_stations(instance: Instance, question: Question) -> int:
    return question.stations or min(question.people, instance.extent.most_people)


class SatModel:
    """It leaves no line out, so its "infeasible" is a proof. The question has passed the bounds."""

    def __init__(self, instance: Instance, bounds: Bounds, question: Question) -> None:
        self.model = model = cp_model.CpModel()
        self._instance, self._cycle = instance, int(question.cycle)
        self._times, self._links = instance.times.tolist(), links_of(instance.work.graph).tolist()
        most = most_stations(instance, question)
        self._count = model.new_int_var(question.stations or 1, most, "")
        first, last = bounds.stations_to(self._cycle, False) - 1, most - bounds.stations_to(self._cycle, True)
        self._station = [model.new_int_var(0, most - 1, "") for _ in self._times]
        self._start = [model.new_int_var(0, self._cycle - time, "") for time in self._times]
        self._at: list[dict[int, Variable]] = [{} for _ in range(most)]  # by station, then by task
        for task, station in enumerate(self._station):
            options = {here: model.new_bool_var("") for here in range(first[task], last[task] + 1)}
            model.add_exactly_one(options.values())
            model.add(station == Sum.weighted_sum(list(options.values()), list(options)))
            model.add(station < self._count)
            for here, is_at in options.items():
                self._at[here][task] = is_at
        self._is_open = [model.new_bool_var("") for _ in range(most)]
        for here, is_open in enumerate(self._is_open):
            model.add(self._count > here).only_enforce_if(is_open)
            model.add(self._count <= here).only_enforce_if(~is_open)
            if question.all_busy:
                model.add_bool_or([~is_open, *self._at[here].values()])
        self._seats: dict[int, list[tuple[int, Variable]]] = {task: [] for task in range(instance.size)}
        self._add_links()
        people = self._add_intervals() if instance.workplaces > 1 else self._add_routes()
        model.add(people == question.people if question.all_busy else people <= question.people)
        self._add_primitives()
        self.moves = self._add_sites(most)
        if question.max_moves is not None:
            model.add(self.moves <= question.max_moves)

    def _add_links(self) -> None:
        """Each station's cycle follows that of the station before it, on one axis of time."""
        for before, after in self._links:
            stations = self._station[after] - self._station[before]
            self.model.add(stations >= 0)
            self.model.add(
                self._start[after] + self._cycle * stations >= self._start[before] + self._times[before]
            )

    def _add_intervals(self) -> cp_model.LinearExprT:
        """Gives the number of people."""
        model, instance, people = self.model, self._instance, []
        allowed, needed = (instance.work.tasks[:, column].tolist() for column in (ALLOWED_SEATS, PEOPLE))
        for tasks, is_open in zip(self._at, self._is_open, strict=True):
            seated = [
                {t: model.new_bool_var("") for t in tasks if allowed[t] >> w & 1}
                for w in range(instance.workplaces)
            ]
            for task, is_at in tasks.items():
                model.add(Sum.sum([each[task] for each in seated if task in each]) == needed[task] * is_at)
            staffed = [model.new_bool_var("") for _ in seated]
            for workplace, (seats, is_staffed) in enumerate(zip(seated, staffed, strict=True)):
                model.add_max_equality(is_staffed, [0, *seats.values()])
                model.add(
                    Sum.weighted_sum(list(seats.values()), [self._times[t] for t in seats])
                    <= self._cycle * is_staffed
                )
                model.add_no_overlap(
                    model.new_optional_fixed_size_interval_var(self._start[t], self._times[t], sits, "")
                    for t, sits in seats.items()
                )
                for task, sits in seats.items():
                    self._seats[task].append((workplace, sits))
                if workplace and None in instance.sides:  # positions are alike, so they fill from the first
                    model.add_implication(is_staffed, staffed[workplace - 1])
            people.append(model.new_int_var(0, instance.workplaces, ""))
            model.add_max_equality(people[-1], [is_open, Sum.sum(staffed)])
        return Sum.sum(people)

    def _add_routes(self) -> cp_model.LinearExprT:
        """Each station is a route through its tasks. Gives the number of people."""
        model, work, size = self.model, self._instance.work, self._instance.size
        classes, station, start = work.tasks[:, CLASS], self._station, self._start
        changeovers, returns = (
            table[classes][:, classes].tolist() for table in (work.changeovers, work.returns)
        )
        is_first, is_last = ([model.new_bool_var("") for _ in range(size)] for _ in range(2))
        self._turn = [model.new_int_var(0, size, "") for _ in range(size)]  # orders tasks that take no time
        arcs = [(0, task + 1, is_first[task]) for task in range(size)] + [
            (task + 1, 0, is_last[task]) for task in range(size)
        ]
        for one, other in permutations(range(size), 2):
            if self._times[one] + changeovers[one][other] + self._times[other] <= self._cycle:
                follows = model.new_bool_var("")
                arcs.append((one + 1, other + 1, follows))
                model.add(station[one] == station[other]).only_enforce_if(follows)
                model.add(
                    start[other] == start[one] + self._times[one] + changeovers[one][other]
                ).only_enforce_if(follows)
                model.add(self._turn[other] == self._turn[one] + 1).only_enforce_if(follows)
        model.add_multiple_circuit(arcs)
        for before, after in self._links:
            model.add(
                self._turn[after] + (size + 1) * (station[after] - station[before]) > self._turn[before]
            )
        opener = [model.new_int_var(0, size - 1, "") for _ in self._at]  # each station's first task
        for task in range(size):
            own_opener, back = (
                model.new_int_var(0, size - 1, ""),
                model.new_int_var(0, max(returns[task]), ""),
            )
            model.add_element(station[task], opener, own_opener)
            model.add_element(own_opener, returns[task], back)
            model.add(own_opener == task).only_enforce_if(is_first[task])
            model.add(start[task] == 0).only_enforce_if(is_first[task])
            model.add(start[task] + self._times[task] + back <= self._cycle).only_enforce_if(is_last[task])
        for tasks in self._at:
            model.add(Sum.weighted_sum(list(tasks.values()), [self._times[t] for t in tasks]) <= self._cycle)
        return self._count

    def _add_primitives(self) -> None:
        model, rules = self.model, self._instance.rules
        for task, mate in enumerate(rules.mate.tolist()):
            if mate != task:
                model.add(self._station[task] == self._station[mate])
        for tasks in self._at:
            for amounts, limit in zip(rules.amounts.T, rules.limits[1].tolist(), strict=True):
                model.add(Sum.weighted_sum(list(tasks.values()), amounts[list(tasks)].tolist()) <= limit)
            labelled: dict[int, list[Variable]] = {}
            for task, is_at in tasks.items():
                for label in rules.labels[rules.first_label[task] : rules.first_label[task + 1]].tolist():
                    labelled.setdefault(label, []).append(is_at)
            for group in labelled.values():
                model.add_at_most_one(group)
            for kinds, most in zip(rules.kinds.T.tolist(), rules.most_kinds.tolist(), strict=True):
                present = {
                    kind: model.new_bool_var("") for kind in sorted({kinds[t] for t in tasks} - {NONE})
                }
                model.add(Sum.sum(list(present.values())) <= most)
                for task in (task for task in tasks if kinds[task] != NONE):
                    model.add_implication(tasks[task], present[kinds[task]])

    def _add_sites(self, most: int) -> cp_model.LinearExprT:
        """Says where each named site stands on the line, keeps the pins, and gives the number of moves."""
        model, instance, today = self.model, self._instance, self._instance.today
        named = instance.rules.allowed.shape[1] - 1
        closes, next_station = model.new_bool_var(""), Sum.constant(0)
        self._sites: list[tuple[Variable, Variable]] = []  # of today's: its station, and whether it is kept
        for _ in range(today):
            here, is_kept = model.new_int_var(0, most, ""), model.new_bool_var("")
            model.add(here >= next_station)
            model.add(here == next_station).only_enforce_if(closes)
            model.add_bool_or([closes, is_kept])
            self._sites.append((here, is_kept))
            next_station = here + is_kept
        model.add(self._count >= next_station)
        if today:
            model.add(self._count == next_station).only_enforce_if(closes)

        def is_at(task: int, site: int) -> Variable:
            holds = model.new_bool_var("")
            here = self._sites[site][0] if site < today else next_station + (site - today)
            model.add(self._station[task] == here).only_enforce_if(holds)
            if site < today:
                model.add_implication(holds, self._sites[site][1])
            return holds

        for task in np.flatnonzero(~instance.rules.allowed[:, -1]).tolist():
            model.add_bool_or(
                is_at(task, site) for site in range(named) if instance.rules.allowed[task, site]
            )
        return Sum.sum(
            [1 - is_at(task, home) for task, home in enumerate(instance.home.tolist()) if home != NONE]
        )

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        instance = self._instance
        station, start = (
            np.array([solver.value(each) for each in row], np.int64) for row in (self._station, self._start)
        )
        if instance.workplaces > 1:
            seats = [
                sum(solver.value(sits) << w for w, sits in self._seats[task]) for task in range(instance.size)
            ]
            sequence = np.lexsort((start + instance.times, start, station))
        else:
            seats, sequence = (
                [1] * instance.size,
                np.lexsort((np.array([solver.value(each) for each in self._turn]), station)),
            )
        sites = np.full(solver.value(self._count), INSERTED, np.int64)
        kept = {
            solver.value(here): site
            for site, (here, is_kept) in enumerate(self._sites)
            if solver.value(is_kept)
        }
        sites[list(kept)] = list(kept.values())
        appended = max(kept, default=-1) + 1
        sites[appended:] = instance.today + np.arange(len(sites) - appended)
        return Plan(sequence.astype(np.int64), station, np.array(seats, np.int64), sites)
