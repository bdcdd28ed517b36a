"""The check and the figures where people are named, wait for each other, or change over."""

from dataclasses import replace
from fractions import Fraction

import pytest

from alb_xl import InputError, Line, Operator, Task
from alb_xl.model.balance import Station, Workplace, plain_station
from alb_xl.model.check import violations
from alb_xl.model.current_line import current_balance
from alb_xl.model.figures import figures
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.model.schedule import timed_station

FRIDGE = Line([Task("a", 4, side="L"), Task("b", 3, ["a"], side="R"), Task("c", 2), Task("d", 1, people=2)])
TWO_SIDED = Request(Goal(Fraction(9)), "two-sided")
SOUND = {"L": {"a": 0, "d": 7}, "R": {"c": 0, "b": 4, "d": 7}}


def faults(request=TWO_SIDED, order="acbd", **changes):
    sides = SOUND | changes
    workplaces = tuple(Workplace(tuple(at), tuple(at.values()), side=side) for side, at in sides.items())
    return violations(FRIDGE, (Station(1, "1", workplaces, len(workplaces), tuple(order)),), request)


def test_tasks_start_when_their_people_are_free_and_their_predecessors_have_ended():
    station = timed_station(FRIDGE, 1, "1", "acbd", {"a": [0], "b": [1], "c": [1], "d": [0, 1]}, "LR")
    assert {
        each.side: dict(zip(each.tasks, each.starts, strict=True)) for each in station.workplaces
    } == SOUND
    assert faults() == []
    found = figures(FRIDGE, (station,), TWO_SIDED)
    assert (found.operators, found.bottleneck, found.total_work, found.line_efficiency) == (2, 8, 11, 11 / 16)


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("before its predecessor a has ended", {"R": {"c": 0, "b": 3, "d": 7}}),
        ("before the task before it ends", {"R": {"c": 3, "b": 4, "d": 7}}),
        ("not done on the right side", {"L": {"a": 0, "b": 4, "d": 7}, "R": {"c": 0, "d": 7}}),
        ("do not start it together", {"L": {"a": 0, "d": 8}}),
        ("1 operator at once, but it needs 2", {"L": {"a": 0}}),
        (
            "2 operators at once, but it needs 1",
            {"L": {"a": 0, "c": 4, "d": 9}, "R": {"c": 4, "b": 6, "d": 9}},
        ),
        ("do not hold its tasks", {"R": {"b": 4, "d": 7}}),
        ("of work, over 7", {"request": replace(TWO_SIDED, goal=Goal(Fraction(7)))}),
        ("has sides, but", {"request": Request(TWO_SIDED.goal, limits=Limits(positions=2))}),
        ("2 workplaces; the limit is 1", {"request": Request(TWO_SIDED.goal)}),
    ],
)
def test_the_check_names_what_a_schedule_breaks(words, changes):
    assert words in " ".join(faults(**changes))


def test_todays_two_sided_line_is_timed_in_the_order_of_work():
    running = Line([replace(task, current_station="1") for task in FRIDGE.tasks])
    assert violations(running, current_balance(running, TWO_SIDED), TWO_SIDED) == []


def test_changeovers_and_the_return_count_in_the_load_and_not_as_work():
    tools = [Task("a", 4, notes={"Tool": "Drill"}), Task("b", 3, notes={"Tool": "drill"}), Task("c", 2)]
    line = Line(tools, changeovers={("a", "b"): 1}, returns={("b", "b"): 7}, change_times={"tool": 5})
    assert [plain_station(line, 1, "1", order).load(line) for order in ("abc", "bac", "b", "c")] == [
        20,
        19,
        10,
        2,
    ]
    station = plain_station(line, 1, "1", "abc")
    assert figures(line, (station,), Request(Goal(Fraction(20)))).line_efficiency == 9 / 20
    assert "20 of work, over 19" in violations(line, (station,), Request(Goal(Fraction(19))))[0]
    hurried = Station(1, "1", (Workplace(("a", "b", "c"), (0, 4, 13)),))
    assert "before the changeover from task a" in violations(line, (hurried,), Request(Goal(Fraction(20))))[0]


CREW = Line(
    [Task("a", 4), Task("b", 4)], operators=[Operator("Ana", {"a": 2, "b": 9}), Operator("Ben", {"a": 5})]
)


@pytest.mark.parametrize(
    ("staff", "absent", "words"),
    [
        (("Ben", "Ana"), (), ""),
        (("Ana", "Ben"), (), "Ben is not trained for task b."),
        (("Ana", "Ana"), (), "Ana stands at 2 workplaces, at stations 1, 2."),
        ((None, "Ana"), (), "Station 1 has no operator."),
        (("Ben", "Ana"), ("ben",), "Ben stands at station 1, but is not present."),
    ],
)
def test_the_check_of_a_crew(staff, absent, words):
    stations = tuple(plain_station(CREW, n + 1, str(n + 1), "ab"[n], operator=staff[n]) for n in range(2))
    assert " ".join(violations(CREW, stations, Request(Goal(Fraction(9)), absent=absent))) == words


def test_work_is_at_the_chosen_operators_times():
    station = plain_station(CREW, 1, "1", "ab", operator="Ana")
    assert figures(CREW, (station,), Request(Goal(max_stations=1))).total_work == 11
    assert "11 of work, over 10" in violations(CREW, (station,), Request(Goal(Fraction(10))))[0]


def test_a_machine_can_be_the_bottleneck_but_smoothness_compares_people():
    line = Line([Task("a", 5, walk_time=1, machine_time=6), Task("b", 2)])
    stations = (plain_station(line, 1, "1", "a"), plain_station(line, 2, "2", "b"))
    found = figures(line, stations, Request(Goal(Fraction(10))))
    assert (found.bottleneck, found.line_efficiency, found.smoothness_index) == (10, 7 / 20, 3)
    assert violations(line, stations, Request(Goal(Fraction(9)))) == [
        "Task a holds its machine for 10, over 9."
    ]


@pytest.mark.parametrize(
    ("words", "tasks", "others"),
    [
        ("there is no task x", {}, {"operators": [Operator("Ana", {"x": 1})]}),
        ("ana is used twice", {}, {"operators": [Operator("Ana", {"a": 1}), Operator("ana", {"a": 1})]}),
        ("negative time", {}, {"operators": [Operator("Ana", {"a": -1})]}),
        ("there is no task x", {}, {"changeovers": {("a", "x"): 1}}),
        ("is negative", {}, {"returns": {("a", "a"): -1}}),
        ("no such column", {}, {"change_times": {"Tool": 1}}),
        ("unknown side", {"side": "top"}, {}),
        ("1.5 people", {"people": 1.5}, {}),
        ("negative deviation", {"deviation": -1}, {}),
        ("must include the walking", {"walk_time": 2}, {}),
        ("unknown category", {"category": "fun"}, {}),
    ],
)
def test_a_faulty_line_is_refused(words, tasks, others):
    with pytest.raises(InputError, match=words):
        Line([Task("a", 1, **tasks)], **others)
