"""What commands print. Answers go to stdout; progress, warnings and errors go to stderr."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from alb_xl.model.progress import COMPILING, Progress

_QUIET_SECONDS = 1  # a quick run shows no progress
_LOG_EVERY = 5  # seconds between lines, where stderr is no terminal


def print_json(content: dict[str, Any]) -> None:
    """In ASCII, so that it survives any console's code page."""
    click.echo(json.dumps(content, indent=2))


def print_warnings(warnings: Iterable[object]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


@contextmanager
def showing_progress() -> Iterator[Callable[[Progress], None]]:
    """Gives the `report` for a solver: a bar on a terminal, a line now and then in a log."""
    display = _ProgressDisplay()
    try:
        yield display.report
    finally:
        display.close()


class _ProgressDisplay:
    def __init__(self) -> None:
        self._bar: Any = None
        self._announced = False
        self._next_line: float = _QUIET_SECONDS

    def report(self, progress: Progress) -> None:
        on_terminal = sys.stderr is not None and sys.stderr.isatty()
        if progress.compiling:
            if not self._announced:
                self.close()
                click.echo(COMPILING, err=True)
            self._announced = True
            if progress.compiled == 1:
                self.close()
            elif progress.compiled is not None and on_terminal:
                self._draw(progress.compiled, 1, f"{progress.compiled:.0%} compiled")
        elif on_terminal:
            if self._bar is not None or progress.seconds >= _QUIET_SECONDS:
                seconds, limit = min(progress.seconds, progress.time_limit), progress.time_limit
                words = f"{seconds:.0f}/{limit:g} s  {progress.best or 'Searching'} (Ctrl-C stops)"
                self._draw(seconds, limit, words)
        elif progress.seconds >= self._next_line:
            self._next_line = progress.seconds + _LOG_EVERY
            best = f": {progress.best}" if progress.best else ""
            click.echo(
                f"Searching, {progress.seconds:.0f} s of at most {progress.time_limit:g}{best}", err=True
            )

    def _draw(self, done: float, total: float, words: str) -> None:
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(total=total, bar_format="{bar:12} {desc}", leave=False, dynamic_ncols=True)
        self._bar.total, self._bar.n = total, done
        self._bar.set_description_str(words)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
