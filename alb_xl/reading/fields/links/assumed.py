"""Gives the tasks whose predecessors are not known their assumed links, and says what was assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from alb_xl.model.assumed_links import NOT_KNOWN, Freedoms, loose_tasks, with_assumed_links
from alb_xl.model.columns import NOTE_PREFIX
from alb_xl.model.quantities import counted, listed
from alb_xl.model.setting_table import SETTINGS
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.study_inputs import LinkHints
from alb_xl.model.task import Task
from alb_xl.reading import limits
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.columns.notes import OwnColumn
from alb_xl.reading.fields.links.network import Links
from alb_xl.reading.fields.links.orders import steps_in
from alb_xl.reading.fields.links.sections import Sections, likely_sections, named_sections
from alb_xl.reading.find.table import Block, merged_cells, named_column
from alb_xl.reading.notes import Notes, quoted
from alb_xl.reading.rows.kinds import TaskRows


@dataclass(frozen=True)
class Linked:
    tasks: dict[int, Task]  # by row; the sections and the orders are among their notes
    hints: LinkHints


class AssumedLinks:
    """`own` are the columns that are notes already."""

    def __init__(
        self, table: Block, rows: TaskRows, own: Sequence[OwnColumn], options: ReadingOptions, notes: Notes
    ) -> None:
        self._table, self._rows, self._own, self._options, self._notes = table, rows, own, options, notes

    def added_to(self, tasks: Mapping[int, Task], links: Links) -> Linked:
        table, options, rows = self._table, self._options, self._rows.rows
        sections = named_sections(table, self._rows, self._own, options)
        columns = list(dict.fromkeys(named_column(table, name, "order") for name in options.order or ()))
        orders = [steps_in(table, column, rows, self._notes) for column in columns]
        if not links.not_known:
            return Linked(dict(tasks), LinkHints(look_unfinished=self._warn_of_known_links(tasks, links)))
        freedoms = (
            Freedoms(sections.keys, sections.joined_from, orders) if sections else Freedoms(orders=orders)
        )
        linked, held_back, count = [], [], 0
        for each in with_assumed_links(list(tasks.values()), freedoms):
            limits.check_links(count := count + len(each.task.predecessors))
            linked.append(each.task)
            held_back += [each.task] * each.is_held_back
        self._warn_of_assumptions(links, sections, columns)
        self._warn_of_held_back(held_back)
        return self._keeping(dict(zip(tasks, linked, strict=True)), sections, columns)

    def _keeping(self, tasks: dict[int, Task], sections: Sections | None, columns: list[int]) -> Linked:
        """As notes, which a written workbook holds unchanged. A rebalance overwrites today's stations."""
        kept = {self._key(column): self._texts(column) for column in columns}
        hints = LinkHints(joined_at=self._options.joined_at, order=tuple(kept) or None)
        if sections:
            is_note = any(each.column == sections.column for each in self._own)
            hints = replace(hints, sections=self._key(sections.column if is_note else None))
            kept[str(hints.sections)] = dict(zip(tasks, sections.names, strict=True))
        for row, task in tasks.items() if kept else ():
            more = {key: text for key, texts in kept.items() if (text := texts[row])}
            amounts = {key: amount for key, amount in task.amounts.items() if key not in kept}
            tasks[row] = replace(task, notes={**task.notes, **more}, amounts=amounts)
        return Linked(tasks, hints)

    def _key(self, column: int | None) -> str:
        keys = {each.column: each.key for each in self._own}
        if column in keys:
            return keys[column]
        if column is None:
            return "Section (heading)" if "Section" in keys.values() else "Section"
        return NOTE_PREFIX + (self._table.headers[column].text or f"Order {self._table.letter(column)}")

    def _texts(self, column: int) -> dict[int, str | None]:
        own = next((each.texts for each in self._own if each.column == column), {})
        cells = merged_cells(self._table, column, self._rows.rows)
        return {row: own.get(row) or text_of(cells.get(row)) for row in self._rows.rows}

    def _warn_of_assumptions(self, links: Links, sections: Sections | None, columns: list[int]) -> None:
        table, count = self._table, len(self._rows.rows)
        if count < 2:
            return
        if links.are_given:
            message = f"The predecessors of {counted(len(links.not_known), 'task')} are not known, so each"
            remedy = f"Where you know a task's predecessors, type them in place of its {NOT_KNOWN}."
        else:
            message = "There is no predecessor column, so each task"
            remedy = (
                f"To give links a few at a time, add a Predecessors column with a {NOT_KNOWN} for each task "
                "whose links you do not know. You can also name your own column with --predecessor-column, "
                "or say that any order will do (--independent)."
            )
        if not sections and not columns:
            message += " was taken to follow " + (
                "every row above it." if links.are_given else "the one in the row above."
            )
        else:
            message += " was taken to follow the rows above it."
            remedy += f' To correct the links, say yes to "{SETTINGS["write_links"].label}" (--write-links).'
        if sections:
            message += f" The sections are made side by side, and joined at {quoted(sections.joined_at)}."
        if columns:
            message += f" A link was kept only where the order in {listed(map(table.label, columns))} agrees."
        if not sections and (likely := likely_sections(table, self._rows, self._own)):
            remedy += f" {likely.offer(table)}"
        self._notes.warn(message, remedy, table.corner)

    def _warn_of_held_back(self, tasks: Sequence[Task]) -> None:
        if tasks:
            self._notes.warn(
                f"A known link puts task {listed(task.id for task in tasks)} before a row above it. So that "
                "row, and the tasks that follow it, were not assumed to come first.",
                "Check the link, or move the row to its place in the order of work.",
                tasks[0].cells.get("predecessors"),
                tasks[0].id,
            )

    def _warn_of_known_links(self, tasks: Mapping[int, Task], links: Links) -> bool:
        """Whether they look unfinished."""
        options, table = self._options, self._table
        if options.sections or options.order:
            self._notes.warn(
                "No task's predecessors are unknown, so the sections and the earlier orders have no effect.",
                f"Type a {NOT_KNOWN} as the predecessors of each task whose links you do not know.",
                table.corner,
            )
        empty = {tasks[row].id: place for row, place in links.empty.items() if row in tasks}
        if loose := [] if options.independent else loose_tasks(list(tasks.values()), empty):
            self._notes.warn(
                f"The links look unfinished: {len(loose):,} of the {len(tasks):,} tasks have no link at all. "
                "An empty cell means no predecessors, so these tasks may go to any station.",
                f"Type a {NOT_KNOWN} where the predecessors are not known, and a dash where there are none.",
                empty[loose[0]],
            )
        return bool(loose)
