"""A plan in a workbook: written by the command, edited in LibreOffice, and judged by Check."""

import random
from dataclasses import replace

import pytest

from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.study import Study
from alb_xl.reading.study import read_study
from alb_xl.sheets.inputs.pages import add_input_sheets
from alb_xl.sheets.saving import save_workbook
from tests.libreoffice import used_cells
from tests.released.interface import command
from tests.sharing.every_plan import assert_sound, bulletin
from tests.sheets.result_workbook import ResultWorkbook, text


class PlanWorkbook:
    red_cells, web_page = ResultWorkbook.red_cells, ResultWorkbook.web_page

    def __init__(self, document):
        self.document, self.sheet = document, document.Sheets["Plan"]
        self.refresh()

    def refresh(self):
        self.document.calculateAll()
        self.cells = used_cells(self.sheet)
        self.top = next(n for n, row in enumerate(self.cells) if "Place" in row)

    @property
    def banner(self):
        return self.cells[3][1]

    @property
    def figures(self):
        return {label: self.cells[6][at] for at, label in enumerate(self.cells[5][:13]) if label}

    @property
    def rows(self):
        """Of the shares, each with its number on the sheet."""
        header = self.cells[self.top]
        rows = ((n, dict(zip(header, row, strict=True))) for n, row in enumerate(self.cells) if n > self.top)
        return {n: row for n, row in rows if row["Place"] != ""}

    def row_of(self, place, operation=""):
        rows = self.rows.items()
        return next(n for n, row in rows if row["Place"] == place and text(row["Operation"]) == operation)

    def type_in(self, row, **values):
        for header, value in values.items():
            self.sheet.getCellByPosition(self.cells[self.top].index(header), row).setDataArray(((value,),))
        self.refresh()


def as_json(*arguments):
    return command(*arguments, "--json").json


def study_of(case):
    lifted = [name for name in ("max_operations", "max_machine_types", "reach") if case.options[name] is None]
    options = case.options | dict.fromkeys(lifted, "none") | {"machines": case.options["machines"] or None}
    shift, absent = options.pop("shift"), options.pop("absent") or None
    goal = {"pieces": case.goal.get("pieces"), "stations": case.goal.get("people")}
    settings = Settings(share=True, absent=absent, **options, **goal).with_shift(shift)
    reading = ReadingOptions(skills=bool(case.line.operators))
    return Study(
        "bulletin",
        case.line.tasks,
        "s",
        settings=settings,
        reading_options=reading,
        operators=case.line.operators,
    )


def assert_sound_as_a_plan(seed, folder, office=None):
    case, source, output = bulletin(seed), folder / "bulletin.xlsx", folder / "plan.xlsx"
    assert_sound(case)
    save_workbook(source, lambda book: add_input_sheets(book, study_of(case)))
    written, direct = as_json("balance", source, "-o", output), case.allocate().to_dict()
    assert written | {"seconds": 0, "warnings": [], "conflict": []} == direct | {"seconds": 0, "conflict": []}
    if not written["people"]:
        return
    line, request = read_study(output).with_settings(Settings(rebalance=True)).ready_to_share()
    assert (line, replace(request, last_plan=None)) == study_of(case).ready_to_share()
    assert [each.shares for each in request.last_plan] == [each["shares"] for each in written["people"]]
    if office:
        _assert_edits_agree(case, output, office)


def _assert_edits_agree(case, output, office):
    rng, edited = random.Random(case.seed), output.with_name("edited.xlsx")
    with office.document(output) as document:
        book = PlanWorkbook(document)
        assert book.banner.startswith("Every check passes.")
        before = book.rows
        for row in rng.sample(list(before), rng.randint(1, 2)):
            book.type_in(row, Operation=rng.choice(case.line.tasks).id, Pieces=rng.randint(0, 4))
        if case.line.operators and rng.random() < 0.5:
            book.type_in(min(before), Person=rng.choice(case.line.operators).name)
        office.save_copy(document, edited)
        banner, figures = book.banner, book.figures
    if (checked := as_json("check", edited).get("edited_plan")) is None:
        assert banner.startswith("Every check passes.")
        return
    assert bool(checked["faults"]) == ("Look for red cells" in banner), (banner, checked["faults"])
    if metrics := checked["metrics"]:
        keys = [
            "people",
            "machines",
            "pieces_an_hour",
            "output_per_day",
            "line_efficiency",
            "smoothness_index",
        ]
        assert list(figures.values()) == pytest.approx(
            [metrics[key] for key in keys if metrics[key] is not None]
        )
