"""A balance arranged as the sheets show it."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction

from alb_xl.model.balance import Balance, plain_station, walk
from alb_xl.model.earlier_result import spare_count
from alb_xl.model.figures import figures
from alb_xl.model.primitives import Capacity
from alb_xl.model.quantities import exact
from alb_xl.model.result import Result
from alb_xl.model.rulebook import primitives
from alb_xl.model.task import Task
from alb_xl.sheets import styles
from alb_xl.sheets.results.categories import categories_of, layers_of
from alb_xl.sheets.results.workplaces import shown_workplaces, whole_station, workplace_labels

_CYCLE_NAMES = {"takt": "Takt time", "cycle_limit": "Cycle limit", "bottleneck": "Bottleneck"}


class ShownLine:
    """Tasks stand in the order of work. Spare stations follow the last one, for hand edits to open."""

    def __init__(self, result: Result) -> None:
        self.result, self.line, self.request = result, result.line, result.request
        assert result.metrics is not None
        self.figures = result.metrics
        self.current = result.todays_line
        self.current_figures = figures(self.line, self.current, self.request) if self.current else None
        self.is_u = self.request.layout == "u"
        self.most_operators = self.request.limits.max_operators
        self.parallel = self.most_operators > 1
        self.primitives = primitives(self.line, self.request)
        capacities = [each for each in self.primitives if isinstance(each, Capacity)]
        self.model_caps = {each.name: each for each in capacities if self._is_a_models_load(each)}
        self.caps = [each for each in capacities if self.model_caps.get(each.name) is not each]
        self.unit = unit_label(self.line.time_unit)

        self.tasks = [self.line.by_id[task] for task in walk(result.stations)]
        self.index_of = {task.id: index for index, task in enumerate(self.tasks)}
        self.stations = result.stations + _spare_stations(result)
        self.numbers = {station.name: number for number, station in enumerate(self.stations, 1)}
        self.home = {task: index for index, s in enumerate(self.stations) for task in s.all_tasks}
        self.returning = {task for station in self.stations for task in station.return_tasks}
        self.moved = {move.task for move in result.moves}

        self.has_crew = bool(self.line.operators)
        self.times = [self.line.time_of(t.id, self.stations[self.home[t.id]].operator) for t in self.tasks]
        self.has_walking = any(task.walk_time for task in self.tasks)
        self.has_machines = bool(self.line.machine_cycle)
        self.categories = categories_of(self.tasks)
        self._arrange_workplaces()
        self.layers = layers_of(self.categories, self.lost_name)

        self.bottleneck = max(each.pace for each in self.workplaces)
        self.limit = self.request.goal.cycle
        self.cycle = self.bottleneck if self.limit is None else self.limit
        self.cycle_kind = (
            "takt" if self.request.goal.target else "bottleneck" if self.limit is None else "cycle_limit"
        )
        self.cycle_name = _CYCLE_NAMES[self.cycle_kind]

        times = set(self.times)
        if self.has_walking or self.has_machines:
            times |= {each for task in self.tasks for each in (task.exact_walk_time, task.exact_machine_time)}
        if self.has_crew or self.lost_name:  # a hand edit may bring in any of these
            times |= {exact(time) for each in self.line.operators for time in each.times.values()}
            lost = self.line.changeovers, self.line.returns, self.line.change_times
            times |= {exact(time) for each in lost for time in set(each.values())}
        self.time_format = styles.decimals(places_for(times, self.cycle))
        self.places = places_for([*times, *self.shares, self.cycle], self.cycle)
        self.load_format = styles.decimals(self.places)
        self.numbered = all(re.fullmatch(r"[1-9][0-9]{0,8}", name) for name in self.numbers)

    def _is_a_models_load(self, capacity: Capacity) -> bool:
        """The sheet shows each model's load anyway, so a limit on it needs no table of its own."""
        return capacity.for_each_operator and any(
            model.name == capacity.name
            and all(capacity.amounts[task.id] == exact(task.model_times[at]) for task in self.line.tasks)
            for at, model in enumerate(self.line.models)
        )

    def _arrange_workplaces(self) -> None:
        line, stations, staffed = self.line, self.stations, len(self.result.stations)
        self.labels = workplace_labels(self.request, stations, self.current or ())
        self.is_shared = len(self.labels) > 1  # several people work on one unit
        # What a load holds besides work, where the order of work matters.
        self.lost_name = "Waiting" if self.is_shared else "Changeovers" if line.has_changeovers else ""
        self.workplaces = self.whole_stations = shown_workplaces(line, stations, self.labels, staffed)
        self.loads = [each.load for each in self.workplaces]  # of the stations
        self.shares = [each.share for each in self.workplaces]
        self.labels_of: list[list[str]] = []  # of each task's workplaces
        if self.is_shared:
            self.whole_stations = [whole_station(line, s, at, at < staffed) for at, s in enumerate(stations)]
            self.loads = self.shares = [station.load(line) for station in stations]
            self.labels_of = [[] for _ in self.tasks]
            for each in self.workplaces:
                for task in each.tasks:
                    self.labels_of[self.index_of[task]].append(each.label)

    def workplaces_at(self, station: int) -> range:
        return range(station * len(self.labels), (station + 1) * len(self.labels))

    def number_of(self, task: str | None) -> int:
        """The task's row in the assignment table, from 1. An empty slot holds 0."""
        return 0 if task is None else self.index_of[task] + 1

    def at_own_time(self, task: Task, part: Fraction) -> Fraction:
        """A part of the task's stated time, in proportion to the time that its operator needs."""
        if not self.has_crew:
            return part
        return part * self.times[self.index_of[task.id]] / task.exact_time if part else part

    def is_spare(self, index: int) -> bool:
        return index >= len(self.result.stations)

    def name_value(self, index: int) -> str | int:
        """A station's name for a cell: a number where all are, so that a typed 3 is the same thing."""
        name = self.stations[index].name
        return int(name) if self.numbered else name

    def titled(self, words: str) -> str:
        return titled(words, self.unit)


def titled(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words


def station_title(name: str, word: str = "Station") -> str:
    return name if name.casefold().startswith((word.casefold(), "station")) else f"{word} {name}"


def unit_label(unit: str | None) -> str:
    return "TMU" if unit == "tmu" else unit or ""


def places_for(times: Iterable[Fraction], cycle: Fraction) -> int:
    """The decimal places that show these times exactly, or else the cycle to about four digits."""
    most = min(max(2, 3 - math.floor(math.log10(cycle))), 12) if cycle else 2
    denominators = {time.denominator for time in times}
    return next((n for n in range(most) if all(10**n % each == 0 for each in denominators)), most)


def _spare_stations(result: Result) -> Balance:
    line, used = result.line, {station.name for station in result.stations}
    today = len(line.current_stations)
    unused = [name for name in line.station_names(today + len(used) + 2)[today:] if name not in used]
    names = unused[: spare_count(len(used))]
    return tuple(plain_station(line, number, name, ()) for number, name in enumerate(names, len(used) + 1))
