"""The Study sheet: labels, input cells and explanations side by side, and the figures that follow."""

from collections.abc import Mapping

from alb_xl.model import study_form as form
from alb_xl.model.method_parameters import PARAMETERS
from alb_xl.model.quantities import SECONDS_IN
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Sheet, Value, cell
from alb_xl.sheets.inputs.exact_cells import put_exactly
from alb_xl.sheets.inputs.study_fields import Field, fields_in
from alb_xl.sheets.inputs.study_figures import figure_formulas, figure_values
from alb_xl.sheets.inputs.study_values import input_values
from alb_xl.sheets.inputs.total_work import TotalWork

_LABEL, _VALUE, _HELP = range(3)
_EVERYDAY = ("line", "goal", "day")
_MORE_SETTINGS = (
    "A simple study needs nothing more. To open a group of settings, click its + at the left edge."
)
_HELP_LETTERS_A_LINE = 80
_FIGURE_HELP = {
    "available": "(Shift time - breaks) x shifts a day x OEE.",
    "takt": "Time available / target, in the tasks' unit; in seconds if that is empty.",
    "work": "The sum of the task times; with several models, weighted by demand.",
    "minimum": "Total work / takt time, rounded up. The order of the tasks may call for more.",
}
_NOT_AN_INPUT = {
    "validate": "custom",
    "value": "=FALSE",
    "error_message": "This cell is worked out from the yellow ones. Change those instead.",
}

_LABEL_STYLE = styles.TEXT.but(align="left", indent=1)
_INPUT = styles.INPUT.but(align="left", indent=1, text_wrap=True)
_FIGURE = styles.TEXT.but(align="left", indent=1, bold=True, bg_color=styles.PALE)
_HELP_STYLE = styles.NOTE.but(text_wrap=True, align="left", indent=1)
_BAND = styles.HEADER.but(text_wrap=False)
_QUIET_BAND = _BAND.but(font_color=styles.MUTED, bg_color=styles.PALE)


def fill_study_sheet(sheet: Sheet, study: Study, total_work: TotalWork | None) -> None:
    """`total_work` is None where the workbook has a task table of its own."""
    page = _Page(sheet, input_values(study))
    sheet.set_widths((33, 33, 62))
    sheet.worksheet.set_row(0, 32)
    sheet.put(0, _LABEL, form.HEADING, styles.TITLE)
    tasks = f" and list your tasks on the {sheet.book.name_of('Tasks')} sheet" if total_work else ""
    sheet.put(
        1, _LABEL, f"Fill in the yellow cells that you need{tasks}. Then click Balance.", styles.SUBTITLE
    )
    for section in _EVERYDAY:
        page.inputs(section)
    page.band("figures", _BAND)
    for name in form.FIGURE_LABELS if total_work else ("available", "takt"):
        page.labelled(name, form.FIGURE_LABELS[name], _FIGURE_HELP[name])
    sheet.put(page.row + 1, _LABEL, _MORE_SETTINGS, styles.SUBTITLE)
    page.row += 2
    sheet.worksheet.outline_settings(symbols_below=False)
    for section in form.SECTIONS:
        if section not in (*_EVERYDAY, "figures"):
            # A table of the engineer's own may raise doubts, which the last section settles.
            page.group(section, is_open=section == "reading" and not total_work)
    _fill_figures(page, study, total_work)
    if total_work:
        total_work.put_terms(sheet)
    _list_parameters(page)
    sheet.put(page.row + 1, _LABEL, form.FORMAT_LABEL, styles.NOTE.but(align="left", indent=1))
    sheet.put(page.row + 1, _VALUE, form.FORMAT_VERSION, styles.NOTE.but(align="left", indent=1))
    sheet.worksheet.ignore_errors({"number_stored_as_text": f"B1:B{page.row}"})
    sheet.worksheet.set_selection(page.rows["target"], _VALUE, page.rows["target"], _VALUE)


class _Page:
    """Writes the form from the top down, and remembers where each value went."""

    def __init__(self, sheet: Sheet, values: Mapping[str, Value]) -> None:
        self.sheet = sheet
        self.values = values
        self.row = 2
        self.rows: dict[str, int] = {}
        self._outline: dict[str, int] = {}  # of the rows being written

    def at(self, name: str) -> str:
        return cell(self.rows[name], _VALUE)

    def band(self, section: str, style: styles.Style) -> None:
        self.sheet.worksheet.set_row(self.row, 8)
        self.sheet.worksheet.set_row(self.row + 1, 19)
        self.sheet.put_row(self.row + 1, _LABEL, (form.SECTIONS[section], None, None), style)
        self.row += 2

    def labelled(self, name: str, label: str, help: str) -> int:
        row = self.rows[name] = self.row
        is_long = len(help) > _HELP_LETTERS_A_LINE or name == "parameters"  # whose explanation is a formula
        self.sheet.worksheet.set_row(row, 28 if is_long else 19, None, self._outline)
        self.sheet.put(row, _LABEL, label, _LABEL_STYLE)
        self.sheet.put(row, _HELP, help, _HELP_STYLE)
        self.row += 1
        return row

    def inputs(self, section: str) -> None:
        self.band(section, _BAND)
        for field in fields_in(section):
            self._input(field)

    def group(self, section: str, *, is_open: bool) -> None:
        """A section that is folded away unless one of its settings is given."""
        fields = fields_in(section)
        is_folded = not is_open and all(self.values[field.name] in (None, "") for field in fields)
        self.band(section, _QUIET_BAND)
        self.sheet.worksheet.set_row(self.row - 1, 19, None, {"collapsed": is_folded})
        self._outline = {"level": 1, "hidden": is_folded}
        for field in fields:
            self._input(field)
        self._outline = {}

    def _input(self, field: Field) -> None:
        row = self.labelled(field.name, field.label, field.help)
        style = _INPUT.but(num_format=field.number_format)
        put_exactly(self.sheet, row, _VALUE, self.values[field.name], style)
        if rule := dict(field.validation):
            if rule["validate"] == "custom":
                rule["value"] = rule["value"].format(cell=self.at(field.name))
            self.sheet.worksheet.data_validation(row, _VALUE, row, _VALUE, rule)


def _fill_figures(page: _Page, study: Study, total_work: TotalWork | None) -> None:
    unit = str(study.reading_options.unit)
    values = figure_values(page.values, unit if unit in SECONDS_IN else "s", total_work)
    for name, formula in figure_formulas(page.at, total_work).items():
        row = page.rows[name]
        style = _FIGURE.but(num_format="0" if name == "minimum" else "#,##0.0##")
        page.sheet.formula(row, _VALUE, formula, values[name], style)
        page.sheet.worksheet.data_validation(row, _VALUE, row, _VALUE, dict(_NOT_AN_INPUT))


def _list_parameters(page: _Page) -> None:
    """The explanation beside the parameters follows the chosen method."""
    shown = "Some published methods take parameters. Choose the method to see them."
    formula = f'"{shown}"'
    for method, parameters in PARAMETERS.items():
        if parameters:
            text = "Change any of these: " + "; ".join(f"{each.name}={each.default}" for each in parameters)
            formula = f'IF({page.at("method")}="{method}","{text}",{formula})'
            shown = text if str(page.values["method"]).lower() == method else shown
    page.sheet.formula(page.rows["parameters"], _HELP, f"={formula}", shown, _HELP_STYLE)
