"""A file, or the grids of an open workbook, to a study. Bad input raises nothing: it is in `problems`."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from alb_xl.model.occasional import with_take_rates
from alb_xl.model.problems import InputError
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.sharing.inputs import SharingInputs
from alb_xl.model.station_names import allowed_names, current_order
from alb_xl.model.study import Study
from alb_xl.model.task_problems import task_problems
from alb_xl.reading.fields.changeovers import read_changeovers, with_our_headers
from alb_xl.reading.fields.head_counts import head_counts
from alb_xl.reading.fields.people.crew import read_crew
from alb_xl.reading.fields.stock import is_stock, read_stock
from alb_xl.reading.fields.times.units import GivenUnit
from alb_xl.reading.files.delimited import delimited_grid
from alb_xl.reading.files.instances import instance_study
from alb_xl.reading.files.opening import open_file
from alb_xl.reading.find.no_table import NoTable
from alb_xl.reading.find.people_sheets import set_aside
from alb_xl.reading.find.search import Search
from alb_xl.reading.find.stated import warn_of_a_lost_first_task, with_stated_roles
from alb_xl.reading.find.task_table import CHOOSE_SHEET, Tables, find_tables, is_task_list, likely_table
from alb_xl.reading.grid import Grid
from alb_xl.reading.hand_edits import read_earlier_result
from alb_xl.reading.notes import Notes, by_cause
from alb_xl.reading.plan_sheet import read_plan_sheet
from alb_xl.reading.preview import preview_of, with_chosen_roles
from alb_xl.reading.study_sheet import is_study_sheet, read_study_sheet
from alb_xl.reading.tasks import TaskTable, read_tasks

_NO_OPTIONS = ReadingOptions()


def read_study(path: str | os.PathLike[str], options: ReadingOptions = _NO_OPTIONS) -> Study:
    source, notes = Path(path).name, Notes()
    try:
        content = open_file(Path(path), notes)
        if isinstance(content, str):
            if study := instance_study(source, content, own_notes := Notes()):
                notes = own_notes  # an instance holds no names, so its encoding is of no account
                options = study.reading_options.overridden_by(options).checked()
                notes.problems += task_problems(study.tasks)
                return _with_notes(replace(study, time_unit=options.unit, reading_options=options), notes)
            content = [delimited_grid(content)]
    except InputError as error:
        notes.problems += error.problems
        return _with_notes(Study(source, reading_options=options), notes)
    return _study(source, content, options, notes)


def study_from_grids(source: str, grids: Sequence[Grid], options: ReadingOptions = _NO_OPTIONS) -> Study:
    return _study(source, list(grids), options, Notes())


def _study(source: str, grids: list[Grid], options: ReadingOptions, notes: Notes) -> Study:
    study = Study(source, reading_options=options, earlier_result=read_earlier_result(grids))
    unit_place, is_given = None, options.columns is not None
    if sheet := read_study_sheet(grids):
        unit_place = None if options.unit else sheet.settings.cells.get("unit")
        options = sheet.reading_options.overridden_by(options)
        study = replace(study, settings=sheet.settings, title=sheet.title, has_study_sheet=True)
        notes.problems += sheet.problems
        notes.warnings += sheet.warnings
    if not is_given and (chosen := with_chosen_roles(grids, options.columns)) is not None:
        options, study = replace(options, columns=chosen), replace(study, has_new_roles=True)
    sheets = [grid for grid in grids if grid.result_kind is None and not is_study_sheet(grid)]
    named = str(options.sheet).lstrip("'").casefold()  # a sheet that is named for the tasks holds them
    stock = [g for g in sheets if sheets[1:] and not named.startswith(str(g.name).casefold()) and is_stock(g)]
    sheets, table = [grid for grid in sheets if grid not in stock] or sheets, None
    try:
        options = options.checked(study.settings.cells)
        study = replace(study, reading_options=options, time_unit=options.unit)
        tables, about_people = _tables(sheets, options, notes, study.has_study_sheet)
        table = tables.tasks
        table = with_stated_roles(table, options)
        warn_of_a_lost_first_task(table, notes)
        read = read_tasks(replace(tables, tasks=table), options, GivenUnit(options.unit, unit_place), notes)
        study = _with_tasks(study, read, tables, about_people, notes)
        study = replace(study, sharing=_for_sharing(read, stock, grids))
    except InputError as error:
        notes.problems += error.problems
        table = table or likely_table(set_aside(sheets, options.sheet)[0] or sheets, options)
        return _with_notes(replace(study, preview=preview_of(table) if table else ()), notes)
    notes.problems += task_problems(read.tasks, read.models)
    try:
        if any(task.allowed_stations for task in read.tasks):
            allowed_names(read.tasks, current_order(read.tasks, options.station_order or ()))
    except InputError as error:
        notes.problems += error.problems
    return _with_notes(study, notes)


def _tables(
    sheets: list[Grid], options: ReadingOptions, notes: Notes, has_study_sheet: bool
) -> tuple[Tables, list[Grid]]:
    """And the sheets about people. One called Operators may hold the tasks, if no other does."""
    rest, about_people = set_aside(sheets, options.sheet)
    try:
        return find_tables(rest, options, notes, has_study_sheet=has_study_sheet), about_people
    except NoTable as error:
        if not about_people or error.has_offer:
            raise
    return find_tables(sheets, options, notes, has_study_sheet=has_study_sheet), []


def _with_tasks(
    study: Study, read: TaskTable, tables: Tables, about_people: list[Grid], notes: Notes
) -> Study:
    tasks, unit = read.tasks, read.time_unit
    changeovers, returns = read_changeovers(tables.changeovers, tables.time_matrices, tasks, unit, notes)
    crew = read_crew(about_people, tables.sheets, tasks, unit, study.reading_options, notes)
    for grid in about_people if not (crew.operators or crew.faults) else ():
        for table in (
            each for each in Search(study.reading_options, False).blocks([grid]) if is_task_list(each)
        ):
            notes.warn("This table also lists times, and was not read.", CHOOSE_SHEET, table.corner)
    tasks = tuple(map(read.take_rates.applied, tasks))
    dormant = {**read.dormant_problems, "operators": list(crew.faults)}
    return replace(
        study,
        tasks=tasks,
        time_unit=unit,
        models=read.models,
        table=read.table,
        operators=with_take_rates(crew.operators, tasks),
        levels=crew.levels,
        reading_options=with_our_headers(study.reading_options, tasks),
        link_hints=read.link_hints,
        preview=read.preview,
        changeovers=changeovers,
        returns=returns,
        dormant_problems={name: by_cause(faults, "problems") for name, faults in dormant.items() if faults},
    )


def _for_sharing(read: TaskTable, stock_sheets: list[Grid], grids: list[Grid]) -> SharingInputs:
    faults, (column, counts) = Notes(), head_counts(read.tasks)
    return SharingInputs(
        stock=read_stock(stock_sheets, faults),
        stock_faults=by_cause(faults.problems, "problems"),
        head_counts=counts,
        head_count_column=column,
        is_bulletin=read.has_standard_minutes and any(task.machine for task in read.tasks),
        plan_sheet=read_plan_sheet(grids),
    )


def _with_notes(study: Study, notes: Notes) -> Study:
    return replace(
        study,
        reasons=tuple(notes.reasons),
        problems=by_cause(notes.problems, "problems"),
        warnings=by_cause(notes.warnings, "warnings"),
    )
