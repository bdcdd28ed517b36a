"""Each workplace's load on its heaviest unit: the longest model, with every occasional task and option."""

from fractions import Fraction

from alb_xl.model.occasional import heaviest_times
from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import ALLOWING_NOISE
from alb_xl.sheets.results.formulas.live import LiveLine


def fill_heaviest_units(live: LiveLine) -> None:
    """Changeovers and waiting count as they do on the mean unit."""
    shown, cells = live.shown, live.loads["heaviest"]
    sums: list[list[tuple[str, Fraction]]] = [[] for _ in shown.workplaces]
    for times in heaviest_times(shown.tasks, len(shown.line.models)):
        extra = {task.id: time - task.exact_time for task, time in zip(shown.tasks, times, strict=True)}
        amounts, totals = live.part_of_time(extra.values()), live.workings.beside(live.load)
        for index, each in enumerate(shown.workplaces):
            own = (shown.at_own_time(shown.line.by_id[task], extra[task]) for task in each.tasks)
            load = each.load + sum(own, Fraction(0))
            totals.formula(
                index, f"={live.load[index]}+SUMIF({live.where(index)},{index + 1},{amounts.all})", load
            )
            sums[index].append((totals[index], load))
    for index, parts in enumerate(sums):
        cells.formula(index, f"={live.workings.gathered('MAX', parts, 0)}", max(load for _, load in parts))
    cells.highlight(f"={cells.each}>MAX(1,{live.staff.each})*{live.cycle}{ALLOWING_NOISE}", styles.CHANGED)
