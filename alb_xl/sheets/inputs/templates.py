"""The templates. They are written from here each time, so an installed package needs no data files."""

from collections.abc import Callable
from pathlib import Path

from alb_xl.model.study import Study
from alb_xl.sheets.inputs import examples, people_examples, sewing_example
from alb_xl.sheets.saving import save_workbook

TEMPLATES: dict[str, Callable[[], Study]] = {
    "blank": lambda: Study("blank", time_unit="s"),
    "example": examples.cooling_unit,
    "no-links": examples.work_shirt,
    "rebalancing": examples.office_chair,
    "mixed-models": examples.lawn_mowers,
    "time-study": people_examples.kettle,
    "skills": people_examples.bicycle_crew,
    "sewing": sewing_example.polo_shirt,
}


def save_template(name: str, path: Path) -> None:
    from alb_xl.sheets.inputs.pages import add_input_sheets

    save_workbook(path, lambda book: add_input_sheets(book, TEMPLATES[name]()))
