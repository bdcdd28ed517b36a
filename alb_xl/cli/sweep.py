"""`alb-xl sweep`."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import click

from alb_xl.cli.console import print_json, print_warnings, showing_progress
from alb_xl.cli.help import GroupedCommand
from alb_xl.cli.options import (
    NOT_FOR_STUDIES,
    PATH,
    json_option,
    output_option,
    reading_options,
    setting_options,
)
from alb_xl.cli.outputs import output_path
from alb_xl.cli.reading import study_in
from alb_xl.cli.summary import table_line
from alb_xl.cli.tables import figure, table_lines
from alb_xl.model.problems import refusal
from alb_xl.model.quantities import exact
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sweep import LAYOUT_NAMES, MOST_ROWS, PROOFS, Sweep
from alb_xl.model.typed_settings import typed_setting

_NOT_FOR_SWEEP = ("stations", "target", "method", "parameters", "polish", "max_moves", *NOT_FOR_STUDIES)
_USUAL_STEPS = 12
_REAL_LINKS = "Bound with real links"


@click.command(cls=GroupedCommand, short_help="Show the cycle and output for each number of stations.")
@click.argument("file", type=PATH)
@output_option
@json_option
@click.option("--stations", metavar="LO-HI", help="Such as 3-14. Default: either side of the study's goal.")
@click.option(
    "--target", metavar="UNITS|LO-HI[:STEP]", help="The daily target, or a range like 600-1200:100."
)
@setting_options(without=_NOT_FOR_SWEEP)
@reading_options
def sweep(
    file: Path,
    output: Path | None,
    as_json: bool,
    stations: str | None,
    target: str | None,
    settings: Settings,
    options: ReadingOptions,
) -> None:
    """Find the shortest cycle for each number of stations, straight and as a U; write FILE-what-if.xlsx.

    The study's target stays, and is drawn in. The rows of one layout share the time limit. With --json,
    only the study's layout is printed, and a workbook is written only if -o names one. With --rebalance,
    each row also has the fewest moves from today's line that meet the target.
    """
    from alb_xl.studies.sweep import sweep as sweep_line

    targets = None if target is None else _target_range(target)
    if target is not None and targets is None:
        settings = replace(settings, target=typed_setting("target", target))
    counts = None if stations is None else typed_setting("stations", stations)
    study = study_in(file, options, settings)
    line, request = study.line(), study.request(needs_goal=False)
    output = output_path(file, output, as_json, "what-if")
    span = counts if counts is None or isinstance(counts, tuple) else (counts, counts)
    with showing_progress() as report:
        result = sweep_line(line, request, span, targets, report, both_layouts=output is not None)
    result = replace(result, warnings=(*map(str, study.warnings), *result.warnings))
    if output:
        from alb_xl.sheets.saving import save_workbook
        from alb_xl.sheets.studies.what_if import add_what_if_sheet

        save_workbook(output, lambda book: add_what_if_sheet(book, study, result), [file])
    if as_json:
        print_json(result.to_dict())
    else:
        print_warnings(result.warnings)
        click.echo(
            "\n".join([table_line(study), "", *_tables(result), result.verdict, "", f"Wrote {output}"])
        )
    if not any(row.stations_used or row.moves is not None for row in result.curve.rows):
        click.get_current_context().exit(1)


def _target_range(text: str) -> list[Fraction] | None:
    """None for a single target. Without a step, the targets between the two ends are round numbers."""
    if not (parts := re.fullmatch(r"([^-:]+)-([^-:]+)(?::(.+))?", text)):
        return None
    try:
        low, high, *given = (exact(typed_setting("target", each)) for each in parts.groups() if each)
        if not 0 < low <= high or min(given, default=1) <= 0:
            raise ValueError(text)
    except (ValueError, OverflowError):
        remedy = "Give the lowest, the highest and perhaps a step, like 600-1200:100."
        raise refusal(f"{text!r} is not a range of targets.", remedy) from None
    if given:
        start, step = low, given[0]
    else:
        steps = (Fraction(digit * 10**power) for power in range(400) for digit in (1, 2, 5))
        step = next(step for step in steps if high - low <= _USUAL_STEPS * step)
        start = math.floor(low / step) * step
    if (count := math.ceil((high - start) / step)) >= MOST_ROWS:
        raise refusal(f"A what-if study has at most {MOST_ROWS} rows.", "Give a larger step.")
    return list(dict.fromkeys([low, *(start + number * step for number in range(1, count)), high]))


def _tables(result: Sweep) -> Iterator[str]:
    stations = f"{result.noun.capitalize()}s"
    for layout, curve in result.curves.items():
        yield f"As a {LAYOUT_NAMES[layout]}:"
        if curve.targets:
            yield from table_lines(
                ["Target", "Takt time", stations, "Proof", _REAL_LINKS],
                [
                    [
                        figure(r.target),
                        figure(r.takt_time),
                        figure(r.stations),
                        PROOFS[r.status],
                        figure(r.bound_with_real_links),
                    ]
                    for r in curve.targets
                ],
            )
            yield ""
        yield from table_lines(
            [stations, "Cycle", "Output", "Per operator", "Efficiency", "Proof", "Moves", _REAL_LINKS],
            [
                [
                    *map(figure, (row.stations, row.bottleneck, row.output_per_day)),
                    figure(row.output_per_operator, ",.1f"),
                    figure(row.line_efficiency, ".1%"),
                    PROOFS[row.status],
                    figure(row.moves) + (" (not proved)" if row.moves_status == "feasible" else ""),
                    figure(row.bound_with_real_links),
                ]
                for row in curve.rows
            ],
        )
        yield ""
