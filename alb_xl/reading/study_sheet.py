"""The Study sheet, read by its labels, so that inserted rows and columns do no harm."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from datetime import timedelta
from typing import Any

from alb_xl.model import study_form as form
from alb_xl.model.problems import InputError, Place, Problem, refusal
from alb_xl.model.quantities import show
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.reading.cells.setting_cell import setting_in
from alb_xl.reading.grid import Cell, Grid, Unreadable, address

_ROWS_SEARCHED = 200
_MOST_STRAYS = 10


@dataclass(frozen=True)
class StudySheet:
    name: str | None
    title: str = ""
    settings: Settings = field(default_factory=Settings)
    reading_options: ReadingOptions = field(default_factory=ReadingOptions)
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()


def _key(label: Cell) -> str:
    return re.sub(r"\W+", " ", label).strip().casefold() if isinstance(label, str) else ""


_LABELS = {"format": form.FORMAT_LABEL, **form.INPUT_LABELS, **form.FIGURE_LABELS}
_NAME_OF = {_key(label): name for name, label in _LABELS.items()}
_HEADINGS = {_key(text) for text in (form.HEADING, *form.SECTIONS.values())}
_ONLY_OURS = {"format", "target", "stations", "cycle"}  # anyone's sheet may say "OEE" or "Shifts a day"


def is_study_sheet(grid: Grid) -> bool:
    """By what it holds: ours may be renamed, and a sheet called Study may be the engineer's own."""
    return _label_column(grid) is not None


def read_study_sheet(grids: Iterable[Grid]) -> StudySheet | None:
    ours = [(grid, column) for grid in grids if (column := _label_column(grid)) is not None]
    shown = [(grid, column) for grid, column in ours if not grid.hidden] or ours
    if not shown:
        return None
    first, *others = (_Form(grid, column).read() for grid, column in shown)
    for other in others:
        if (other.settings, other.reading_options) != (first.settings, first.reading_options):
            message = f"The sheets {first.name} and {other.name} are both Study sheets, and they differ."
            problem = Problem(message, "Delete or hide the one that you do not mean.")
            first = replace(first, problems=(*first.problems, problem))
        else:
            first = replace(first, problems=first.problems + other.problems)
    return first


def _label_column(grid: Grid) -> int | None:
    if grid.result_kind is not None:
        return None
    found: dict[int, set[str]] = {}
    for _, cells in zip(range(_ROWS_SEARCHED), grid.rows.values(), strict=False):
        for column, cell in cells.items():
            if (name := _NAME_OF.get(_key(cell))) in _ONLY_OURS:
                found.setdefault(column, set()).add(str(name))
    return next((column for column, names in found.items() if "format" in names or len(names) > 1), None)


