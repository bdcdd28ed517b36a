"""The Self-test button: runs the trial step by step, and leaves a report that the user can send us."""

import platform
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import xlwings as xw

from alb_xl.excel.addin import doctor, places, probes
from alb_xl.excel.logs import log_folder
from alb_xl.excel.status_bar import StatusBar
from alb_xl.excel.trial import NotTried, Trial
from alb_xl.version import __version__


class _Report:
    """Saved after each line, so that it shows how far a Python came that crashed.

    The trial reads no cell of the user's workbook, so nothing from there can come into it.
    """

    def __init__(self) -> None:
        self.path = log_folder() / "self-test.txt"
        self.is_saved = False
        self._lines: list[str] = []

    def add(self, text: str) -> None:
        self._lines.append(text.replace(str(Path.home()), "~"))  # the folder holds the user's name
        self.is_saved = False
        with suppress(OSError):
            self.path.write_text("\n".join(self._lines) + "\n", encoding="utf-8", errors="replace")
            self.is_saved = True


def self_test(book: xw.Book, bar: StatusBar) -> str:
    report = _Report()
    report.add(f"alb-xl {__version__} self-test, {datetime.now():%Y-%m-%d %H:%M}, on {platform.platform()}")
    lines = [
        f"OK: The button started Python {platform.python_version()}, which reached Excel {book.app.version}."
    ]
    report.add(lines[0])
    for finding in doctor.setup_findings():
        report.add(f"{finding.link}: {finding.text}.")
    bar.say("self-test: loading the libraries")
    lines += _libraries(report)
    if not _failed(lines):
        lines += _steps(Trial(book, bar), bar, report)
    verdict = places.doctor_advice() if _failed(lines) else f"alb-xl {__version__} works in this Excel."
    report.add(verdict)
    where = f"If you need help, send us this report. It holds none of your task data.\n{report.path}"
    return "\n".join([*lines, "", *([where, ""] if report.is_saved else []), verdict])


def _libraries(report: _Report) -> Iterator[str]:
    all_load = True
    for library, finding in probes.libraries():
        said = f"The library {finding.link} {finding.text}. {finding.cost} {finding.remedy}".strip()
        report.add(said)
        if finding.remedy:
            all_load = False
            yield f"{'FAILED' if library.serves_the_buttons else 'NOTE'}: {said}"
    if all_load:
        yield "OK: Load each library."


def _steps(trial: Trial, bar: StatusBar, report: _Report) -> Iterator[str]:
    try:
        for title, step in trial.steps():
            bar.say(f"self-test: {title}")
            report.add(f"Started: {title}.")
            started = time.monotonic()
            try:
                detail = step()
            except NotTried as reason:
                report.add(f"NOTE: {reason}")
                yield f"NOTE: {title}. {str(reason)[:400]}"
                continue
            except Exception as error:
                report.add(f"FAILED: {''.join(traceback.format_exception(error))}")
                yield f"FAILED: {title}. {str(error)[:400]}"
                return
            report.add(f"OK after {time.monotonic() - started:.1f} s. {detail or ''}".strip())
            yield f"OK: {title}."
    finally:
        trial.close()


def _failed(lines: list[str]) -> bool:
    return any(line.startswith("FAILED") for line in lines)
