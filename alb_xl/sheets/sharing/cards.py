"""The Cards sheet: a card to cut out for each person. It follows hand edits on the Plan sheet."""

import math
from fractions import Fraction

from alb_xl.model.sharing.plan import Plan
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Value, cell
from alb_xl.sheets.results.columns import ALLOWING_NOISE
from alb_xl.sheets.results.flow import Flow
from alb_xl.sheets.results.stations.languages import page_words
from alb_xl.sheets.sharing.shares import Shares
from alb_xl.sheets.styles import Style

_TITLE_HEIGHT, _HEADER_HEIGHT, _ROW_HEIGHT, _GAP = 52, 26, 40, 34
_WIDTH, _USUAL_HOURS, _MOST_HOURS = 56, 8, 12
_NAME, _MACHINE, _RATE, _HOURS = 3, 8, 10, 12  # the first column of each
_BAND = styles.TEXT.but(font_color=styles.WHITE, bg_color=styles.NAVY, align="left", indent=1, shrink=True)
_BOX = styles.TEXT.but(font_size=14, border=1, border_color=styles.RULE, align="center", shrink=True)
_HEADER = _BOX.but(font_size=10, bold=True, bg_color=styles.PALE, text_wrap=True, shrink=False)
_TEXT = _BOX.but(align="left", indent=1, text_wrap=True, shrink=False, font_size=12)


def add_cards(book: Book, title: str, shares: Shares, broken: str) -> None:
    """The cards of the spare people are folded away at the end."""
    cards = _Cards(book, shares, broken)
    for at in range(len(shares.people)):
        cards.add(at, title)
    cards.flow.sheet.worksheet.set_row(cards.flow.row, None, None, {"collapsed": True})


def _hour_ends(plan: Plan) -> list[Fraction]:
    """The hours of work in a shift, of which the last may be short. None without a unit of time."""
    shift = plan.request.shift
    hours = shift.hours - shift.break_minutes / 60 if shift else Fraction(_USUAL_HOURS)
    count = min(math.ceil(hours), _MOST_HOURS) if plan.request.period_hours else 0
    return [min(Fraction(hour), hours) for hour in range(1, count + 1)]


class _Cards:
    def __init__(self, book: Book, shares: Shares, broken: str) -> None:
        self._shares, self._plan, self._broken = shares, shares.plan, broken
        self._words, self._hours = page_words(self._plan.request.language), _hour_ends(self._plan)
        self._sheet, self._there = book.add_result_sheet("Cards"), shares.sheet.prefix
        self.flow = Flow(self._sheet, _HOURS - 1 + len(self._hours), _WIDTH)
        self._sheet.worksheet.set_footer("&R&8&P / &N")
        self._is_folded = False

    def add(self, at: int, title: str) -> None:
        shares, words, last = self._shares, self._words, self.flow.columns
        person, self._is_folded = shares.people[at], not shares.people[at].shares
        if not self._is_folded:
            self.flow.keep_together(
                _TITLE_HEIGHT + 2 * _HEADER_HEIGHT + _ROW_HEIGHT * shares.rows_each + _GAP
            )
        row, opening = self._take(_TITLE_HEIGHT), "" if self._plan.line.operators else f"{words['person']} "
        name = f'="{opening}"&{self._there}{shares.names[at]}'
        self._put(row, 1, _MACHINE - 1, opening + person.name, _BAND.but(font_size=22, bold=True), name)
        self._put(row, _MACHINE, last, title, _BAND.but(font_size=13, align="right"))
        top = self._add_header()
        tasks = [*person.shares, *[None] * shares.rows_each]
        for slot in range(shares.rows_each):
            self._add_share(
                at * shares.rows_each + slot, tasks[slot], person.shares.get(tasks[slot] or "", 0), top
            )
        warning = f'=IF({self._broken},"{words["plan_broken"]}","")'
        style = styles.TEXT.but(font_color=styles.RED, bold=True, valign="top", shrink=True)
        self._put(self._take(_GAP), 1, last, "", style, warning)

    def _add_header(self) -> int:
        """Gives the row with the hours."""
        words, request = self._words, self._plan.request
        upper, lower = self._take(_HEADER_HEIGHT), self._take(_HEADER_HEIGHT)
        rate = words["pieces_an_hour"] if request.period_hours else words["pieces"]
        for first, after, text in (
            (1, _NAME, words["operation"]),
            (_NAME, _MACHINE, words["name"]),
            (_MACHINE, _RATE, words["machine_type"]),
            (_RATE, _HOURS, rate),
        ):
            self._sheet.merge(upper, first, lower, after - 1, _HEADER)
            self._sheet.put(upper, first, text, _HEADER)
        if self._hours:
            self._put(upper, _HOURS, self.flow.columns, words["by_hour"], _HEADER)
            self._sheet.put_row(lower, _HOURS, self._hours, _HEADER)
        return lower

    def _add_share(self, index: int, task: str | None, pieces: int, hours_row: int) -> None:
        shares, there, row = self._shares, self._there, self._take(_ROW_HEIGHT)
        own, made = self._plan.line.by_id[task] if task else None, there + shares.pieces[index]
        for first, after, key, text, style in (
            (1, _NAME, "operation", task, _BOX.but(bold=True)),
            (_NAME, _MACHINE, "name", own and own.name, _TEXT),
            (_MACHINE, _RATE, "machine", own and own.machine, _BOX.but(font_size=12)),
        ):
            self._put(
                row,
                first,
                after - 1,
                text or "",
                style,
                f'=IF({made}=0,"",{there}{shares.table[key][index]}&"")',
            )
        hours = self._plan.request.period_hours or Fraction(1)
        rate, scale = pieces / hours, f"*{hours.denominator}/{hours.numerator}" * (hours != 1)
        style = _BOX.but(bold=True, font_size=18, num_format=styles.WHOLE if hours == 1 else "#,##0.0")
        self._put(row, _RATE, _HOURS - 1, rate if task else "", style, f'=IF({made}=0,"",{made}{scale})')
        for column, hour in enumerate(self._hours, _HOURS):
            total = f"INT({cell(row, _RATE)}*{cell(hours_row, column)}{ALLOWING_NOISE})"
            value = int(rate * hour) if task else ""
            self._put(
                row, column, column, value, _BOX.but(font_size=12), f'=IF({cell(row, _RATE)}="","",{total})'
            )

    def _take(self, height: int) -> int:
        if not self._is_folded:
            return self.flow.take(height)
        self._sheet.worksheet.set_row_pixels(self.flow.row, height, None, {"level": 1, "hidden": True})
        self.flow.row += 1
        return self.flow.row - 1

    def _put(self, row: int, first: int, last: int, value: Value, style: Style, formula: str = "") -> None:
        self._sheet.merge(row, first, row, last, style)
        if formula:
            self._sheet.formula(row, first, formula, value, style)
        else:
            self._sheet.put(row, first, value, style)
