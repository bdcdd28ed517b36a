"""Packs a laid-out folder into one .exe file, with NSIS."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from installer.errors import BuildError

_SCRIPT = Path(__file__).with_name("setup.nsi")
_CLUSTER = 4096  # a file takes whole clusters of the disk
_GROWTH_MB = 100  # for the byte code, and some room to spare


def makensis() -> str:
    if found := shutil.which("makensis"):
        return found
    raise BuildError("makensis was not found. Install NSIS 3. On Debian or Ubuntu: apt-get install nsis")


def needed_megabytes(payload: Path) -> int:
    clusters = sum(path.stat().st_size // _CLUSTER + 1 for path in payload.rglob("*"))
    return clusters * _CLUSTER // 2**20 + _GROWTH_MB


def pack(payload: Path, version: str, folder: Path, *, compress: bool = True) -> Path:
    """The file appears in `folder` whole or not at all."""
    installer = folder / f"alb-xl-{version}-setup.exe"
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        unfinished = Path(scratch, installer.name).resolve()
        defines = {
            "PAYLOAD": payload.resolve(),
            "OUTPUT": unfinished,
            "VERSION": version,
            "FOUR_NUMBERS": ".".join([*re.findall(r"\d+", version)[:3], "0", "0", "0"][:4]),
            "NEEDED_MB": needed_megabytes(payload),
            "COMPRESS": "auto" if compress else "off",
        }
        options = [f"-D{name}={value}" for name, value in defines.items()]
        done = subprocess.run(
            [makensis(), "-V2", "-WX", *options, str(_SCRIPT)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            env={"LC_ALL": "C.UTF-8"},  # it reads paths by the locale
        )
        if done.returncode:
            said = (done.stdout + done.stderr).strip()
            raise BuildError(f"makensis failed. It must be NSIS 3 with the amd64 stubs. It says:\n{said}")
        unfinished.replace(installer)
    return installer
