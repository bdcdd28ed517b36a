"""Stops the solver from outside, as by Ctrl-C, so that it is never told the best known value."""

import _thread
import signal
from collections.abc import Callable

from alb_xl import Line
from alb_xl.model.progress import Progress
from alb_xl.model.request import Request
from alb_xl.model.result import Result
from alb_xl.solve.solver import solve, warm_up_for


def solve_until(line: Line, request: Request, is_enough: Callable[[str], bool]) -> Result:
    """`is_enough` is given the best answer so far, in the words of the progress report."""
    stopped = False

    def watch(progress: Progress) -> None:
        nonlocal stopped
        if not stopped and is_enough(progress.best):
            stopped = True
            _thread.interrupt_main()

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a run in the background starts with it ignored
    warm_up_for(line, request)
    return solve(line, request, watch)
