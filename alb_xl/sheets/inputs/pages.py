"""A study as sheets that can be edited and balanced again."""

from dataclasses import replace

from alb_xl.model.settings import ReadingOptions
from alb_xl.model.study import Study
from alb_xl.model.study_inputs import LinkHints
from alb_xl.sheets.book import Book
from alb_xl.sheets.inputs.people_pages import add_changeover_sheet, add_operator_sheets, has_levels
from alb_xl.sheets.inputs.stock_page import add_stock_sheet
from alb_xl.sheets.inputs.study_page import fill_study_sheet
from alb_xl.sheets.inputs.task_pages import add_task_sheets
from alb_xl.sheets.paper import PAPERS

_ABOUT_THE_LINE = ("station_order", "current_operators", "skills", "change_times")
_ABOUT_ASSUMED_LINKS = ("sections", "joined_at", "order")


def add_input_sheets(book: Book, study: Study) -> None:
    """Study, Tasks and those others that the study uses. Reading them gives the same line and settings."""
    book.paper = PAPERS.get(str(study.settings.paper), book.paper)
    study = _with_links_written(study) if study.settings.write_links else study
    sheet = book.add_sheet("Study")
    total_work = add_task_sheets(book, study)
    add_operator_sheets(book, study)
    add_changeover_sheet(book, study)
    add_stock_sheet(book, study)
    # Our Tasks sheet leaves no doubts, and the answers to the old table's would not fit it.
    given = study.reading_options
    kept = {name: getattr(given, name) for name in _ABOUT_THE_LINE}
    kept |= {name: getattr(study.link_hints, name) for name in _ABOUT_ASSUMED_LINKS}
    matrix = "times" if study.operators and not has_levels(study) else None
    options = ReadingOptions(study.time_unit, matrix=matrix, **kept)
    fill_study_sheet(sheet, replace(study, reading_options=options), total_work)


def _with_links_written(study: Study) -> Study:
    tasks = tuple(replace(task, assumed_links=False, known_links=()) for task in study.tasks)
    settings = replace(study.settings, write_links=None)
    return replace(study, tasks=tasks, settings=settings, link_hints=LinkHints())


def add_study_sheet(book: Book, study: Study) -> None:
    """The Study sheet alone, for a workbook with a task table of its own, which keeps its say on the unit."""
    fill_study_sheet(book.add_sheet("Study"), study, total_work=None)
