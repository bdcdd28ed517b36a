"""Times a station whose person loses time between two tasks, and between two units."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from alb_xl.model.changeovers import Pairs, kind_under
from alb_xl.sheets.book import area
from alb_xl.sheets.results.formulas.placing import Placing
from alb_xl.sheets.results.formulas.schedule import Schedule

_MOST_PAIRS, _FEWEST_FOR_A_TASK = 22_500, 4  # in each of the two lists; all the pairs of 150 tasks fit
LookUp = Callable[[str, str], str]  # from two cells with task numbers to a formula for the time between


class Changeovers(Schedule):
    """`after` has the time that follows each task: a changeover, or at a station's end the return."""

    def __init__(self, live: Placing, room: list[int]) -> None:
        super().__init__(live, room)
        shown, line = self.shown, self.shown.line
        self._kinds = [(self._kinds_in(header), time) for header, time in line.change_times.items()]
        works = [station.all_tasks for station in shown.stations if station.all_tasks]
        changes = {first: second for tasks in works for first, second in pairwise(tasks)}
        returns = {tasks[-1]: tasks[0] for tasks in works}
        change = self._look_up(line.changeovers, changes, line.changeover)
        back = self._look_up(line.returns, returns, line.return_time)
        times = {first: line.changeover(first, second) for first, second in changes.items()}
        times |= {last: line.return_time(last, first) for last, first in returns.items()}
        self.after_values = [times[task.id] for task in shown.tasks]

        whole, self._gaps = self.slot_columns()
        for index, (slots, starts, gaps) in enumerate(zip(self.slots, self.starts, self._gaps, strict=True)):
            for k, task in enumerate(self.tasks_at(index)):
                gap = back(slots[k], slots[0])
                if k + 1 < slots.count:
                    gap = f"IF({slots[k + 1]}=0,{gap},{change(slots[k], slots[k + 1])})"
                gaps.formula(k, f"=IF({slots[k]}=0,0,{gap})", 0 if task is None else times[task])
                start = (
                    f"{starts[k - 1]}+N(INDEX({live.times.all},{slots[k - 1]}))+N({gaps[k - 1]})" if k else 0
                )
                starts.formula(k, f"=IF({slots[k]}=0,0,{start})", 0 if task is None else self.start_of[task])
        self.after = self.by_task(whole, live.workings.beside(live.ids), self.after_values)
        self.untimed.append(f"COUNT({whole.all})<{whole.count}")

    def lost(self, index: int) -> str:
        """The station's changeovers and its return."""
        return f"SUM({self._gaps[index].all})"

    def _kinds_in(self, header: str) -> str:
        """A column in which two tasks have the same number if there is no change between them."""
        numbers: dict[str, int] = {}
        kinds = (numbers.setdefault(kind_under(task, header), len(numbers)) for task in self.shown.tasks)
        return self.live.workings.beside(self.live.ids).put_all(kinds).all

    def _unlisted(self, first: str, second: str) -> str:
        changes = (
            f"{float(t)}*(INDEX({kinds},{first})<>INDEX({kinds},{second}))" for kinds, t in self._kinds
        )
        return "+".join(changes) or "0"

    def _look_up(
        self, pairs: Pairs, as_balanced: dict[str, str], time_of: Callable[[str, str], Fraction]
    ) -> LookUp:
        """Beside each task stand its listed successors and their times. Where they are too many, those near
        it on the line are kept, and any other gives "", so that the figures are withheld."""
        live, shown, listed = self.live, self.shown, defaultdict(list)
        for (first, second), time in pairs.items():
            if time or self._kinds:
                listed[first].append(second)
        if not listed:
            return self._unlisted
        width = min(max(map(len, listed.values())), max(_MOST_PAIRS // len(shown.tasks), _FEWEST_FOR_A_TASK))
        seconds, times = ([live.workings.beside(live.ids) for _ in range(width)] for _ in range(2))
        is_cut = live.workings.beside(live.ids).put_all(len(listed[task.id]) > width for task in shown.tasks)
        for first, others in listed.items():
            row = shown.index_of[first]
            if len(others) > width:
                nearest = [
                    task for _, task in sorted((abs(shown.index_of[task] - row), task) for task in others)
                ]
                others = list(dict.fromkeys([as_balanced.get(first, nearest[0]), *nearest[:width]]))[:width]
            for at, second in enumerate(others):
                seconds[at].put(row, shown.number_of(second))
                times[at].put(row, time_of(first, second))
        top, bottom = live.ids.row, live.ids.row + live.ids.count - 1
        keys, values = (area(top, each[0].column, bottom, each[-1].column) for each in (seconds, times))

        def look_up(first: str, second: str) -> str:
            found = f"INDEX({values},{first},MATCH({second},INDEX({keys},{first},0),0))"
            return f'IFERROR({found},IF(INDEX({is_cut.all},{first}),"",{self._unlisted(first, second)}))'

        return look_up
