"""Where a click on the ribbon arrives. Installed add-ins call `press` by this name."""

import sys
import traceback
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import filelock
import xlwings as xw

from alb_xl.excel import buttons, native
from alb_xl.excel.logs import log_folder
from alb_xl.excel.status_bar import TITLE, StatusBar, status_bar
from alb_xl.model.problems import InputError, refusal
from alb_xl.sheets.check_page import without_options
from alb_xl.version import __version__

BUTTONS: dict[str, Callable[[xw.Book, StatusBar], str]] = {
    "new_study": buttons.new_study,
    "check": buttons.check,
    "links": buttons.links,
    "balance": buttons.balance,
    "rebalance": buttons.rebalance,
    "simulate": buttons.simulate,
    "what_if": buttons.what_if,
    "compare": buttons.compare,
    "self_test": buttons.self_test,
}
_LONGEST_MESSAGE = 2500  # more would push the OK button off the screen


def press(button: str) -> None:
    """Whatever happens once Excel is reached, the user gets a plain message."""
    given = dict(argument.partition("=")[::2] for argument in sys.argv[1:])
    # The clicked Excel first: another one may hold a workbook of the same name.
    excels = sorted(xw.apps, key=lambda app: str(app.hwnd) != given.get("--hwnd"))
    mode = "critical"
    try:
        book = _book_named(excels, bytes.fromhex(given["--wb"]).decode("utf-16-be", "surrogatepass"))
        with one_at_a_time(book.app), status_bar(book.app) as bar:
            message, mode = BUTTONS[button](book, bar), "info"
    except InputError as error:
        message = without_options("\n\n".join(map(str, error.problems)))
    except Exception as error:
        message = explained(error)
    if mode == "critical" and native.ON_MAC:  # there the macro has long ended, and left its "starting"
        StatusBar(excels[0]).clear()
    if message:
        excels[0].alert(message[:_LONGEST_MESSAGE], title=TITLE, mode=mode)


@contextmanager
def one_at_a_time(app: xw.App) -> Iterator[None]:
    """Excel takes clicks while Python runs, and two runs would rename each other's sheets."""
    try:
        lock = filelock.FileLock(log_folder() / f"excel-{app.pid}.lock").acquire(blocking=False)
    except filelock.Timeout:
        raise refusal(
            "The last click is still at work.",
            "Wait until it has finished. The status bar shows its progress.",
        ) from None
    with lock:
        yield


def explained(error: Exception) -> str:
    """The details go into a file, for a bug report."""
    reason = " ".join(f"{type(error).__name__}: {error}".split())[:300]
    message = (
        f"{TITLE} could not finish. Your own sheets and earlier results are still there.\n\n"
        f"If a cell was being edited or a dialog was open, close it and try again. Otherwise click Self-test."
        f"\n\nalb-xl {__version__} reports: {reason}"
    )
    with suppress(OSError):
        log = log_folder() / "last-error.txt"
        log.write_text("".join(traceback.format_exception(error)), encoding="utf-8", errors="replace")
        message += f"\nThe details are in {log}"
    return message


def _book_named(excels: list[xw.App], name: str) -> xw.Book:
    for app in excels:
        for open_name in [book.name for book in app.books]:
            if unicodedata.normalize("NFC", open_name) == unicodedata.normalize("NFC", name):
                return app.books[open_name]
    raise refusal(f"The workbook {name} is no longer open.", "Open it, and click the button again.")
