"""What a user waits for at first, and what the installer's kernels cost in speed.

python -m benchmarks.first_run demo
python -m benchmarks.first_run installers OLD.exe NEW.exe
python -m benchmarks.first_run processors FOLDER, which holds scholl/*.IN2
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import click

import alb_xl
from alb_xl.model.request import Goal, Request
from alb_xl.solve.compiling import shipped
from installer.wine import Wine

# A graph and its stations. The shortest cycle of each takes more than the work that it gets.
_HARD = (("SCHOLL", 45), ("ARC111", 22), ("BARTHOL2", 44), ("WEE-MAG", 27))
_WORK = 300_000_000


def _run(*arguments: str, cwd: str | None = None, **variables: str) -> tuple[float, str]:
    started = time.perf_counter()
    command, environment = [sys.executable, *arguments], os.environ | variables
    done = subprocess.run(command, env=environment, cwd=cwd, check=True, capture_output=True, text=True)
    return time.perf_counter() - started, done.stdout


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
def demo() -> None:
    """From an empty cache and then three times more, in five rounds."""
    firsts, laters, lines = [], [], set()
    for _ in range(5):
        with tempfile.TemporaryDirectory() as room:
            runs = [_run("-m", "alb_xl", "demo", cwd=room, ALB_XL_CACHE=room) for _ in range(4)]
        firsts.append(runs[0][0])
        laters += [seconds for seconds, _ in runs[1:]]
        lines |= {said for _, said in runs}
    first, later = statistics.median(firsts), statistics.median(laters)
    click.echo(f"first {first:.2f} s, later {later:.2f} s: {first / later:.1f} times; {len(lines)} summaries")


@main.command()
@click.argument("files", nargs=-1, type=click.Path(exists=True, resolve_path=True, path_type=Path))
def installers(files: tuple[Path, ...]) -> None:
    """Each in a new Wine prefix."""
    for file in files:
        with tempfile.TemporaryDirectory() as room, Wine(Path(room)).switched_on() as wine:
            started = time.perf_counter()
            status = wine.run(file, "/S").status
            seconds, compiled = time.perf_counter() - started, len(list(wine.home.rglob("Cache/**/*.bin")))
            click.echo(f"{file.name}: {seconds:.0f} s, status {status}, {compiled} kernels compiled")


@main.command()
@click.argument("folder")
def processors(folder: str) -> None:
    """The same searches at fixed work. Each time is the least of three."""
    targets = {"this computer": {}} | {name: shipped.numba_settings(name) for name in shipped.PROCESSORS}
    runs: dict[str, list[list[tuple[float, str]]]] = {name: [] for name in targets}
    for _ in range(3):
        for name, variables in targets.items():
            runs[name].append(json.loads(_run("-m", __spec__.name, "search", folder, **variables)[1]))
    for name, rounds in runs.items():
        least = [min(seconds for seconds, _ in case) for case in zip(*rounds, strict=True)]
        is_same = [line for _, line in rounds[0]] == [line for _, line in runs["this computer"][0]]
        each = ", ".join(f"{seconds:.2f}" for seconds in least)
        click.echo(f"{name}: {sum(least):.2f} s ({each}), {'the same' if is_same else 'OTHER'} lines")


@main.command(hidden=True)
@click.argument("folder", type=Path)
def search(folder: Path) -> None:
    from alb_xl.solve.solver import solve

    request, results = Request(Goal(), time_limit=600, work_limit=_WORK), []
    for name, stations in _HARD:
        line = alb_xl.read_line(folder / "scholl" / f"{name}.IN2")
        results.append(solve(line, replace(request, goal=Goal(max_stations=stations))))
    click.echo(json.dumps([(result.seconds, repr(result.stations)) for result in results]))


if __name__ == "__main__":
    main()
