"""Plans whose right values can be worked out by hand, and larger ones that were planted."""

from dataclasses import replace
from fractions import Fraction

import pytest

import alb_xl
from alb_xl import InputError, Line, Operator, Shift, Task
from alb_xl.model.sharing.check import violations
from alb_xl.model.sharing.person import Person
from alb_xl.model.sharing.request import SharingRequest
from alb_xl.solve.sharing import solver
from alb_xl.solve.solver import CheckFailed
from benchmarks.planted_plans import PERIOD, planted

# For 100 an hour, these take 0.5, 1.5, 0.5 and 0.5 people.
TASKS = [
    Task("1", 0.3, machine="SNL"),
    Task("2", 0.9, machine="OL"),
    Task("3", 0.3, machine="SNL"),
    Task("4", 0.3),
]
LINE = Line(TASKS, "min")
EVERYTHING = {task.id: task.time for task in TASKS}
CREW = [
    Operator("Ana", EVERYTHING),
    Operator("Ben", {"2": 0.9}),
    Operator("Cy", {"1": 0.3, "3": 0.3}),
    Operator("Di", {"1": 0.3, "3": 0.6}),
]


def refusal(line=LINE, **options):
    with pytest.raises(InputError) as error:
        alb_xl.allocate(line, **options)
    return str(error.value)


def test_a_person_takes_operations_that_are_not_neighbours():
    plan = alb_xl.allocate(LINE, pieces=100, max_machine_types=1, least_share=1, period="60.3min")
    assert (plan.status, plan.lower_bound, plan.machines) == ("optimal", 3, {"SNL": 1, "OL": 2})
    assert {"1": 100, "3": 100} in [each["shares"] for each in plan.to_dict()["people"]]
    assert plan.verdict.endswith("3 machines, and fewer are not possible with so many people.")


def test_a_daily_target_is_rounded_up_to_whole_pieces_and_the_oee_shortens_the_period():
    plan = alb_xl.allocate(LINE, target=601, shift=Shift(8, breaks=30, oee=0.8))
    assert (plan.pieces, len(plan.people), plan.metrics.output_per_day) == (81, 4, 607)
    assert max(each.load(LINE) for each in plan.people) <= 48
    assert plan.metrics.line_efficiency == pytest.approx(81 * 1.8 / (4 * 48))


def test_without_a_goal_the_crew_makes_the_most():
    plan = alb_xl.allocate(Line(TASKS, "min", operators=CREW))
    assert (plan.status, plan.pieces) == (
        "optimal",
        99,
    )  # Ben makes 66 of operation 2, and Ana 33 beside her own


def test_the_default_least_share_is_a_twentieth_but_never_keeps_a_long_operation_from_being_split():
    assert min(n for each in alb_xl.allocate(LINE, 201).people for n in each.shares.values()) >= 10
    assert len(alb_xl.allocate(Line([Task("1", 3)], "min"), 900).people) == 45


def test_a_person_rated_at_just_the_pieces_makes_them_though_no_tick_divides_the_times():
    rates = [101, 103, 107, 109, 113, 127, 131, 137, 139]
    crew = [Operator(f"P{at}", {str(at): Fraction(60, rate)}) for at, rate in enumerate(rates)]
    plan = alb_xl.allocate(Line([Task(str(at), 0.5) for at in range(9)], "min", operators=crew))
    assert (plan.status, plan.pieces) == ("optimal", 101)


def test_a_machine_type_that_is_short_is_named_with_what_can_be_made():
    plan = alb_xl.allocate(LINE, 100, machines={"ol": 1})
    assert (plan.status, plan.people, plan.nearest.pieces) == ("infeasible", (), 66)
    assert "OL is short" in str(plan.conflict[0]) and "The most that can be made is 66 pieces" in plan.verdict


