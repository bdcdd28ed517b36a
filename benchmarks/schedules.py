"""Two-sided lines and lines with changeovers, on the public cases, beside a plain CP-SAT model.

    python benchmarks/schedules.py FOLDER --set two-sided|changeovers [--every N] [--stop-at-best]
    python benchmarks/schedules.py --large

FOLDER holds two_sided.csv and changeovers.csv, and their files under two_sided/ and changeovers/. Each case
gets 10 s and two cores from each solver, and no polishing.
"""

import csv
import random
import re
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

import click
from memory import peak_megabytes
from stopping import solve_until

from alb_xl import Line, Task, read_line
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.solve.solver import solve, warm_up_for


class Case(NamedTuple):
    name: str
    path: Path
    cycle: int
    is_two_sided: bool
    best: tuple[int, int]  # people, then stations


class Outcome(NamedTuple):
    size: tuple[int, int] | None
    proved: bool


def cases(folder: Path, name: str) -> Iterator[Case]:
    name = name.replace("-", "_")
    with (folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row.get("here", "1") == "1":
                best = int(row.get("operators") or row["optimum"]), int(row.get("stations") or row["optimum"])
                yield Case(
                    row["file"], folder / name / row["file"], int(row["cycle"]), name == "two_sided", best
                )


def by_alb_xl(case: Case, line: Line, seconds: float, stop_at_best: bool) -> Outcome:
    def is_enough(best: str) -> bool:
        size = re.match(r"(\d+) station", best)
        return stop_at_best and size is not None and int(size[1]) <= case.best[0]

    layout: Any = "two-sided" if case.is_two_sided else "straight"
    request = Request(Goal(Fraction(case.cycle)), layout, time_limit=seconds, polish=False)
    result = solve_until(line, request, is_enough)
    return Outcome(
        result.metrics and (result.metrics.operators, result.metrics.stations), result.status == "optimal"
    )


def by_cp_sat(case: Case, line: Line, seconds: float, stop_at_best: bool) -> Outcome:
    """A Boolean for each task, station and side. It gets two stations more than the optimum has."""
    from ortools.sat.python import cp_model

    model, cycle, count = cp_model.CpModel(), case.cycle, case.best[1] + 2
    times = {task.id: int(task.time) for task in line.tasks}
    places = [(here, side) for here in range(count) for side in ("LR" if case.is_two_sided else [None])]
    at = {t.id: {p: model.new_bool_var("") for p in places if t.side in (None, p[1])} for t in line.tasks}
    station = {task: model.new_int_var(0, count - 1, "") for task in times}
    start = {task: model.new_int_var(0, cycle - time, "") for task, time in times.items()}
    staffed, stations = {place: model.new_bool_var("") for place in places}, model.new_int_var(1, count, "")
    for task in line.tasks:
        model.add_exactly_one(at[task.id].values())
        model.add(station[task.id] == sum(here * is_at for (here, _), is_at in at[task.id].items()))
        model.add(stations > station[task.id])
        for before in task.predecessors:
            ended = cycle * station[before] + start[before] + times[before]
            model.add(cycle * station[task.id] + start[task.id] >= ended)
    for place in places:
        own = {task: at[task][place] for task in times if place in at[task]}
        model.add(sum(times[task] * is_at for task, is_at in own.items()) <= cycle * staffed[place])
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(start[t], times[t], own[t], "") for t in own
        )
    if line.has_changeovers:
        _add_changeovers(model, line, cycle, station, start)
    model.minimize((count + 1) * sum(staffed.values()) + stations)

    class Watch(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if stop_at_best and divmod(round(self.objective_value), count + 1) <= case.best:
                self.stop_search()

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    status = solver.solve(model, Watch())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Outcome(
        divmod(round(solver.objective_value), count + 1) if found else None, status == cp_model.OPTIMAL
    )


def _add_changeovers(
    model: Any, line: Line, cycle: int, station: dict[str, Any], start: dict[str, Any]
) -> None:
    """A route through each station's tasks."""
    node = {task.id: number for number, task in enumerate(line.tasks, 1)}
    first, last = ({task: model.new_bool_var("") for task in node} for _ in range(2))
    arcs = [(0, node[task], first[task]) for task in node] + [(node[task], 0, last[task]) for task in node]
    for one, other in [*permutations(node, 2), *zip(node, node, strict=True)]:
        end, same, follows = (
            start[one] + int(line.time_of(one)),
            model.new_bool_var(""),
            model.new_bool_var(""),
        )
        model.add(station[one] == station[other]).only_enforce_if(same)
        model.add(station[one] != station[other]).only_enforce_if(~same)
        model.add(end + int(line.return_time(one, other)) <= cycle).only_enforce_if(
            [same, last[one], first[other]]
        )
        if one != other:
            arcs.append((node[one], node[other], follows))
            model.add_implication(follows, same)
            model.add_bool_or([~same, ~first[one], ~first[other]])
            model.add(start[other] >= end + int(line.changeover(one, other))).only_enforce_if(follows)
    model.add_multiple_circuit(arcs)


SOLVERS = {"alb-xl": by_alb_xl, "cp-sat": by_cp_sat}


def run_large(seconds: float) -> None:
    """Invented lines of 1,000 tasks."""
    rng = random.Random(1)
    tasks = [
        Task(
            str(n),
            rng.randint(5, 60),
            {str(rng.randrange(max(0, n - 40), n)) for _ in range(min(n, 2))},
            side=rng.choice(["L", "R", None]),
            people=2 if rng.random() < 0.03 else 1,
            notes={"Tool": rng.choice("ABCDEFGH")},
        )
        for n in range(1000)
    ]
    goal = Goal(Fraction(200))
    for name, line, request in [
        ("two sides", Line(tasks), Request(goal, "two-sided", time_limit=seconds)),
        ("three positions", Line(tasks), Request(goal, limits=Limits(positions=3), time_limit=seconds)),
        ("changeovers", Line(tasks, change_times={"Tool": 6}), Request(goal, time_limit=seconds)),
    ]:
        warm_up_for(line, request)
        result = solve(line, request)
        print(f"{name}, {result.seconds:.1f} s, {len(result.stations)} stations: {result.verdict}")
    print(f"Peak memory: {peak_megabytes():.0f} MB")


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), required=False)
@click.option("--set", "name", type=click.Choice(["two-sided", "changeovers"]), default="two-sided")
@click.option("--every", default=1, help="Run only every Nth case.")
@click.option("--solver", "solvers", multiple=True, type=click.Choice(list(SOLVERS)), default=list(SOLVERS))
@click.option("--seconds", default=10.0)
@click.option("--stop-at-best", is_flag=True, help="End a case with changeovers once it reaches its optimum.")
@click.option("--large", is_flag=True, help="Run invented lines of 1,000 tasks instead.")
def main(
    folder: Path | None,
    name: str,
    every: int,
    solvers: tuple[str, ...],
    seconds: float,
    stop_at_best: bool,
    large: bool,
) -> None:
    if large:
        return run_large(seconds)
    if folder is None:
        raise click.UsageError("Give FOLDER or --large.")
    runs: dict[str, list[tuple[bool, bool, float]]] = {solver: [] for solver in solvers}
    for case in list(cases(folder, name))[::every]:
        line, text = read_line(case.path), f"{case.name:28} optimum {case.best!s:9}"
        for solver in solvers:
            started = time.perf_counter()
            size, proved = SOLVERS[solver](case, line, seconds, stop_at_best)
            runs[solver].append(
                (size is not None and size <= case.best, proved, time.perf_counter() - started)
            )
            text += f"   {solver} {size!s:9} {'proved' if proved else '':6} {runs[solver][-1][2]:4.1f} s"
            if size and (size < case.best or (proved and size[0] > case.best[0])):
                text += " CONTRADICTS THE PUBLISHED OPTIMUM"
        print(text, flush=True)
    for solver, results in runs.items():
        best, proofs, spent = map(sum, zip(*results, strict=True))
        print(f"{solver}: the optimum in {best} of {len(results)}, proved {proofs}, {spent:.0f} s")


if __name__ == "__main__":
    main()
