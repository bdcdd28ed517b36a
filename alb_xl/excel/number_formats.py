"""Number formats in English codes, as a file stores them, whatever language Excel answers in.

A German Excel says "Standard" for General, and a Turkish one "dd:nn" for mm:ss. Whether it does so depends on
the system and on who is calling. So we keep no list of languages: Excel opens a few cells whose formats we
know, and its answers for those are the key to its other answers.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import xlsxwriter
import xlwings as xw

from alb_xl.excel import scratch
from alb_xl.model.problems import refusal
from alb_xl.reading.grid import address

_KNOWN = ("General", "hh:mm:ss.000", "yyyy mmmm dddd", "#,##0.000")
_IN_ANY_LANGUAGE = re.compile(r"General|[0#@]+%?")
_FEW_DECIMALS = re.compile(r"[0#]+[.,][0#]{1,2}%?")  # a mark for thousands has three digits after it
_ONE_WORD = re.compile(r"(?:([^\W\d_])(?!\1)){5,}")  # such as Standard; so many codes would repeat a letter
_RUN = r"([^\W\d_])\{}*"  # a letter, repeated
_CLOCK = re.compile(rf"{_RUN.format(1)}\\?(\W){_RUN.format(3)}\W+{_RUN.format(4)}\W+000")
_DATE = re.compile(r"\W+".join(_RUN.format(group) for group in (1, 2, 3)))
_NUMBER = re.compile(r"#\\?(.)##0(.)000")
_DIGITS = {"0", "#", "?"}
_NO_CODES = r'"[^"]*"|[\\_*].|AM/PM|A/P|(?<=[0#])E[-+]'


@dataclass(frozen=True)
class Language:
    """How one Excel spells the codes of a number format."""

    general: str
    letters: Mapping[str, str]  # the English code for each of its own, in lower case
    clock_letters: str  # for hours, minutes and seconds
    clock_mark: str
    thousands_mark: str
    decimal_mark: str

    @classmethod
    def of(cls, answers: Sequence[str]) -> Self:
        """From what Excel calls each of the known formats."""
        general, *others = answers
        patterns = (_CLOCK, _DATE, _NUMBER)
        clock, date, number = (
            each.fullmatch(text.lower()) for each, text in zip(patterns, others, strict=True)
        )
        if not (general and clock and date and number):
            raise refusal(
                f"The number formats of this Excel cannot be understood ({' | '.join(answers)}).",
                "Save the workbook, and use `alb-xl balance FILE`. Please report this message to us.",
            )
        clock_letters = clock[1] + clock[3] + clock[4]
        letters = dict(zip(clock_letters + "".join(date.groups()), "hmsymd", strict=True))
        return cls(general, letters, clock_letters, clock[2], number[1], number[2])

    def in_english(self, number_format: str) -> str:
        pattern = rf"{_NO_CODES}|{re.escape(self.general)}|\[[^\]]*\]|."
        parts = re.findall(pattern, number_format, re.IGNORECASE | re.DOTALL)
        english = [self._code(part) for part in parts]
        for at, part in enumerate(parts):
            before, after = "".join(parts[at - 1 : at]), "".join(parts[at + 1 : at + 2])
            # In Finnish one point serves clocks and dates, and in German dates and thousands.
            if part == self.clock_mark and self._is_clock(before) and self._is_clock(after):
                english[at] = ":"
            elif part == self.decimal_mark and {before, after} & _DIGITS:
                english[at] = "."
            elif part == self.thousands_mark and {before, after} <= _DIGITS:
                english[at] = ","
        return "".join(english)

    def _code(self, part: str) -> str:
        if part.lower() == self.general.lower():
            return "General"
        if part.lower() in self.letters or self._is_clock(part):
            return "".join(self.letters.get(letter, letter) for letter in part.lower())
        return f"\\{part}" if part.lower() in ("h", "m", "s", "y", "d") else part  # only a letter here

    def _is_clock(self, part: str) -> bool:
        """One of the clock's letters, or a count of them such as [hh]."""
        letters = set(part.lower().removeprefix("[").removesuffix("]"))
        return len(letters) == 1 and letters <= set(self.clock_letters)


class Translator:
    """Asks Excel for its language when the first format needs it."""

    def __init__(self, book: xw.Book) -> None:
        self._book = book

    def in_english(self, number_format: str) -> str:
        if _IN_ANY_LANGUAGE.fullmatch(number_format):
            return number_format
        if _FEW_DECIMALS.fullmatch(number_format):
            return number_format.replace(",", ".")
        if _ONE_WORD.fullmatch(number_format):
            return "General"
        return self._language.in_english(number_format)

    @cached_property
    def _language(self) -> Language:
        return Language.of(known_formats_in(self._book))


def known_formats_in(beside: xw.Book) -> list[str]:
    app = beside.app
    with scratch.new_path() as path, scratch.quiet(app):
        with xlsxwriter.Workbook(path) as workbook:
            scratch.label(workbook, beside)
            page = workbook.add_worksheet("Formats")
            for row, number_format in enumerate(_KNOWN):
                page.write_number(row, 0, 1, workbook.add_format({"num_format": number_format}))
        with scratch.opened(app, path) as book:
            sheet = book.sheets["Formats"]
            return [sheet.range(address(row, 0)).number_format or "" for row in range(len(_KNOWN))]
