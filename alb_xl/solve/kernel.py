"""The decorators that compile a kernel: a function of numbers and arrays that runs as machine code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from alb_xl.solve.compiling import private_parts

Function = TypeVar("Function", bound=Callable[..., Any])
kernels: list[Any] = []  # those of the imported modules, so that an installation can tell if it has them all


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the code. Kernels release the GIL, so two searches can run at once."""
    compiled = _compiled(function, nogil=True)
    if private_parts.can_cache():
        from alb_xl.solve.compiling.kernel_cache import KernelCache

        compiled._cache = KernelCache(function)
    kernels.append(compiled)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """A kernel that only other kernels call. It is stored inside them, and compiles faster than `kernel`."""
    return cast(Function, _compiled(function, no_cpython_wrapper=True))


def step(function: Function) -> Function:
    """An `inner` that makes no array and returns only numbers.

    It counts no references to its arrays and is copied into its caller, so a call to it costs no time.
    """
    return cast(Function, _compiled(function, no_cpython_wrapper=True, _nrt=False, forceinline=True))


def procedure(function: Function) -> Function:
    """A `step` that is too long to be copied into each of its callers."""
    return cast(Function, _compiled(function, no_cpython_wrapper=True, _nrt=False))


def _compiled(function: Callable[..., Any], *, nogil: bool = False, **private: bool) -> Any:
    """numba would compile a new copy for each constant that a kernel passes, such as the 0 of a counter."""
    options: dict[str, Any] = private_parts.known_options(no_cfunc_wrapper=True, **private)
    dispatcher: Any = numba.njit(error_model="numpy", nogil=nogil, **options)(function)
    if dispatcher is not function and private_parts.can_share_copies():  # the same under NUMBA_DISABLE_JIT
        resolve, plain = dispatcher.get_call_template, private_parts.part("types:unliteral")
        dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(plain, args)), kws)
    return dispatcher
