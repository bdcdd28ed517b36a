"""The repair and the bounds on moves, against a count of every line."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from alb_xl import Line, Task
from alb_xl.model.check import violations
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.solve.clock import Clock
from alb_xl.solve.question import Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.rules import means
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.move_bounds import moves_to_cross, moves_to_shed
from alb_xl.solve.rules.repair import beam
from alb_xl.solve.rules.repair.beam import Breadth, beam_pass
from alb_xl.solve.rules.repair.prices import find_prices
from alb_xl.solve.rules.repair.prover import Prover
from alb_xl.solve.rules.repair.region import MOVE, make_region
from alb_xl.solve.rules.repair.search import Repair
from alb_xl.solve.rules.repair.splicing import spliced
from alb_xl.solve.rules.repair.tuning import TUNING
from alb_xl.solve.rules.repair.worker import Brief
from alb_xl.solve.rules.starts import plan_near, todays_plan
from alb_xl.solve.solver import solve
from tests.one_core import OneCore
from tests.rules.test_rebalancing import chain


def running_line(seed):
    """Nine tasks at up to four stations, some with rules, a tight cycle, and a number of stations."""
    rng = random.Random(seed)
    scale, density, ruled = rng.choice([1, 1, 997]), rng.choice([0.1, 0.3, 0.7]), rng.choice([0, 0, 0.25])
    homes = sorted([1, 2, 3, *(rng.randint(1, 4) for _ in range(6))])
    if rng.random() < 0.2:
        rng.shuffle(homes)
    tasks = [
        Task(
            n,
            rng.randint(scale, 9 * scale),
            [p for p in range(n) if rng.random() < density],
            current_station=None if home in homes[:n] and rng.random() < 0.1 else home,
            allowed_stations=rng.sample("123", 2) if rng.random() < ruled / 2 else (),
            together="pair" if rng.random() < ruled else None,
            apart="dust" if rng.random() < ruled else (),
            machine=rng.choice("xyz") if rng.random() < 2 * ruled else None,
        )
        for n, home in enumerate(homes)
    ]
    line, stations = Line(tasks), max(homes) + rng.choice([-1, 0, 0, 0, 1, 2])
    cycle = max(*(task.time for task in tasks), line.total_work // stations + rng.randint(0, 2 * scale))
    return line, Request(Goal(Fraction(cycle), stations, rebalance=True), limits=Limits(2))


def fewest_moves(line, request):
    """Tries each order of today's and added stations, and each load at each. Infinite if there is no line."""
    today, count, tasks = line.current_stations, request.goal.max_stations, frozenset(line.by_id)

    @cache
    def loads(left):
        found = []
        for load in (set(each) for size in range(len(left) + 1) for each in combinations(left, size)):
            members, rest = [line.by_id[task] for task in load], left - load
            if (
                sum(task.time for task in members) <= request.goal.cycle
                and not any(before in rest for task in members for before in task.predecessors)
                and not {task.together for task in members} & {line.by_id[t].together for t in rest} - {None}
                and sum(bool(task.apart) for task in members) <= 1
                and len({task.machine for task in members} - {None}) <= 2
            ):
                found.append((members, rest))
        return found

    @cache
    def best(left, names):
        if not names:
            return np.inf if left else 0
        return min(
            sum(task.current_station not in (None, names[0]) for task in members) + best(rest, names[1:])
            for members, rest in loads(left)
            if all(names[0] in (task.allowed_stations or names) for task in members)
        )

    orders = set(combinations(today, count))
    for kept in combinations(range(count), len(today)):
        orders.add(tuple(today[kept.index(n)] if n in kept else "added" for n in range(count)))
    return min(best(tasks, names) for names in orders)


