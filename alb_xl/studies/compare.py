"""Compares methods: on one line in this process, or in a factorial experiment on many workers."""

import math
import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace

from alb_xl.model.comparison import DEFAULT_SEEDS, Comparison, Outcome, Run
from alb_xl.model.line import Line
from alb_xl.model.problems import refusal
from alb_xl.model.progress import Progress
from alb_xl.model.quantities import counted, plain
from alb_xl.model.request import Request
from alb_xl.solve.cores import cores
from alb_xl.solve.solver import Report
from alb_xl.studies.cases import Case, given_cases
from alb_xl.studies.design import Design, Job, make_design
from alb_xl.studies.journal import Journal, run_keys
from alb_xl.studies.running import load_method, run
from alb_xl.studies.statistics.analysis import with_statistics
from alb_xl.studies.workers import Keep, Numbered, distribute, process_pool

_CLUSTER_WORKERS = 128  # kept busy where an executor's size is not given

Count = Callable[[int, int], None]  # runs finished, and runs in all


def compare(
    line: Line,
    request: Request,
    methods: Sequence[str] = (),
    seeds: int = DEFAULT_SEEDS,
    report: Report | None = None,
    *,
    name: str = "The line",
) -> Comparison:
    """Every method that suits the line, one run at a time. It starts no process and needs no extra."""
    design = make_design(given_cases([(name, line, request)]), methods, seeds=seeds)
    started = time.perf_counter()
    latest = Progress(0, request.time_limit, "")

    def count(finished: int, runs: int) -> None:
        nonlocal latest
        expected = (time.perf_counter() - started) * runs / finished if finished else request.time_limit
        latest = Progress(0, expected, f"{finished} of {counted(runs, 'run')} done")
        tell(latest)

    def tell(progress: Progress) -> None:
        if report:
            seconds = time.perf_counter() - started
            limit = math.ceil(max(seconds, latest.time_limit))
            report(replace(progress, seconds=seconds, time_limit=limit, best=latest.best))

    return carry_out(design, workers=1, count=count, report=tell)


def carry_out(
    design: Design,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    count: Count | None = None,
    report: Report | None = None,
) -> Comparison:
    """Runs that `journal` holds are not run again, and every new one is added to it."""
    if workers is not None and workers < 1:
        raise refusal(f"There cannot be {workers} workers.", "Give 1 or more.")
    jobs = list(design.jobs())
    file = Journal(journal) if journal else None
    keys, earlier = (run_keys(jobs), file.open()) if file else ([], {})
    outcomes = {number: earlier[key] for number, key in enumerate(keys) if key in earlier}

    def keep(finished: list[tuple[int, Outcome]]) -> None:
        if file and finished:
            file.add((keys[number], outcome) for number, outcome in finished)
        outcomes.update(finished)
        if count:
            count(len(outcomes), len(jobs))

    keep([])
    _run_all(
        [(n, case, job) for n, (case, job) in enumerate(jobs) if n not in outcomes],
        executor,
        workers,
        keep,
        report,
    )
    units = {case.line.time_unit for case in design.cases}
    warnings = list(design.warnings)
    if len(units) > 1:
        warnings.append("The lines' times are in different units, so cycles and smoothness do not compare.")
    if late := sum(outcome.stopped_by == "time-limit" for outcome in outcomes.values()):
        warnings.append(f"The clock ended {counted(late, 'run')}, which may differ another time.")
    if cut := sum(outcome.stopped_by == "work-limit" for outcome in outcomes.values()):
        warnings.append(f"The time limit, counted as work, cut {counted(cut, 'run')} short.")
    runs = tuple(_record(case, job, outcomes[number]) for number, (case, job) in enumerate(jobs))
    unit = units.pop() if len(units) == 1 else None
    comparison = Comparison(design.cases[0].request, design.factors, runs, unit, warnings=tuple(warnings))
    return with_statistics(comparison) if comparison.is_experiment else comparison


def _run_all(
    jobs: list[Numbered], executor: Executor | None, workers: int | None, keep: Keep, report: Report | None
) -> None:
    if executor is not None:
        distribute(jobs, executor, workers or _CLUSTER_WORKERS, keep)
    elif (workers := min(workers or cores(), len(jobs))) <= 1:
        for number, case, job in jobs:
            keep([(number, run(case.line, job.request(case.request), report))])
    else:
        # Compiled here once, and not by every worker at the same time.
        for (_, case), job in {(job.method, case): job for _, case, job in jobs}.items():
            load_method(job.request(case.request), report)
        with process_pool(workers) as pool:
            distribute(jobs, pool, workers, keep)


def _record(case: Case, job: Job, outcome: Outcome) -> Run:
    cycle = case.request.goal.cycle
    levels = {"line": case.name, "tasks": len(case.line.tasks), **case.levels, "method": job.method}
    return Run(levels | dict(job.parameters), None if cycle is None else plain(cycle), job.seed, outcome)
