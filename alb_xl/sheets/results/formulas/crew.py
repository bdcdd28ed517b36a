"""Formulas for named operators: who stands at each station, and how long their tasks take them."""

from alb_xl.model.crew import crew_of
from alb_xl.model.earlier_result import POSTS_HEADER
from alb_xl.sheets import styles
from alb_xl.sheets.book import area
from alb_xl.sheets.results.columns import Case, Column
from alb_xl.sheets.results.formulas.placing import Placing


class LiveCrew:
    """`person` is the number of a station's operator in `people`, or 0. Those who are present come first."""

    def __init__(self, live: Placing) -> None:
        shown, workings = live.shown, live.workings
        self._live, present = live, crew_of(shown.line.operators, shown.request.absent)
        here = {each.name for each in present}
        self.people = [*present, *(each for each in shown.line.operators if each.name not in here)]
        self.present = len(present)
        self.names = workings.run(len(self.people)).put_all(each.name for each in self.people)
        self._numbers = workings.run(len(self.people)).put_all(range(1, len(self.people) + 1))
        self._number_of = {each.name: number for number, each in enumerate(self.people, 1)}
        self.person = self._persons()
        self._own_time = self._own_times()
        at_first = workings.beside(self.person).put_all(self._values)
        self.edited = f"SUMPRODUCT(--({self.person.all}<>{at_first.all}))>0"
        self.station = self._stations()

    def task_faults(self, index: int) -> list[Case]:
        has_person = f"INDEX({self.person.all},{self._live.place[index]})>0"
        return [(f'AND({has_person},{self._own_time[index]}="")', '"The operator is not trained"')]

    def station_faults(self, index: int) -> list[Case]:
        person = self.person[index]
        return [
            (f"AND({self._live.used[index]}=1,{person}=0)", '"Needs a name from the list"'),
            (f"{person}>{self.present}", '"This person is absent"'),
            (f"AND({person}>0,COUNTIF({self.person.all},{person})>1)", '"This person is at two stations"'),
        ]

    def moved(self) -> str:
        """A cell that counts the people present who leave their current station."""
        shown, moved = self._live.shown, self._live.workings.run(self.present)
        names = self._live.workings.column(self._live.ids.row, len(self.people))
        self._live.as_balanced(names.put_all(each.name for each in self.people), POSTS_HEADER).put_all(
            each.current_station for each in self.people
        )
        leaving = {move.operator for move in shown.result.operator_moves}
        for at, each in enumerate(self.people[: self.present]):
            if each.current_station is not None:
                stays = f"{self.station[at]}={shown.numbers.get(each.current_station, -1)}"
                moved.formula(at, f"=IF({stays},0,1)", int(each.name in leaving))
        return self._live.workings.formula(f"=SUM({moved.all})", len(leaving))

    @property
    def _values(self) -> list[int]:
        return [self._number_of.get(station.operator or "", 0) for station in self._live.shown.stations]

    def _persons(self) -> Column:
        live = self._live
        typed, person = live.stations["operator"], live.workings.beside(live.names)
        live.as_balanced(typed, "Staff as balanced").put_all(each.operator for each in live.shown.stations)
        for index, value in enumerate(self._values):
            same = f"EXACT(UPPER(TRIM({self.names.all})),UPPER(TRIM({typed[index]})))"
            found = f"IFERROR(SUMPRODUCT(MAX({same}*{self._numbers.all})),0)"
            person.formula(index, f"={live.used[index]}*{found}", value)
        typed.offer(self.names.part(0, self.present), "No such operator", "Choose a person from the list.")
        return person

    def _own_times(self) -> Column:
        """Beside each task its operator's time, or "". An untrained pairing counts at the stated time."""
        live, shown = self._live, self._live.shown
        matrix = [live.workings.beside(live.ids) for _ in self.people]
        for column, each in zip(matrix, self.people, strict=True):
            for key, own_time in each.times.items():
                column.put(shown.index_of[key], own_time)
        stated = live.workings.beside(live.ids).put_all(task.time for task in shown.tasks)
        person, own = live.workings.beside(live.ids), live.workings.beside(live.ids)
        for index, task in enumerate(shown.tasks):
            place, row, name = (
                live.place[index],
                live.ids.row + index,
                shown.stations[shown.home[task.id]].operator,
            )
            person.formula(
                index, f'=IF({place}="",0,INDEX({self.person.all},{place}))', self._number_of[str(name)]
            )
            time = f"INDEX({area(row, matrix[0].column, row, matrix[-1].column)},1,{person[index]})"
            own.formula(
                index, f'=IF({person[index]}=0,"",IF(ISNUMBER({time}),{time},""))', shown.times[index]
            )
            live.times.formula(
                index, f'=IF({own[index]}="",{stated[index]},{own[index]})', shown.times[index]
            )
            named = f'=IF({person[index]}=0,"",INDEX({self.names.all},{person[index]}))'
            live.tasks["operator"].formula(index, named, name)
        live.tasks["operator"].highlight(f'={own.each}=""', styles.BAD)
        return own

    def _stations(self) -> Column:
        """Beside each person the number of their station, or 0."""
        station, values = self._live.workings.run(len(self.people)), self._values
        for at in range(len(self.people)):
            value = values.index(at + 1) + 1 if at + 1 in values else 0
            station.formula(at, f"=IFERROR(MATCH({at + 1},{self.person.all},0),0)", value)
        return station
