"""Hands runs to an executor in small batches, and takes each result as it comes."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager

from alb_xl.model.comparison import Outcome
from alb_xl.studies.cases import Case
from alb_xl.studies.design import Job
from alb_xl.studies.running import BATCH_SECONDS, run_batch

_LARGEST_BATCH = 200
_MOST_PROCESSES = 61  # Windows allows no more
_POLL = 0.5  # seconds; on Windows, Ctrl-C cannot end an endless wait

Numbered = tuple[int, Case, Job]
Keep = Callable[[list[tuple[int, Outcome]]], None]


@contextmanager
def process_pool(workers: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")  # as on Windows and a Mac; a fork would copy held locks
    pool = ProcessPoolExecutor(min(workers, _MOST_PROCESSES), context, _start_worker)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all processes, and the parent decides

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


def distribute(jobs: Iterable[Numbered], executor: Executor, workers: int, keep: Keep) -> None:
    """Whatever ends it early, the runs that are under way are awaited and kept."""
    waiting = deque(jobs)
    under_way: dict[Future[list[Outcome]], list[Numbered]] = {}
    size = 1
    try:
        while waiting or under_way:
            while waiting and len(under_way) < 2 * workers:
                batch = _next_batch(waiting, min(size, 1 + len(waiting) // workers))
                case = batch[0][1]
                under_way[executor.submit(run_batch, case.line, case.request, [job for *_, job in batch])] = (
                    batch
                )
            for future in wait(under_way, _POLL, FIRST_COMPLETED).done:
                batch, outcomes = under_way[future], future.result()
                keep(_numbered(batch, outcomes))
                del under_way[future]
                waiting.extendleft(reversed(batch[len(outcomes) :]))
                seconds = max(1e-6, sum(outcome.seconds for outcome in outcomes))
                size = min(_LARGEST_BATCH, 1 + int(BATCH_SECONDS * len(outcomes) / seconds))
    finally:
        _collect(under_way, keep)


def _next_batch(waiting: deque[Numbered], size: int) -> list[Numbered]:
    batch = [waiting.popleft()]
    while waiting and len(batch) < size and waiting[0][1] is batch[0][1]:
        batch.append(waiting.popleft())
    return batch


def _numbered(batch: list[Numbered], outcomes: list[Outcome]) -> list[tuple[int, Outcome]]:
    return [(number, outcome) for (number, _, _), outcome in zip(batch, outcomes, strict=False)]


def _collect(under_way: dict[Future[list[Outcome]], list[Numbered]], keep: Keep) -> None:
    wait(under_way, _POLL)  # some executors cancel even a batch that has started
    started = {future for future in under_way if not future.cancel()}
    while started:
        done, started = wait(started, _POLL, FIRST_COMPLETED)
        for future in done:
            if not future.cancelled() and future.exception() is None:
                keep(_numbered(under_way[future], future.result()))
