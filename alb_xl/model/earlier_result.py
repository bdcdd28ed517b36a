"""What the cells of a workbook's Balance sheet hold now, for a rebalance or a check to start from."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from alb_xl.model.crew import Operator, same_name
from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import counted
from alb_xl.model.station_names import current_order
from alb_xl.model.task import Task, workplace_labels

POSTS_HEADER = "Current station as balanced"
_LAST = 10**9
_LONG_LINE = 20  # stations


def spare_count(stations: int) -> int:
    """How many spare stations a Balance sheet lists after those of its line. Released sheets rely on it."""
    return 1 if stations < _LONG_LINE else 2


@dataclass(frozen=True)
class Typed:
    """A cell that the engineer may type over. `as_balanced` is None where the sheet does not record it."""

    text: str
    place: Place
    as_balanced: str | None = None

    @property
    def is_edited(self) -> bool:
        return self.as_balanced is not None and same_name(self.text) != same_name(self.as_balanced)


@dataclass(frozen=True)
class Placement:
    """A task's row. Only a line whose order or workplaces matter has those cells."""

    station: Typed
    workplace: Typed | None = None
    order: Typed | None = None
    current_station: str | None = None  # from which the sheet counts its moves
    is_on_return_leg: bool = False

    @property
    def turn(self) -> float | None:
        """The number in its Order cell. An empty cell comes last. None where the cell holds anything else."""
        if self.order is None or not self.order.text:
            return _LAST
        is_number = re.fullmatch(r"-?\d{1,9}([.,]\d+)?", self.order.text)
        return float(self.order.text.replace(",", ".")) if is_number else None


