"""The formulas at the heart of the Balance sheet: what each workplace carries, and the line's totals."""

from fractions import Fraction

from alb_xl.sheets import styles
from alb_xl.sheets.results.categories import parts_of
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, Workings
from alb_xl.sheets.results.flow import Table
from alb_xl.sheets.results.formulas.changeovers import Changeovers
from alb_xl.sheets.results.formulas.crew import LiveCrew
from alb_xl.sheets.results.formulas.placing import Placing
from alb_xl.sheets.results.formulas.shared_stations import SharedStations
from alb_xl.sheets.results.shown import ShownLine

WITHHELD = "n/a"


class LiveLine(Placing):
    """Cells that follow hand edits. `loads` is the table with a row for each workplace.

    `share` is a workplace's load for each operator, and `staff` its operators, or 0 where it is not counted.
    `pace` is the time between two of its units: its share, or its slowest machine where that takes longer.
    `room` says how many tasks can be timed at each station.
    """

    def __init__(
        self,
        shown: ShownLine,
        tasks: Table,
        stations: Table,
        loads: Table,
        workings: Workings,
        room: list[int],
    ) -> None:
        super().__init__(shown, tasks, stations, workings)
        self.crew = LiveCrew(self) if shown.has_crew else None
        self.shared = SharedStations(self, room) if shown.is_shared else None
        self.changeovers = Changeovers(self, room) if shown.line.has_changeovers else None
        self.schedule = self.shared or self.changeovers
        self.category_times = {
            key: self.part_of_time(parts_of(task).get(key, Fraction(0)) for task in shown.tasks)
            for key in shown.categories
        }

        self.loads, self.workplace_names, self.load = loads, loads["name"], loads["load"]
        self.share = loads["share"] if shown.parallel else self.load
        self.workplace_number, self.count, self.staff = self.station_number, self.station_tasks, self.used
        self.station_load, self.station_share = self.load, self.share
        if self.shared:
            self._shared_loads(self.shared)
        else:
            self._station_loads()
        self.pace = self._paces() if shown.has_machines else self.share

        figures = shown.figures
        self.work = workings.formula(
            f"=SUM({loads['work' if self.schedule else 'load'].all})", figures.total_work
        )
        self.people = workings.formula(f"=SUM({self.staff.all})", figures.operators)
        self.bottleneck = workings.formula(f"=MAX({self.pace.all})", figures.bottleneck)
        self.cycle = self.bottleneck if shown.limit is None else workings.constant(shown.limit)
        untimed = self.schedule.untimed if self.schedule else []
        self.void = workings.formula(
            f"=OR({','.join([self.disturbed, f'{self.unplaced}>0', *untimed])})", False
        )
        self.edited = self._edited()
        self.moved = self._moved() if shown.current else None
        self.moves = workings.formula(f"=SUM({self.moved.all})", len(shown.moved)) if self.moved else None
        self.people_moved = self.crew.moved() if self.crew and shown.current else None

    def unless_void(self, expression: str) -> str:
        """A figure is withheld rather than worked out from part of the tasks."""
        return f'=IF({self.void},"{WITHHELD}",{expression})'

    def over(self, share: str) -> str:
        return f"{share}>{self.cycle}{ALLOWING_NOISE}"

    def operators(self, index: int) -> str:
        return self.loads["operators"][index] if self.shown.parallel else "1"

    def per_operator(self, expression: str, index: int) -> str:
        return f"{expression}/MAX(1,{self.operators(index)})" if self.shown.parallel else expression

    def where(self, index: int) -> str:
        """The column that has the workplace's number beside each of its tasks."""
        return (self.shared.at[index % len(self.shared.at)] if self.shared else self.place).all

    def _work(self, index: int) -> str:
        """Gives the formula for the workplace's work. Where a load is more than that, its cell holds it."""
        work, each = f"SUMIF({self.where(index)},{index + 1},{self.times.all})", self.shown.workplaces[index]
        if not self.schedule:
            return work
        value, cell = self.shown.line.work_of(each.tasks), self.loads["work"][index]
        self.loads["work"].formula(index, f"={work}", value)
        self.loads["lost"].formula(index, f"=ROUND({self.load[index]}-{cell},10)", each.load - value)
        return cell

    def _station_loads(self) -> None:
        shown = self.shown
        if shown.parallel:
            self.staff = self.workings.beside(self.names)
            self.as_balanced(self.loads["operators"], "Staff as balanced").put_all(
                s.operators for s in shown.stations
            )
        for index, each in enumerate(shown.workplaces):
            lost = f"+{self.changeovers.lost(index)}" if self.changeovers else ""
            self.load.formula(index, f"={self._work(index)}{lost}", each.load)
            if shown.parallel:
                self.share.formula(index, f"={self.per_operator(self.load[index], index)}", each.share)
                staff = f"={self.used[index]}*MAX(1,{self.operators(index)})"
                self.staff.formula(index, staff, each.operators * each.is_staffed)

    def _shared_loads(self, shared: SharedStations) -> None:
        shown, across = self.shown, len(shared.at)
        self.workplace_number, self.count, self.staff = (self.workings.beside(self.load) for _ in range(3))
        self.workplace_number.put_all(range(1, len(shown.workplaces) + 1))
        for index, each in enumerate(shown.workplaces):
            self.count.formula(index, f"=COUNTIF({self.where(index)},{index + 1})", len(each.tasks))
            self._work(index)
            self.load.formula(index, f"={shared.load(index)}", each.load)
            staff = f"MIN(1,{self.count[index]})"
            if each.is_staffed and not each.tasks:  # of a station that was balanced empty
                staff = f"IF({self.station_tasks[each.station]}=0,1,{staff})"
            self.staff.formula(index, f"={staff}", int(each.is_staffed))
        self.station_load = self.station_share = self.stations["load"]
        for index, station in enumerate(shown.stations):
            loads, staff = (column.part(index * across, across).all for column in (self.load, self.staff))
            self.station_load.formula(index, f"=MAX({loads})", shown.loads[index])
            self.stations["people"].formula(
                index, f"=SUM({staff})", 0 if shown.is_spare(index) else station.operators
            )

    def _paces(self) -> Column:
        shown, slowest, pace = self.shown, self.loads["machine"], self.workings.beside(self.load)
        cycles = self.workings.beside(self.ids).put_all(task.machine_cycle for task in shown.tasks)
        for index, each in enumerate(shown.workplaces):
            slowest.formula(
                index, f"=SUMPRODUCT(MAX(({self.where(index)}={index + 1})*{cycles.all}))", each.machine
            )
            pace.formula(index, f"=MAX({self.share[index]},{slowest[index]})", each.pace)
        return pace

    def _edited(self) -> str:
        shown = self.shown
        homes = self.workings.beside(self.ids).put_all(shown.home[task.id] + 1 for task in shown.tasks)
        shares = self.workings.beside(self.load).put_all(each.share for each in shown.workplaces)
        signs = [
            f"SUMPRODUCT(--({self.place.all}<>{homes.all}))>0",
            f"SUMPRODUCT(--(ABS({self.share.all}-{shares.all})>{shares.all}/10^9))>0",
            *([self.crew.edited] if self.crew else ()),
            *(self.schedule.edited if self.schedule else ()),
        ]
        self.tasks["balanced"].highlight(f"={self.place.each}<>{homes.each}", styles.CHANGED)
        return self.workings.formula(f"=IF({self.void},TRUE,OR({','.join(signs)}))", False)

    def _moved(self) -> Column:
        """Beside each task, 1 if it leaves its current station. A new task is no move."""
        shown, moved = self.shown, self.workings.beside(self.ids)
        for index, task in enumerate(shown.tasks):
            if task.current_station is not None:
                stays = f"{self.place[index]}={shown.numbers.get(task.current_station, 0)}"
                moved.formula(index, f"=IF({stays},0,1)", int(task.id in shown.moved))
        self.tasks["current"].highlight(f"={moved.each}=1", styles.CHANGED)
        return moved