@pytest.mark.parametrize("seed", range(70))
def test_the_repair_alone_finds_and_proves_the_fewest_moves(seed):
    line, request = running_line(seed)
    instance, fewest = Instance(line, request), fewest_moves(line, request)
    question = Question(request.goal.cycle // instance.extent.tick, request.goal.max_stations)
    assert max(moves_to_shed(instance, question), moves_to_cross(instance, question)) <= fewest
    repair, clock = Repair(instance, question, OneCore()), Clock(600)

    def moves_found():
        return instance.moves(repair.best) if repair.best else np.inf

    while repair.least_moves < min(fewest, 10) or moves_found() > fewest:
        assert repair.round(clock) and clock.work < 50_000_000
    assert min(repair.least_moves, 10) == min(fewest, 10)
    assert moves_found() == fewest
    if repair.best:
        assert not violations(line, instance.balance(repair.best), request)


@pytest.mark.parametrize("seed", range(70, 130))
def test_prices_that_are_renewed_at_every_slot_lose_no_line(seed, monkeypatch):
    monkeypatch.setattr(beam, "TUNING", TUNING._replace(renewal_after=-1))
    line, request = running_line(seed)
    instance, fewest = Instance(line, request), fewest_moves(line, request)
    tables, people = instance.tables(request.goal.cycle // instance.extent.tick), request.goal.max_stations
    brief = Brief(instance, tables, todays_plan(instance), people, opening_cost=0)
    # The tighter the limit, the sooner a wrong bound would drop the best line.
    brief.cost_to_beat = lambda: MOVE * int(min(fewest, 9))
    prover = Prover(brief, new_rng(0))
    prover.run(10**9)
    assert prover.is_done and prover.least_moves == min(fewest, 10)
    assert [instance.moves(plan) for plan in prover.plans] == [fewest][: fewest < np.inf]


def test_renewed_prices_find_the_same_fewest_moves_with_far_less_work():
    """Most tasks take about half the cycle, and work must pass from the first ten stations to the rest."""
    rng, tasks = random.Random(6), []
    for station in range(1, 21):
        times = [rng.randint(21, 27) + 2 * (station < 10), rng.randint(21, 27), rng.randint(2, 6)]
        for time in times[: 2 + (station % 3 == 0)]:
            links = rng.sample(range(len(tasks))[-12:], min(1, len(tasks)))
            tasks.append(Task(len(tasks), time, links, current_station=station))
    line = Line(tasks)
    cycle = -(-line.total_work // 20) + 1
    instance = Instance(line, Request(Goal(Fraction(cycle), 20, rebalance=True)))
    brief = Brief(instance, instance.tables(cycle), todays_plan(instance), 20, opening_cost=0)
    stretch = brief.whole_line(0)
    region = make_region(instance, brief.tables, stretch.slots, stretch.reach(20), backwards=False)
    pricing, _ = to_the_end(find_prices(region, 800, 2**40))

    def moves_and_work(renews):
        breadth = Breadth(10**9, renews_prices=renews)
        passed, work = to_the_end(beam_pass(region, brief.tables, pricing, lambda: 15 * MOVE, breadth))
        assert passed.complete
        return instance.moves(stretch.refilled(region, passed.slots, False)), work

    (moves, work), (renewed_moves, renewed_work) = moves_and_work(False), moves_and_work(True)
    assert renewed_moves == moves and renewed_work < work / 4


def to_the_end(steps):
    """What a generator of work returns, and all its work."""
    work = 0
    while True:
        try:
            work += next(steps)
        except StopIteration as end:
            return end.value, work


def test_the_bound_from_the_gaps_never_exceeds_the_fewest_moves_and_can_beat_the_overloads():
    stronger = 0
    for loads in product([[7, 8], [3, 4], [1]], repeat=4):
        line, request = chain(*loads), Request(Goal(Fraction(10), 4, rebalance=True))
        instance = Instance(line, request)
        question = Question(10 // instance.extent.tick, 4)
        if (crossing := moves_to_cross(instance, question)) > moves_to_shed(instance, question):
            assert crossing <= fewest_moves(line, request)
            stronger += fewest_moves(line, request) < np.inf
    assert stronger >= 4


def test_splicing_takes_the_better_half_of_each_line():
    line = Line(Task(n, 1, current_station=n + 1) for n in range(4))
    instance = Instance(line, Request(Goal(Fraction(2), rebalance=True)))
    halves = (plan_near(instance, np.array(stations), 4) for stations in ([1, 0, 2, 3], [0, 1, 3, 2]))
    assert spliced(instance, *halves).station.tolist() == [0, 1, 2, 3]


def strayed_line(stations, seed=0):
    """Every station was filled to exactly 100, and then some tasks went to the next one."""
    rng, tasks, strays = random.Random(seed), [], 0
    for station in range(1, stations + 1):
        cuts = [0, *sorted(rng.sample(range(1, 100), 4)), 100]
        before = [task.id for task in tasks[-10:] if int(task.current_station) < station]
        for n in range(5):
            strays += (has_strayed := n == 0 and station < stations and rng.random() < 0.8)
            links = rng.sample(before, min(2, len(before)))
            tasks.append(
                Task(len(tasks), cuts[n + 1] - cuts[n], links, current_station=station + has_strayed)
            )
    return Line(tasks), strays


def test_a_long_line_without_idle_time_is_repaired_alike_on_one_core_and_on_two(monkeypatch):
    line, strays = strayed_line(60)
    request = Request(
        Goal(Fraction(100), rebalance=True), time_limit=600, work_limit=30_000_000, polish=False
    )
    result = solve(line, request)
    assert len(result.stations) == 60 and len(result.moves) <= strays
    monkeypatch.setattr(means, "ThreadPoolExecutor", OneCore)
    assert solve(line, request).stations == result.stations


def test_a_few_overloads_on_a_long_line_are_mended_without_a_pass_over_all_of_it():
    stations = [[5, 6] if number % 50 == 7 else [2, 2] for number in range(200)]
    instance = Instance(chain(*stations), Request(Goal(Fraction(10), rebalance=True)))
    repair, clock = Repair(instance, Question(10, 200), OneCore()), Clock(600)
    while not repair.best:
        assert repair.round(clock)
    assert instance.moves(repair.best) == 4 and instance.is_faultless(repair.best)
    assert not any(worker.passes for worker in repair._workers)


def test_a_u_line_is_repaired_with_its_legs():
    line, strays = strayed_line(20)
    last = line.tasks[-1]
    folded = Line([*line.tasks, Task("back", 0, [last.id], current_station=1)])
    request = Request(Goal(Fraction(100), rebalance=True), "u")
    instance = Instance(folded, request)
    repair, clock = Repair(instance, Question(100, 20), OneCore()), Clock(600)
    while not repair.best or instance.moves(repair.best) > strays:
        assert repair.round(clock) and clock.work < 50_000_000
    balance = instance.balance(repair.best)
    assert not violations(folded, balance, request)
    assert balance[0].return_tasks == ("back",)
