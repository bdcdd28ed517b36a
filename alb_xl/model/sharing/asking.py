"""From the settings, as a person gives them, to a request for a plan."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from alb_xl.model.labels import same_label
from alb_xl.model.problems import InputError, Place, Problem
from alb_xl.model.quantities import SECONDS_IN, listed
from alb_xl.model.setting_kinds import ASK_FOR_UNIT
from alb_xl.model.setting_table import SETTINGS
from alb_xl.model.settings import Settings, values_for
from alb_xl.model.sharing.problems import not_with_sharing
from alb_xl.model.sharing.request import MOST_PIECES, SharingRequest
from alb_xl.model.shift import Shift
from alb_xl.model.task import Task

# The settings that only stations can honour: each with its name in a refusal, and the value that is no fault.
_OF_STATIONS: dict[str, tuple[str, Any]] = {
    "positions": ("several people on a unit", 1),
    "max_operators": ("parallel operators", 1),
    "max_model_load": ("a cap on a model's load", None),
    "caps": ("caps", {}),
    "max_moves": ("a cap on moves", None),
    "variation": ("a simulation of varying times", 0),
    "buffers": ("a simulation of buffers", 0),
    "stop_length": ("a simulation of stops", None),
    "window": ("a paced conveyor", None),
    "sequence": ("a launch order", None),
    "confidence": ("a simulated chance of meeting the target", None),
    "method": ("a published method", "auto"),
    "parameters": ("method parameters", {}),
}
_SHARES_OF_A_PERSON = 4  # the default least share of the longest operation fits so often into a period
_LAYOUTS = {"u": "a U-line", "two-sided": "two sides"}


@dataclass(frozen=True)
class Stock:
    """One row of the Machines table."""

    machine: str
    count: int
    place: Place | None = field(default=None, compare=False)


def sharing_request(
    settings: Settings,
    tasks: Sequence[Task],
    unit: str | None,
    table: Sequence[Stock] = (),
    *,
    needs_goal: bool = True,
) -> SharingRequest:
    """Raises InputError with every setting that is wrong. The setting for a type wins over the table."""
    values, shift, problems = settings.checked(unit)
    cells = settings.cells
    problems += _of_stations(values, cells)
    if "period" not in values and unit:
        values["period"] = 3600 / SECONDS_IN[unit]
    elif settings.period is None:
        problems.append(
            Problem("Pieces an hour need the unit of the task times.", ASK_FOR_UNIT, cells.get("unit"))
        )
    if needs_goal and not settings.has_goal:
        remedy = (
            "Give the pieces an hour, a daily target, or the people present (--pieces, --target or --people)."
        )
        problems.append(Problem("There is no goal yet.", remedy, cells.get("pieces")))
    values |= {"period": values.get("period", Fraction(1)), "people": values.get("stations", (None, None))[1]}
    values["pieces"] = _pieces(settings, values, shift, unit, problems)
    given = [Stock(kind, count, cells.get("machines")) for kind, count in values.get("machines", {}).items()]
    stock = _by_type([*table, *given], tasks, problems)
    if problems:
        raise InputError(problems)
    if longest := max((task.exact_time for task in tasks), default=0):
        values["usual_share_cap"] = max(
            1, values["period"] * values.get("oee", 1) // (_SHARES_OF_A_PERSON * longest)
        )
    return SharingRequest(
        unit=unit,
        shift=shift,
        stock={kind: each.count for kind, each in stock.items()},
        stock_cells={kind: each.place for kind, each in stock.items()},
        **values_for(SharingRequest, values),
    )


def _of_stations(values: Mapping[str, Any], cells: Mapping[str, Place]) -> Iterator[Problem]:
    features = {name: words for name, (words, idle) in _OF_STATIONS.items() if values.get(name, idle) != idle}
    if layout := _LAYOUTS.get(values.get("layout", "")):
        features["layout"] = layout
    for name, words in features.items():
        setting = SETTINGS[name]
        yield not_with_sharing(words, f'Leave out "{setting.label}" ({setting.flag}).', cells.get(name))
    if values.get("stations", (None,))[0] is not None:
        yield not_with_sharing("a range of people", "Give one number.", cells.get("stations"))


def _pieces(
    settings: Settings,
    values: Mapping[str, Any],
    shift: Shift | None,
    unit: str | None,
    problems: list[Problem],
) -> int | None:
    """A part of a piece is rounded up, so that the goal is met."""
    given = [name for name in ("pieces", "target", "cycle") if getattr(settings, name) is not None]
    if given[1:]:
        message = f"Both the {SETTINGS[given[0]].what} and the {SETTINGS[given[1]].what} are given."
        problems.append(Problem(message, "Keep one of them.", settings.cells.get(given[1])))
    cycle = None if given[1:] else settings.cycle_limit(values, shift, unit, problems)
    pieces = math.ceil(values["period"] * values.get("oee", 1) / cycle) if cycle else values.get("pieces")
    if pieces and pieces > MOST_PIECES:
        message = f"That makes {pieces:,} pieces in a period, which is too many to plan."
        problems.append(Problem(message, "Give a shorter period.", settings.cells.get(given[0])))
    if pieces and values.get("least_share", 1) > pieces:
        message = f"The least share of {values['least_share']:,} is more than all the {pieces:,} pieces."
        problems.append(Problem(message, "Give a smaller one.", settings.cells.get("least_share")))
    return pieces


def _by_type(rows: Sequence[Stock], tasks: Sequence[Task], problems: list[Problem]) -> dict[str, Stock]:
    types = list(dict.fromkeys(task.machine for task in tasks if task.machine))
    spelled = {same_label(kind): kind for kind in types}
    stock = {}
    for each in rows:
        if kind := each.machine if each.machine in types else spelled.get(same_label(each.machine)):
            stock[kind] = each
        elif tasks:
            remedy = (
                f"Choose from {listed(types, 'or', 20)}, or take it out."
                if types
                else "Fill in a Machine column."
            )
            message = f"The stock lists the machine type {each.machine}, but no operation uses it."
            problems.append(Problem(message, remedy, each.place))
    return stock
