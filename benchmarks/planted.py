"""Rules and rebalancing on lines of 100 to 1,000 tasks, against planted lines and a plain CP-SAT model.

FOLDER holds Scholl's and Otto's instances. Each case is made from our own plain balance of one of them:
`rules` lays rules over it, `strays` moves a fifth of its tasks, and `more-output` cuts its cycle by 8%.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import click
from memory import peak_megabytes
from planted_peer import cp_sat
from planting import KINDS, Planted, plain_balance, plain_cases

from alb_xl.model.balance import moves
from alb_xl.model.check import violations
from alb_xl.solve.solver import solve, warm_up

TARGETS = {"rules": 0.95, "strays": 0.9}  # the share of the cases in which the planted line is matched
MOST_EXTRA_STATIONS = 0.02


@dataclass(frozen=True)
class Run:
    stations: int  # 0 where no line was found
    moves: int
    proved: bool
    seconds: float
    megabytes: float  # the peak of its process so far
    remark: str = ""

    def matches(self, case: Planted) -> bool:
        if case.moves is None:
            return 0 < self.stations <= (case.stations or 0)
        return self.stations == case.stations and self.moves <= case.moves


def _run(solver: str, time_limit: float, case: Planted) -> Run:
    request, started, remark = replace(case.request, time_limit=time_limit), time.perf_counter(), ""
    if solver == "ours":
        result = solve(case.line, replace(request, polish=False))
        balance, proved = result.stations, result.status == "optimal"
        if larger := result.one_more_station:
            remark = f"; {len(larger.moves)} moves on {len(larger.stations)} stations"
    else:
        balance, proved = cp_sat(case, time_limit)
    seconds = time.perf_counter() - started
    if balance and (faults := violations(case.line, balance, request)):
        raise click.ClickException(f"{solver} on {case.name}: {faults[0]}")
    return Run(
        len(balance),
        len(moves(case.line, balance)) if balance else 0,
        proved,
        seconds,
        peak_megabytes(),
        remark,
    )


def _in_words(case: Planted, run: Run) -> str:
    known = f"planted {case.stations}" if case.stations else f"today {len(case.line.current_stations)}"
    found = f"{run.stations} stations" if run.stations else "no line"
    if case.request.goal.rebalance and run.stations:
        found += f", {run.moves} moves"
    known += "" if case.moves is None else f", {case.moves} moves"
    return f"{case.name:<16}{known:<24}{found}{', proved' * run.proved}, {run.seconds:.1f} s{run.remark}"


def _summary(kind: str, solver: str, runs: list[tuple[Planted, Run]]) -> tuple[str, bool]:
    """A row of the table, and whether it meets its targets."""
    lines = [(case, run) for case, run in runs if run.stations]
    matched = sum(run.matches(case) for case, run in runs)
    extra = max((run.stations / case.stations - 1 for case, run in lines if case.stations), default=0)
    cells = [kind, solver, len(runs), len(lines), *([matched, f"{extra:.1%}"] if kind in TARGETS else "--")]
    cells += [sum(run.proved for _, run in runs), f"{sum(run.seconds for _, run in runs):.0f}"]
    cells.append(f"{max(run.megabytes for _, run in runs):.0f}")
    met = len(lines) == len(runs) and matched >= TARGETS.get(kind, 0) * len(runs)
    return f"| {' | '.join(map(str, cells))} |", met and (kind != "rules" or extra <= MOST_EXTRA_STATIONS)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--kind", "kinds", type=click.Choice(list(KINDS)), multiple=True, help="Default: rules, strays."
)
@click.option(
    "--solver", "solvers", type=click.Choice(["ours", "cp-sat"]), multiple=True, help="Default: both."
)
@click.option("--match", default="", help="Only lines whose name holds this text.")
@click.option("--every", default=1, help="Only every Nth of the 77 lines.")
@click.option("--seed", default=0, show_default=True, help="Of the rules and the strays.")
@click.option("--time-limit", default=10.0, show_default=True)
@click.option("--store", type=click.Path(path_type=Path), help="Keep the plain balances in this folder.")
def main(folder, kinds, solvers, match, every, seed, time_limit, store) -> None:
    warm_up()
    chosen = [case for case in plain_cases(folder) if match in case.name][::every]
    balances = [(case, plain_balance(case, store)) for case in chosen]
    rows, missed = [], []
    for kind in kinds or TARGETS:
        cases = [KINDS[kind](case, stations, seed) for case, stations in balances]
        for solver in solvers or ("ours", "cp-sat"):
            if solver != "ours" and kind not in TARGETS:
                continue  # the plain model cannot add stations
            runs = []
            # A new process for each solver, so that none inherits the memory of another.
            with ProcessPoolExecutor(1, get_context("spawn"), warm_up) as pool:
                for case, run in zip(cases, pool.map(partial(_run, solver, time_limit), cases), strict=True):
                    click.echo(f"{kind:<12}{solver:<7}{_in_words(case, run)}", err=True)
                    runs.append((case, run))
            row, met = _summary(kind, solver, runs)
            rows.append(row)
            missed += [kind] if solver == "ours" and not met else []
    click.echo("| Kind | Solver | Cases | With a line | Matched | Most extra | Proved | Seconds | MB |")
    click.echo("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    click.echo("\n".join(rows))
    if missed:
        raise click.ClickException(f"The target is missed for {' and '.join(missed)}.")


if __name__ == "__main__":
    main()
