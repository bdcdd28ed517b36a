"""Changes what xlwings does of its own accord: at Python's end, and while Excel is busy."""

import atexit
import itertools
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

import xlwings  # noqa: F401  (it loads this system's engine)

_BUSY = {
    -2147418111,  # RPC_E_CALL_REJECTED, while a cell is being edited or a dialog is open
    -2147417846,  # RPC_E_SERVERCALL_RETRYLATER
    -2146777998,  # VBA_E_IGNORE, after a click in a cell; it may also come inside another error
}
_QUICK_ATTEMPTS = 4
_PAUSE = 0.02  # seconds between the later attempts
_waits = ContextVar("a call waits for Excel", default=True)


@contextmanager
def without_waiting() -> Iterator[None]:
    """Inside, a call to a busy Excel for Windows fails at once."""
    token = _waits.set(False)
    try:
        yield
    finally:
        _waits.reset(token)


def _is_busy(error: Exception) -> bool:
    details = getattr(error, "excepinfo", None)
    return getattr(error, "hresult", None) in _BUSY or bool(details and details[5] in _BUSY)


def _patient(call: Callable[..., Any]) -> Callable[..., Any]:
    def patiently(*given: Any, **named: Any) -> Any:
        for attempt in itertools.count(1):
            try:
                return call(*given, **named)
            except Exception as error:
                if not (_waits.get() and _is_busy(error)):
                    raise
            if attempt >= _QUICK_ATTEMPTS:
                time.sleep(_PAUSE)

    return patiently


def _by_name(access: Callable[..., Any], unanswered: type[Exception]) -> Callable[..., Any]:
    """Without its cache, pywin32 takes a busy Excel for one that lacks the name. So Excel is asked for it."""

    def accessed(wrapper: Any, name: str, *value: Any) -> Any:
        for _ in range(_QUICK_ATTEMPTS):
            with suppress(AttributeError, unanswered):
                return _patient(access)(wrapper, name, *value)
            _patient(wrapper._inner._oleobj_.GetIDsOfNames)(0, name)
        raise AttributeError(f"pywin32 does not know Excel's {name}")

    return accessed


def _members(collection: Any) -> Iterator[Any]:
    """By number, since pywin32 turns a rejected listing into a TypeError."""
    return (collection(number) for number in range(1, collection.Count + 1))


def _take_over_waiting(engine: Any) -> None:
    """xlwings waits for only one kind of busy Excel, and without end for a name that does not exist."""
    engine.N_COM_ATTEMPTS = 1
    wrapper, method = engine.COMRetryObjectWrapper, engine.COMRetryMethodWrapper
    wrapper.__getattr__ = _by_name(wrapper.__getattr__, engine.ExcelBusyError)
    wrapper.__setattr__ = _by_name(wrapper.__setattr__, engine.ExcelBusyError)
    wrapper.__call__, method.__call__ = _patient(wrapper.__call__), _patient(method.__call__)
    wrapper.__iter__ = _members


# As Python ends, xlwings on Windows kills each Excel process that shows no workbook, though we start none.
# On a Mac it runs any macro named CleanUp, which may be the user's own.
for _name in ("xlwings._xlwindows", "xlwings._xlmac"):
    if _engine := sys.modules.get(_name):
        atexit.unregister(_engine.cleanup)

if (_engine := sys.modules.get("xlwings._xlwindows")) and _engine.N_COM_ATTEMPTS != 1:
    _take_over_waiting(_engine)
