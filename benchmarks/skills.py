"""The shortest cycle for a given crew, on the public cases of Chaves and others, beside a plain CP-SAT model.

    python benchmarks/skills.py FOLDER [--family NAME] [--every N] [--peer-every N] [--stop-at-best]
    python benchmarks/skills.py --large

FOLDER holds skills.csv and the files under skills/. Each case gets 10 s and two cores, from each solver.
"""

import csv
import random
import statistics
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import click
from memory import peak_megabytes
from stopping import solve_until

from alb_xl import Line, Operator, Task, read_line
from alb_xl.model.request import Goal, Request
from alb_xl.solve.solver import solve, warm_up_for

LARGE_TASKS, LARGE_CREW = 300, 60


class Outcome(NamedTuple):
    cycle: float | None
    proved: bool


class Run(NamedTuple):
    best: int  # the best known cycle
    cycle: float | None
    proved: bool
    seconds: float


Solver = Callable[[Line, float, int], Outcome]  # given the seconds, and a cycle at which it is stopped


def by_alb_xl(line: Line, seconds: float, enough: int) -> Outcome:
    def is_enough(best: str) -> bool:
        cycle = best.removeprefix("cycle ").replace(",", "")
        return cycle.isdigit() and int(cycle) <= enough

    request = Request(Goal(max_stations=len(line.operators)), time_limit=seconds)
    result = solve_until(line, request, is_enough)
    return Outcome(result.cycle_time, result.status == "optimal")


def by_cp_sat(line: Line, seconds: float, enough: int) -> Outcome:
    """Each task has one person, and is at that person's station. No two people have the same station."""
    from ortools.sat.python import cp_model

    model, last = cp_model.CpModel(), len(line.operators) - 1
    cycle = model.new_int_var(0, int(max(sum(each.times.values()) for each in line.operators)), "")
    station = {task.id: model.new_int_var(0, last, "") for task in line.tasks}
    places = [model.new_int_var(0, last, "") for _ in line.operators]
    does = [{task: model.new_bool_var("") for task in each.times} for each in line.operators]
    model.add_all_different(places)
    for task in line.tasks:
        model.add_exactly_one(own[task.id] for own in does if task.id in own)
        for before in task.predecessors:
            model.add(station[before] <= station[task.id])
    for person, place, own in zip(line.operators, places, does, strict=True):
        model.add(sum(int(person.times[task]) * doing for task, doing in own.items()) <= cycle)
        for done, doing in own.items():
            model.add(station[done] == place).only_enforce_if(doing)
    model.minimize(cycle)

    class Watch(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if self.objective_value <= enough:
                self.stop_search()

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    status = solver.solve(model, Watch())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Outcome(solver.value(cycle) if found else None, status == cp_model.OPTIMAL)


def large_line(seed: int = 1) -> Line:
    """Invented. Each person can do about half of the tasks, in 70% to 150% of the stated time."""
    rng = random.Random(seed)
    tasks = [
        Task(str(n), rng.randint(5, 60), [str(rng.randrange(max(0, n - 20), n)) for _ in range(min(n, 2))])
        for n in range(LARGE_TASKS)
    ]
    crew = [
        Operator(
            f"Op {number}",
            {t.id: t.exact_time * Fraction(rng.randint(7, 15), 10) for t in tasks if rng.random() < 0.5},
        )
        for number in range(LARGE_CREW)
    ]
    return Line(tasks, operators=crew)


def run_large(seconds: float) -> None:
    line, request = large_line(), Request(Goal(max_stations=LARGE_CREW), time_limit=seconds)
    warm_up_for(line, request)
    started = time.perf_counter()
    result = solve(line, request)
    spent = time.perf_counter() - started
    print(f"{LARGE_TASKS} tasks and {LARGE_CREW} people, {spent:.1f} s: {result.verdict}")
    print(f"Peak memory: {peak_megabytes():.0f} MB")


def timed(solver: Solver, line: Line, seconds: float, best: int, enough: int) -> Run:
    started = time.perf_counter()
    return Run(best, *solver(line, seconds, enough), time.perf_counter() - started)


def in_words(run: Run, lower: int) -> str:
    wrong = run.cycle is not None and (run.cycle < lower or (run.proved and run.cycle > run.best))
    remark = "AGAINST THE PUBLISHED BOUNDS" if wrong else "proved" if run.proved else ""
    return f"{run.cycle!s:>4} {remark:6} {run.seconds:4.1f} s"


def summary(name: str, runs: list[Run]) -> str:
    gaps = [run.cycle / run.best - 1 for run in runs if run.cycle is not None]
    return (
        f"{name}: the best known cycle in {sum(gap <= 0 for gap in gaps)} of {len(runs)}, "
        f"mean gap {statistics.fmean(gaps or [0]):.2%}, no line in {len(runs) - len(gaps)}, "
        f"proved {sum(run.proved for run in runs)}, {sum(run.seconds for run in runs):.0f} s"
    )


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), required=False)
@click.option("--family", "families", multiple=True, help="heskia, roszieg, tonge or wee-mag.")
@click.option("--every", default=1, help="Run only every Nth case.")
@click.option("--peer-every", default=1, help="Run CP-SAT on only every Nth of those, or with 0 on none.")
@click.option("--seconds", default=10.0)
@click.option("--stop-at-best", is_flag=True, help="End a case once the best known cycle is reached.")
@click.option("--large", is_flag=True, help="Run one invented line of 300 tasks and 60 people instead.")
def main(
    folder: Path | None,
    families: tuple[str, ...],
    every: int,
    peer_every: int,
    seconds: float,
    stop_at_best: bool,
    large: bool,
) -> None:
    if large:
        return run_large(seconds)
    if folder is None:
        raise click.UsageError("Give FOLDER or --large.")
    with (folder / "skills.csv").open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["here"] == "1"]
    ours, peers = [], []
    for number, row in enumerate([row for row in rows if row["file"].startswith(families or "")][::every]):
        line, best = read_line(folder / "skills" / row["file"]), int(row["upper"])
        enough = best if stop_at_best else -1
        ours.append(timed(by_alb_xl, line, seconds, best, enough))
        text = f"{row['file']:11} best known {best:4}   alb-xl {in_words(ours[-1], int(row['lower']))}"
        if peer_every and number % peer_every == 0:
            peers.append(timed(by_cp_sat, line, seconds, best, enough))
            text += f"   CP-SAT {in_words(peers[-1], int(row['lower']))}"
        print(text, flush=True)
    print(summary("alb-xl", ours))
    if peer_every > 1:
        print(summary("alb-xl on CP-SAT's cases", ours[::peer_every]))
    if peers:
        print(summary("CP-SAT", peers))
    if stop_at_best:
        print("Each case was stopped once it reached the best known cycle, so proofs and seconds say little.")


if __name__ == "__main__":
    main()
