"""A Windows computer on Linux: a Wine prefix. The build compiles there, and the tests install there."""

import os
import shutil
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from installer.errors import BuildError

PATIENCE = 1200  # seconds; several times what the longest step, a compile, takes on a busy computer

_OVERRIDES = (
    "mscoree=;mshtml=",  # or Wine offers to download them
    "winedbg.exe=d",  # or a crash waits for a click
    "winemenubuilder.exe=d",
    "wbemprox=d",  # Python's questions to Wine's WMI can hang
    "msvcp140,vcruntime140,vcruntime140_1=n",  # Wine's own would hide a missing C++ runtime
)


@dataclass(frozen=True)
class Ended:
    status: int
    said: str


class Wine:
    def __init__(self, folder: Path, user: str = "builder") -> None:
        self.prefix = folder / "prefix"
        self.home = self.prefix / "drive_c/users" / user
        self.environment = {
            "PATH": os.defpath,
            "HOME": str(folder),
            "USER": user,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(self.prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": ";".join(_OVERRIDES),
        }

    @contextmanager
    def switched_on(self) -> Iterator[Self]:
        """Afterwards every process of this prefix has ended, and no other."""
        self.prefix.mkdir(parents=True, exist_ok=True)
        try:
            self._without_output("wine64", "winecfg", "-v", "win10")
            # With this driver, programs can make windows where there is no screen.
            graphics = (r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null")
            self._without_output("wine64", "reg", "add", *graphics, "/f")
            self._switch_off()
            # Wine's desktop keeps the output of the program that starts it open, so whoever reads that
            # output would wait for ever. An idle shell starts it here, and keeps it until the end.
            with self.started("cmd", "/k", "winecfg -v win10 && echo ready") as (_, output):
                wait_until(lambda: b"ready" in b"".join(output))
                yield self
        finally:
            self._switch_off()

    def run(self, *command: str | Path, typed: str = "", **options: Any) -> Ended:
        with self.started(*command, **options) as (process, output):
            process.stdin.write(typed.encode())
            process.stdin.close()
            process.wait(PATIENCE)
        return Ended(process.returncode, b"".join(output).decode(errors="replace").replace("\r\n", "\n"))

    @contextmanager
    def started(
        self,
        *command: str | Path,
        cwd: Path | None = None,
        variables: dict[str, str] | None = None,
        **options: Any,
    ) -> Iterator[tuple[Any, list[bytes]]]:
        """Gives the process and its growing output. A child may keep the pipe open after it has ended."""
        words = [self.windows_path(word) if isinstance(word, Path) else word for word in command]
        options |= {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        options |= {"cwd": cwd or self.home, "env": self.environment | (variables or {})}
        process: Any = subprocess.Popen([program("wine64"), *words], **options)
        output: list[bytes] = []

        def read() -> None:
            while chunk := os.read(process.stdout.fileno(), 65536):
                output.append(chunk)

        reader = threading.Thread(target=read, daemon=True)
        reader.start()
        try:
            yield process, output
        finally:
            process.kill()
            process.wait()
            reader.join(2)

    def windows_path(self, path: Path) -> str:
        drive_c = self.prefix / "drive_c"
        named = f"C:/{path.relative_to(drive_c)}" if path.is_relative_to(drive_c) else f"Z:{path}"
        return named.replace("/", "\\")

    def _switch_off(self) -> None:
        self._without_output("wineserver64", "-k", check=False)
        self._without_output("wineserver64", "-w", check=False)

    def _without_output(self, name: str, *arguments: str, check: bool = True) -> None:
        nothing: Any = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        command = [program(name), *arguments]
        subprocess.run(command, env=self.environment, timeout=PATIENCE, check=check, **nothing)


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE / 4
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("Wine did not answer in time.")
        time.sleep(0.2)


def program(name: str) -> str:
    if found := shutil.which(name, path="/usr/lib/wine"):
        return found
    raise BuildError("Wine was not found. On Debian or Ubuntu: apt-get install wine wine64")
