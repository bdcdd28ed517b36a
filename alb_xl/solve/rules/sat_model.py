"""A question as a CP-SAT model. Importing this file loads OR-Tools."""

from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, LinearExpr

from alb_xl.solve.graph import links_of
from alb_xl.solve.question import Question
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.bounds import tight_weightings
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.open_stops import site_shifts
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.sites import INSERTED

Literal = Any  # a Boolean variable, its negation or a constant
Held = dict[int, Literal]  # by task: whether one station holds it


class SatModel:
    """Stations are counted along the line; which of today's stands at each is a choice of its own."""

    def __init__(self, instance: Instance, question: Question, stops: np.ndarray) -> None:
        self.model = CpModel()
        self._instance, self._question = instance, question
        self._counts = instance.extent.station_counts(question)
        self._count = self._counts[-1]
        self._yes = self.model.new_constant(1)
        self._no = ~self._yes
        self._at_stop: list[dict[int, Literal]] = []  # by task
        self._done_by: list[list[Literal]] = []  # by task, then stop
        self._at_station: list[dict[int, Literal]] = []  # by task
        self._held: list[Held] = [{} for _ in range(self._count)]  # by station
        self._assign_tasks(stops)
        self._crews = self._assign_operators()  # by station: literals for 0, 1, 2... operators
        self._sites = self._locate_sites()  # by site, then station
        self._limit_loads()
        for here, held in enumerate(self._held):
            self._keep_sites(here, held)
            self._keep_mates(held)
            self._keep_labels_apart(held)
            self._limit_kinds(held)
            if question.all_busy:
                self.model.add_bool_or(self._crews[here][0], *held.values())
        self._moves = LinearExpr.sum([~stays for stays in self._staying()])
        if question.max_moves is not None:
            self.model.add(self._moves <= min(question.max_moves, instance.size))

    def minimise_moves(self) -> None:
        self.model.minimize(self._moves)

    def plan(self, solver: CpSolver) -> Plan:
        def chosen(options: dict[int, Literal]) -> int:
            return next((key for key, literal in options.items() if solver.boolean_value(literal)), NONE)

        stop = np.array([chosen(options) for options in self._at_stop], np.int64)
        operators = np.array([chosen(dict(enumerate(crew))) for crew in self._crews], np.int64)
        sites = np.full(self._count, INSERTED, np.int64)
        for site, stations in enumerate(self._sites):
            if (here := chosen(stations)) != NONE:
                sites[here] = site
        station, returning = np.minimum(stop, 2 * self._count - 1 - stop), stop >= self._count
        return Plan(station, returning.astype(np.int64), sites[operators > 0], operators[operators > 0])

    def _new(self) -> Literal:
        return self.model.new_bool_var("")

    def _assign_tasks(self, stops: np.ndarray) -> None:
        """Precedence is stated on "done by this stop" literals, which clause learning makes most of."""
        model, count = self.model, self._count
        done_by = self._done_by
        for task, row in enumerate(stops):
            options = np.flatnonzero(row).tolist()
            at_stop: dict[int, Literal] = {}
            at_station: dict[int, Literal] = {}
            done = [self._no] * len(row)
            for stop in options:
                earlier = done[stop]
                now = self._yes if stop == options[-1] else self._new()
                done[stop:] = [now] * (len(row) - stop)
                at_stop[stop] = self._new()
                model.add_exactly_one(earlier, at_stop[stop], ~now)
                here = min(stop, 2 * count - 1 - stop)
                if here in at_station:
                    either = self._new()
                    model.add_exactly_one(at_station[here], at_stop[stop], ~either)
                    at_station[here] = either
                else:
                    at_station[here] = at_stop[stop]
                self._held[here][task] = at_station[here]
            model.add_exactly_one(at_stop.values())
            done_by.append(done)
            self._at_stop.append(at_stop)
            self._at_station.append(at_station)
        for before, after in links_of(self._instance.graph).tolist():
            for stop in self._at_stop[after]:
                if done_by[before][stop] is not self._yes:
                    model.add_implication(done_by[after][stop], done_by[before][stop])

    def _assign_operators(self) -> list[list[Literal]]:
        model, instance, people = self.model, self._instance, self._question.people
        if instance.max_operators == 1:
            return [[self._no, self._yes]] * self._count
        crews: list[list[Literal]] = []
        for here, held in enumerate(self._held):
            unused = self._no if here < self._counts[0] else self._new()
            if crews:
                model.add_implication(crews[-1][0], unused)
            model.add_bool_and([~literal for literal in held.values()]).only_enforce_if(unused)
            crews.append([unused, *(self._new() for _ in range(instance.max_operators))])
            model.add_exactly_one(crews[-1])
        employed = LinearExpr.sum([LinearExpr.weighted_sum(crew, range(len(crew))) for crew in crews])
        model.add_linear_constraint(employed, people if self._question.all_busy else 0, people)
        return crews

    def _locate_sites(self) -> list[dict[int, Literal]]:
        model, today, count = self.model, self._instance.today, self._count
        shifts = site_shifts(self._instance, self._question)
        if len(shifts) == 1:
            return [{here: ~self._crews[here][0]} for here in range(count)]
        sites = [{s + d: self._new() for d in shifts if 0 <= s + d < count} for s in range(today)]
        adding = ~self._crews[today - 1][0] if count >= today else self._no
        for stations in sites:
            model.add_at_most_one(stations.values())
            model.add_bool_or(stations.values()).only_enforce_if(adding)
        latest = [model.new_int_var(-1, today - 1, "") for _ in range(count)]  # site at or before a station
        for here, (unused, *_) in enumerate(self._crews):
            standing = {site: stations[here] for site, stations in enumerate(sites) if here in stations}
            model.add_at_most_one(unused, *standing.values())
            model.add_bool_or(unused, adding, *standing.values())
            if here:
                model.add(latest[here - 1] <= latest[here])
            for site, literal in standing.items():
                model.add(latest[here] == site).only_enforce_if(literal)
                if here:
                    model.add(latest[here - 1] < site).only_enforce_if(literal)
        # Stations after today's last go on with its numbering.
        last = sites[-1]
        for step in range(1, count - today + 1):
            sites.append({here + step: literal for here, literal in last.items() if here + step < count})
        return sites

    def _limit_loads(self) -> None:
        instance = self._instance
        capacities = instance.capacity(self._question.cycle).T.tolist()
        for measure, (work, capacity) in enumerate(zip(instance.work.T.tolist(), capacities, strict=True)):
            if measure == 0 and instance.max_operators == 1 and self._can_account_for(work, capacity[1]):
                self._account_for_room(work, capacity[1])
                continue
            for load, crew in zip(self._loads(work), self._crews, strict=True):
                self.model.add(load <= LinearExpr.weighted_sum(crew, capacity))
        for weights, most in tight_weightings(instance, self._question.cycle, self._count):
            if self._can_account_for(weights.tolist(), most):
                self._account_for_room(weights.tolist(), most)

    def _loads(self, work: list[int]) -> list[LinearExpr]:
        return [LinearExpr.weighted_sum([*held.values()], [work[t] for t in held]) for held in self._held]

    def _can_account_for(self, work: list[int], most: int) -> bool:
        return sum(work) <= self._count * most < 2**60 // self._count

    def _account_for_room(self, work: list[int], most: int) -> None:
        """Only so much room is spare. A running total lets the solver learn from what is used up."""
        model, spare = self.model, self._count * most - sum(work)
        idle_before: Any = 0
        for here, load in enumerate(self._loads(work)):
            idle = model.new_int_var(0, min(most, spare), "")
            idle_so_far = model.new_int_var(spare if here == self._count - 1 else 0, spare, "")
            model.add(load + idle == most)
            model.add(idle_so_far == idle_before + idle)
            idle_before = idle_so_far
            done = LinearExpr.weighted_sum([literals[here] for literals in self._done_by], work)
            if self._instance.legs == 2:
                returning = [~literals[2 * self._count - 2 - here] for literals in self._done_by]
                done += LinearExpr.weighted_sum(returning, work)
            model.add(done + idle_so_far == (here + 1) * most)

    def _keep_sites(self, here: int, held: Held) -> None:
        allowed = self._instance.rules.allowed
        for task, literal in held.items():
            if not allowed[task, -1]:
                sites = np.flatnonzero(allowed[task, : len(self._sites)])
                self.model.add_bool_or(~literal, *(self._sites[site].get(here, self._no) for site in sites))

    def _keep_mates(self, held: Held) -> None:
        for task, literal in held.items():
            if (mate := self._instance.rules.mate[task]) != task:
                self.model.add_implication(literal, held.get(mate, self._no))

    def _keep_labels_apart(self, held: Held) -> None:
        rules, labelled = self._instance.rules, defaultdict(list)
        for task, literal in held.items() if len(rules.labels) else ():
            for label in rules.labels[rules.first_label[task] : rules.first_label[task + 1]]:
                labelled[label].append(literal)
        for literals in labelled.values():
            self.model.add_at_most_one(literals)

    def _limit_kinds(self, held: Held) -> None:
        rules = self._instance.rules
        for kinds, most in zip(rules.kinds.T, rules.most_kinds.tolist(), strict=True):
            present = defaultdict[int, Literal](self._new)
            for task, literal in held.items():
                if kinds[task] != NONE:
                    self.model.add_implication(literal, present[kinds[task]])
            if len(present) > most:
                self.model.add(LinearExpr.sum(list(present.values())) <= most)

    def _staying(self) -> list[Literal]:
        staying = []
        fixed = len(site_shifts(self._instance, self._question)) == 1
        for at_station, home in zip(self._at_station, self._instance.home.tolist(), strict=True):
            if home == NONE:
                continue
            if fixed:
                staying.append(at_station.get(home, self._no))
                continue
            stays, stations = self._new(), self._sites[home]
            self.model.add_bool_or(~stays, *(stations[here] for here in stations if here in at_station))
            for here, literal in stations.items():
                there = at_station.get(here, self._no)
                self.model.add_bool_or(~stays, ~literal, there)
                self.model.add_bool_or(stays, ~literal, ~there)
            staying.append(stays)
        return staying
