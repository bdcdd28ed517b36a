"""Runs searches on threads of their own, so that even one that cannot pause is stopped in time."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, wait
from typing import TypeVar

from alb_xl.solve.clock import Clock

News = TypeVar("News")


def side_by_side(
    pool: Executor, turns: Sequence[Callable[[], News]], interrupt: Callable[[], None], clock: Clock
) -> list[News]:
    """The caller's thread only shows progress and hears Ctrl-C."""
    running = [pool.submit(turn) for turn in turns]
    try:
        while wait(running, timeout=0.02).not_done and not (clock.must_stop() and clock.out_of_time()):
            pass
    finally:
        while wait(running, timeout=0.005).not_done:
            interrupt()
    return [each.result() for each in running]
