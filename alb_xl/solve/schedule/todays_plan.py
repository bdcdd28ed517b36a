"""Today's line as a plan, and what of it a rebalanced line can keep."""

import heapq
from graphlib import TopologicalSorter

import numpy as np

from alb_xl.solve.graph import links_of
from alb_xl.solve.question import Question
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.resizing import on_one_station
from alb_xl.solve.schedule.timing import ALLOWED_SEATS, PEOPLE, Plan


def todays_plan(instance: Instance) -> Plan:
    """With today's workplaces and order, as far as the sides and the links allow.

    A new task goes to the first station that precedence allows, and so does one that breaks a link.
    """
    station, seats = np.maximum(0, instance.home).tolist(), on_one_station(instance).seats
    sorter = TopologicalSorter[int](dict.fromkeys(range(instance.size), ()))
    for before, after in links_of(instance.work.graph).tolist():
        station[after] = max(station[after], station[before])
        sorter.add(after, before)
    turn, stated = np.zeros_like(seats), np.zeros_like(seats)
    for each in instance.todays_balance or ():
        turn[[instance.number[task] for task in each.all_tasks]] = range(1, len(each.all_tasks) + 1)
        for index, workplace in enumerate(each.workplaces):
            seat = instance.sides.index(workplace.side) if workplace.side else index
            stated[[instance.number[task] for task in workplace.tasks]] |= 1 << seat
    for task, (own, rules) in enumerate(zip(stated.tolist(), instance.work.tasks.tolist(), strict=True)):
        if own.bit_count() == rules[PEOPLE] and not own & ~rules[ALLOWED_SEATS]:
            seats[task] = own
    sorter.prepare()
    sequence, ready = [], list[tuple[int, int, int]]()
    while sorter.is_active():
        for task in sorter.get_ready():
            heapq.heappush(ready, (station[task], turn[task], task))
        sequence.append(heapq.heappop(ready)[2])
        sorter.done(sequence[-1])
    sites = np.arange(instance.today, dtype=np.int64)
    return Plan(np.array(sequence, np.int64), np.array(station, np.int64), seats, sites)


def with_todays_stations(instance: Instance, plan: Plan, today: Plan, question: Question) -> Plan:
    """A station that keeps its tasks also keeps its workplaces and order, if the line then still answers."""
    plan, offsets, todays_offsets = plan.copy(), plan.offsets(), today.offsets()
    todays_loads = instance.loads(today)[0].max(axis=1)
    unchanged = []
    for here, site in enumerate(plan.sites.tolist()):
        if 0 <= site < instance.today and todays_loads[site] <= question.cycle:
            members = plan.sequence[offsets[here] : offsets[here + 1]]
            todays = today.sequence[todays_offsets[site] : todays_offsets[site + 1]]
            if sorted(members) == sorted(todays):
                unchanged.append((_people(today, todays) - _people(plan, members), members, todays))
    spare = question.people - instance.loads(plan)[1]
    for more, members, todays in sorted(unchanged, key=lambda each: each[0]):
        if more == 0 if question.all_busy else more <= spare:
            members[:], plan.seats[todays], spare = todays, today.seats[todays], spare - more
    return plan


def _people(plan: Plan, members: np.ndarray) -> int:
    return int(np.bitwise_or.reduce(plan.seats[members], initial=0)).bit_count()
