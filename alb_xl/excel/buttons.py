"""What each button does. It returns what the user should be told, or raises InputError."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import xlwings as xw

from alb_xl.excel import native
from alb_xl.excel.grids import read_open_study
from alb_xl.excel.placing import Placed, place_sheets, require_room
from alb_xl.excel.status_bar import StatusBar
from alb_xl.excel.table_choices import with_choices_kept
from alb_xl.model.edit_check import EditCheck, check_edits
from alb_xl.model.problems import InputError, Problem, refusal
from alb_xl.model.progress import Progress
from alb_xl.model.result import Result
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.study import Study
from alb_xl.sheets import check_page
from alb_xl.sheets.inputs.pages import add_input_sheets, add_study_sheet

_ASK_FOR_TARGET = (
    "A sheet named {} has been added. Type your daily target and shift time there, or the number of "
    "people that you have. Then click the button again."
)
_TIMED_AGAIN = "Your changes on the sheet {} break no rule. The sheet {} shows that line with its new times."
_COPIED = "This new workbook holds a copy of your study, and your own is unchanged. {} Then click Balance."
_TYPE_LINKS = "Where you know a task's predecessors, type them in place of its ?."
_CORRECT_LINKS = "Its Tasks sheet lists the assumed links. Correct those that are wrong."
_OUTDATED = (check_page.KIND, "Simulation")  # by a new balance
_KEPT = (
    "The new results start on the sheet {}. The earlier sheets were kept. That happens when they are your "
    "own, when you have renamed, edited or formatted one of them, or when your formulas refer to them."
)


def new_study(book: xw.Book, bar: StatusBar) -> str:
    """Into the open workbook if it is empty, and else into a new one."""
    from alb_xl.sheets.inputs.templates import TEMPLATES

    if not _is_blank(book):
        book = book.app.books.add()
    place_sheets(book, lambda pages: add_input_sheets(pages, TEMPLATES["blank"]()))
    return ""


def check(book: xw.Book, bar: StatusBar) -> str:
    study = _read(book, bar)
    edits, told = check_edits(study), ""
    if edits and edits.result and not edits.faults and _needs_new_times(edits.result):
        told = _TIMED_AGAIN.format(edits.sheet, _write_results(book, study, edits.result, bar).first)
    return _told(told, _kept(_write_check(book, study, study.all_problems(needs_goal=False), edits)))


def balance(book: xw.Book, bar: StatusBar, settings: Settings | None = None) -> str:
    study = _read(book, bar, settings)
    if _lacks_a_goal(book, study):
        return _ask_for_target(book, study)
    with _problems_on_a_sheet(book, study):
        result, placed = (plan_into if study.settings.shares else balance_into)(book, study, bar, bar.report)
    if placed is None:
        return _why_not(result)
    has_caveat = result.line.has_assumed_links and not study.settings.shares
    caveat = f"{result.verdict}\n\n{_how_to_link(study)}" if has_caveat else ""
    return _told(caveat, _kept(placed))


def links(book: xw.Book, bar: StatusBar) -> str:
    """A copy of the study in which links can be typed. The user's own sheet stays as it is."""
    study = _read(book, bar)
    with _problems_on_a_sheet(book, study):
        if not study.line().has_assumed_links:
            return "The predecessors of every task are known already."
    place_sheets(book.app.books.add(), lambda pages: add_input_sheets(pages, study))
    return _COPIED.format(_CORRECT_LINKS if study.settings.write_links else _TYPE_LINKS)


def rebalance(book: xw.Book, bar: StatusBar) -> str:
    return balance(book, bar, Settings(rebalance=True))


def simulate(book: xw.Book, bar: StatusBar) -> str:
    """The sheet is a run of its own, so that the next click leaves the Balance sheets alone."""
    from alb_xl.sheets.simulation.page import add_simulation_sheet
    from alb_xl.studies.simulating import BALANCED_FIRST, given_line, simulated

    study = _read(book, bar)
    if _lacks_a_goal(book, study):
        return _ask_for_target(book, study)
    with _problems_on_a_sheet(book, study):
        if given := given_line(study):
            result, which = given
        else:
            (result, placed), which = balance_into(book, study, bar, bar.report), BALANCED_FIRST
            if placed is None:
                return _why_not(result)
            # Now with the cells of the Balance sheet, which the new sheet watches.
            study = read_open_study(book, ReadingOptions()).with_settings(Settings())
        bar.say("simulating")
        result = simulated(result, bar.report)
    bar.say("writing the sheet")
    return _kept(place_sheets(book, lambda pages: add_simulation_sheet(pages, study, result, which)))


