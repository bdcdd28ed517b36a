"""Writes our sheets into an open workbook: all of them, or else the workbook stays as it was."""

import itertools
import secrets
from collections.abc import Callable, Collection, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import xlwings as xw

from alb_xl.excel import native, scratch, stamps
from alb_xl.excel.areas import Area
from alb_xl.model.problems import refusal
from alb_xl.sheets.book import Book, HeldBlock


@dataclass(frozen=True)
class Placed:
    names: Mapping[str, str]  # each new sheet's name, by its usual name
    replaced: Collection[str]

    @property
    def first(self) -> str:
        return next(iter(self.names.values()))

    @property
    def took_new_names(self) -> bool:
        return self.first not in self.names and self.first not in self.replaced


def require_room(book: xw.Book) -> None:
    if native.has_protected_structure(book):
        raise refusal(
            "No sheet can be added to this workbook, because its structure is protected.",
            "Switch off Review > Protect Workbook.",
        )
    if native.in_compatibility_mode(book):
        raise refusal(
            "The new sheets do not fit into this workbook, because it has the old .xls format.",
            "Save it as .xlsx, close it and open it again.",
        )


def place_sheets(book: xw.Book, fill: Callable[[Book], None], *, outdating: Collection[str] = ()) -> Placed:
    """Replaces untouched earlier sheets of the kinds that `fill` writes, and of the kinds in `outdating`."""
    require_room(book)
    run = secrets.token_hex(3)
    with scratch.new_path() as path, scratch.quiet(book.app):
        rendered = _render(path, fill, {}, book)
        old = stamps.replaceable(book, {*rendered.sheets, *outdating})
        before = native.sheet_names(book)
        names = _free_names(list(rendered.sheets), set(before) - set(old))
        if names.keys() != set(names.values()):
            rendered = _render(path, fill, names, book)
        aside = {name: f"{name[:20]} old {run}" for name in old}
        with ExitStack() as undo:
            for name, meanwhile in aside.items():
                book.sheets[name].name = meanwhile
                undo.callback(_rename, book, meanwhile, name)
            undo.callback(_delete_others, book, [aside.get(name, name) for name in before])
            in_place_of = next((aside[name] for name in names.values() if name in aside), None)
            _copy(path, book, list(names.values()), in_place_of)
            _enter(book, rendered.held_blocks())
            stamps.stamp(book, list(names.values()), run)
            undo.pop_all()
        for meanwhile in aside.values():
            scratch.insist(_delete, book, meanwhile)
    placed = Placed(names, old)
    book.sheets[placed.first].activate()
    return placed


def _render(path: Path, fill: Callable[[Book], None], names: Mapping[str, str], book: xw.Book) -> Book:
    with Book(path, sheet_names=names, hold_back=True) as rendered:
        scratch.label(rendered.workbook, book)
        fill(rendered)
    return rendered


def _free_names(kinds: list[str], taken: Collection[str]) -> dict[str, str]:
    """One number for the whole set, so that Stations 2 belongs to Balance 2. The newest is highest."""
    in_use = {name.casefold() for name in taken}

    def named(number: int) -> dict[str, str]:
        return {kind: kind if number == 1 else f"{kind} {number}" for kind in kinds}

    def is_taken(number: int) -> bool:
        return any(name.casefold() in in_use for name in named(number).values())

    highest = max(filter(is_taken, range(1, 100)), default=0)  # a user's "Balance 2025" is no set of ours
    return named(next(itertools.filterfalse(is_taken, itertools.count(highest + 1))))


def _copy(path: Path, book: xw.Book, names: list[str], in_place_of: str | None) -> None:
    last = in_place_of or next(each for each in native.sheets_of(book)[::-1] if native.is_visible(each)).name
    with scratch.opened(book.app, path) as source:
        for name in reversed(names):
            native.copy_sheet(source.sheets[name], after=book.sheets[last])
    arrived = native.sheet_names(book)
    for name in names:
        if name not in arrived:  # xlwings lists no chart sheets, so one of those may hold the name
            raise refusal(f"A chart sheet has the name {name}, which a new sheet needs.", "Rename it.")


def _enter(book: xw.Book, blocks: list[HeldBlock]) -> None:
    """Each sheet is calculated once, and not after each block."""
    for name, its_blocks in itertools.groupby(blocks, lambda block: block.sheet):
        native.enable_calculation(sheet := book.sheets[name], False)
        for block in its_blocks:
            bottom, right = block.row + len(block.formulas) - 1, block.column + len(block.formulas[0]) - 1
            cells = Area(block.row, block.column, bottom, right).on(sheet)
            native.enter_formulas(cells, [list(row) for row in block.formulas])
        native.enable_calculation(sheet, True)
    if blocks and book.app.calculation == "manual":
        book.app.calculate()


def _delete(book: xw.Book, name: str) -> None:
    """The first of two tries may have failed after the sheet was gone."""
    try:
        book.sheets[name].delete()
    except Exception:
        if name in native.sheet_names(book):
            raise


def _rename(book: xw.Book, name: str, new_name: str) -> None:
    with suppress(Exception):  # the failure that led here is the one to report
        scratch.insist(lambda: setattr(book.sheets[name], "name", new_name))


def _delete_others(book: xw.Book, keep: Collection[str]) -> None:
    with suppress(Exception):
        for name in set(native.sheet_names(book)) - set(keep):
            scratch.insist(_delete, book, name)
