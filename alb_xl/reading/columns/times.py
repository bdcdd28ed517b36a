"""Every column that bears on a task's time, and what each one is for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import listed
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.task import CATEGORIES, Category, Model
from alb_xl.reading.cells.headers import TIME_ROLES, WHOLE_TIMES
from alb_xl.reading.cells.text import number_like, text_of
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES, SPREAD_ROLES
from alb_xl.reading.cells.vocabulary import means, mentions, unit_of
from alb_xl.reading.columns import rival_times as rivals
from alb_xl.reading.columns.factors import factor_columns, warn_unapplied
from alb_xl.reading.columns.look_alikes import (
    category_column,
    compares_with_plan,
    holds_marks,
    only_ticks,
    says_time,
    split_the_time,
)
from alb_xl.reading.find.models import read_models
from alb_xl.reading.find.readings import holds_numbers, reading_columns
from alb_xl.reading.find.table import Block, named_column
from alb_xl.reading.notes import Notes


@dataclass
class TimeColumns:
    """Each is None or empty where the table has no such column."""

    models: dict[int, Model] = field(default_factory=dict)
    standard: int | None = None  # final: nothing is applied to it
    plain: int | None = None  # headed just Time, so that only its neighbours tell whether it is final
    normal: int | None = None  # rated, but without the allowance
    observed: int | None = None  # one reading, their mean, or the manual time
    multiplied: int | None = None  # the time for one piece, where the standard time is this times a quantity
    added: list[int] = field(default_factory=list)  # further parts of the main time
    readings: list[int] = field(default_factory=list)
    walk: int | None = None
    machine: int | None = None
    parts: dict[Category, int] = field(default_factory=dict)  # a time for each category
    marks: dict[Category, int] = field(default_factory=dict)  # a tick for each category
    category: int | None = None
    spread: int | None = None
    factors: dict[str, list[int]] = field(default_factory=dict)
    unit: list[int] = field(default_factory=list)
    needless: list[int] = field(default_factory=list)  # times that are not read, and lose nothing

    @property
    def sources(self) -> list[list[int]]:
        """Each way to a task's time, the most final first."""
        single = ([c] for c in (self.standard, self.plain, self.normal, self.observed) if c is not None)
        return [
            each for each in (list(self.models), *single, self.readings, list(self.parts.values())) if each
        ]

    @property
    def main(self) -> list[int]:
        return self.sources[0]

    @property
    def spare(self) -> list[int]:
        """Where a row may have its time if the main columns are empty."""
        walk = [] if self.walk is None else [self.walk]
        machine = [] if self.machine is None else [self.machine]
        return [column for each in (*self.sources[1:], walk, machine) for column in each]

    @property
    def uses(self) -> dict[str, list[int]]:
        """For the report."""
        single = {"normal time": self.normal, "observed time": self.observed, "walk": self.walk}
        single |= {"machine time": self.machine, "category": self.category, "deviation": self.spread}
        several = {"readings": self.readings, **self.factors, "unit": self.unit}
        several["time by category"] = [*self.parts.values(), *self.marks.values()]
        others = {name: [column] for name, column in single.items() if column is not None} | several
        return {"time": [*self.main, *self.added]} | {
            name: each for name, each in others.items() if each and each != self.main
        }

    @property
    def used(self) -> set[int]:
        return {*self.spare, *(c for each in self.uses.values() for c in each)}


def time_columns(
    table: Block, model_tables: Sequence[Block], options: ReadingOptions, notes: Notes
) -> TimeColumns:
    """Raises InputError if several columns have an equal claim."""
    found = TimeColumns(models=_models(table, model_tables, options, notes))
    if options.time_column is not None and not table.stated(*TIME_ROLES):
        _choose(found, table, named_column(table, options.time_column, "time"))
    elif not found.models:
        _find_sources(found, table, notes)
    _find_parts(found, table)
    if not found.sources:
        found.plain = _any_time(table)
    _find_factors(found, table, notes)
    units = table.columns("unit")
    found.unit = [c for c in units if any(unit_of(text_of(cell)) for cell in table.cells(c))]
    # Whoever names the time column has ruled out its rivals.
    found.needless = (
        _derived(found, table) if options.time_column is None else table.columns(*WHOLE_TIMES, "reading")
    )
    if found.added:
        labels = listed(map(table.label, [*found.main, *found.added]))
        remedy = "If one of them holds the whole time, give only that one as the time (--column NAME=time)."
        notes.warn(f"The times in {labels} were added up.", remedy, table.header_place(found.main[0]))
    if options.time_column is None and not found.models:
        _warn_passed_over(found, table, notes)
    return found


