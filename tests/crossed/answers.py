"""What must hold of every answer of the public functions."""

from dataclasses import replace

from pytest import approx

import alb_xl
from tests.crossed.every_line import every_line, present, todays_people


def assert_sound(study):
    """Gives the answer as JSON."""
    result = study.balanced()
    assert_best(study, answer := result.to_dict())
    if result.stations:
        assert_needs_no_move(study, result)
        if "variation" in study.settings and result.metrics.bottleneck:
            assert result.simulation.fixed_cycle == approx(result.metrics.bottleneck)
    return answer


def assert_best(study, answer):
    """Each optimum, bound and "impossible" agrees with trying every line."""
    lines, goal, bound = _meeting_the_goal(study), answer["goal"], answer["lower_bound"]
    _assert_worth_of_the_proof(study, answer)
    if not lines:
        assert answer["status"] == "infeasible"
        return
    assert answer["status"] == ("feasible" if goal == "feasibility" else "optimal")
    figures = answer["metrics"]
    people, stations, bottleneck = figures["operators"], figures["stations"], figures["bottleneck"]
    moves = (len(answer["moves"]) + len(answer["operator_moves"])) * study.rebalances
    assert any(
        each[:3] == (people, stations, moves) and each.bottleneck <= bottleneck + 1e-9 for each in lines
    )
    if goal == "fewest-stations":
        assert people == bound == min(each.people for each in lines)
    elif goal == "feasibility":
        assert bound <= min(each.people for each in lines)
    elif goal == "shortest-cycle":
        assert bottleneck == approx(bound) and bound == approx(min(each.bottleneck for each in lines))
    elif goal == "highest-efficiency":
        assert people * bottleneck == approx(bound)
        assert bound == approx(min(each.people * each.bottleneck for each in lines))
    else:
        kept, today = _people_kept(study), len(study.line.current_stations)
        best = min((max(each.people, kept), abs(each.stations - today), each.moves) for each in lines)
        assert (max(people, kept), abs(stations - today), moves) == best and bound == moves


def _assert_worth_of_the_proof(study, answer):
    """No line goes under the bound, whatever the real links are."""
    bound, verdict, tasks = answer["bound_with_real_links"], answer["verdict"], study.line.tasks
    if not any(task.assumed_links for task in tasks):
        assert bound is None and "real links" not in verdict
        return
    assert "order of work" in verdict.split(". ")[0]
    freed = [replace(task, predecessors=()) if task.assumed_links else task for task in tasks]
    lines = _meeting_the_goal(study, replace(study, line=replace(study.line, tasks=freed)))
    assert ("impossible with the real links too" in verdict) == (not lines)
    if not lines:
        return
    people = answer["metrics"]["operators"] if answer["metrics"] else 99
    values = {
        "shortest-cycle": [each.bottleneck for each in lines],
        "highest-efficiency": [each.people * each.bottleneck for each in lines],
        "fewest-moves": [each.moves for each in lines if each.people <= people],
    }.get(answer["goal"], [each.people for each in lines])
    assert bound <= min(values) + 1e-9
    if answer["status"] == "optimal" and study.kind in (
        "plain",
        "u",
    ):  # others may need more work than it gets
        assert bound == approx(min(values))
    if "would save nobody" in verdict:
        assert people <= max(
            min(each.people for each in lines), _people_kept(study) if study.rebalances else 0
        )


def _meeting_the_goal(study, linked_as=None):
    settings, stations = study.settings, _stations(study)
    cycle = None if "max_moves" in settings else study.cycle
    fewest, most = stations if isinstance(stations, tuple) else (0, stations)
    if not fewest and study.rebalances and len(study.workplaces) == 1:
        fewest = _people_kept(study)  # where people share a unit, one of today's may be left without work
    return [
        each
        for each in every_line(linked_as or study)
        if fewest <= each.people <= most
        and (cycle is None or each.bottleneck <= float(cycle))
        and each.moves <= settings.get("max_moves", each.moves)
        and not (each.has_empty and isinstance(stations, tuple))
    ]


def _stations(study):
    """The limit on the people, where none is given too."""
    if "stations" in study.settings:
        return study.settings["stations"]
    if study.line.operators and study.cycle is None:
        return len(present(study))
    return todays_people(study) if "max_moves" in study.settings else 99


def _people_kept(study):
    return min(todays_people(study), _stations(study), len(present(study)) if study.line.operators else 99)


def assert_needs_no_move(study, result):
    """A valid line that meets its target stays, whether or not its workplaces and order are given."""
    line = result.line
    cycle = max(line.machine_cycle, *(s.load(line) / s.parallel for s in result.stations)) or 1
    goal = ("cycle_time", "target", "stations", "max_moves", "variation", "buffers")
    settings = {name: value for name, value in study.settings.items() if name not in goal}
    for says_all in (False, True) if study.kind in ("two sides", "positions", "changeovers") else (False,):
        again = alb_xl.balance(
            _as_today(study, result, says_all), cycle, **settings | {"rebalance": True}, time_limit=120
        )
        assert (again.status, again.move_count) == ("optimal", 0)
        assert again.metrics.operators <= result.metrics.operators
        if says_all:
            assert _work(again) == _work(result)


def _work(result):
    return [
        [(each.side, each.tasks, each.starts) for each in s.workplaces]
        for s in result.stations
        if s.all_tasks
    ]


def _as_today(study, result, says_all):
    busy = [station for station in result.stations if station.all_tasks]
    tasks = {}
    for station in busy:
        for order, task in enumerate(station.all_tasks):
            own = [each.side or n for n, each in enumerate(station.workplaces, 1) if task in each.tasks]
            tasks[task] = replace(
                result.line.by_id[task],
                current_station=station.name,
                current_workplace=own if says_all else (),
                current_order=order if says_all else None,
            )
    posts = {station.operator: station.name for station in busy}
    return replace(
        result.line,
        tasks=[tasks[task.id] for task in result.line.tasks],
        station_order=[station.name for station in busy],
        current_operators={s.name: s.operators for s in busy} if "parallel" in study.kind else {},
        operators=[replace(each, current_station=posts.get(each.name)) for each in result.line.operators],
    )
