"""The total work on the Study sheet, from the times on the Tasks sheet.

A cell that shows a clock time, such as 0:00:45, holds a fraction of a day, and no formula can see its format
in every language of Excel. So the size of the times must tell. Where that leaves a doubt, the total is empty.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from alb_xl.model.quantities import SECONDS_IN, exact
from alb_xl.sheets.book import Sheet, Value, area

_SECONDS_A_DAY = 86_400
_HOURS_A_DAY = 24
_TOO_SHORT = Fraction(1, 200)  # for a task in seconds, minutes or TMU; as a clock time it is 7 min 12 s
_TYPED_DECIMALS = 5  # people type no more
_FIRST_TERM = 25  # a column, far enough to the right to leave room for notes


@dataclass(frozen=True)
class TotalWork:
    expression: str  # the sum of the cells as plain numbers; an error where one of them is text
    value: Fraction
    typed_area: str  # the cells into which times are typed
    typed_values: Sequence[Value]
    terms: Sequence[tuple[str, Value]] = ()  # formulas with their values, which the expression adds up

    def put_terms(self, sheet: Sheet) -> None:
        """Hidden, in the title's row, which nobody deletes."""
        for column, (formula, value) in enumerate(self.terms, _FIRST_TERM):
            sheet.formula(0, column, formula, value)
        if self.terms:
            sheet.worksheet.set_column(
                _FIRST_TERM, _FIRST_TERM + len(self.terms) - 1, 9, None, {"hidden": True}
            )

    def formula(self, seconds_in_unit: str) -> str:
        typed = self.typed_area
        too_short = f'AND({seconds_in_unit}<3600,COUNTIF({typed},"<"&{_TOO_SHORT})>COUNTIF({typed},0))'
        all_clocks = f"AND({too_short},MAX({typed})<1/{_HOURS_A_DAY})"
        many_decimals = f"ROUND(SUM({typed}),{_TYPED_DECIMALS})<>ROUND(SUM({typed}),11)"
        in_doubt = f"OR({too_short},AND(MAX({typed})<1,{many_decimals}))"
        scale = f"IF({all_clocks},{_SECONDS_A_DAY}/{seconds_in_unit},IF({in_doubt},NA(),1))"
        return f"({self.expression})*{scale}"

    def shown(self, unit: str) -> Fraction | None:
        """What the formula gives for the cells as we write them."""
        if any(isinstance(value, str) for value in self.typed_values):
            return None
        times = [exact(value) for value in self.typed_values if not isinstance(value, str | None)]
        longest, total = max(times, default=0), float(sum(times))
        if unit != "h" and any(0 < time < _TOO_SHORT for time in times):
            return self.value * _SECONDS_A_DAY / SECONDS_IN[unit] if longest * _HOURS_A_DAY < 1 else None
        return None if longest < 1 and round(total, _TYPED_DECIMALS) != round(total, 11) else self.value


def terms_area(count: int) -> str:
    return area(0, _FIRST_TERM, 0, _FIRST_TERM + count - 1)