def _any_time(table: Block) -> int:
    if columns := table.columns(*WHOLE_TIMES) or table.columns(*TIME_ROLES):
        return columns[0]
    remedy = "Choose Time over their column on the Check sheet (--column NAME=time)."
    raise refusal("No column is left that holds the tasks' times.", remedy, table.corner)


def _choose(found: TimeColumns, table: Block, column: int) -> None:
    role = table.headers[column].role
    fields = {"standard_time": "standard", "normal_time": "normal", "raw_time": "observed"}
    setattr(
        found, (fields | {"reading": "observed", "manual_time": "observed"}).get(str(role), "plain"), column
    )


def _find_sources(found: TimeColumns, table: Block, notes: Notes) -> None:
    if added := [column for column, header in table.headers.items() if header.is_added][1:]:
        found.added, table = (
            added,
            replace(table, headers={c: h for c, h in table.headers.items() if c not in added}),
        )
    found.readings, are_called_so = reading_columns(table)

    def filled(*roles: str) -> list[int]:
        return [column for column in rivals.filled_columns(table, *roles) if column not in found.readings]

    def likeliest(columns: list[int]) -> int | None:
        chosen = rivals.likeliest(table, columns, notes)
        found.added += chosen[1:]
        return next(iter(chosen), None)

    found.normal = next(iter(filled("normal_time")), None)
    standard, plain = filled("standard_time"), filled("time")
    observed = _manual_times(table, filled("manual_time"), has_others=bool(filled(*WHOLE_TIMES))) or filled(
        "raw_time"
    )
    found.observed = observed[0] if observed and (standard or found.readings) else likeliest(observed)
    has_parts = any(not holds_marks(table, c) for c in filled(*CATEGORIES))
    if standard or found.sources or has_parts:  # "Max time" or "Wait (s)" is then no candidate
        plain = [column for column in plain if table.headers[column].exact]
    found.standard = likeliest(standard)
    if found.standard is None:
        found.plain = likeliest(plain)
    elif found.observed is None and not found.readings and table.columns(*FACTOR_ROLES):
        found.observed = next(iter(plain), None)
    _take_a_multiplied_total(found, table, notes)
    if found.sources == [found.readings] and not are_called_so:
        message = f"The columns {listed(map(table.label, found.readings))} were read as stopwatch readings."
        remedy = f"If they are models, list them in a table headed Model and Demand. {rivals.CHOOSE_TIME}"
        notes.warn(message, remedy, table.header_place(found.readings[0]))


def _manual_times(table: Block, columns: list[int], *, has_others: bool) -> list[int]:
    """Beside other times, "Manual" may tick tasks, "Man" may count people, and "Labor" may be a cost."""
    columns = [column for column in columns if holds_numbers(table, column)]
    if not has_others:
        return columns
    has_company = bool(table.columns("walk_time", "machine_time"))
    return [c for c in columns if not only_ticks(table, c) and (has_company or says_time(table, c))]


def _take_a_multiplied_total(found: TimeColumns, table: Block, notes: Notes) -> None:
    if not found.sources or len(found.main) > 1 or found.added or table.headers[found.main[0]].is_stated:
        return
    single = found.main[0]
    if not (product := rivals.multiplied_out(table, single)):
        return
    total, count = product
    is_frequency = table.headers[count].role == "frequency"
    if is_frequency and found.standard is None:
        return
    message = (
        f"The times were read from {table.label(total)}, since it is {table.label(single)} times "
        f"{table.label(count)}."
    )
    notes.warn(message, rivals.CHOOSE_TIME, table.header_place(total))
    unit = table.headers[total].unit or table.headers[single].unit or table.headers[single].implied_unit
    table.headers[total] = replace(table.headers[total], unit=unit)
    found.multiplied, found.observed = single, single if is_frequency else None
    found.standard, found.plain, found.normal, found.readings = total, None, None, []


