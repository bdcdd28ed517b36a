"""What opens a result sheet: a banner, the verdict, and a row of large figures that are two columns wide."""

from alb_xl.sheets import styles
from alb_xl.sheets.book import Value, cell
from alb_xl.sheets.results.flow import Flow

BANNER = styles.TEXT.but(
    font_size=10, font_color=styles.GREEN, bg_color=styles.PALE_GREEN, indent=1, shrink=True, align="left"
)
VERDICT = styles.TEXT.but(font_size=13, bold=True, text_wrap=True)
_TILE = styles.TEXT.but(align="center", bg_color=styles.PALE, left=5, right=5, border_color=styles.WHITE)
_LABEL = _TILE.but(font_size=10, font_color=styles.MUTED, valign="bottom", shrink=True)
_VALUE = _TILE.but(font_size=24, bold=True, font_color=styles.NAVY, shrink=True)
_NOTE = _LABEL.but(font_size=9, valign="top")


class Tiles:
    def __init__(self, flow: Flow) -> None:
        self._sheet = flow.sheet
        self._label, self._value, self._note = (flow.take(height) for height in (26, 44, 22))

    def put(self, column: int, label: str, formula: str, value: Value, number_format: str) -> str:
        """Gives the cell with the figure."""
        sheet, large = self._sheet, _VALUE.but(num_format=number_format)
        for row, style in ((self._label, _LABEL), (self._value, large), (self._note, _NOTE)):
            sheet.merge(row, column, row, column + 1, style)
        sheet.put(self._label, column, label, _LABEL)
        sheet.formula(self._value, column, formula, value, large)
        return cell(self._value, column)

    def put_note(self, column: int, text: str, formula: str = "") -> None:
        if formula:
            self._sheet.formula(self._note, column, formula, text, _NOTE)
        else:
            self._sheet.put(self._note, column, text, _NOTE)

    def turn_red(self, column: int, when: str) -> None:
        self._sheet.highlight(self._label, column, self._note, column + 1, when, styles.BAD)
