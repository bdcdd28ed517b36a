"""`alb-xl simulate`."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from alb_xl.cli.balance import NO_BALANCE
from alb_xl.cli.console import print_json, print_warnings, showing_progress
from alb_xl.cli.help import GroupedCommand
from alb_xl.cli.options import PATH, json_option, output_option, reading_options, setting_options
from alb_xl.cli.outputs import output_path
from alb_xl.cli.reading import study_in
from alb_xl.cli.summary import aligned, order_lines, result_lines, table_line
from alb_xl.cli.tables import table_lines
from alb_xl.model import simulation_words as words
from alb_xl.model.check import violations
from alb_xl.model.quantities import show
from alb_xl.model.request import Goal
from alb_xl.model.result import Result
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.simulation import Simulation
from alb_xl.model.study import Study

if TYPE_CHECKING:
    from alb_xl.sheets.book import Book

_NO_SEARCH = (
    "No other line was looked for, as the workbook has a Balance sheet. For that, run `alb-xl balance`."
)


@click.command(cls=GroupedCommand, short_help="Show what a line really makes when task times vary.")
@click.argument("file", type=PATH)
@output_option
@json_option
@setting_options()
@reading_options
def simulate(
    file: Path, output: Path | None, as_json: bool, settings: Settings, options: ReadingOptions
) -> None:
    """Run units through the line in FILE, and write what it makes to FILE-simulated.xlsx.

    The line is the one on FILE's Balance sheet, with its hand edits. Without such a sheet and without a goal,
    it is today's line from the Current station column. Otherwise the line is balanced first. With --json, a
    workbook is written only if -o names one.
    """
    from alb_xl.studies.balancing import balanced
    from alb_xl.studies.simulating import BALANCED_FIRST, given_line, simulated

    study = study_in(file, options, settings)
    given = given_line(study)
    if given is None:
        study.ready()  # a fault in the input matters more than one in the output's name
    output = output_path(file, output, as_json, "simulated")
    with showing_progress() as report:
        result, which = given or (balanced(*study.ready(), report, for_sheets=bool(output)), BALANCED_FIRST)
        result = simulated(result, report) if result.stations else result
    if given and (settings.stations or settings.cycle or settings.confidence or settings.rebalances):
        result = replace(result, warnings=(_NO_SEARCH, *result.warnings))
    if output and result.stations:
        _save(study, result, which, output, file)
    result = replace(result, warnings=tuple(dict.fromkeys((*map(str, study.warnings), *result.warnings))))
    _report(study, result, which, output, as_json)


def _save(study: Study, result: Result, which: str, output: Path, source: Path) -> None:
    from alb_xl.reading.study import read_study
    from alb_xl.sheets.inputs.pages import add_input_sheets
    from alb_xl.sheets.results.pages import add_result_sheets
    from alb_xl.sheets.saving import save_workbook
    from alb_xl.sheets.simulation.page import add_simulation_sheet
    from alb_xl.solve.solver import with_today

    # Today's line stands in the task table. A line that breaks a rule gets no station pages to work from.
    is_todays = result.by_hand and study.earlier_result is None
    has_pages = not is_todays and not violations(
        result.line, result.stations, replace(result.request, goal=Goal())
    )

    result = with_today(result) if has_pages else result

    def add_others(book: "Book") -> None:
        if has_pages:
            add_result_sheets(book, study, result)
        add_input_sheets(book, study)

    with tempfile.TemporaryDirectory() as folder:  # the reader knows in which cells the line will stand
        save_workbook(draft := Path(folder, "draft.xlsx"), add_others)
        written = read_study(draft)

    def add_all(book: "Book") -> None:
        watched = replace(study, tasks=written.tasks, earlier_result=written.earlier_result)
        add_simulation_sheet(book, watched, result, which)
        add_others(book)
        next(iter(book.sheets.values())).worksheet.activate()
        for other in list(book.sheets.values())[1:]:
            other.worksheet.selected = 0  # or what is typed on one sheet would go into both

    save_workbook(output, add_all, (source,))


def _report(study: Study, result: Result, which: str, output: Path | None, as_json: bool) -> None:
    simulation = result.simulation
    if as_json and simulation:
        content = simulation.to_dict()
        for entry, station in zip(content["stations"], result.stations, strict=True):
            entry |= {"tasks": list(station.tasks), "return_tasks": list(station.return_tasks)}
            entry["operators"] = station.operators
        print_json({"line": which, **content, "warnings": list(result.warnings)})
    elif as_json:
        print_json(result.to_dict())
    else:
        print_warnings(result.warnings)
        lines = _lines(result, simulation, which) if simulation else result_lines(result)
        ending = f"Wrote {output}" if simulation else "No workbook was written."
        click.echo("\n".join([table_line(study), "", *lines, "", ending]))
    if simulation is None:
        click.get_current_context().exit(NO_BALANCE)


def _lines(result: Result, simulation: Simulation, which: str) -> list[str]:
    shares = [
        [s.name, *(f"{each:.1%}" for each in (s.busy, s.blocked, s.starved))] for s in simulation.stations
    ]
    advice = [f"  {words.gain_words(place)}" for place in simulation.next_buffers] or [
        f"  {words.NO_BUFFER_HELPS}"
    ]
    return [
        f"This is {which}, with {words.line_words(simulation)}.",
        *([] if result.by_hand or not result.request.confidence else [result.verdict]),
        "",
        *aligned(list(_figure_rows(result, simulation))),
        "",
        simulation.held_back_by,
        "",
        *table_lines(("Station", "Busy", "Blocked", "Starved"), shares),
        *(
            ["", "Where the next buffer places help most:", *advice]
            if simulation.buffers and not simulation.window
            else []
        ),
        *(["", *order_lines(simulation)] if simulation.order else []),
        *(["", "What would help:"] if simulation.remedies else []),
        *(f"  {words.remedy_words(each, simulation)}" for each in simulation.remedies),
        "",
        words.error_words(simulation),
    ]


def _figure_rows(result: Result, simulation: Simulation) -> Iterator[tuple[str, str]]:
    mean, fixed = (
        words.cycle_words(c, simulation.time_unit) for c in (simulation.mean_cycle, simulation.fixed_cycle)
    )
    beside = words.balance_words(result)
    yield "Time between units", f"{mean} ({fixed} {beside})"
    if (output := simulation.output_per_day) and result.metrics:
        yield (
            "Output per day",
            f"{words.mean_output(output):,} ({result.metrics.output_per_day:,} {beside})",
        )
        yield "On 9 days out of 10", f"{output.low:,} to {output.high:,}"
    if simulation.window:
        work = words.cycle_words(simulation.unfinished_work or 0, simulation.time_unit)
        yield "Unfinished work", f"{work} for a unit, on {simulation.unfinished_share:.1%} of the units"
    if (chance := simulation.chance_of_target) is not None:
        yield (
            f"Chance of {show(result.request.goal.target or 0)} a day",
            words.chance_words(chance) + words.proviso(simulation),
        )
