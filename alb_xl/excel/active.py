"""Balances the workbook that is open in Excel from outside, for where macros are forbidden."""

from collections.abc import Callable
from dataclasses import replace

import xlwings as xw

from alb_xl.excel.buttons import balance_into, plan_into
from alb_xl.excel.grids import read_open_study
from alb_xl.excel.placing import require_room
from alb_xl.excel.ribbon import one_at_a_time
from alb_xl.excel.status_bar import status_bar
from alb_xl.model.problems import refusal
from alb_xl.model.progress import Progress
from alb_xl.model.result import Result
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.plan import Plan


def balance_active(
    settings: Settings, options: ReadingOptions, report: Callable[[Progress], None] | None = None
) -> Result | Plan:
    book = _active_book()
    with one_at_a_time(book.app), status_bar(book.app) as bar:
        require_room(book)
        study = read_open_study(book, options).with_settings(settings)

        def report_to_both(progress: Progress) -> None:
            bar.report(progress)
            if report:
                report(progress)

        result, placed = (plan_into if study.settings.shares else balance_into)(
            book, study, bar, report_to_both
        )
    warnings = [*map(str, study.warnings), *result.warnings]
    if placed and placed.took_new_names:
        warnings.append(f"Earlier sheets were kept, so the results start on the sheet {placed.first}.")
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))


def _active_book() -> xw.Book:
    if xw.engines.active is None:
        raise refusal(
            "The option --active needs Excel, on Windows or a Mac.", "Give the name of the file instead."
        )
    app = xw.apps.active
    try:
        if app is not None and len(app.books):
            return app.books[app.books.active.name]
    except Exception:  # only hidden workbooks, or one in Protected View: each engine has its own error
        pass
    raise refusal(
        "No workbook is open in Excel.",
        "Open your workbook, click Enable Editing if Excel asks, and try again.",
    )