def test_an_absence_names_the_operation_that_is_short():
    crew = [replace(CREW[0], times={"1": 0.3, "3": 0.3, "4": 0.3}), *CREW[1:], Operator("Eve", {"2": 0.9})]
    line = Line(TASKS, "min", operators=crew)
    plan = alb_xl.allocate(line, 100, absent=["eve"], last_plan=alb_xl.allocate(line, 100))
    assert [str(each.task) for each in plan.conflict] == ["2"] and plan.nearest.pieces == 66
    assert "Call in Ana" in str(alb_xl.allocate(line, 100, absent=["Ana"]).conflict[0])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "no goal"),
        ({"pieces": 9, "machines": {"SNL": -1}}, "stock for SNL cannot be -1"),
        ({"pieces": 9, "machines": {"SNLS": 1}}, "SNLS, but no operation uses it. Choose from SNL or OL"),
        ({"pieces": 9, "least_share": 10}, "more than all the 9 pieces"),
        ({"pieces": 9, "period": "30s"}, "One piece of operation 2"),
        ({"pieces": 9, "target": 90, "shift": Shift(8)}, "Keep one of them"),
        ({"people": 9, "line": Line([Task("1", 0.001)], "s")}, "too many to plan"),
        ({"pieces": 2.5}, "whole number"),
        ({"pieces": 900_000}, "too many to plan"),
        ({"pieces": 9, "reach": -1}, "reach cannot be -1"),
        ({"pieces": 9, "line": Line(TASKS)}, "unit of the task times"),
        ({"pieces": 9, "line": Line(TASKS, "min", operators=CREW[1:])}, "Nobody can do operation 4"),
        ({"pieces": 9, "line": Line(TASKS, "min", changeovers={("1", "2"): 1})}, "and changeovers"),
        ({"pieces": 9, "line": Line([Task("1", 1, allowed_stations=["1"])], "s")}, "and allowed stations"),
        ({"pieces": 9, "line": Line([Task("1", 1, machine_time=2)], "s")}, "and machine time"),
    ],
)
def test_bad_input_is_refused(options, words):
    assert words in refusal(**options)


def test_a_plan_is_not_simulated():
    with pytest.raises(InputError, match="shared operations and a simulation"):
        alb_xl.simulate(alb_xl.allocate(LINE, 10))


@pytest.mark.parametrize(
    ("shares", "limits", "words"),
    [
        ([{"1": 40, "2": 40, "3": 40, "4": 40}], {"max_operations": None}, "72 min of work"),
        ([{"1": 40, "2": 40}, {"3": 40, "4": 39}], {}, "Operation 4 is short"),
        ([{"1": 40, "2": 40}, {"3": 40, "4": 41}], {}, "Operation 4 has too many"),
        ([{"1": 40, "2": 39}, {"2": 1, "3": 40, "4": 40}], {}, "least share is 2"),
        ([{"1": 40, "2": 40}, {"3": 40, "4": 40}], {"max_machine_types": 1}, "2 machine types"),
        ([{"1": 40, "3": 40, "4": 40}, {"2": 40}], {"max_operations": 2}, "3 operations"),
        ([{"1": 40, "3": 40, "4": 40}, {"2": 40}], {"reach": 2}, "3 rows apart"),
        ([{"1": 40, "3": 40, "4": 40}, {"2": 40}], {"unbroken": True}, "bundle would go back"),
        ([{"1": 40, "2": 40}, {"3": 40, "4": 40}], {"stock": {"SNL": 1}}, "2 SNL machines"),
        ([{"1": 40, "2": 40}, {"3": 40, "4": 40}], {"people": 1}, "2 people"),
    ],
)
def test_the_check_finds_each_kind_of_fault(shares, limits, words):
    people = [Person(str(at), own) for at, own in enumerate(shares)]
    [fault] = violations(LINE, people, 40, SharingRequest(Fraction(60), "min", **limits))
    assert words in fault


def test_a_faulty_plan_is_withheld(monkeypatch):
    monkeypatch.setattr(solver, "evened", lambda _, draft: replace(draft, people={0: {0: 1}}))
    with pytest.raises(CheckFailed):
        alb_xl.allocate(LINE, 10)


def at_fixed_work(line, pieces, **options):
    request = SharingRequest(Fraction(PERIOD), "s", pieces, time_limit=600, work_limit=40_000_000, **options)
    return solver.allocate(line, request)


@pytest.mark.parametrize("known", [None, 0.35])
def test_a_planted_plan_is_matched_and_the_same_seed_gives_the_same_plan(known):
    case = planted(50, 7, known=known)
    plan = at_fixed_work(case.line, case.pieces)
    assert (0, 0) < (len(plan.people), plan.metrics.machines) <= (len(case.shares), case.machines)
    assert at_fixed_work(case.line, case.pieces).people == plan.people


def test_on_a_long_line_someone_with_the_same_skills_steps_in_and_nobody_else_changes():
    case = planted(100, 3, known=0.35)
    today = tuple(
        Person(f"P{n}", {str(r + 1): each[r] for r in each}) for n, each in enumerate(case.shares, 1)
    )
    away = next(each.name for each in today[30:] if case.pieces in each.shares.values())
    twin = replace(case.line.operator_named[away], name="Twin")
    line = replace(case.line, operators=[*case.line.operators, twin])
    plan = at_fixed_work(line, case.pieces, last_plan=today, absent=(away,), least_share=1)
    assert len(plan.changes) == 1
