"""A routing of several products, in which the operation numbers start again for each."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from alb_xl.model.problems import Place, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LABEL_ROLES
from alb_xl.reading.cells.id_shapes import is_code
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_means, mentions, same_words, without
from alb_xl.reading.clues import Clue, Clues
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted


@dataclass(frozen=True)
class OneProduct:
    table: Block  # with the rows of this product only
    other_rows: Collection[int] = ()
    columns: Collection[int] = ()  # that name the product or count its steps, and so are no IDs
    renumbers: bool = False  # the step numbers start again in each section of one line


@dataclass(frozen=True)
class _Grouping:
    """The group of each row, by one column or by headings. A row without one belongs to all."""

    of_row: dict[int, str]
    where: str
    place: Place
    column: int | None = None
    header: str = ""

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(self.of_row.values()))

    @property
    def is_in_runs(self) -> bool:
        return len(list(groupby(self.of_row.values()))) == len(self.names)

    def is_headed(self, kind: str) -> bool:
        return loosely_means(self.header, kind) or loosely_means(without(self.header, "id", "name"), kind)

    @property
    def advice(self) -> str:
        name = self.names[0]
        return (
            f"Choose one with --product {name if name.isalnum() else quoted(name)}, or under "
            '"Product to balance" on the Study sheet.'
        )


@dataclass(frozen=True)
class _Restart:
    """A column of step numbers that starts again in each group of rows."""

    grouping: _Grouping
    column: int
    has_links: bool


_Groups = Literal["products", "sections"]
_CLUES = Clues[_Restart, _Groups](
    Clue(
        "product header",
        30,
        "products",
        "The groups are headed like products.",
        lambda r: r.grouping.is_headed("product"),
    ),
    Clue(
        "links", 20, "products", "Links name the steps, so no two can share a number.", lambda r: r.has_links
    ),
    Clue(
        "section header",
        10,
        "sections",
        "The groups are headings, sections or stations.",
        lambda r: r.grouping.column is None or any(map(r.grouping.is_headed, ("section", "station"))),
    ),
    Clue("steps start again", 1, "products", "The step numbers start again in each group."),
)


def one_product(
    table: Block, timed: list[int], used: set[int], has_links: bool, choice: str | None, notes: Notes
) -> OneProduct:
    """Raises InputError if there are several and none is chosen. `used` are the time and link columns."""
    if choice is not None:
        return _chosen(table, list(_groupings(table, timed, set(table.headers) - used)), str(choice), timed)
    labels = _labels(table, timed, used)
    codes = [c for c, texts in labels.items() if table.headers[c].role != "name" and _are_codes(texts)]
    lacks_ids = bool(codes) and all(_repeats(labels[column]) for column in codes)
    columns = {c for c, h in table.headers.items() if lacks_ids or mentions(h.text, "product")} - used
    groupings = [each for each in _groupings(table, timed, columns, by_headings=lacks_ids) if each.names[1:]]
    for grouping in sorted(groupings, key=lambda each: not each.is_headed("product")):
        if (key := _restarting(grouping, labels, codes, lacks_ids=lacks_ids)) is not None:
            return _as_one_line(table, _Restart(grouping, key, has_links), notes)
    doubtful = [each for each in groupings if each.is_headed("model")]
    for grouping in doubtful or ([] if codes or has_links else _repeating(table, timed, used, labels)):
        message = (
            f"The rows of {listed(grouping.names)}, {grouping.where}, were all read as work on each unit."
        )
        notes.warn(message, f"Are they different products? {grouping.advice}", grouping.place)
    return OneProduct(table)


def _labels(table: Block, timed: list[int], used: set[int]) -> dict[int, dict[int, str]]:
    return {
        column: {row: text for row in timed if (text := text_of(table.grid.cell(row, column)))}
        for column in table.columns(*LABEL_ROLES)
        if column not in used
    }


def _restarting(
    grouping: _Grouping, labels: dict[int, dict[int, str]], codes: list[int], *, lacks_ids: bool
) -> int | None:
    is_product = grouping.is_headed("product")
    if not (is_product or (lacks_ids and grouping.is_in_runs)):
        return None
    keys = codes + list(labels) if is_product and grouping.is_in_runs else codes
    return next((c for c in keys if c != grouping.column and _restarts(labels[c], grouping)), None)


def _as_one_line(table: Block, restart: _Restart, notes: Notes) -> OneProduct:
    """Raises InputError if the groups are products."""
    grouping, clue = restart.grouping, _CLUES.heaviest(restart)
    notes.explain(f"The groups {grouping.where}", clue.outcome, clue)
    again = (
        f"{table.label(restart.column)} starts again for {listed(grouping.names, most=20)}, {grouping.where}"
    )
    if clue.outcome == "products":
        remedy = f"{grouping.advice} If all the rows are one line, give each task its own ID."
        raise refusal(f"The table seems to hold several products: {again}.", remedy, grouping.place)
    message = f"{again}. All the rows were read as one line, and its tasks were numbered from 1."
    notes.warn(message, f"Are they different products? {grouping.advice}", grouping.place)
    return OneProduct(table, columns=[restart.column], renumbers=True)


def _repeating(
    table: Block, timed: list[int], used: set[int], labels: dict[int, dict[int, str]]
) -> list[_Grouping]:
    """Without IDs, the sign of another product is that many descriptions come again."""
    keys = [column for column, texts in labels.items() if 5 * len(set(texts.values())) <= 3 * len(texts)]
    for grouping in _groupings(table, timed, set(table.headers) - used - set(keys)) if keys else ():
        is_section = any(map(grouping.is_headed, ("section", "station")))
        if grouping.names[1:] and grouping.is_in_runs and not is_section:
            if any(_restarts(labels[key], grouping) for key in keys):
                return [grouping]
    return []


def _chosen(table: Block, groupings: list[_Grouping], choice: str, timed: list[int]) -> OneProduct:
    groupings.sort(key=lambda each: (not each.is_headed("product"), len(each.names)))
    for grouping in groupings:
        names = [name for name in grouping.names if name == choice.strip()]
        if names := names or [name for name in grouping.names if same_words(name, choice)]:
            others, product, has_time = set(), names[0], set(timed)
            for row in table.rows:  # a row without a time goes with the product above it
                product = grouping.of_row.get(row, names[0] if row in has_time else product)
                if product != names[0]:
                    others.add(row)
            table = replace(table, rows=[row for row in table.rows if row not in others])
            return OneProduct(table, others, [] if grouping.column is None else [grouping.column])
    known = [each for each in groupings if each.is_headed("product") or each.column is None]
    if table.is_own and not known:
        return OneProduct(table)  # we wrote it, with the chosen product's tasks only
    remedy = f"Choose from {listed(known[0].names, 'or', 20)}." if known else "Leave the product unchosen."
    raise refusal(f"The table has no product {quoted(choice)}.", remedy, table.corner)


def _groupings(
    table: Block, timed: list[int], columns: set[int], *, by_headings: bool = True
) -> Iterator[_Grouping]:
    grid = table.grid
    for column in sorted(columns):
        named = {row: text_of(cell) for row in table.rows if not says_none(cell := grid.cell(row, column))}
        is_stated_once = len(set(named.values())) == len(named) and min(named, default=0) <= min(
            timed, default=0
        )
        of_row = _carried_down(named, table.rows) if is_stated_once else named
        if of_row := {row: of_row[row] for row in timed if row in of_row}:
            where, header = f"in column {table.label(column)}", table.headers[column].text
            yield _Grouping(of_row, where, table.header_place(column), column, header)
    alone = [row for row in sorted(set(table.rows) - set(timed)) if len(grid.rows[row]) == 1]
    if by_headings and alone:
        of_row = _carried_down({row: text_of(*grid.rows[row].values()) for row in alone}, table.rows)
        of_row = {row: of_row[row] for row in timed if row in of_row}
        yield _Grouping(of_row, "which are headings", table.row_place(alone[0]))


def _carried_down(named: dict[int, str], rows: list[int]) -> dict[int, str]:
    of_row, name = {}, ""
    for row in rows:
        if name := named.get(row, name):
            of_row[row] = name
    return of_row


def _are_codes(texts: dict[int, str]) -> bool:
    return len(set(texts.values())) > 1 and 5 * sum(map(is_code, texts.values())) >= 4 * len(texts)


def _repeats(texts: dict[int, str]) -> bool:
    """More often than a slip would explain."""
    repeats = len(texts) - len(set(texts.values()))
    return repeats > 1 and 5 * repeats >= len(texts)


def _restarts(texts: dict[int, str], grouping: _Grouping) -> bool:
    within = Counter((grouping.of_row.get(row), text) for row, text in texts.items())
    return _repeats(texts) and 10 * len(within) >= 9 * len(texts) >= 18 * len(grouping.names)
