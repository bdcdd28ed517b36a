"""Tells which result sheets may be replaced: those that are still just as we wrote them.

Cell A1 of a result sheet holds its marker and then a stamp: the run that wrote it, a digest of the sheet's
name and contents, and a digest of its look. The first release stamped no look; there the contents decide.
"""

import hashlib
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import xlwings as xw

from alb_xl.excel import looks, native
from alb_xl.excel.areas import filled_formulas, first_cell
from alb_xl.model.result_marker import marked_kind, marker

_STAMP = re.compile(r"(?P<marker>.*) #(?P<run>\w+)-(?P<digest>[^\W_]+)(?:_(?P<look>\w+))?")
_UNKNOWN = "unknown"  # fits no look, so such a sheet is kept


@dataclass(frozen=True)
class Stamped:
    name: str
    kind: str
    digest: str
    look: str | None


def stamp(book: xw.Book, names: Sequence[str], run: str) -> None:
    """Does nothing to an input sheet, which is the user's from the start."""
    sheets = {name: book.sheets[name] for name in names}
    kinds = {name: kind for name, sheet in sheets.items() if (kind := marked_kind(first_cell(sheet)))}
    look = _looks(book, list(kinds))
    for name, kind in kinds.items():
        digests = f"{_digest(sheets[name])}_{look.get(name, _UNKNOWN)}"
        sheets[name].range("A1").raw_value = f"{marker(kind)} #{run}-{digests}"


def replaceable(book: xw.Book, kinds: Collection[str]) -> list[str]:
    """Names of the sheets that new ones of these kinds supersede.

    The sheets of one run go or stay together, so that an edited Balance keeps its own station pages.
    """
    sheets = {sheet.name: sheet for sheet in native.sheets_of(book)}
    runs: dict[str, list[Stamped]] = {}
    for name, sheet in sheets.items():
        parts = _STAMP.fullmatch(str(first_cell(sheet)))
        if parts and (kind := marked_kind(parts["marker"])):
            runs.setdefault(parts["run"], []).append(Stamped(name, kind, parts["digest"], parts["look"]))
    superseded = []
    for run in runs.values():
        if any(each.kind in kinds for each in run):
            intact = [each for each in run if each.digest == _digest(sheets[each.name])]
            # Beside an intact sheet, another with its stamp is the user's copy of it.
            if {each.kind for each in intact} == {each.kind for each in run} and _look_the_same(book, intact):
                superseded.append([each.name for each in intact])
    if not superseded:
        return []
    staying = sheets.keys() - {name for run in superseded for name in run}
    formulas = "\n".join(formula for name in staying for formula in _links_to_sheets(sheets[name]))
    return [name for run in superseded if not any(_names(formulas, each) for each in run) for name in run]


def _look_the_same(book: xw.Book, run: list[Stamped]) -> bool:
    """Each run has a scratch file of its own, since a saved sheet's look can depend on its neighbours."""
    stamped = {each.name: each.look for each in run if each.look}
    return _UNKNOWN not in stamped.values() and _looks(book, list(stamped)) == stamped


def _looks(book: xw.Book, names: list[str]) -> dict[str, str]:
    """Empty where Excel saves no copy that we can read, as under a policy that encrypts every file."""
    try:
        return looks.digests(book, names) if names else {}
    except Exception:
        return {}


def _digest(sheet: xw.Sheet) -> str:
    cells = sorted(cell for cell in filled_formulas(sheet) if cell[:2] != (0, 0))
    contents = (
        sheet.name,
        [(row, column, str(typed)) for row, column, typed in cells],
        native.count_drawings(sheet),
    )
    return hashlib.sha256(ascii(contents).encode()).hexdigest()[:10]


def _links_to_sheets(sheet: xw.Sheet) -> list[str]:
    """Deleting a sheet would turn the formulas that refer to it into #REF!."""
    try:
        typed = [str(content) for _, _, content in filled_formulas(sheet)]
    except Exception:  # a protected sheet may hide its formulas, and each engine has its own error
        if native.is_protected(sheet):
            return []
        raise
    return [formula for formula in typed if formula.startswith("=") and "!" in formula]


def _names(formulas: str, sheet_name: str) -> bool:
    name = re.escape(sheet_name)
    return re.search(rf"'{name}'!|(?<![\w.\]]){name}!", formulas, re.IGNORECASE) is not None
