"""The Take rate and Option columns. An Option column means nothing without take rates, and stays a note."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from alb_xl.model.columns import NOTE_PREFIX
from alb_xl.model.labels import same_label
from alb_xl.model.occasional import with_take_rate
from alb_xl.model.quantities import listed
from alb_xl.model.task import Task
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.fields.times.factors import read_factor
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.notes import Notes, quoted


@dataclass
class TakeRates:
    of_field: dict[str, int] = field(default_factory=dict)
    rates: dict[str, Fraction] = field(default_factory=dict)  # by task
    options: dict[str, str] = field(default_factory=dict)

    def applied(self, task: Task) -> Task:
        """To a task with the full times of the table."""
        if task.id not in self.rates and task.id not in self.options:
            return task
        return with_take_rate(task, self.rates.get(task.id), option=self.options.get(task.id))


def read_take_rates(table: Block, taken: Collection[int], ids: Mapping[int, str], notes: Notes) -> TakeRates:
    found = TakeRates()
    rates, options = (
        [c for c in table.columns(role) if c not in taken and table.cells(c)]
        for role in ("take_rate", "option")
    )
    if not rates:
        return found
    found.of_field["take_rate"] = rates[0]
    found.rates = {
        ids[row]: rate for row, rate in read_factor(table, rates[0], "take_rate", ids, notes).items()
    }
    if any(rate < 1 for rate in found.rates.values()):
        as_note = NOTE_PREFIX + table.headers[rates[0]].text
        notes.warn(
            f"Column {table.label(rates[0])} is counted: only that share of the units gets a task's time.",
            f'If the times are already means over all units, head it "{as_note}".',
            table.header_place(rates[0]),
        )
    if options:
        found.of_field["option"], spelled = options[0], dict[str, str]()
        labels = {
            row: text_of(cell)
            for row, cell in merged_cells(table, options[0], ids).items()
            if not says_none(cell)
        }
        found.options = {ids[row]: spelled.setdefault(same_label(text), text) for row, text in labels.items()}
        _warn_of_unequal_rates(found, table, notes)
    return found


def _warn_of_unequal_rates(found: TakeRates, table: Block, notes: Notes) -> None:
    members: dict[str, list[str]] = {}
    for task, label in found.options.items():
        members.setdefault(label, []).append(task)
    for label, tasks in members.items():
        if len({found.rates.get(task, 1) for task in tasks}) > 1:
            notes.warn(
                f"Tasks {listed(tasks)} have the option {quoted(label)}, but not the same take rate. "
                "Each keeps its own, and an empty cell means every unit.",
                "Give them all the same rate.",
                table.header_place(found.of_field["take_rate"]),
            )
