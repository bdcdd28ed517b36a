"""The input cells of the Study sheet: their order, number formats and validation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from alb_xl.model import setting_kinds as kinds
from alb_xl.model.setting_table import SETTINGS, Setting
from alb_xl.model.study_form import TITLE_LABEL
from alb_xl.sheets.styles import AS_TEXT, PERCENT

_LARGEST_VALIDATED = 2**32 - 1


@dataclass(frozen=True)
class Field:
    """In a validation, {cell} stands for the input cell."""

    name: str
    label: str
    help: str
    validation: Mapping[str, Any] = field(default_factory=dict)
    number_format: str = "General"


def fields_in(section: str) -> list[Field]:
    title = Field("title", TITLE_LABEL, "It is printed on the result sheets.", number_format=AS_TEXT)
    rows = [_field(setting) for setting in SETTINGS.values() if setting.section == section]
    return [title, *rows] if section == "line" else rows


def _field(setting: Setting) -> Field:
    return Field(setting.name, setting.label, setting.help, *_validation_and_format(setting.kind))


def _validation_and_format(kind: kinds.Kind) -> tuple[dict[str, Any], str]:
    match kind:
        case kinds.Switch():
            return _one_of(("yes", "no")), "General"
        case kinds.Choice(choices=choices):
            return _one_of([kind.written(choice, None) for choice in choices]), "General"
        case kinds.Limit(least=least):
            formula = f'=IF(ISNUMBER({{cell}}),{{cell}}>={least},{{cell}}="{kinds.NO_LIMIT}")'
            return _custom(formula, f"Give a whole number, or {kinds.NO_LIMIT} for no limit."), "General"
        case kinds.Whole(least=least, most=most):
            most = min(most, _LARGEST_VALIDATED)
            return _between(
                "integer", least, most, f"Give a whole number from {least} to {most:,}."
            ), "General"
        case kinds.WholeOrRange():
            formula = '=ISNUMBER(VALUE(SUBSTITUTE({cell},"-","",1)))'
            return _custom(formula, "Give a whole number such as 8, or a range such as 6-12."), AS_TEXT
        case kinds.Positive():
            rule = {"validate": "decimal", "criteria": ">", "value": 0}
            return rule | {"error_message": "Give a number above zero."}, "General"
        case kinds.TaskTime():
            message = "Give a time above zero, like 56, 90s or 1.5min."
            return _custom("=OR(ISTEXT({cell}),N({cell})>0)", message), "General"
        case kinds.DayPart(most=most):
            return _between("decimal", 0, most, f"Give a number from 0 to {most:,}."), "General"
        case kinds.Share(most_percentage=most_percentage):
            return _between("decimal", 0, most_percentage, "Give a percentage such as 85%."), PERCENT
    return {}, AS_TEXT


def _between(kind: str, least: float, most: float, message: str) -> dict[str, Any]:
    rule = {"validate": kind, "criteria": "between", "minimum": least, "maximum": most}
    return rule | {"error_message": message}


def _one_of(choices: Sequence[str]) -> dict[str, Any]:
    return {
        "validate": "list",
        "source": list(choices),
        "error_message": f"Choose from {', '.join(choices)}.",
    }


def _custom(formula: str, message: str) -> dict[str, Any]:
    return {"validate": "custom", "value": formula, "error_message": message}
