"""A line's workplaces as the sheets show them. Each has a row of loads, a bar and a page."""

from dataclasses import dataclass
from fractions import Fraction

from alb_xl.model.balance import Balance, Station, Workplace
from alb_xl.model.line import Line
from alb_xl.model.request import Request

_NO_TIME = Fraction(0)


@dataclass(frozen=True)
class ShownWorkplace:
    """On most lines a station is one workplace, and `label` is empty."""

    station: int  # its index
    label: str  # within the station: "L", "R" or a position's number
    name: str  # the station's, with the label
    tasks: tuple[str, ...]
    starts: tuple[Fraction, ...]
    operator: str | None
    operators: int  # who work in parallel
    is_staffed: bool
    load: Fraction
    share: Fraction  # the load for each operator
    machine: Fraction  # how long a unit holds its slowest machine; 0 without machine time
    pace: Fraction  # the time between two of its units


def workplace_labels(request: Request, *lines: Balance) -> list[str]:
    """Those of a station. Of many positions, one more is shown than the fullest station uses."""
    if len(request.workplace_sides) == 1:
        return [""]
    most = max(len(station.workplaces) for stations in lines for station in stations)
    return request.workplace_labels[: most + 1]


def shown_workplaces(line: Line, stations: Balance, labels: list[str], staffed: int) -> list[ShownWorkplace]:
    """One for each station and label, also where nobody works. Only the first `staffed` stations count."""
    found = []
    for index, station in enumerate(stations):
        used = {each.side or label: each for label, each in zip(labels, station.workplaces, strict=False)}
        for label in labels:
            workplace = used.get(label, Workplace((), ()))
            found.append(_shown(line, station, index, label, workplace, index < staffed and label in used))
    return found


def whole_station(line: Line, station: Station, index: int, is_staffed: bool) -> ShownWorkplace:
    """All that the station's people do, in the order of starting."""
    starts = {
        task: at for each in station.workplaces for task, at in zip(each.tasks, each.starts, strict=True)
    }
    work = Workplace(station.all_tasks, tuple(starts[task] for task in station.all_tasks))
    return _shown(line, station, index, "", work, is_staffed)


def _shown(
    line: Line, station: Station, index: int, label: str, work: Workplace, is_staffed: bool
) -> ShownWorkplace:
    load, operators = work.load(line), station.parallel
    share = pace = load if operators == 1 else load / operators
    machine = _NO_TIME
    if line.machine_cycle and work.tasks:
        machine = max(line.by_id[task].machine_cycle for task in work.tasks)
        pace = max(share, machine)
    name = f"{station.name}{'-' if label.isdigit() else ' '}{label}" if label else station.name
    return ShownWorkplace(
        index,
        label,
        name,
        work.tasks,
        work.starts,
        work.operator,
        operators,
        is_staffed,
        load,
        share,
        machine,
        pace,
    )
