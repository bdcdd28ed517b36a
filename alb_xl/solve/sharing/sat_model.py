"""A plan as a CP-SAT model, with a method for each limit."""

from collections.abc import Mapping
from itertools import accumulate, pairwise

from ortools.sat.python import cp_model

from alb_xl.model.sharing.request import SHARES_IN_A_WHOLE
from alb_xl.solve.sharing.instance import CANNOT, MANUAL, Draft, Instance, Shares
from alb_xl.solve.sharing.question import Measure, Question


class SatModel:
    """The pieces may be from those of the question up to `most_pieces`."""

    def __init__(self, instance: Instance, question: Question, most_pieces: int) -> None:
        self._instance, self._shop = instance, instance.shop(question.pieces)
        self._today: Mapping[int, Shares] = instance.today if question.keeps else {}
        self.model = model = cp_model.CpModel()
        self._pieces = model.new_int_var(question.pieces, most_pieces, "")
        part, self._usual_share = (model.new_int_var(0, most_pieces, "") for _ in range(2))
        model.add_division_equality(part, self._pieces, SHARES_IN_A_WHOLE)
        model.add_min_equality(self._usual_share, [part, instance.request.usual_share_cap])
        self._people = range(len(instance.crew) or max(question.people, len(self._today)))
        self._shares: list[dict[int, cp_model.IntVar]] = [{} for _ in self._people]
        self._does: list[dict[int, cp_model.IntVar]] = [{} for _ in self._people]
        self._at_work = [model.new_bool_var("") for _ in self._people]
        self._firsts: list[cp_model.IntVar] = []
        self._machines: list[list[cp_model.IntVar]] = [[] for _ in self._shop.stock]
        for person in self._people:
            self._add_shares(person, self._rows_for(person, question), most_pieces)
            self._add_reach(person)
            self._add_machines(person)
        for row in range(len(self._shop.kind)):
            model.add(sum(shares[row] for shares in self._shares if row in shares) == self._pieces)
        for machines, stock in zip(self._machines, self._shop.stock.tolist(), strict=True):
            model.add(sum(machines) <= stock)
        model.add(sum(self._at_work) <= question.people)
        self._order_equals()
        if self._shop.unbroken:
            self._add_stretches()
        self.measures: dict[Measure, cp_model.LinearExprT] = {
            "pieces": -self._pieces,
            "changes": sum(map(self._is_changed, self._people)) if question.keeps else 0,
            "people": sum(self._at_work),
            "machines": sum(map(sum, self._machines)),
            "shares": sum(does for own in self._does for does in own.values()),
        }

    def need_machines(self, fewest: list[int]) -> None:
        for machines, count in zip(self._machines, fewest, strict=True):
            self.model.add(sum(machines) >= count)

    def draft(self, solver: cp_model.CpSolver) -> Draft:
        people = ({row: n for row, x in own.items() if (n := solver.value(x))} for own in self._shares)
        return Draft(solver.value(self._pieces), {person: own for person, own in enumerate(people) if own})

    def _rows_for(self, person: int, question: Question) -> list[int]:
        """People who are all alike stand in the order of their first rows, so the work hems each in."""
        shop, times = self._shop, self._shop.times[self._instance.group_of(person)].tolist()
        rows = [row for row, time in enumerate(times) if time != CANNOT]
        if self._instance.crew or self._today:
            return rows
        before = list(accumulate((shop.pieces * time for time in times), initial=0))
        later = (question.people - person) * shop.capacity
        return [
            row
            for row in rows
            if before[max(0, row - shop.reach)] <= person * shop.capacity
            and before[-1] - before[min(row + shop.reach + 1, len(times))] <= later
        ]

    def _add_shares(self, person: int, rows: list[int], most_pieces: int) -> None:
        model, shop, shares, does = self.model, self._shop, self._shares[person], self._does[person]
        times = shop.times[self._instance.group_of(person)].tolist()
        for row in rows:
            most = min(most_pieces, shop.capacity // times[row]) if times[row] else most_pieces
            shares[row], does[row] = model.new_int_var(0, most, ""), model.new_bool_var("")
            model.add(shares[row] <= most * does[row])
            model.add(shares[row] >= shop.least_share * does[row])
            if most_pieces > shop.pieces and self._instance.request.least_share is None:
                model.add(shares[row] >= self._usual_share).only_enforce_if(does[row])
        model.add(sum(times[row] * shares[row] for row in rows) <= shop.capacity * self._at_work[person])
        model.add(sum(does.values()) <= shop.max_operations * self._at_work[person])
        model.add(sum(does.values()) >= self._at_work[person])

    def _add_reach(self, person: int) -> None:
        model, count, does = self.model, len(self._shop.kind), self._does[person]
        self._firsts.append(first := model.new_int_var(0, count, ""))
        model.add_min_equality(first, [count, *(count + (row - count) * each for row, each in does.items())])
        for row, each in does.items():
            model.add(first >= row - self._shop.reach).only_enforce_if(each)

    def _add_machines(self, person: int) -> None:
        model, shop, shares = self.model, self._shop, self._shares[person]
        times, kinds = shop.times[self._instance.group_of(person)].tolist(), shop.kind.tolist()
        own = {kind: model.new_bool_var("") for kind in sorted({kinds[row] for row in shares} - {MANUAL})}
        for kind, has in own.items():
            rows = [row for row in shares if kinds[row] == kind]
            model.add_max_equality(has, [self._does[person][row] for row in rows])
            model.add(sum(times[row] * shares[row] for row in rows) <= shop.capacity * has)
            self._machines[kind].append(has)
        model.add(sum(own.values()) <= shop.max_types)

    def _order_equals(self) -> None:
        equals: dict[int, list[int]] = {}
        for person in self._people:
            if person not in self._today:
                equals.setdefault(self._instance.group_of(person), []).append(person)
        for one, other in (pair for people in equals.values() for pair in pairwise(people)):
            self.model.add(self._firsts[one] <= self._firsts[other])
            self.model.add_implication(self._at_work[other], self._at_work[one])

    def _add_stretches(self) -> None:
        """A person goes on from each of their operations but the last, and only one person can."""
        model, going_on = self.model, dict[int, list[cp_model.IntVar]]()
        for person, (shares, does) in enumerate(zip(self._shares, self._does, strict=True)):
            own = {row: model.new_bool_var("") for row in does if row + 1 in does}
            for row, goes_on in own.items():
                model.add_min_equality(goes_on, [does[row], does[row + 1]])
                going_on.setdefault(row, []).append(goes_on)
                if row - 1 in own:
                    model.add(shares[row] == self._pieces).only_enforce_if(own[row - 1], goes_on)
            model.add(sum(own.values()) == sum(does.values()) - self._at_work[person])
        for people in going_on.values():
            model.add_at_most_one(people)

    def _is_changed(self, person: int) -> cp_model.LinearExprT:
        does, today = self._does[person], self._today.get(person, {})
        if not today.keys() <= does.keys():
            return 1
        is_changed = self.model.new_bool_var("")
        self.model.add_bool_and(d if row in today else ~d for row, d in does.items()).only_enforce_if(
            ~is_changed
        )
        return is_changed
