"""How many stations a table without links costs on Scholl's cases, and how many more orders win back.

    python -m benchmarks.assumed_links FOLDER [--seed 0]
    python -m benchmarks.assumed_links --large    # the time and memory to read 2,000 tasks with three orders

Each table goes through the reader. Every line is checked against the true links, which the table lacks.
"""

import argparse
import random
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import alb_xl
from alb_xl.model.check import violations
from benchmarks.cases import SETS
from benchmarks.memory import peak_megabytes

MORE_ORDERS = (0, 1, 2, 4)


def random_order(line: alb_xl.Line, rng: random.Random) -> dict[str, int]:
    """Each task's step, where each step takes any task that is ready."""
    steps: dict[str, int] = {}
    while waiting := [task for task in line.tasks if task.id not in steps]:
        ready = [task for task in waiting if all(each in steps for each in task.predecessors)]
        steps[rng.choice(ready).id] = len(steps) + 1
    return steps


def read_without_links(line: alb_xl.Line, orders: Sequence[dict[str, int]]) -> alb_xl.Line:
    names = [f"Line {number}" for number in range(len(orders))]
    rows = [[key, line.by_id[key].time, *(each[key] for each in orders)] for key in line.work_order]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "tasks.csv")
        path.write_text(
            "\n".join(",".join(map(str, row)) for row in [["ID", "Time", *names], *rows]), "utf-8"
        )
        return alb_xl.read_line(path, order=names)


def scholl(folder: Path, seed: int) -> None:
    stations, bounds, proved = Counter[str](), Counter[str](), Counter[str]()
    for case in SETS["scholl"](folder):
        rng = random.Random(f"{seed} {case.name}")
        orders = [random_order(case.line, rng) for _ in range(max(MORE_ORDERS))]
        lines = {f"The rows and {n} more": read_without_links(case.line, orders[:n]) for n in MORE_ORDERS}
        for name, line in (lines | {"The true links": case.line}).items():
            result = alb_xl.balance(line, case.goal.cycle, polish=False)
            if faults := violations(case.line, result.stations, result.request):
                raise SystemExit(f"{case.name}, {name}: {faults[0]}")
            if (result.bound_with_real_links or 0) > case.upper:
                raise SystemExit(f"{case.name}, {name}: the bound is above the known optimum.")
            stations[name] += len(result.stations)
            bounds[name] += result.bound_with_real_links or 0
            proved[name] += result.status == "optimal"
    print("| Links from | Stations | Proved | Bound with real links |\n|---|--:|--:|--:|")
    for name in stations:
        print(
            f"| {name} | {stations[name]:,} | {proved[name]} | {f'{bounds[name]:,}' * bool(bounds[name])} |"
        )


def large(seed: int) -> None:
    rng = random.Random(seed)
    line = alb_xl.Line([alb_xl.Task(str(n), rng.randint(1, 60)) for n in range(1, 2001)])
    orders = [dict(zip(line.by_id, rng.sample(range(1, 2001), 2000), strict=True)) for _ in range(3)]
    started = time.perf_counter()
    links = sum(len(task.predecessors) for task in read_without_links(line, orders).tasks)
    print(f"{links:,} links in {time.perf_counter() - started:.1f} s and {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--large", action="store_true")
    arguments = parser.parse_args()
    if arguments.large:
        large(arguments.seed)
    else:
        scholl(arguments.folder or parser.error("Name the FOLDER."), arguments.seed)
