"""The parts of a product that are made side by side: from a column, or from the headings between the rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import listed
from alb_xl.model.setting_table import BY_HEADINGS, FIND_SECTIONS, SETTINGS
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.headers import LABEL_ROLES
from alb_xl.reading.cells.text import number_like, text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions, same_words
from alb_xl.reading.columns.notes import OwnColumn
from alb_xl.reading.find.table import Block, merged_cells, named_column
from alb_xl.reading.notes import quoted
from alb_xl.reading.rows.kinds import TaskRows

_FEWEST_WORTH_AN_OFFER = 3  # two side by side, and one that joins them


@dataclass(frozen=True)
class Sections:
    names: Sequence[str | None]  # each task's; one without a section keeps its place among all the rows
    column: int | None  # None for headings
    joined_from: int = 0  # the first task of the section that joins the others

    @property
    def keys(self) -> list[str | None]:
        return [name and name.casefold() for name in self.names]

    @property
    def distinct(self) -> list[str]:
        return list({name.casefold(): name for name in self.names if name}.values())

    @property
    def joined_at(self) -> str:
        return str(self.names[self.joined_from])

    def offer(self, table: Block) -> str:
        name = BY_HEADINGS if self.column is None else table.headers[self.column].text
        where = "The headings group" if self.column is None else f"Column {table.label(self.column)} groups"
        typed = name if name.isalnum() else f'"{name}"'
        return (
            f"{where} the rows into {listed(self.distinct)}. If these are made side by side and then joined, "
            f'type {typed} beside "{SETTINGS["sections"].label}" on the Study sheet (--sections {typed}).'
        )


def named_sections(
    table: Block, rows: TaskRows, own: Sequence[OwnColumn], options: ReadingOptions
) -> Sections | None:
    """Raises InputError for a column or a section that the table lacks."""
    if not options.sections:
        if options.joined_at:
            remedy = f'Name their column beside "{SETTINGS["sections"].label}" (--sections).'
            raise refusal(
                f"The sections are joined at {quoted(options.joined_at)}, but none are given.", remedy
            )
        return None
    sections = _chosen(table, rows, own, options.sections)
    if sections is None or not sections.distinct:
        remedy = "Name the column that holds each task's section, or put a heading row above each section."
        raise refusal(f"No sections were found by {quoted(options.sections)}.", remedy, table.corner)
    joining = options.joined_at or next(name for name in reversed(sections.names) if name)
    matching = [name for name in sections.distinct if name.casefold() == joining.strip().casefold()]
    if not (matching := matching or [name for name in sections.distinct if same_words(name, joining)]):
        remedy = f"Choose from {listed(sections.distinct, 'or', 20)}."
        raise refusal(f"There is no section {quoted(joining)} to join the others.", remedy, table.corner)
    return replace(sections, joined_from=sections.keys.index(matching[0].casefold()))


def likely_sections(table: Block, rows: TaskRows, own: Sequence[OwnColumn]) -> Sections | None:
    """A column that is headed so, or else the headings, or else a column whose words come in runs."""

    def is_headed(column: int) -> bool:
        return bool(loosely_mentions(table.headers[column].text, "section"))

    def are_likely(each: Sections) -> bool:
        count, runs = len(each.distinct), len(list(groupby(each.keys)))
        if count < _FEWEST_WORTH_AN_OFFER or all(mentions(name, "station") for name in each.distinct):
            return False
        if each.column is None or is_headed(each.column):
            return count < len(each.names)
        return runs == count and 3 * count <= 2 * len(each.names) and not any(map(number_like, each.names))

    columns = [each.column for each in own if not loosely_mentions(each.key, "worker")]
    headed, others = (
        [_in_column(table, column, rows.rows) for column in columns if is_headed(column) == wanted]
        for wanted in (True, False)
    )
    return next(filter(are_likely, [*headed, _by_headings(table, rows), *others]), None)


def _chosen(table: Block, rows: TaskRows, own: Sequence[OwnColumn], name: str) -> Sections | None:
    try:
        column = named_column(table, name, "sections")
    except InputError:
        if same_words(name, FIND_SECTIONS):
            return likely_sections(table, rows, own)
        if name.casefold().startswith(BY_HEADINGS.removesuffix("s")):
            return _by_headings(table, rows)
        raise
    sections, headings = _in_column(table, column, rows.rows), _by_headings(table, rows)
    is_description = table.headers[column].role in LABEL_ROLES and len(sections.distinct) > len(rows.rows) / 2
    return headings if headings.distinct and (is_description or not sections.distinct) else sections


def _in_column(table: Block, column: int, rows: Sequence[int]) -> Sections:
    cells = merged_cells(table, column, rows)
    names = [text if any(map(str.isalnum, text)) else None for text in map(text_of, cells.values())]
    if not any(first and first == second for first, second in pairwise(names)):  # only first rows are named
        for at in range(1, len(names)):
            names[at] = names[at] or names[at - 1]
    return Sections(names, column)


def _by_headings(table: Block, rows: TaskRows) -> Sections:
    names: list[str | None] = []
    heading, tasks = None, set(rows.rows)
    for row in table.rows:
        cells = [cell for column, cell in sorted(table.grid.rows[row].items()) if column in table.headers]
        words = [text_of(cell) for cell in cells if not number_like(cell) and text_of(cell).strip("?")]
        if row in tasks:
            names.append(heading)
        elif words and (
            rows.others.get(row) == "heading" or (rows.others.get(row) == "note" and len(words) == 1)
        ):
            heading = max(words, key=len).rstrip(": ")
    return Sections(names, None)
