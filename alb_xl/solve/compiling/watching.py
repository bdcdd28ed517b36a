"""Tells who wants to know when kernels are compiled. Loading from the cache is no compile."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from numba.core import event


class NotStored(Exception):
    """A kernel would have to be compiled, where `only_stored` forbids it."""


class _Watcher(NamedTuple):
    started: Callable[[], None]
    ended: Callable[[], None]
    advanced: Callable[[float], None]


_watchers: list[_Watcher] = []
_is_forbidden = ContextVar("compiling is forbidden", default=False)


@contextmanager
def on_compile(
    started: Callable[[], None], ended: Callable[[], None], advanced: Callable[[float], None] = lambda _: None
) -> Iterator[None]:
    """Compiles nest. `advanced` gets the share that is done, where several kernels are compiled together."""

    class Listener(event.Listener):
        def on_start(self, _: Any) -> None:
            started()

        def on_end(self, _: Any) -> None:
            ended()

    _watchers.append(watcher := _Watcher(started, ended, advanced))
    try:
        with event.install_listener("numba:compile", Listener()):
            yield
    finally:
        _watchers.remove(watcher)


@contextmanager
def compiling() -> Iterator[Callable[[float], None]]:
    """All inside counts as one compile, with any wait for another process. Gives a way to tell its share."""
    watchers = list(_watchers)

    def advance(share: float) -> None:
        for watcher in watchers:
            watcher.advanced(share)

    for watcher in watchers:
        watcher.started()
    try:
        yield advance
    finally:
        for watcher in watchers:
            watcher.ended()


@contextmanager
def only_stored() -> Iterator[None]:
    """Inside, this thread raises `NotStored` in place of compiling."""
    token = _is_forbidden.set(True)
    try:
        yield
    finally:
        _is_forbidden.reset(token)


def before_compiling() -> None:
    if _is_forbidden.get():
        raise NotStored
