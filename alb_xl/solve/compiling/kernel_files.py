"""Keeps compiled kernels on disk, and never gives back a damaged one.

numba's own cache has no checksum: a file that a crash or a full disk has damaged raises an error at every
start, or runs as broken machine code. Here each compiled kernel is one file that begins with its checksum.
There is no index, so processes that compile at the same time have nothing to agree on.
"""

import hashlib
import os
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

from alb_xl.solve.compiling import shipped

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_DAY = 86_400  # seconds
_KEPT_UNUSED = 180 * _DAY

in_use: set[Path] = set()  # the files that this process has read or written


def read(name: str) -> bytes | None:
    """The installer's copy if that is whole, or else the user's own."""
    if (stored := _read_checked(shipped.FOLDER / name)) is not None:
        return stored
    if (stored := _read_checked(path := _folder() / name)) is not None:
        with suppress(OSError):  # many disks keep no time of reading
            if time.time() - path.stat().st_mtime > _DAY:
                os.utime(path)
    return stored


def write(name: str, stored: bytes) -> None:
    """A failure only costs another compile. Windows refuses to replace a file while another process reads."""
    path, scratch = _folder() / name, _scratch_file(_folder())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.write_bytes(_checksum(path, stored) + stored)
        os.replace(scratch, path)
        in_use.add(path)
    except OSError:
        with suppress(OSError):
            scratch.unlink()


def remove_unused() -> None:
    """Age decides, since several installed versions may share the folder."""
    for path in [*_folder().glob("*.bin"), *_folder().glob("*.tmp")]:
        with suppress(OSError):
            facts = path.stat()
            if time.time() - max(facts.st_mtime, facts.st_atime) > _KEPT_UNUSED:
                path.unlink()


@cache
def cache_root() -> Path:
    """The folder that the user chose, or the usual one. If it cannot be written to, a temporary one."""
    chosen = os.environ.get("ALB_XL_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen or platformdirs.user_cache_dir("alb-xl", appauthor=False))
    try:
        root.mkdir(parents=True, exist_ok=True)
        # Not tempfile's own files: on Windows it tries again for minutes where writing is denied.
        probe = _scratch_file(root)
        probe.touch()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="alb-xl-"))
    with suppress(OSError):
        probe.unlink()
    return root


def _folder() -> Path:
    return cache_root() / "kernels"


def _read_checked(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, stored = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if checksum != _checksum(path, stored):
        return None
    in_use.add(path)
    return stored


def _checksum(path: Path, stored: bytes) -> bytes:
    """It covers the name too, so that one kernel's file cannot pass for another's."""
    return hashlib.sha256(path.name.encode() + stored).digest()


def _scratch_file(folder: Path) -> Path:
    return folder / f"{os.urandom(8).hex()}.tmp"
