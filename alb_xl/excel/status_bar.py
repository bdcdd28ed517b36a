"""Progress, shown in Excel's status bar."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import xlwings as xw

from alb_xl.excel import native
from alb_xl.excel.scratch import insist
from alb_xl.model.progress import COMPILING, Progress

TITLE = "Line Balance"


class StatusBar:
    def __init__(self, app: xw.App) -> None:
        self._app = app

    def say(self, text: str) -> None:
        with suppress(Exception):  # a busy Excel must neither end the search nor use up its time
            native.offer_status(self._app, f"{TITLE}: {text}"[:250])

    def report(self, progress: Progress) -> None:
        if progress.compiling:
            self.say(COMPILING if progress.compiled is None else f"{COMPILING} {progress.compiled:.0%} done")
        else:
            best = f". {progress.best}" if progress.best else ""
            self.say(f"searching, {progress.seconds:.0f} s of at most {progress.time_limit:.0f} s{best}")

    def clear(self) -> None:
        """Gives the bar back to Excel, and waits for it if need be."""
        with suppress(Exception):
            insist(setattr, self._app, "status_bar", False)


@contextmanager
def status_bar(app: xw.App) -> Iterator[StatusBar]:
    bar = StatusBar(app)
    try:
        yield bar
    finally:
        bar.clear()
