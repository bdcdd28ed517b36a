"""Kinds of setting that hold several values. On the command line their flag may be repeated."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import exact, plain
from alb_xl.model.request import BEST
from alb_xl.model.setting_kinds import Kind, Whole, cannot_be, number_or_none, typed_number
from alb_xl.model.task import texts

_PARAMETER = re.compile(r"([^\s=;,]+)\s*=\s*((?:[^\s=;,]|,(?=\d))+)[\s;,]*")
# A name may hold any character, so it ends only at a sign that a number and a separator follow.
_NAMED_NUMBER = re.compile(
    r"(.+?)\s*(?:<=|[=:≤])\s*([-+]?[\d.,]*\d(?:e[-+]?\d+)?)\s*(?:[;\n]\s*|,\s*(?=\D)|$)"
)
_NAMED_ROLE = re.compile(r"(.+?)\s*=\s*([^=;\n]*[^=;\s])\s*(?:[;\n]\s*|$)")
_GIVE_ROLES = "Give each header or letter with its role, like D=time."


class Listed(Kind):
    separator = "; "  # joins the values of a repeated flag


class Parameters(Listed):
    """`population=50; selection=roulette`. The method says which it takes."""

    placeholder = "NAME=VALUE"

    def typed(self, value: Any, what: str) -> dict[str, float | str]:
        pairs = _PARAMETER.findall(text := str(value))
        if _PARAMETER.sub("", text).strip():
            raise refusal(f"The method parameters {text!r} cannot be read.", "Write each as name=value.")
        parameters = {name.lower().replace("-", "_"): typed_number(given) for name, given in pairs}
        if len(parameters) < len(pairs):
            raise refusal(f"A method parameter is given twice in {text!r}.", "Keep one of the two.")
        return parameters

    def checked(self, value: Any, what: str, unit: str | None) -> dict[str, float | str]:
        return dict(value)

    def written(self, value: Any, unit: str | None) -> str:
        return "; ".join(f"{name}={given}" for name, given in value.items())


@dataclass
class NamedNumbers(Listed):
    """`Strain=10; Floor space=4.5`: numbers of zero or more, or counts from `least_count` up."""

    form: str
    example: str
    least_count: int | None = None

    def __post_init__(self) -> None:
        self.placeholder = self.form

    def typed(self, value: Any, what: str) -> dict[str, Any]:
        text, numbers, start = str(value), {}, 0
        while start < len(text):
            if not (pair := _NAMED_NUMBER.match(text, start)):
                raise cannot_be(what, text, self._remedy)
            if pair[1] in numbers:
                raise refusal(f"{pair[1]} is named twice in {text!r}.", "Keep one of the two.")
            numbers[pair[1]], start = typed_number(pair[2]), pair.end()
        return numbers

    def checked(self, value: Any, what: str, unit: str | None) -> dict[str, Fraction | int]:
        if not isinstance(value, Mapping):
            raise cannot_be(what, value, self._remedy)
        return {str(name): self._number(given, f"{what} for {name}") for name, given in value.items()}

    def written(self, value: Any, unit: str | None) -> str:
        numbers = (given if isinstance(given, str) else plain(exact(given)) for given in value.values())
        return "; ".join(f"{name}={number}" for name, number in zip(value, numbers, strict=True))

    @property
    def _remedy(self) -> str:
        return f"Give each name with its number, like {self.example}."

    def _number(self, value: Any, what: str) -> Fraction | int:
        if self.least_count is not None:
            return Whole(self.least_count, 1000).checked(value, what, None)
        if (number := number_or_none(value)) is None or number < 0:
            raise cannot_be(what, value, "Give a number of zero or more, with no mark between its thousands.")
        return number


class NamedRoles(Listed):
    """`Work Center=current station; D=time`. The reader knows the roles."""

    placeholder = "NAME=ROLE"

    def typed(self, value: Any, what: str) -> dict[str, str]:
        text, roles, start = str(value), dict[str, str](), 0
        while start < len(text):
            if not (pair := _NAMED_ROLE.match(text, start)):
                raise cannot_be(what, text, _GIVE_ROLES)
            if roles.setdefault(pair[1], pair[2]) != pair[2]:
                raise refusal(f"The column {pair[1]} is given two roles in {text!r}.", "Keep one of the two.")
            start = pair.end()
        return roles

    def checked(self, value: Any, what: str, unit: str | None) -> dict[str, str]:
        if not isinstance(value, Mapping):
            raise cannot_be(what, value, _GIVE_ROLES)
        return {str(name): str(role) for name, role in value.items()}

    def written(self, value: Any, unit: str | None) -> str:
        return "; ".join(f"{name}={role}" for name, role in value.items())


class Names(Listed):
    """`Prepare; Weld; Pack`, or a name on each line where a name holds a semicolon."""

    placeholder = "NAME;NAME"

    def typed(self, value: Any, what: str) -> tuple[str, ...]:
        text = str(value)
        return texts(filter(None, map(str.strip, text.split("\n" if "\n" in text else ";"))))

    def checked(self, value: Any, what: str, unit: str | None) -> tuple[str, ...]:
        return texts(value)

    def written(self, value: Any, unit: str | None) -> str:
        return ("\n" if any(";" in name for name in value) else "; ").join(value)


class Order(Kind):
    """`A, B, A`, with semicolons where a name holds a comma, or the word for the best order."""

    placeholder = f"A,B,A|{BEST}"

    def checked(self, value: Any, what: str, unit: str | None) -> tuple[str, ...] | str:
        if isinstance(value, str) and value.strip().lower() == BEST:
            return BEST
        names = value.split(";" if ";" in value else ",") if isinstance(value, str) else value
        if isinstance(names, Iterable) and (order := tuple(filter(None, (str(n).strip() for n in names)))):
            return order
        raise cannot_be(what, value, f"List the models, like A, B, A, or give {BEST}.")

    def written(self, value: Any, unit: str | None) -> str:
        if isinstance(value, str):
            return value
        return "; ".join(value) + ";" if any("," in name for name in value) else ", ".join(value)


class Counts(Kind):
    """One whole number, or a list of them such as `0,2,1`."""

    placeholder = "N|N,N,..."

    def typed(self, value: Any, what: str) -> Any:
        if not isinstance(value, str) or len(parts := re.split(r"\s*[,;]\s*|\s+", value)) == 1:
            return typed_number(value)
        return tuple(map(typed_number, parts))

    def checked(self, value: Any, what: str, unit: str | None) -> int | tuple[int, ...]:
        count = Whole(0, 10_000)
        if isinstance(value, str) or not isinstance(value, Iterable):
            return count.checked(value, what, unit)
        return tuple(count.checked(each, what, unit) for each in value)

    def written(self, value: Any, unit: str | None) -> str:
        return ", ".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
