"""`alb-xl balance`."""

from dataclasses import replace
from pathlib import Path

import click

from alb_xl.cli.console import print_json, print_warnings, showing_progress
from alb_xl.cli.help import GroupedCommand
from alb_xl.cli.options import PATH, json_option, output_option, reading_options, setting_options
from alb_xl.cli.outputs import output_path
from alb_xl.cli.reading import study_in
from alb_xl.cli.sharing import plan_lines, plan_study
from alb_xl.cli.summary import result_lines, table_line
from alb_xl.model.problems import InputError
from alb_xl.model.result import Result
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.study import Study

NO_BALANCE = 1


@click.command(cls=GroupedCommand, short_help="Balance a line and write its station sheets.")
@click.argument("file", type=PATH, required=False)
@output_option
@json_option
@click.option("--active", is_flag=True, help="Balance the workbook that is open in Excel instead of a FILE.")
@setting_options()
@reading_options
def balance(
    file: Path | None,
    output: Path | None,
    as_json: bool,
    active: bool,
    settings: Settings,
    options: ReadingOptions,
) -> None:
    """Balance the line in FILE, and write the inputs and the station sheets to FILE-balanced.xlsx.

    FILE is a workbook, a CSV file, or an .IN2 or .alb file, and is never changed. Options override its
    settings. With --json, a workbook is written only if -o names one.
    """
    if active:
        if file or output:
            raise click.UsageError("--active writes into the open workbook, so it takes no FILE and no -o.")
        from alb_xl.excel.active import balance_active

        with showing_progress() as report:
            result = balance_active(settings, options, report)
        _report(result, as_json, ending="See the open workbook for more.")
    elif file is None:
        raise click.UsageError("Name the FILE with the tasks, or give --active.")
    else:
        study = study_in(file, options, settings)
        if problems := study.all_problems():  # these matter more than a fault in the output's name
            raise InputError(problems)
        balance_study(study, output_path(file, output, as_json, "balanced"), as_json, inputs=(file,))


def balance_study(study: Study, output: Path | None, as_json: bool, inputs: tuple[Path, ...] = ()) -> None:
    """Solve, save and report. Where there is no balance, no workbook is written."""
    from alb_xl.studies.balancing import balanced

    result: Result | Plan
    if study.settings.shares:
        result = plan_study(study, output, inputs)
    else:
        with showing_progress() as report:
            result = balanced(*study.ready(), report, for_sheets=output is not None)
        if output and result.stations:
            save_result(study, result, output, inputs)
    result = replace(result, warnings=tuple(dict.fromkeys((*map(str, study.warnings), *result.warnings))))
    ending = f"Wrote {output}" if _has_answer(result) else "No workbook was written."
    _report(result, as_json, opening=table_line(study), ending=ending)


def save_result(study: Study, result: Result, output: Path, inputs: tuple[Path, ...]) -> None:
    from alb_xl.sheets.book import Book
    from alb_xl.sheets.inputs.pages import add_input_sheets
    from alb_xl.sheets.results.pages import add_result_sheets
    from alb_xl.sheets.saving import save_workbook
    from alb_xl.solve.solver import with_today

    def fill(book: Book) -> None:
        add_result_sheets(book, study, with_today(result))
        add_input_sheets(book, study)

    save_workbook(output, fill, inputs)


def _has_answer(result: Result | Plan) -> bool:
    return bool(result.people if isinstance(result, Plan) else result.stations)


def _report(result: Result | Plan, as_json: bool, *, opening: str = "", ending: str) -> None:
    if as_json:
        print_json(result.to_dict())
    else:
        print_warnings(result.warnings)
        lines = [
            opening,
            "",
            *(plan_lines(result) if isinstance(result, Plan) else result_lines(result)),
            "",
            ending,
        ]
        click.echo("\n".join(lines).strip("\n"))
    if not _has_answer(result):
        click.get_current_context().exit(NO_BALANCE)
