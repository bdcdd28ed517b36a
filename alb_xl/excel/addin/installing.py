"""Puts the add-in where Excel loads it, and takes it away again."""

import compileall
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import resources, util
from pathlib import Path

from alb_xl.excel.addin import places, probes
from alb_xl.excel.addin.build import build
from alb_xl.model.problems import refusal

_LOADED_BY_A_CLICK = (
    "alb_xl xlwings win32com xlsxwriter graphlay numba llvmlite numpy ortools google pandas".split()
)
_DISK = "Check that the disk is not full, and try again."
_COMPILING = "compiling the solver for this computer. This can take a minute or two."
_LOADING = "checking that the solver loads."
_SECONDS_BETWEEN_LINES = 10.0
_MAC_WILL_ASK = (
    "macOS may now ask whether this program may access data from other apps. Choose Allow, because the "
    "add-in goes into a folder of Excel. At the first click, allow control of Excel and System Events."
)
_TESTS = re.compile(r"[\\/]tests[\\/]")


def install(say: Callable[[str], None]) -> None:
    """The add-in is written last, so that an install that fails leaves the earlier one in place."""
    addin = places.addin_path()
    if places.system() == "Mac":
        say(_MAC_WILL_ASK)
    _require_free(addin)
    with _step(say, "Step 1 of 4: preparing Python's files, so that a click starts quickly."):
        _byte_compile()
    with _step(say, "Step 2 of 4: checking that the libraries load."):
        _require_libraries(say)
    with _step(say, f"Step 3 of 4: {_LOADING if places.came_with_setup() else _COMPILING}"):
        _compile_kernels()
    say("Step 4 of 4: adding the Line Balance tab to Excel.")
    if places.system() == "Mac":
        _install_script()
    say(f"Wrote {build_into(addin.parent)}")


def build_into(folder: Path) -> Path:
    with _explaining(folder / places.FILE_NAME):
        return build(folder)


def uninstall() -> list[Path]:
    """The files that were removed."""
    ours = [places.addin_path()]
    if places.system() == "Mac" and places.script_note_path().exists():
        ours += [places.script_path(), places.script_note_path()]
    removed = []
    for path in ours:
        with _explaining(path), suppress(FileNotFoundError):
            path.unlink()
            removed.append(path)
    return removed


def _require_free(addin: Path) -> None:
    """An open Excel locks the add-in. The user should hear of that before the long compile."""
    with _explaining(addin), suppress(FileNotFoundError):
        addin.open("r+b").close()


@contextmanager
def _step(say: Callable[[str], None], title: str) -> Iterator[None]:
    """Whole lines, since an installer shows them as a log."""
    say(title)
    started, done = time.monotonic(), threading.Event()

    def show_progress() -> None:
        while not done.wait(_SECONDS_BETWEEN_LINES):
            say(f"  Still working, {time.monotonic() - started:.0f} seconds so far.")

    reporter = threading.Thread(target=show_progress, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        done.set()
        reporter.join()


def _require_libraries(say: Callable[[str], None]) -> None:
    for library, finding in probes.libraries():
        if finding.remedy:
            message = f"The library {finding.link} {finding.text}. {finding.cost}"
            if library.serves_the_buttons:
                raise refusal(message, finding.remedy)
            say(f"Warning: {message}")


def _compile_kernels() -> None:
    from alb_xl.studies.preparing import load_every_kernel

    try:
        load_every_kernel()
    except OSError as error:
        raise refusal(f"The compiled solver cannot be saved: {error.strerror or error}.", _DISK) from None


def _install_script() -> None:
    """What `xlwings runpython install` does."""
    script = places.script_path()
    with _explaining(script):
        script.parent.mkdir(parents=True, exist_ok=True)
        if not script.exists():
            places.script_note_path().write_text(f"`alb-xl uninstall` removes {script.name}.\n")
        script.write_bytes(resources.files("xlwings").joinpath(script.name).read_bytes())


def _byte_compile() -> None:
    """Some installers leave this out. A folder that cannot be written only makes clicks slower."""
    for name in _LOADED_BY_A_CLICK:
        if spec := util.find_spec(name):
            for folder in spec.submodule_search_locations or ():
                compileall.compile_dir(folder, quiet=2, rx=_TESTS)


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        otherwise = "Otherwise check that you may write to that folder."
        remedy = "If Excel is open, close it and try again. "
        remedy += places.ALLOW_ON_A_MAC if places.system() == "Mac" else otherwise
        raise refusal(f"{path} is in use or protected.", remedy) from None
    except OSError as error:
        raise refusal(f"{path} cannot be written: {error.strerror}.", _DISK) from None
