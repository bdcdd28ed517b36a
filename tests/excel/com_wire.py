"""pywin32's place between xlwings and Excel. Each call passes here, and fails as in pywin32."""

import itertools
from types import MethodType, SimpleNamespace

from tests.excel import com_excel
from tests.excel.com_excel import ComError, require_member

_CALL_REJECTED, _IGNORED, _UNKNOWN_NAME = -2147418111, -2146777998, -2147352570
_BUSY = (
    lambda: ComError("Call was rejected by callee.", _CALL_REJECTED),  # while a cell is edited
    lambda: ComError(None, code=_IGNORED),  # while the mouse button is down in a cell
    lambda: ComError("OLE error 0x800ac472", _IGNORED),
)


class Wire:
    def __init__(self, excel):
        self.excel, self._ways = excel, itertools.cycle(_BUSY)

    def carry(self, name):
        excel = self.excel
        if excel.busy_calls:
            excel.busy_calls -= 1
            raise next(self._ways)()
        if next(excel.busy_turns):
            raise next(self._ways)()
        excel.calls.append(name)
        excel.on_call(name)


def _unknown(locale, name):
    raise ComError(f"Excel has no {name}.", _UNKNOWN_NAME)


def _received(value):
    return value._inner._target if hasattr(type(value), "__getattr__") else value


class Dispatch:
    """As the classes that pywin32 makes from Excel's type library."""

    _oleobj_ = SimpleNamespace(GetIDsOfNames=_unknown)

    def __init__(self, target, wire):
        vars(self).update(_target=target, _wire=wire)

    def __getattr__(self, name):
        require_member(self._target, name)
        if callable(getattr(type(self._target), name, None)):
            method = getattr(self._target, name)
            return MethodType(lambda _, *given, **named: self._call(name, method, *given, **named), self)
        self._carry(name)
        return self._sent(getattr(self._target, name))

    def __setattr__(self, name, value):
        require_member(self._target, name)
        self._carry(f"{name}=")
        setattr(self._target, name, value)

    def __call__(self, *given):
        return self._call("Item", self._target, *given)

    def __iter__(self):
        try:
            self._carry("_NewEnum")
        except ComError:
            raise TypeError("This object does not support enumeration") from None
        for each in self._target:
            self._carry("Next")
            yield self._sent(each)

    def _carry(self, name):
        self._wire.carry(f"{type(self._target).__name__}.{name}")

    def _call(self, name, function, *given, **named):
        self._carry(name)
        named = {key: _received(value) for key, value in named.items()}
        return self._sent(function(*map(_received, given), **named))

    def _sent(self, value):
        return Dispatch(value, self._wire) if type(value).__module__ == com_excel.__name__ else value