def _find_parts(found: TimeColumns, table: Block) -> None:
    def first(*roles: str) -> int | None:
        return next((c for c in table.columns(*roles) if c not in taken and holds_numbers(table, c)), None)

    taken = {column for source in found.sources for column in source}
    found.walk, found.machine = first("walk_time"), first("machine_time")
    if found.machine is not None and only_ticks(table, found.machine):
        found.machine = None
    has_manual = any(c in taken or not only_ticks(table, c) for c in table.columns("manual_time"))
    if found.machine is None and found.walk is not None and has_manual:
        # Between Manual and Walk, the numbers under Machine are times and not types.
        between = (c for c, header in table.headers.items() if means(header.text, "machine"))
        found.machine = next((column for column in between if holds_numbers(table, column)), None)
    found.spread = first(*SPREAD_ROLES)
    if found.spread is not None and compares_with_plan(table, found.spread):
        found.spread = None
    _find_categories(found, table, taken)


def _find_categories(found: TimeColumns, table: Block, taken: set[int]) -> None:
    columns = {
        name: c for name in CATEGORIES for c in table.columns(name)[:1] if c not in taken and table.cells(c)
    }
    if taken and all(holds_marks(table, column) for column in columns.values()):
        found.marks = columns
    else:
        found.parts = {name: column for name, column in columns.items() if holds_numbers(table, column)}
        if taken and not table.stated(*CATEGORIES) and not split_the_time(table, found.parts):
            found.parts = {}
    found.category = category_column(table, {*taken, *columns.values()})


def _find_factors(found: TimeColumns, table: Block, notes: Notes) -> None:
    is_study = found.sources != [[found.plain]] and not found.models
    found.factors = factor_columns(table, found.used, notes, is_study=is_study)
    is_rated = found.standard is not None or found.normal is not None
    for role in ("frequency",) if is_rated else ("frequency", "rating"):
        if role not in found.factors:
            warn_unapplied(table, role, found.used, notes)


def _derived(found: TimeColumns, table: Block) -> list[int]:
    """The same times again, and a time study's own sums and extremes."""
    is_study = len(found.main) > 1 or len(found.sources) > 1 or found.factors or found.walk is not None
    is_study = is_study or bool(found.added) or found.main == [found.observed]
    unused = [column for column in rivals.filled_columns(table, *WHOLE_TIMES) if column not in found.used]
    if rivals.is_total(table, found.main[0], unused):
        return unused
    return [
        column
        for column in unused
        if (
            column == found.multiplied
            or (is_study and any(mentions(table.headers[column].text, k) for k in ("total", "figure", "min")))
            or rivals.repeats(table, found.main[0], column)
            or rivals.sums_groups(table, found.main[0], column)
        )
    ]


def _warn_passed_over(found: TimeColumns, table: Block, notes: Notes) -> None:
    settled = {*found.used, *found.needless}
    if differing := [
        column for column in rivals.filled_columns(table, *WHOLE_TIMES) if column not in settled
    ]:
        hidden = table.layout.hidden_columns
        labels = listed(table.label(column) + " (hidden)" * (column in hidden) for column in differing)
        message = f"The times were read from {listed(map(table.label, found.main))}, not from {labels}."
        notes.warn(message, rivals.CHOOSE_TIME, table.header_place(found.main[0]))


def _models(table: Block, tables: Sequence[Block], options: ReadingOptions, notes: Notes) -> dict[int, Model]:
    if options.time_column is not None or table.stated(*WHOLE_TIMES):
        if any(each.rows for each in tables):
            message = "A time column was chosen, so this table of models was not used."
            notes.warn(message, "Leave the time column unchosen to balance the mix.", tables[0].corner)
        return {}
    if not (models := read_models(table, tables, notes)):
        return {}
    beside = {c + step for c in models for step in (-1, 1)} & table.headers.keys()
    unknown = {c for c in beside if table.headers[c].role is None and c > min(table.headers)}
    numeric = {c for c in unknown if table.cells(c) and all(map(number_like, table.cells(c)))}
    if unlisted := sorted({*rivals.filled_columns(table, *WHOLE_TIMES), *numeric} - models.keys()):
        message = f"No model is named for {listed(map(table.label, unlisted))}, so its times were not used."
        notes.warn(message, "If it is a model, list it with its demand.", table.header_place(unlisted[0]))
    return models
