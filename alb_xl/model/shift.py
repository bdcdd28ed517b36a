"""The time available in a day."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import SECONDS_IN, Number, counted, duration, share_in, show


@dataclass(frozen=True)
class Shift:
    """A bare `time` is in hours and bare `breaks` are in minutes a shift. `oee` is 0.85 or "85%"."""

    time: Number | str
    breaks: Number | str = 0
    count: int = 1
    oee: Number | str = 1
    hours: Fraction = field(init=False, repr=False)
    break_minutes: Fraction = field(init=False, repr=False)
    oee_share: Fraction = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "hours", shift_hours(self.time))
        object.__setattr__(self, "break_minutes", break_minutes(self.breaks))
        object.__setattr__(self, "oee_share", oee_share(self.oee))
        if isinstance(self.count, bool) or self.count not in range(1, 25):
            raise refusal(f"There cannot be {self.count!r} shifts a day.", "Give a whole number such as 2.")
        if self.break_minutes >= self.hours * 60:
            raise refusal("The breaks take the whole shift.", "Give the breaks in minutes a shift.")
        if (self.hours - self.break_minutes / 60) * self.count > 24:
            shifts = f"{counted(self.count, 'shift')} of {show(self.hours, 'h')}"
            raise refusal(f"{shifts} do not fit in a day.", "Correct the shift time or the shifts a day.")

    def available(self, unit: str) -> Fraction:
        """(shift time - breaks) x shifts x OEE, in `unit`."""
        seconds = (self.hours * 3600 - self.break_minutes * 60) * int(self.count) * self.oee_share
        return seconds / SECONDS_IN[unit]


def _day_part(value: Number | str, unit: str) -> Fraction:
    """A duration, or a clock's hours and minutes such as 7:30."""
    clock = re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?", str(value).strip())
    return duration(f"{clock[1]}h{clock[2]}min{clock[3] or 0}s" if clock else value, unit)


def _up_to_a_day(value: Number | str, unit: str) -> Fraction | None:
    try:
        time = _day_part(value, unit)
    except ValueError:
        return None
    return time if 0 < time * SECONDS_IN[unit] <= 24 * 3600 else None


def shift_hours(value: Number | str) -> Fraction:
    if hours := _up_to_a_day(value, "h"):
        return hours
    raise refusal(f"The shift time {value!r} is not a time of up to 24 hours.", "Write it like 8h or 450min.")


def break_minutes(value: Number | str) -> Fraction:
    try:
        if (minutes := _day_part(value, "min")) >= 0:
            return minutes
    except ValueError:
        pass
    raise refusal(f"The breaks {value!r} are not a time.", "Write them like 30min, or 0 for none.")


def stop_minutes(value: Number | str) -> Fraction:
    if minutes := _up_to_a_day(value, "min"):
        return minutes
    raise refusal(f"The length of a stop {value!r} is not a time of up to 24 hours.", "Write it like 10min.")


def oee_share(value: Number | str) -> Fraction:
    if (share := share_in(value)) is not None and 0 < share <= 1:
        return share
    raise refusal(f"The OEE {value!r} is not above 0% and at most 100%.", "Write it like 85% or 0.85.")
