"""A question as a CP-SAT model. Jobs and people each get a slot, and a job's slot is that of its person."""

import numpy as np
from ortools.sat.python import cp_model

from alb_xl.solve.graph import links_of
from alb_xl.solve.question import Question
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.sites import INSERTED
from alb_xl.solve.skills.counters import LIMIT, PARENT
from alb_xl.solve.skills.instance import Instance, Plan
from alb_xl.solve.skills.sites import slots

Sum = cp_model.LinearExpr


class SatModel:
    """Exactly `stations` slots are open. A station may be empty, unless the question says otherwise."""

    def __init__(self, instance: Instance, question: Question, stations: int) -> None:
        self.model = model = cp_model.CpModel()
        self._instance, self._slots = instance, slots(instance, stations)
        self._slot_of = [
            model.new_int_var_from_domain(cp_model.Domain.from_values(np.flatnonzero(row).tolist()), "")
            for row in instance.allowed_at(self._slots)
        ]
        self._stands = [[model.new_bool_var("") for _ in self._slots] for _ in instance.crew]
        self._does = [
            {job: model.new_bool_var("") for job in np.flatnonzero(times <= question.cycle).tolist()}
            for times in instance.times
        ]
        for job in range(len(instance.jobs)):
            model.add_exactly_one(does[job] for does in self._does if job in does)
        for before, after in links_of(instance.graph).tolist():
            model.add(self._slot_of[before] <= self._slot_of[after])
        self._open_slots(stations)
        for person in range(len(instance.crew)):
            self._add_person(person, question)
            self._add_counters(self._does[person])
        self.moves = self._count_moves()
        if question.max_moves is not None:
            model.add(self.moves <= question.max_moves)

    def _open_slots(self, stations: int) -> None:
        model, sites, today = self.model, self._slots.tolist(), self._instance.today
        is_open = [model.new_bool_var("") for _ in sites]
        model.add(Sum.sum(is_open) == stations)
        for slot, site in enumerate(sites):
            model.add_exactly_one([~is_open[slot], *(stands[slot] for stands in self._stands)])
            if stations >= today and 0 <= site < today:
                model.add(is_open[slot] == 1)
            elif slot and (site > today or site == sites[slot - 1] == INSERTED):
                model.add_implication(is_open[slot], is_open[slot - 1])

    def _add_person(self, person: int, question: Question) -> None:
        model, does, stands = self.model, self._does[person], self._stands[person]
        own_slot, is_off = model.new_int_var(0, len(stands), ""), model.new_bool_var("")
        model.add_map_domain(own_slot, [*stands, is_off])
        for job, doing in does.items():
            model.add(self._slot_of[job] == own_slot).only_enforce_if(doing)
            model.add(self._slot_of[job] != own_slot).only_enforce_if(~doing)
        times = self._instance.times[person, list(does)].tolist()
        model.add(Sum.weighted_sum(list(does.values()), times) <= int(question.cycle))
        if question.all_busy:
            model.add_bool_or([is_off, *does.values()])

    def _add_counters(self, does: dict[int, cp_model.IntVar]) -> None:
        first_use, uses, limits = self._instance.counters
        terms: dict[int, list[cp_model.LinearExprT]] = {}
        kinds: dict[int, cp_model.IntVar] = {}
        for job, doing in does.items():
            for counter, amount in uses[first_use[job] : first_use[job + 1]].tolist():
                if (parent := int(limits[counter, PARENT])) == NONE:
                    terms.setdefault(counter, []).append(amount * doing)
                    continue
                if counter not in kinds:
                    kinds[counter] = self.model.new_bool_var("")
                    terms.setdefault(parent, []).append(kinds[counter])
                self.model.add_implication(doing, kinds[counter])
        for counter, amounts in terms.items():
            self.model.add(Sum.sum(amounts) <= int(limits[counter, LIMIT]))

    def _count_moves(self) -> cp_model.LinearExprT:
        instance, model = self._instance, self.model
        slot_at = {site: slot for slot, site in enumerate(self._slots.tolist())}
        moved: list[cp_model.LinearExprT] = [
            1 - stands[slot_at[post]]
            for stands, post in zip(self._stands, instance.posts.tolist(), strict=True)
            if post != NONE
        ]
        for job, site in np.argwhere(instance.at_home).tolist():
            leaves, slot = model.new_bool_var(""), slot_at[site]
            model.add(self._slot_of[job] == slot).only_enforce_if(~leaves)
            model.add(self._slot_of[job] != slot).only_enforce_if(leaves)
            for does, stands in zip(self._does, self._stands, strict=True):
                model.add_bool_or([leaves, ~stands[slot], *([does[job]] if job in does else [])])
            moved.append(int(instance.at_home[job, site]) * leaves)
        return Sum.sum(moved)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        standing = np.array([[solver.boolean_value(each) for each in stands] for stands in self._stands])
        open_slots, staff = np.nonzero(standing.T)
        station = np.searchsorted(open_slots, [solver.value(slot) for slot in self._slot_of])
        return Plan(station.astype(np.int64), staff.astype(np.int64), self._slots[open_slots])