class _Form:
    """One Study sheet: labels down one column, and their values down another."""

    def __init__(self, grid: Grid, labels: int) -> None:
        self.grid = grid
        self.labels = labels
        self.rows: dict[str, list[int]] = {}
        for row, cells in grid.rows.items():
            if name := _NAME_OF.get(_key(cells.get(labels))):
                self.rows.setdefault(name, []).append(row)
        # The version number is always filled in, so it shows where the values stand.
        beside_version = grid.rows[self.rows["format"][0]] if "format" in self.rows else {}
        numbered = (c for c, cell in beside_version.items() if c > labels and not _is_explanation(cell))
        self.values = next(numbered, labels + 1)

    def read(self) -> StudySheet:
        if unreadable := self._format_problem():
            return StudySheet(self.grid.name, problems=(unreadable,))
        given: dict[str, Any] = {}
        cells: dict[str, Place] = {}
        problems: list[Problem] = []
        for name in form.INPUT_LABELS:
            for row in self.rows.get(name, ()):
                place = self.grid.place(row, self.values)
                cells.setdefault(name, place)
                if self.grid.cell(row, self.values) is None:
                    continue
                try:
                    value = setting_in(self.grid, row, self.values, name)
                    if given.setdefault(name, value) != value:
                        message = f'"{_LABELS[name]}" has another value in {cells[name].cell}.'
                        raise refusal(message, "Keep one of the two.")
                    cells[name] = place
                except InputError as error:
                    problems += [replace(problem, place=place) for problem in error.problems]
        title = given.pop("title", "")
        options = {each.name: given.pop(each.name, None) for each in fields(ReadingOptions)}
        settings = Settings(**given, cells=cells)
        misplaced, notes = self._strays()
        warnings = (*notes[:_MOST_STRAYS], *self._overtyped_takt(settings, options["unit"] or "s"))
        return StudySheet(
            self.grid.name, title, settings, ReadingOptions(**options), (*problems, *misplaced), warnings
        )

    def _format_problem(self) -> Problem | None:
        for row in self.rows.get("format", ()):
            version, place = self.grid.cell(row, self.values), self.grid.place(row, self.values)
            if version is None or str(version).strip() == str(form.FORMAT_VERSION):
                continue
            if re.fullmatch(r"[1-9]\d{0,2}(\.\d+)?", str(version).strip()):
                message = f"This study has format {version}, which needs a newer alb-xl than this one."
                return Problem(message, "Update alb-xl.", place)
            message = f"The study's format number has been changed to {version}."
            return Problem(message, f"Put {form.FORMAT_VERSION} back.", place)
        return None

    def _strays(self) -> tuple[list[Problem], list[Problem]]:
        """Filled cells that no setting reads: those that look meant for one, and the rest."""
        misplaced, notes = [], []
        name_in = {row: name for name, rows in self.rows.items() for row in rows}
        # An older sheet lacks the newer settings, but that is no sign of a damaged label.
        lost = [form.INPUT_LABELS[name] for name in form.FIRST_INPUTS if name not in self.rows]
        for row, cells in self.grid.rows.items():
            name, label = name_in.get(row), cells.get(self.labels)
            if _key(label) == _key(form.HEADING):  # its row hides the workings of the total work
                continue
            for column, cell in cells.items():
                if column == self.labels or (column == self.values and name):
                    continue
                if column != self.values and _is_explanation(cell):
                    continue
                place = self.grid.place(row, column)
                beside_empty_input = name in form.INPUT_LABELS and self.values not in cells
                if beside_empty_input and self.labels < column <= self.values + 1:
                    message = f'{cell} stands beside the input cell of "{label}", which is empty.'
                    remedy = f"Move it to {address(row, self.values)}, or delete it."
                    misplaced.append(Problem(message, remedy, place))
                elif column == self.values and lost and _key(label) not in _HEADINGS:
                    message = f"{cell} has no label that names a setting, and a label is missing."
                    remedy = f'Restore the label, such as "{_nearest(label, lost)}", or delete the value.'
                    misplaced.append(Problem(message, remedy, place))
                else:
                    notes.append(Problem(f"{cell} is not in an input cell, so it was not read.", "", place))
        return misplaced, notes

    def _overtyped_takt(self, settings: Settings, unit: str) -> Iterator[Problem]:
        """A takt time typed over its formula looks like a goal, but is none."""
        timing = replace(settings, stations=None, max_model_load=None)
        try:
            takt = timing.request(unit, needs_goal=False).goal.cycle if settings.target else None
        except InputError:
            return
        for row in self.rows.get("takt", ()):
            shown = self.grid.cell(row, self.values)
            if isinstance(shown, timedelta):
                shown = shown.total_seconds()
            if isinstance(shown, int | float) and shown and not math.isclose(shown, takt or 0, rel_tol=1e-6):
                yield Problem(
                    f"The takt time shown, {show(shown)}, does not follow from the settings and is not used.",
                    f'To set one yourself, fill in "{_LABELS["cycle"]}" instead of the target.',
                    self.grid.place(row, self.values),
                )


def _is_explanation(cell: Cell) -> bool:
    if isinstance(cell, Unreadable):
        return cell.is_formula
    return isinstance(cell, str) and len(cell) > form.LONGEST_STRAY_TEXT


def _nearest(label: Cell, labels: list[str]) -> str:
    return difflib.get_close_matches(str(label or ""), labels, 1, 0)[0]