def what_if(book: xw.Book, bar: StatusBar) -> str:
    from alb_xl.sheets.studies.what_if import add_what_if_sheet
    from alb_xl.studies.sweep import sweep

    study = _read(book, bar)
    with _problems_on_a_sheet(book, study):
        # Not study.ready(): a target that no line can meet is no obstacle here.
        line, request = study.line(), study.request(needs_goal=False)
        if line.current_stations and request.goal.cycle and study.settings.rebalance is not False:
            request = replace(request, goal=replace(request.goal, rebalance=True))  # also counts the moves
        rows = sweep(line, request, report=bar.report)
    bar.say("writing the sheet")
    placed = place_sheets(book, lambda pages: add_what_if_sheet(pages, study, rows))
    return _told(rows.verdict if line.has_assumed_links else "", _kept(placed))


def compare(book: xw.Book, bar: StatusBar) -> str:
    from alb_xl.sheets.studies.comparison import add_comparison_sheets
    from alb_xl.studies.compare import compare as compare_methods

    study = _read(book, bar)
    if not study.has_study_sheet and study.table:
        return _ask_for_target(book, study)
    with _problems_on_a_sheet(book, study):
        comparison = compare_methods(*study.ready(), report=bar.report)
    bar.say("writing the sheets")
    return _kept(place_sheets(book, lambda pages: add_comparison_sheets(pages, study, comparison)))


def self_test(book: xw.Book, bar: StatusBar) -> str:
    from alb_xl.excel.self_test import self_test as run_self_test

    return run_self_test(book, bar)


def balance_into(
    book: xw.Book, study: Study, bar: StatusBar, report: Callable[[Progress], None]
) -> tuple[Result, Placed | None]:
    """Where there is no balance, the earlier results stay."""
    line, request = study.ready()
    bar.say("balancing")
    from alb_xl.studies.balancing import balanced

    result = balanced(line, request, report, for_sheets=True)
    return result, _write_results(book, study, result, bar) if result.stations else None


def plan_into(
    book: xw.Book, study: Study, bar: StatusBar, report: Callable[[Progress], None]
) -> tuple[Plan, Placed | None]:
    """The same, where people share operations."""
    line, request = study.ready_to_share()
    bar.say("planning")
    from alb_xl.sheets.sharing.pages import add_plan_sheets
    from alb_xl.solve.sharing.solver import allocate

    if not (plan := allocate(line, request, report)).people:
        return plan, None
    bar.say("writing the sheets")
    return plan, place_sheets(book, lambda pages: add_plan_sheets(pages, study, plan), outdating=_OUTDATED)


def _write_results(book: xw.Book, study: Study, result: Result, bar: StatusBar) -> Placed:
    from alb_xl.sheets.results.pages import add_result_sheets
    from alb_xl.solve.solver import with_today

    result = with_today(result)
    bar.say("writing the sheets")
    return place_sheets(book, lambda pages: add_result_sheets(pages, study, result), outdating=_OUTDATED)


def _read(book: xw.Book, bar: StatusBar, settings: Settings | None = None) -> Study:
    require_room(book)
    bar.say("reading the workbook")
    return with_choices_kept(book, read_open_study(book, ReadingOptions())).with_settings(
        settings or Settings()
    )


def _lacks_a_goal(book: xw.Book, study: Study) -> bool:
    """With skills, the people who are present are the goal."""
    has_goal = study.has_study_sheet or bool(study.operators_used)
    return not has_goal and bool(study.table or not _is_blank(book))


def _needs_new_times(edited: Result) -> bool:
    """The sheets' formulas add up loads, but cannot work out changeovers or waiting."""
    return edited.line.has_changeovers or len(edited.request.workplace_sides) > 1


def _why_not(result: Result | Plan) -> str:
    return "\n".join([result.verdict, *map(str, result.conflict)])


def _is_blank(book: xw.Book) -> bool:
    return not any(
        native.count_filled(sheet.used_range) or len(sheet.shapes) for sheet in native.sheets_of(book)
    )


def _ask_for_target(book: xw.Book, study: Study) -> str:
    """The Study sheet also settles the reader's doubts, so a table with problems gets one too."""
    if problems := study.problems:
        _write_check(book, study, problems)
    placed = place_sheets(book, lambda pages: add_study_sheet(pages, study))
    also = " The Check sheet lists what else you need to fix." if problems else ""
    return _ASK_FOR_TARGET.format(placed.first) + also


@contextmanager
def _problems_on_a_sheet(book: xw.Book, study: Study) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if _is_blank(book):
            raise refusal("This workbook is empty.", "Open your task table, or click New study.") from None
        placed = _write_check(book, study, error.problems)
        pointer = Problem(f"The sheet {placed.first} lists every problem, with a link to its cell.")
        raise InputError([*error.problems[:5], pointer]) from None


def _write_check(
    book: xw.Book, study: Study, problems: Sequence[Problem], edits: EditCheck | None = None
) -> Placed:
    return place_sheets(book, lambda pages: check_page.add_check_sheet(pages, study, problems, edits))


def _how_to_link(study: Study) -> str:
    if any("predecessors" in task.cells for task in study.tasks):
        return _TYPE_LINKS
    return "To give the links that you know, a few at a time, click Links."


def _told(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))


def _kept(placed: Placed) -> str:
    return _KEPT.format(placed.first) if placed.took_new_names else ""
