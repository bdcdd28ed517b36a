"""Builds alb-xl.xlam: xlwings' empty ribbon add-in, with our VBA and ribbon."""

import os
import secrets
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import resources
from pathlib import Path

import pyopenvba

from alb_xl.excel.addin import vba
from alb_xl.excel.addin.places import FILE_NAME

RIBBON_PART = "customUI/customUI.xml"
# xlwings' launcher goes too. It takes the interpreter from the active workbook, puts the workbook's path
# on a command line, and is a public function that any cell could call.
_NOT_NEEDED = ("RibbonMyAddin", "xlwings", "Dictionary")


def build(folder: Path, python: str | None = None) -> Path:
    """The file appears whole or not at all."""
    folder.mkdir(parents=True, exist_ok=True)
    with _workroom(folder) as scratch:
        with_vba, finished = Path(scratch, "vba.xlam"), Path(scratch, FILE_NAME)
        shell = resources.files("xlwings").joinpath("quickstart_addin_ribbon.xlam")
        with resources.as_file(shell) as path, pyopenvba.ExcelFile(path) as file:
            project = file.vba_project()
            for name in _NOT_NEEDED:
                project.delete_module(name)
            for name, text in vba.modules(python).items():
                project.add_module(name, text)
            file.save(with_vba)
        with zipfile.ZipFile(with_vba) as old, zipfile.ZipFile(finished, "w") as new:
            for part in old.infolist():
                new.writestr(part, _with_our_ribbon(part.filename, old.read(part)))
        if issues := pyopenvba.check_file(finished).issues:
            raise RuntimeError(f"The add-in was built with faults: {issues}")
        os.replace(finished, folder / FILE_NAME)
    return folder / FILE_NAME


def _with_our_ribbon(part: str, content: bytes) -> bytes | str:
    """The shell links its ribbon as one of Office 2010. Ours is older, and needs the older link."""
    if part == "_rels/.rels":
        return content.replace(b"2007/relationships/ui/extensibility", b"2006/relationships/ui/extensibility")
    return vba.packaged("ribbon.xml") if part == RIBBON_PART else content


@contextmanager
def _workroom(parent: Path) -> Iterator[Path]:
    """A folder of its own, since Excel opens every file that it finds in XLSTART.

    Not a TemporaryDirectory: on Windows a file keeps that folder's rights when it is moved out, and after an
    install from an administrator's terminal the user's own Excel could not read it.
    """
    room = parent / f"alb-xl-{secrets.token_hex(4)}"
    room.mkdir()
    try:
        yield room
    finally:
        shutil.rmtree(room, ignore_errors=True)


def modules_in(addin: Path) -> dict[str, str]:
    with pyopenvba.ExcelFile(addin) as file:
        return {name: file.get_module(name) for name in file.module_names() if name.startswith("Alb")}
