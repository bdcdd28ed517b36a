"""The public functions. Each imports its machinery when called, so `import alb_xl` stays light."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from alb_xl.model.line import Line
from alb_xl.model.problems import InputError
from alb_xl.model.quantities import Number
from alb_xl.model.result import Result
from alb_xl.model.rule import Inputs
from alb_xl.model.rulebook import rule_warnings
from alb_xl.model.setting_kinds import NO_LIMIT
from alb_xl.model.setting_table import READING_SETTINGS, REQUEST_SETTINGS, Setting
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.asking import sharing_request
from alb_xl.model.sharing.edits import matched
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.sharing.problems import not_with_sharing
from alb_xl.model.shift import Shift
from alb_xl.model.simulation import Simulation


def read_line(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    sheet: str | None = None,
    id_column: str | None = None,
    time_column: str | None = None,
    predecessor_column: str | None = None,
    dash: str | None = None,
    independent: bool | None = None,
    product: str | None = None,
    rating: Number | str | None = None,
    allowance: Number | str | None = None,
    station_order: Sequence[str] | None = None,
    current_operators: Mapping[str, int] | None = None,
    skills: bool | None = None,
    matrix: str | None = None,
    change_times: Mapping[str, Number] | None = None,
    sections: str | bool | None = None,
    joined_at: str | None = None,
    order: str | Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    allowance_of: str | None = None,
) -> Line:
    """Read a task table. Raises InputError with every problem; what was assumed comes as warnings."""
    options = ReadingOptions(**_keywords(locals(), READING_SETTINGS))
    from alb_xl.reading.study import read_study

    study = read_study(path, options)
    line = study.line()
    for assumption in study.warnings:
        warnings.warn(str(assumption), stacklevel=2)
    return line


def balance(
    line: Line,
    cycle_time: Number | str | None = None,
    *,
    stations: int | tuple[int, int] | None = None,
    target: Number | None = None,
    shift: Shift | None = None,
    layout: str = "straight",
    method: str = "auto",
    parameters: Mapping[str, float | str] | None = None,
    seed: int = 0,
    time_limit: float = 10,
    polish: bool = True,
    rebalance: bool = False,
    max_moves: int | None = None,
    max_machine_types: int | None = None,
    max_operators: int | None = None,
    max_model_load: Number | str | None = None,
    caps: Mapping[str, Number] | None = None,
    positions: int | None = None,
    absent: Sequence[str] | None = None,
    variation: Number | str | None = None,
    buffers: int | Sequence[int] = 0,
    confidence: Number | str | None = None,
    stop_length: Number | str | None = None,
    window: Number | str | None = None,
    sequence: Sequence[str] | str | None = None,
) -> Result:
    """Balance a line. The goal follows from which of cycle time, target and stations are given."""
    settings = Settings(cycle=cycle_time, **_keywords(locals(), REQUEST_SETTINGS))
    request = settings.with_shift(shift).with_crew(line.operators).request(line.time_unit)
    from alb_xl.studies.balancing import balanced

    result = balanced(line, request)
    unused = rule_warnings(Inputs.of(line, request))
    return replace(result, warnings=(*map(str, unused), *result.warnings))


def allocate(
    line: Line,
    pieces: int | None = None,
    *,
    period: Number | str = "1h",
    people: int | None = None,
    target: Number | None = None,
    shift: Shift | None = None,
    max_operations: int | None = 3,
    max_machine_types: int | None = 2,
    reach: int | None = 4,
    machines: Mapping[str, int] | None = None,
    least_share: int | None = None,
    unbroken: bool = False,
    absent: Sequence[str] | None = (),
    last_plan: Plan | None = None,
    seed: int = 0,
    time_limit: float = 10,
    polish: bool = True,
) -> Plan:
    """Share the operations among people: the fewest for the pieces or the target, or else the most pieces.

    None lifts a limit on operations, machine types or reach. `last_plan` asks for the fewest changes to it.
    """
    given = _keywords(locals(), REQUEST_SETTINGS)
    given |= {
        name: NO_LIMIT for name in ("max_operations", "max_machine_types", "reach") if given[name] is None
    }
    settings = Settings(share=True, stations=people, **given).with_shift(shift).with_crew(line.operators)
    request = sharing_request(settings, line.tasks, line.time_unit)
    from alb_xl.solve.sharing.solver import allocate as search

    return search(line, replace(request, last_plan=matched(line, last_plan.people)) if last_plan else request)


def simulate(
    result: Result,
    variation: Number | str | None = None,
    buffers: int | Sequence[int] | None = None,
    seed: int = 0,
    *,
    stop_length: Number | str | None = None,
    window: Number | str | None = None,
    sequence: Sequence[str] | str | None = None,
) -> Simulation:
    """Run units through a balanced line. What is left out, but for the seed, is as in its balance."""
    settings = Settings(**_keywords(locals(), REQUEST_SETTINGS))
    if isinstance(result, Plan):
        raise InputError([not_with_sharing("a simulation", "Simulate the result of balance().")])
    from alb_xl.studies.simulating import simulation_of

    return simulation_of(result, settings)


def _keywords(arguments: Mapping[str, Any], table: Mapping[str, Setting]) -> dict[str, Any]:
    """A keyword that has the name of a setting gives that setting."""
    return {name: value for name, value in arguments.items() if name in table}
