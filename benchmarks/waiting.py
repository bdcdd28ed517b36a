"""How long a user waits: the compile, a 70-task file to sheets, polishing, and the limits at 10,000 tasks.

python benchmarks/waiting.py FOLDER, on Linux. FOLDER holds scholl/*.IN2.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import click
from memory import peak_megabytes

import alb_xl
from alb_xl.solve.solver import warm_up

LONG = 10_000
# Links a task, how far back they reach, and the range of times at a cycle of 1,000.
SHAPES = {
    "no links": (0, 1, (1, 300)),
    "one chain": (1, 1, (1, 600)),
    "local links": (2, 60, (1, 300)),
    "far links, long tasks": (3, LONG, (200, 800)),
}
GOALS = {
    "fewest stations": {"cycle_time": 1000},
    "U-line": {"cycle_time": 1000, "layout": "u"},
    "shortest cycle": {"stations": 400},
    "efficiency": {"stations": (20, 900)},
}


def _seconds(*arguments: str, **environment: str) -> float:
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, *arguments], env=os.environ | environment, check=True, capture_output=True
    )
    return time.perf_counter() - started


def _long_run(shape: str, goal: str, time_limit: float) -> tuple[str, float, float]:
    (links, reach, times), rng = SHAPES[shape], random.Random(0)
    tasks = [
        alb_xl.Task(
            n,
            round(rng.uniform(*times), 2),
            [rng.randrange(max(0, n - reach), n) for _ in range(links * (n > 0))],
        )
        for n in range(LONG)
    ]
    line = alb_xl.Line(tasks)
    warm_up()
    started = time.perf_counter()
    result = alb_xl.balance(line, time_limit=time_limit, **GOALS[goal])
    seconds = time.perf_counter() - started
    answer = (
        f"{result.status}, {len(result.stations)} stations, efficiency {result.metrics.line_efficiency:.2%}"
    )
    return answer, seconds, peak_megabytes()


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--time-limit", "limits", type=float, multiple=True, default=(1, 10), show_default=True)
def main(folder: Path, limits: tuple[float, ...]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        compile_all = "from alb_xl.solve.solver import warm_up; warm_up()"
        click.echo(f"compile: {_seconds('-c', compile_all, ALB_XL_CACHE=scratch):.1f} s")
        job = ["-m", "alb_xl", "balance", str(folder / "scholl" / "TONGE70.IN2"), "--unit", "s"]
        job += ["--shift-time", "8h", "--target", "160", "-o", str(Path(scratch, "tonge.xlsx"))]
        pairs = [
            (_seconds(*job, ALB_XL_CACHE=scratch), _seconds("-c", "import numba, openpyxl, xlsxwriter"))
            for _ in range(7)
        ]
        ours, imports = map(statistics.median, zip(*pairs, strict=True))
        click.echo(
            f"70 tasks, file to sheets: {ours:.2f} s, {ours / imports:.1f} times the imports' {imports:.2f} s"
        )

    warm_up()
    polishing = []
    for path in sorted((folder / "scholl").glob("*.IN2")):
        line = alb_xl.read_line(path)
        cycle = max(task.time for task in line.tasks) * 3 // 2
        polishing.append(
            alb_xl.balance(line, cycle).seconds - alb_xl.balance(line, cycle, polish=False).seconds
        )
    click.echo(f"polishing: median {statistics.median(polishing):.2f} s, longest {max(polishing):.2f} s")

    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for limit in limits:
            for shape in SHAPES:
                for goal in GOALS:
                    answer, seconds, megabytes = pool.submit(_long_run, shape, goal, limit).result()
                    click.echo(
                        f"{shape}, {goal}, limit {limit:g} s: {seconds:.2f} s, {megabytes:.0f} MB; {answer}"
                    )


if __name__ == "__main__":
    main()
