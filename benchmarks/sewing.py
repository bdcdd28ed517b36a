"""Plans for shared operations, beside a plain CP-SAT model.

    python -m benchmarks.sewing FOLDER [--set lines|stretches|planted] [--solver cp-sat] [--every N]

FOLDER holds sewing.csv, shared_operations.csv, and the folders of the same names.
"""

import argparse
import csv
import itertools
import math
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

import alb_xl
from alb_xl import Line, Operator, Task
from benchmarks.memory import peak_megabytes
from benchmarks.planted_plans import PERIOD, planted

_NO_LIMITS = {"max_operations": None, "max_machine_types": None, "reach": None, "unbroken": True}
_ROUNDING = Fraction(2, 10**6)  # the published minutes have seven digits


@dataclass(frozen=True)
class Case:
    name: str
    line: Line
    pieces: int
    period: Fraction
    best: tuple[float, float]  # people and machines; infinite where there must be no plan
    options: dict[str, Any] = field(default_factory=dict)


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def lines(folder: Path, every: int) -> Iterator[Case]:
    for row in _rows(folder / "sewing.csv"):
        with warnings.catch_warnings(action="ignore"):
            line = alb_xl.read_line(folder / "sewing" / row["file"], unit="min")
        best = int(row["people"]), int(row["machines"])
        yield Case(row["file"], line, int(row["pieces"]), Fraction(row["period_minutes"]), best)


def stretches(folder: Path, every: int) -> Iterator[Case]:
    """Each twice: the published minutes must do, and a little less must be proved not to."""
    for row in [row for row in _rows(folder / "shared_operations.csv") if row["here"] == "1"][::every]:
        text = (folder / "shared_operations" / row["file"]).read_text(encoding="utf-8").splitlines()
        tasks = [Task(str(at), Fraction(time)) for at, time in enumerate(text[3].split())]
        times = [dict(enumerate(map(Fraction, each.split()))) for each in text[5:] if each.strip()]
        line = Line(tasks, "min", operators=[Operator(f"P{at}", own) for at, own in enumerate(times)])
        pieces, minutes = int(row["pieces"]), Fraction(row["minutes"])
        yield Case(row["file"], line, pieces, minutes * (1 + _ROUNDING), (len(times), 0), _NO_LIMITS)
        yield Case(f"{row['file']}, less", line, pieces, minutes * (1 - _ROUNDING), (math.inf, 0), _NO_LIMITS)


def planted_cases(folder: Path, every: int) -> Iterator[Case]:
    kinds = itertools.product((None, 0.2, 0.35, 0.6), (25, 50, 75, 100, 150), (False, True))
    for seed, (known, size, one_machine) in list(enumerate(kinds, 100))[::every]:
        plan = planted(size, seed, known=known, one_machine=one_machine)
        name = f"{size} operations, known {known}, seed {seed}"
        yield Case(name, plan.line, plan.pieces, Fraction(PERIOD), (len(plan.shares), plan.machines))


def ours(case: Case) -> tuple[float, float, bool]:
    plan = alb_xl.allocate(case.line, case.pieces, period=case.period, least_share=1, **case.options)
    return len(plan.people) or math.inf, sum(plan.machines.values()), plan.status in ("optimal", "infeasible")


def cp_sat(case: Case) -> tuple[float, float, bool]:
    """Pieces for each person and operation. Without a crew it gets two people more than the best has."""
    from ortools.sat.python import cp_model

    model, line, pieces, rows = cp_model.CpModel(), case.line, case.pieces, range(len(case.line.tasks))
    names = [each.name for each in line.operators] or [None] * (int(case.best[0]) + 2)
    shares, at_work, machines, stretch_ends = [], [], [], []
    for name in names:
        known = [r for r in rows if name is None or line.tasks[r].id in line.operator_named[name].times]
        share, does = (
            {r: model.new_int_var(0, pieces, "") for r in known},
            {r: model.new_bool_var("") for r in known},
        )
        works, first, last = model.new_bool_var(""), *(model.new_int_var(0, len(rows), "") for _ in "ab")
        has = {
            kind: model.new_bool_var("")
            for kind in sorted({line.tasks[r].machine or "" for r in known})
            if kind
        }
        for row in known:
            model.add(share[row] <= pieces * does[row])
            model.add_implication(does[row], works)
            model.add_implication(does[row], has.get(line.tasks[row].machine or "", works))
            model.add(first <= row).only_enforce_if(does[row])
            model.add(last >= row).only_enforce_if(does[row])
        load = sum(int(line.time_of(line.tasks[r].id, name) * 10**6) * share[r] for r in known)
        model.add(load <= int(case.period * 10**6) * works)
        if not case.options:
            model.add(sum(does.values()) <= 3)
            model.add(sum(has.values()) <= 2)
            model.add(last - first <= 4)
        if name is None and at_work:
            model.add_implication(works, at_work[-1])
        shares.append(share), at_work.append(works), machines.extend(has.values())
        stretch_ends.append(model.new_interval_var(first, model.new_int_var(0, len(rows), ""), last, ""))
    for row in rows:
        model.add(sum(share[row] for share in shares if row in share) == pieces)
    if case.options:
        model.add_no_overlap(stretch_ends)
    model.minimize(1000 * sum(at_work) + sum(machines))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, 10
    if (status := solver.solve(model)) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return math.inf, 0, status == cp_model.INFEASIBLE
    people, count = divmod(round(solver.objective_value), 1000)
    return people, count, solver.best_objective_bound // 1000 >= people


SETS, SOLVERS = (
    {"lines": lines, "stretches": stretches, "planted": planted_cases},
    {"alb-xl": ours, "cp-sat": cp_sat},
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", choices=SETS, action="append")
    parser.add_argument("--solver", choices=SOLVERS, action="append")
    parser.add_argument("--every", type=int, default=1)
    arguments = parser.parse_args()
    for name, solver in itertools.product(arguments.set or SETS, arguments.solver or SOLVERS):
        cases, matched, in_both, proofs, seconds = (
            list(SETS[name](arguments.folder, arguments.every)),
            0,
            0,
            0,
            [],
        )
        for case in cases:
            started = time.perf_counter()
            people, machines, is_proved = SOLVERS[solver](case)
            seconds.append(time.perf_counter() - started)
            is_matched = (people, machines) <= case.best
            if math.isinf(case.best[0]):
                is_matched = math.isinf(people) and is_proved
            matched, proofs = matched + is_matched, proofs + is_proved
            in_both += is_matched and machines <= case.best[1]
            if not is_matched or machines > case.best[1]:
                print(f"  {case.name}: {people} and {machines}, against {case.best}", flush=True)
        print(
            f"{name}, {solver}: {matched} of {len(cases)} matched, {in_both} in both, {proofs} proved, "
            f"in {sum(seconds):.0f} s and at most {max(seconds):.1f} s; {peak_megabytes():.0f} MB so far",
            flush=True,
        )


if __name__ == "__main__":
    main()
