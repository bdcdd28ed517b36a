"""Checks the private parts of numba that we use, so that a new numba makes us slow and not broken."""

import importlib
import inspect
from functools import cache, reduce
from typing import Any

# Each with the number of arguments that is passed, counting `self`.
_FOR_THE_CACHE = {
    "caching:NullCache.load_overload": 3,
    "caching:NullCache.save_overload": 3,
    "codegen:CPUCodegen.magic_tuple": 1,
    "compiler:CompileResult._reduce": 1,
    "runtime:rtsys.initialize": 1,
    "serialize:dumps": 1,
}
_FOR_ONE_COPY = {"dispatcher:Dispatcher.get_call_template": 3, "types:unliteral": 1}


@cache
def can_cache() -> bool:
    return _fit(_FOR_THE_CACHE) and part("compiler:CompileResult._rebuild") is not None


@cache
def can_share_copies() -> bool:
    """Whether calls with different constants can be sent to one compiled copy."""
    return _fit(_FOR_ONE_COPY)


def known_options(**options: bool) -> dict[str, bool]:
    """Those that this numba takes. They only save time."""
    return {name: value for name, value in options.items() if part(f"cpu:CPUTargetOptions.{name}")}


@cache
def part(name: str) -> Any:
    """Such as `types:unliteral`, from `numba.core`. None if it is gone."""
    module, _, path = name.partition(":")
    try:
        return reduce(getattr, path.split("."), importlib.import_module(f"numba.core.{module}"))
    except (ImportError, AttributeError):
        return None


def _fit(arguments: dict[str, int]) -> bool:
    try:
        return all(len(inspect.signature(part(name)).parameters) == n for name, n in arguments.items())
    except (TypeError, ValueError):
        return False
