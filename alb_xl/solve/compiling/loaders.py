"""Loads kernels before a search needs them, and compiles the missing ones on two cores.

numba compiles one function at a time in a process. So a second process takes its share of the loaders, and
leaves the machine code in the cache. A lock for each loader keeps any two processes from the same work.
"""

import importlib
import itertools
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from alb_xl.solve.compiling import kernel_files, watching
from alb_xl.solve.cores import cores

_LONGEST_WAIT = 120  # seconds, for a loader that another process holds; that one may have been suspended
_HELP = f"import sys; sys.path.insert(0, sys.argv[1]); from {__name__} import help_with as h; h(sys.argv[2:])"


@dataclass(eq=False)
class Loader:
    """A tiny run that calls some kernels. It needs no other loader to have run."""

    run: Callable[[], None]
    functions: int  # roughly how many numba compiles for it, which orders the work and scales the bar
    is_done: bool = False

    @property
    def name(self) -> str:
        return f"{self.run.__module__}.{self.run.__name__}"


def loader(functions: int) -> Callable[[Callable[[], None]], Loader]:
    """For a function at the top of its module, where the second process finds it by its name."""
    return lambda run: Loader(run, functions)


def load(*loaders: Loader) -> None:
    if missing := [each for each in dict.fromkeys(loaders) if not each.is_done and not _loads(each)]:
        _compile(sorted(missing, key=lambda each: -each.functions))
        kernel_files.remove_unused()


def help_with(names: Sequence[str]) -> None:
    """What the second process does."""
    for module, _, name in (each.rpartition(".") for each in names):
        _run_if_free(getattr(importlib.import_module(module), name))


def _loads(loader: Loader) -> bool:
    with suppress(watching.NotStored), watching.only_stored():
        loader.run()
        loader.is_done = True
    return loader.is_done


def _compile(loaders: list[Loader]) -> None:
    with watching.compiling() as advance, _second_process(loaders) as processes:
        expected, done = sum(each.functions for each in loaders) / processes, itertools.count(1)
        with watching.on_compile(lambda: None, lambda: advance(min(next(done) / expected, 0.99))):
            for taken in [each for each in loaders if not _run_if_free(each)]:
                if not _run_if_free(taken, _LONGEST_WAIT):
                    taken.run()
                    taken.is_done = True
        advance(1)


def _run_if_free(loader: Loader, patience: float = 0) -> bool:
    import filelock

    with ExitStack() as held:
        try:
            lock = filelock.FileLock(kernel_files.cache_root() / "locks" / f"{loader.name}.lock")
            held.enter_context(lock.acquire(timeout=patience, poll_interval=0.02))
        except filelock.Timeout:
            return False
        except (OSError, NotImplementedError):  # a disk without locks only costs double work
            pass
        loader.run()
    loader.is_done = True
    return True


@contextmanager
def _second_process(loaders: list[Loader]) -> Iterator[int]:
    """Gives the number of processes at work. If the second one fails, this one does its work too."""
    helper = None
    if len(loaders) > 1 and cores() > 1 and sys.executable and not hasattr(sys, "frozen"):
        with suppress(OSError):
            helper = subprocess.Popen(
                [sys.executable, "-P", "-c", _HELP, str(Path(__file__).parents[3])]
                + [each.name for each in loaders[1:]],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"ALB_XL_CACHE": str(kernel_files.cache_root())},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
    try:
        yield 2 if helper else 1
    finally:
        if helper:
            helper.kill()
            helper.wait()
