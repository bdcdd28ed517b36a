"""Workbooks of our own, which Excel opens for a moment and the user does not see."""

import secrets
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import xlsxwriter
import xlwings as xw

from alb_xl.excel import native
from alb_xl.excel.addin.places import office_folder

_QUIET = {"screen_updating": False, "display_alerts": False, "enable_events": False}
_LEFT_OVER_AFTER = 3600  # seconds; a younger file may belong to a click in another Excel


@contextmanager
def new_path() -> Iterator[Path]:
    """Where to write one. Its name is unique, since Excel opens no two workbooks of the same name."""
    with _folder() as folder:
        _remove_leftovers(Path(folder).parent)
        yield Path(folder, f"alb-xl-{secrets.token_hex(3)}.xlsx")


def label(workbook: xlsxwriter.Workbook, like: xw.Book) -> None:
    """Where sensitivity labels are mandatory, Excel asks for one whenever it meets a file without."""
    if found := native.sensitivity_label(like):
        facts = {"Enabled": "true", "Method": "Privileged", "Name": found.name, "SiteId": found.site}
        facts |= {"SetDate": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}", "ActionId": str(uuid.uuid4())}
        for key, text in (facts | {"ContentBits": "0"}).items():
            workbook.set_custom_property(f"MSIP_Label_{found.id}_{key}", text, "text")


@contextmanager
def opened(app: xw.App, path: Path, *, read_only: bool = True) -> Iterator[xw.Book]:
    book = app.books.open(path, update_links=False, read_only=read_only, add_to_mru=False)
    try:
        yield book
    finally:
        insist(book.close)


@contextmanager
def quiet(app: xw.App) -> Iterator[None]:
    """No flicker, no questions, none of the user's event macros, and on Windows no typing or clicking.

    Calculation is left alone: its mode is saved into every open workbook.
    """
    with ExitStack() as restore:
        for setting, value in (_QUIET if native.ON_MAC else {"interactive": False} | _QUIET).items():
            if (before := getattr(app, setting)) != value:
                restore.callback(insist, setattr, app, setting, before)
                setattr(app, setting, value)
        yield


def insist(tidying: Callable[..., object], *arguments: Any) -> None:
    """A step that tidies up gets a second try, so that one failure leaves nothing behind."""
    try:
        tidying(*arguments)
    except Exception:
        tidying(*arguments)


def _folder() -> tempfile.TemporaryDirectory[str]:
    if native.ON_MAC:
        with suppress(OSError):  # macOS may refuse us Office's folder; Excel then asks for the other one
            return tempfile.TemporaryDirectory(
                prefix="alb-xl-", dir=office_folder(), ignore_cleanup_errors=True
            )
    return tempfile.TemporaryDirectory(prefix="alb-xl-", ignore_cleanup_errors=True)


def _remove_leftovers(parent: Path) -> None:
    """Those of a click that crashed. They hold the user's results."""
    with suppress(OSError):
        for file in list(parent.glob(f"alb-xl-????????/alb-xl-{'[0-9a-f]' * 6}.xlsx")):
            with suppress(OSError):
                if time.time() - file.stat().st_mtime > _LEFT_OVER_AFTER:
                    file.unlink()
                    file.parent.rmdir()
