"""The simulation against exact throughputs and against SimPy, its time and memory, and a confidence.

python benchmarks/simulation.py FOLDER. FOLDER holds throughput.csv.
"""

import csv
import operator
import random
import statistics
import time
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import click
from simpy_line import SimpyConveyor, SimpyLine

import alb_xl
from alb_xl.model.balance import assemble
from alb_xl.model.request import Goal, Request
from alb_xl.sheets.inputs.examples import cooling_unit, lawn_mowers
from alb_xl.simulation.run import RUN
from alb_xl.simulation.setup import FIGURES
from alb_xl.simulation.simulator import load_simulation_kernels, measured
from alb_xl.solve.solver import warm_up_for

SHIFT = alb_xl.Shift(8)


def _serial(times, tasks_a_station=1, **settings):
    tasks = [alb_xl.Task(str(number), each) for number, each in enumerate(times)]
    line, names = alb_xl.Line(tasks, "s"), [str(n + 1) for n in range(len(times) // tasks_a_station)]
    stations = assemble(line, names, {task.id: at // tasks_a_station for at, task in enumerate(tasks)})
    return alb_xl.Result(line, Request(Goal(), **settings), "feasible", stations)


def _timed(function, *arguments):
    """The median of three runs, and what the last gave."""
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        answer = function(*arguments)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), answer


def _exact_values(folder):
    misses = []
    with open(folder / "throughput.csv", newline="") as file:
        for row in csv.DictReader(file):
            shape = int(row["distribution"].partition("-")[2] or 1)
            line = _serial(list(map(float, row["mean_times"].split())))
            found = alb_xl.simulate(line, shape**-0.5, list(map(int, row["buffers"].split())))
            miss = abs(1 / found.mean_cycle / float(row["throughput"]) - 1)
            misses.append((miss, row["case"], miss <= found.error))
    worst, case, _ = max(misses)
    inside = sum(each[-1] for each in misses)
    click.echo(
        f"Exact values: {len(misses)}; worst miss {worst:.2%} ({case}); {inside} within the stated error"
    )


def _beside_simpy():
    example, mowers = cooling_unit().line(), lawn_mowers().line()
    cases = {
        "example, no buffers": (alb_xl.balance(example, 28.8), 0, (0,)),
        "example, one place": (alb_xl.balance(example, 28.8), 1, (0,)),
        "parallel operators": (alb_xl.balance(example, 15, max_operators=2, time_limit=2), 1, (0,)),
        "mixed models": (alb_xl.balance(mowers, 67.5), 1, (0, 1, 2, 0, 0, 1, 0, 2, 1, 0)),
        "50 stations": (_serial([28 / 3] * 150, 3), 1, (0,)),
    }
    for name, (result, places, sequence) in cases.items():
        request = replace(result.request, variation=0.2, buffers=places, shift=SHIFT)
        ours, found = _timed(measured, replace(result, request=request), FIGURES, RUN)
        units, gaps = 100_000 // len(result.stations), [places] * (len(result.stations) - 1)

        def in_simpy(result=result, gaps=gaps, sequence=sequence, units=units):
            return SimpyLine(result.line, result.stations, 0.2, gaps, sequence).run(units)

        theirs, cycle = _timed(in_simpy)
        click.echo(
            f"{name}: {found.units / ours:,.0f} units a second, SimPy {units / theirs:,.0f}: "
            f"{found.units / ours / (units / theirs):.0f} times; "
            f"mean cycle {found.mean_cycle:.3f} and {cycle:.3f}"
        )


def _single_units():
    """Options and occasional tasks, on a free line and on a conveyor, and stops."""
    rare = [
        {},
        {"take_rate": 0.25, "option": "X"},
        {},
        {"frequency": 0.1},
        {},
        {"take_rate": 0.25, "option": "X"},
    ]
    tasks = [alb_xl.Task(str(at), 6 if each else 22, **each) for at, each in enumerate(rare)]
    line = alb_xl.Line(tasks, "s")
    stations = assemble(line, ["1", "2", "3"], {task.id: at // 2 for at, task in enumerate(tasks)})
    result = alb_xl.Result(line, Request(Goal(), variation=0.2, shift=SHIFT), "feasible", stations)
    runs = {
        "options: mean cycle": ({}, "mean_cycle", lambda n: SimpyLine(line, stations, 0.2, [0, 0]).run(n)),
        "conveyor: unfinished work": (
            {"window": 40},
            "unfinished_work",
            lambda n: SimpyConveyor(line, stations, 0.2, 28, 40).unfinished(n)[0],
        ),
    }
    for name, (settings, figure, in_simpy) in runs.items():
        ours, found = _timed(
            measured, replace(result, request=replace(result.request, **settings)), FIGURES, RUN
        )
        started, theirs = time.perf_counter(), in_simpy(units := 200_000)
        times = found.units / ours / (units / (time.perf_counter() - started))
        click.echo(f"{name} {getattr(found, figure):.3f} and {theirs:.3f}; {times:.0f} times as fast")
    result = _serial([130, 125], shift=alb_xl.Shift(8, oee=0.9), variation=0.1, stop_length=10)
    ours, found = _timed(measured, result, FIGURES, RUN)
    started = time.perf_counter()
    days = SimpyLine(result.line, result.stations, 0.1, [0], stops=(5400, 600)).days(8 * 3600, 4000)
    times = found.units / ours / (sum(days) / (time.perf_counter() - started))
    low, *_, high = statistics.quantiles(days, n=20)
    chance = sum(count for output, count in found.days if output >= 185) / found.day_count
    click.echo(
        f"stops: {found.output_per_day} and {statistics.mean(days):.1f}, {low:.0f} to {high:.0f}; 185 a day "
        f"on {chance:.1%} and {sum(day >= 185 for day in days) / len(days):.1%}; {times:.0f} times as fast"
    )


def _launch_orders():
    for demands, count in (
        ((4, 3, 3, 2), 12),
        ((4, 3, 3, 2), 50),
        ((3, 3, 2, 2, 2), 20),
        ((11, 9, 7, 3), 50),
    ):
        rng, models = random.Random(count), [alb_xl.Model(str(at), each) for at, each in enumerate(demands)]
        rows = [[rng.randint(12, 28) for _ in demands] for _ in range(3 * count)]
        tasks = [
            alb_xl.Task(
                str(at), Fraction(sum(map(operator.mul, row, demands)), sum(demands)), model_times=row
            )
            for at, row in enumerate(rows)
        ]
        line = alb_xl.Line(tasks, "s", models)
        stations = assemble(line, list(map(str, range(count))), {t.id: at // 3 for at, t in enumerate(tasks)})
        result = alb_xl.Result(line, Request(Goal(), shift=SHIFT), "feasible", stations)
        for settings in ({}, {"buffers": 1}, {"window": result.cycle_time + 3}, {"variation": 0.1}):
            started = time.perf_counter()
            found = alb_xl.simulate(result, sequence="best", **settings)
            level = found.order.level_unfinished_work if found.window else found.order.level_mean_cycle
            click.echo(
                f"{sum(demands)} units of {len(demands)} models, {count} stations, {settings}: "
                f"{found.unfinished_work if found.window else found.mean_cycle:.3f} for {level:.3f}, "
                f"{found.order.status}, in {time.perf_counter() - started:.1f} s"
            )


def _fifty_stations():
    for tasks in (1, 3, 10):
        seconds, found = _timed(
            alb_xl.simulate, _serial([28 / tasks] * 50 * tasks, tasks, shift=SHIFT), 0.2, 1
        )
        click.echo(
            f"50 stations of {tasks} tasks, with buffer advice: {seconds:.2f} s, {found.units:,} units"
        )
    line = _serial([28] * 50, shift=SHIFT, variation=0.2)
    for times in (1, 10):
        tracemalloc.start()
        found = measured(line, FIGURES, replace(RUN, work=times * RUN.work, most_days=10**6))
        click.echo(
            f"Peak memory for {found.units:,} units: {tracemalloc.get_traced_memory()[1] / 1000:,.0f} kB"
        )
        tracemalloc.stop()


def _confidence():
    line, request = cooling_unit().ready()
    warm_up_for(line, request)
    for places in (0, 1):
        result = alb_xl.balance(
            line, target=1000, shift=SHIFT, variation=0.2, buffers=places, confidence=0.95
        )
        click.echo(
            f"The example at 95% with {places} places: {len(result.stations)} stations, "
            f"{result.simulation.output_per_day.mean:,.0f} a day, in {result.seconds:.1f} s"
        )


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(folder):
    load_simulation_kernels()
    _exact_values(folder)
    _beside_simpy()
    _single_units()
    _launch_orders()
    _fifty_stations()
    _confidence()


if __name__ == "__main__":
    main()
