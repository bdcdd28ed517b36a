"""Stands in for numba's own cache. Import it only where `private_parts.can_cache` holds."""

import hashlib
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from alb_xl.solve.compiling import kernel_files, watching

_PACKAGE = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from alb_xl\.((?:solve|simulation)[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


class KernelCache(NullCache):
    """The stored versions of one kernel. numba asks it before compiling, and hands it the result after.

    A numba whose private parts behave in a new way may raise any error here. That costs only a compile.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._sources = _digest_of_sources(Path(function.__code__.co_filename))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """None makes numba compile the kernel, and the result then replaces a damaged file."""
        with suppress(Exception):
            if (stored := kernel_files.read(self._name(sig, target_context.codegen()))) is not None:
                # numba's own cache first imports its whole compiler, which is a quarter of a short run.
                # Compiled code needs only the runtime. A dict or a set would need numba.cpython.hashing too.
                rtsys.initialize(target_context)
                return CompileResult._rebuild(target_context, *pickle.loads(stored))
        watching.before_compiling()
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with suppress(Exception):
            if not cres.library.has_dynamic_globals:  # such code holds addresses of this process
                kernel_files.write(self._name(sig, cres.codegen), dumps(cres._reduce()))

    def _name(self, signature: Any, codegen: Any) -> str:
        """It covers all that the machine code depends on, so a file is never out of date."""
        name = f"{self._function.__module__}.{self._function.__qualname__}"
        versions = numba.__version__, llvmlite.__version__, sys.implementation.cache_tag
        key = repr((name, self._sources, signature, codegen.magic_tuple(), versions))
        return f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.bin"


@cache
def _digest_of_sources(source: Path) -> str:
    """A kernel holds the code of those that it calls, so the digest covers every imported file."""
    files, unread = {source}, [source]
    while unread:
        new = _read_source(unread.pop())[1] - files
        files |= new
        unread += new
    return hashlib.sha256(b"".join(sorted(_read_source(file)[0] for file in files))).hexdigest()


@cache
def _read_source(source: Path) -> tuple[bytes, frozenset[Path]]:
    """A file's text, and the files of this package that it imports."""
    text = source.read_bytes()
    candidates = []
    for module, names in _IMPORT.findall(text):
        base = _PACKAGE.joinpath(*module.decode().split("."))
        candidates += [
            base.with_suffix(".py"),
            *(base / f"{n}.py" for n in re.findall(r"\w+", names.decode())),
        ]
    return text, frozenset(path for path in candidates if path.is_file())
