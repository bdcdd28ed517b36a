"""Reads the study for a command, and shows how its table was read."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import click

from alb_xl.cli.tables import table_lines
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.study import Study

_WIDEST_CELL = 18


def study_in(file: Path, options: ReadingOptions, settings: Settings) -> Study:
    """A table that cannot be read is shown, so that its columns can be named."""
    from alb_xl.reading.study import read_study

    study = read_study(file, options).with_settings(settings)
    if study.problems and study.preview:
        click.echo("\n".join(preview_lines(study)), err=True)
    return study


def preview_lines(study: Study) -> list[str]:
    rows = zip(*((each.letter, each.role, each.header, *each.cells) for each in study.preview), strict=True)
    short = [
        [text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..." for text in row]
        for row in rows
    ]
    advice = 'To correct a role, name the column by its header or its letter, as in --column "D=time".'
    return ["The columns were taken for:", *table_lines(short[0], short[1:]), advice, ""]


def reason_lines(study: Study) -> Iterator[str]:
    for (subject, outcome), reasons in groupby(study.reasons, key=lambda each: (each.subject, each.outcome)):
        yield f"{subject}: {outcome}"
        yield from (f"  {each.weight:>4}  {each.clue}: {each.sentence}" for each in reasons)