@dataclass(frozen=True)
class EarlierResult:
    sheet: str
    stations: tuple[str, ...]  # along the line, with the spare ones
    placements: Mapping[str, Placement]  # by task
    counts: Mapping[str, Typed] = field(default_factory=dict)  # of parallel operators, by station
    names: Mapping[str, Typed] = field(default_factory=dict)  # of the people, by station
    posts: Mapping[str, str] = field(default_factory=dict)  # by person: from where it counts their moves

    def station_of(self, task: str) -> str | None:
        """None for a task that is new since, or whose cell names no station."""
        if task not in self.placements:
            return None
        typed = self.placements[task].station.text
        return self._spelled.get(typed) or self._spelled.get(typed.casefold())

    def count_at(self, station: str) -> int | None:
        """None where the cell holds no whole number."""
        typed = self.counts[station].text if station in self.counts else "1"
        return int(count[1]) if (count := re.fullmatch(r"([1-9]\d{0,2})(\.0)?", typed)) else None

    def operator_at(self, station: str, operators: Sequence[Operator]) -> str | None:
        typed = same_name(self.names[station].text) if station in self.names else None
        return next((each.name for each in operators if same_name(each.name) == typed), None)

    def counted_stations(self, tasks: Sequence[Task]) -> list[str]:
        """Those with work, and those that the balance itself left empty. An emptied or spare one is gone."""
        used = {self.station_of(task.id) for task in tasks}
        balanced = {placement.station.as_balanced for placement in self.placements.values()}
        last = len(self.stations) - spare_count(len(self.stations) - 1)
        return [
            name
            for i, name in enumerate(self.stations)
            if name in used or (i < last and name not in balanced)
        ]

    def edits(self, tasks: Sequence[Task]) -> int:
        placed = [(task.id, self.placements[task.id]) for task in tasks if task.id in self.placements]
        others = [*self.counts.values(), *self.names.values()]
        others += [cell for _, each in placed for cell in (each.workplace, each.order) if cell]
        moved = sum(self.station_of(task) != each.station.as_balanced for task, each in placed)
        return moved + sum(cell.is_edited for cell in others)

    def is_the_start(self, tasks: Sequence[Task]) -> bool:
        """A hand edit says that this is the line meant. Without one, a Current station column does."""
        return bool(self.edits(tasks)) or not any(task.current_station for task in tasks)

    def as_current(self, tasks: Sequence[Task]) -> tuple[Task, ...]:
        def placed(task: Task) -> Task:
            placement = self.placements.get(task.id)
            return replace(
                task,
                current_station=self.station_of(task.id),
                current_workplace=workplace_labels(placement.workplace.text)
                if placement and placement.workplace
                else (),
                current_order=placement.turn if placement and placement.order else None,
            )

        return tuple(map(placed, tasks))

    def standing(self, operators: Sequence[Operator], current: Sequence[Task]) -> tuple[Operator, ...]:
        """The operators, each at the station where the sheet has them."""
        used = dict.fromkeys(task.current_station for task in current if task.current_station)
        homes = {self.operator_at(station, operators): station for station in used}
        return tuple(replace(each, current_station=homes.get(each.name)) for each in operators)

    def counting_moves(self, tasks: Sequence[Task]) -> tuple[Task, ...]:
        """The tasks, each at the station from which the sheet counts its move."""

        def placed(task: Task) -> Task:
            station = self.placements[task.id].current_station if task.id in self.placements else None
            if station == task.current_station:
                return task
            return replace(task, current_station=station, current_workplace=(), current_order=None)

        return tuple(map(placed, tasks))

    def at_their_posts(self, operators: Sequence[Operator], tasks: Sequence[Task]) -> tuple[Operator, ...]:
        """The same for the people. An older sheet does not say, so they stay where the study has them."""
        known = {task.current_station for task in tasks}
        posts = (self.posts.get(each.name, each.current_station) for each in operators)
        return tuple(
            replace(each, current_station=post if post in known else None)
            for each, post in zip(operators, posts, strict=True)
        )

    def order_for(self, current: Sequence[Task]) -> tuple[str, ...] | None:
        """The stations in use along the line, unless their numbers tell the same order."""
        order = current_order(current, self.stations)
        numbered = all(any(map(str.isdigit, name)) for name in order)
        return None if numbered and order == current_order(current) else order

    def counts_for(self, current: Sequence[Task]) -> dict[str, int] | None:
        """The stations with parallel operators. If none has any, the first shows that this is known."""
        used = {task.current_station for task in current}
        counts = {name: self.count_at(name) or 1 for name in self.counts if name in used}
        return (
            {name: count for name, count in counts.items() if count > 1}
            or dict([*counts.items()][:1])
            or None
        )

    def problems(self, tasks: Sequence[Task], operators: Sequence[Operator]) -> list[Problem]:
        remedy = "Type one of the stations listed on that sheet."
        lost = [task.id for task in tasks if task.id in self.placements and self.station_of(task.id) is None]
        return [
            Problem(
                f"Task {task} is at no station of the line.",
                remedy,
                self.placements[task].station.place,
                task,
            )
            for task in lost
        ] + list(self._staff_problems({self.station_of(task.id) for task in tasks}, operators))

    def double_posts(self, tasks: Sequence[Task], operators: Sequence[Operator]) -> Iterator[Problem]:
        """Such a line can be timed, but a rebalance could not tell where the person moves from."""
        used = {self.station_of(task.id) for task in tasks}
        homes: dict[str, str] = {}
        for station, cell in self.names.items():
            name = self.operator_at(station, operators) if station in used else None
            if name and homes.setdefault(name, station) != station:
                message = f"{name} stands at both station {homes[name]} and station {station}."
                yield Problem(message, "Give each station another person.", cell.place)

    def which_start(self, tasks: Sequence[Task]) -> Problem:
        opening = "Rebalancing starts from"
        if not self.is_the_start(tasks):
            message = f"{opening} the Current station column, as the sheet {self.sheet} has no hand edits."
            return Problem(message, "To start from that sheet, clear the column.")
        edits = self.edits(tasks)
        message = f"{opening} the line on the sheet {self.sheet}"
        message += f", with its {counted(edits, 'hand edit')}." if edits else "."
        if any(task.current_station for task in tasks):
            return Problem(
                message, "To start from the Current station column, undo the edits or delete the sheet."
            )
        return Problem(message, "To start from another line, give it in a Current station column.")

    @cached_property
    def _spelled(self) -> dict[str, str]:
        return {name.casefold(): name for name in reversed(self.stations)} | {n: n for n in self.stations}

    def _staff_problems(self, used: set[str | None], operators: Sequence[Operator]) -> Iterator[Problem]:
        for station, cell in self.counts.items():
            if station in used and self.count_at(station) is None:
                message = f"Station {station} has no number of operators."
                yield Problem(message, "Type a whole number such as 2.", cell.place)
        for station, cell in self.names.items() if operators else ():
            if station in used and cell.text and self.operator_at(station, operators) is None:
                message = f"{cell.text} stands at station {station}, but no operator has that name."
                yield Problem(message, "Type a name from the Operators sheet.", cell.place)
