"""Headers that take two rows."""

from alb_xl.reading.cells.headers import LABEL_ROLES, TIME_ROLES, header_of
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import number_like
from alb_xl.reading.cells.vocabulary import unit_of
from alb_xl.reading.clues import Clue, Clues


def joined_header(upper: dict[int, str], lower: dict[int, str]) -> dict[int, str] | None:
    """Both rows as one, by column. None where the lower is a task, or a whole header under titles."""
    if not lower or not _GOES_ON.heaviest(_TwoRows(upper, lower)).outcome:
        return None
    joined = dict(upper)
    group = ""
    for column, text in lower.items():
        group = upper.get(column, group if column - 1 in lower else "")
        own = header_of(text)
        stands_alone = own.exact and own.role not in TIME_ROLES and (own.role != "id" or column not in upper)
        part = f"({text})" if unit_of(text) else text
        joined[column] = text if stands_alone else f"{group} {part}".strip()
    return joined


class _TwoRows:
    def __init__(self, upper: dict[int, str], lower: dict[int, str]) -> None:
        self.upper, self.lower = upper, lower
        self.times = {column for column, text in upper.items() if header_of(text).role in TIME_ROLES}
        self.labels = {column for column, text in upper.items() if header_of(text).role in LABEL_ROLES}
        self.below = {column: header_of(text) for column, text in lower.items()}
        self.numbers = {column: text for column, text in lower.items() if is_amount(text)}
        self.known = {header.role for header in self.below.values() if header.exact}

    @property
    def counts_up(self) -> bool:
        return len(self.numbers) > 2 and list(self.numbers.values()) == [
            str(n + 1) for n in range(len(self.numbers))
        ]

    @property
    def is_a_task(self) -> bool:
        own = [self.below[column] for column in self.labels & self.lower.keys()]
        return bool(self.numbers) and any(self.numbers.keys() & self.times or not each.exact for each in own)

    @property
    def gives_units(self) -> bool:
        has_unit = any(self.below[c].clock or unit_of(self.lower[c]) for c in self.times & self.lower.keys())
        return has_unit and not any(map(number_like, self.lower.values()))

    @property
    def splits_a_header(self) -> bool:
        splits = (
            len(self.lower) > 1
            and self.lower.keys() - self.upper.keys()
            and self.lower.keys() & self.upper.keys()
        )
        is_no_task = self.labels.isdisjoint(self.lower) or all(each.exact for each in self.below.values())
        return bool(splits and is_no_task)


# fmt: off
_GOES_ON = Clues[_TwoRows, bool](
    Clue("numbered columns", 60, True, "The lower row has a label's header, and counts 1, 2, 3.",
         lambda r: r.counts_up and r.known & set(LABEL_ROLES) and r.numbers.keys() & r.times),
    Clue("first task", 50, False, "The lower row has a label and a number.", lambda r: r.is_a_task),
    Clue("whole header", 40, False, "The lower row names both a label and a time.",
         lambda r: r.known & set(TIME_ROLES) and r.known & set(LABEL_ROLES)),
    Clue("units", 30, True, "The lower row gives the unit of the times.", lambda r: r.gives_units),
    Clue("split header", 20, True, "The lower row divides a header.",
         lambda r: r.labels and r.splits_a_header),
    Clue("names the time", 10, True, "Only the lower row names a time.",
         lambda r: r.labels and r.known & set(TIME_ROLES) and not r.times),
    Clue("one row", 0, False, "Nothing shows that the header goes on."),
)
# fmt: on
