"""Lays out the folder that the installer copies to the user's computer."""

import shutil
from pathlib import Path

from installer import embedded_python, kernels, wheels
from installer.downloads import PINS, fetch

PROJECT = Path(__file__).resolve().parent.parent


def lay_out(folder: Path, python: embedded_python.Files, downloads: Path) -> None:
    from alb_xl.sheets.inputs.templates import save_template

    libraries = fetch(PINS / "wheels.txt", downloads)
    folder.mkdir(parents=True)
    embedded_python.write(python, folder)
    for wheel in libraries:
        wheels.unpack(wheel, folder)
    ours = folder / wheels.SITE_PACKAGES / "alb_xl"
    shutil.copytree(PROJECT / "alb_xl", ours, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    shutil.copy(PROJECT / "installer/setup_steps.py", folder)
    save_template("example", folder / "example.xlsx")
    _gather_licences(folder, libraries)
    kernels.compile_into(folder, downloads / "compiled")


def _gather_licences(folder: Path, libraries: list[Path]) -> None:
    """One file takes the place of Python's own, and holds that text too."""
    pythons = folder / "LICENSE.txt"
    parts = [
        ("alb-xl", (PROJECT / "LICENSE").read_text(encoding="utf-8")),
        ("Python", pythons.read_text(encoding="utf-8")),
        *map(wheels.licence, libraries),
    ]
    rule = "=" * 79
    text = "\n\n".join(f"{rule}\n{name}\n{rule}\n\n{terms.strip()}" for name, terms in parts)
    pythons.write_bytes("\r\n".join([*text.splitlines(), ""]).encode("utf-8-sig"))
