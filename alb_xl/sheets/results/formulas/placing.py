"""The formulas that all others build on: at which station each task stands."""

from collections.abc import Iterable
from fractions import Fraction

from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import Column, Workings
from alb_xl.sheets.results.flow import Table
from alb_xl.sheets.results.shown import ShownLine


class Placing:
    """Tasks and stations are known by number, so no name can upset a formula.

    `place` is a task's station number, or "" where its Station cell names none. `used` is 1 for a station
    that counts, and otherwise 0.
    """

    def __init__(self, shown: ShownLine, tasks: Table, stations: Table, workings: Workings) -> None:
        self.shown, self.tasks, self.stations, self.workings = shown, tasks, stations, workings
        self.sheet = workings.sheet
        self.ids, self.times, self.names = tasks["id"], tasks["time"], stations["name"]
        self.task_number = workings.beside(self.ids).put_all(range(1, len(shown.tasks) + 1))
        self.station_number = workings.beside(self.names).put_all(range(1, len(shown.stations) + 1))
        self.place = self._places()
        self.station_tasks, self.used = workings.beside(self.names), workings.beside(self.names)
        for index, station in enumerate(shown.stations):
            self.station_tasks.formula(
                index, f"=COUNTIF({self.place.all},{index + 1})", len(station.all_tasks)
            )
            if station.all_tasks or shown.is_spare(index):
                self.used.formula(index, f"=MIN(1,{self.station_tasks[index]})", int(bool(station.all_tasks)))
            else:  # one that was balanced empty is kept on purpose
                self.used.put(index, 1)
        self.disturbed = self._disturbed()
        self.unplaced = workings.formula(f"={len(shown.tasks)}-COUNT({self.place.all})", 0)

    def part_of_time(self, parts: Iterable[Fraction]) -> Column:
        """A column with a part of each task's stated time. At a person's own time it grows in proportion."""
        shown, column = self.shown, self.workings.beside(self.ids)
        if not shown.has_crew:
            return column.put_all(parts)
        for index, (task, part) in enumerate(zip(shown.tasks, parts, strict=True)):
            share = part / task.exact_time if task.exact_time else 0
            column.formula(index, f"={float(share)}*{self.times[index]}", share * shown.times[index])
        return column

    def as_balanced(self, typed: Column, header: str) -> Column:
        """A hidden column for what `typed` held at first. The reader finds it by its header."""
        column = self.workings.beside(typed)
        self.sheet.put(column.row - 1, column.column, header)
        return column

    def _places(self) -> Column:
        shown, typed, place = self.shown, self.tasks["station"], self.workings.beside(self.ids)
        differ_by_case = len({name.upper() for name in shown.numbers}) < len(shown.numbers)
        spelled = "TRIM({})" if differ_by_case else "UPPER(TRIM({}))"
        for index, task in enumerate(shown.tasks):
            # EXACT knows no wildcards. Only a task that has moved searches the names.
            home, name = shown.home[task.id], typed[index]
            found = (
                f"EXACT({spelled.format(self.names.all)},{spelled.format(name)})*{self.station_number.all}"
            )
            search = f'IFERROR(MATCH(SUMPRODUCT({found}),{self.station_number.all},0),"")'
            stayed = f"IFERROR(EXACT({name},{self.names[home]}),FALSE)"
            place.formula(index, f"=IF({stayed},{home + 1},{search})", home + 1)
        advice = "Choose a station from the list. The last one is spare, for a new station."
        typed.offer(self.names, "No such station", advice)
        typed.highlight(f'={self.tasks["check"].each}<>""', styles.BAD)
        return place

    def _disturbed(self) -> str:
        """Links are checked by row, so sorting, adding or removing rows must not go unnoticed."""
        shown, numbers = self.shown, self.task_number
        ids = self.workings.beside(self.ids).put_all(task.id for task in shown.tasks)
        signs = (
            f"ROWS({numbers.all})<>{len(shown.tasks)}",
            f"COUNT({self.times.all})<>{len(shown.tasks)}",
            f"SUMPRODUCT(1-EXACT({self.ids.all},{ids.all}))>0",
            f"SUMPRODUCT(ABS(ROW({numbers.all})-MIN(ROW({numbers.all}))+1-{numbers.all}))>0",
        )
        return self.workings.formula(f"=IFERROR(OR({','.join(signs)}),TRUE)", False)
