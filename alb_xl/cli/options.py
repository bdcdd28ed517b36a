"""Options that several commands share.

A command raises InputError for bad input, and ends with `click.get_current_context().exit(1)` where there is
no answer. cli/main.py turns both, and anything unforeseen, into messages and exit statuses.
"""

import functools
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

import click

from alb_xl.cli.help import GroupedOption
from alb_xl.model.listed_kinds import Listed
from alb_xl.model.setting_kinds import Found
from alb_xl.model.setting_table import ONLY_FOR_SHARING, READING_SETTINGS, REQUEST_SETTINGS, Setting
from alb_xl.model.settings import ReadingOptions, Settings

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

# The readers and the saver say what is wrong with a path, in better words than click's.
PATH = click.Path(path_type=Path, readable=False)


# By section of the Study sheet, with the common things first.
_HEADINGS = {
    "goal": "The goal (--target, --stations or --cycle replaces the workbook's whole goal)",
    "day": "The working day and the line",
    "no links": "A table without predecessors",
    "sharing": "People who share operations, as on a sewing line",
    "varying times": "Task times that vary, stops and conveyors",
    "rules": "Shop-floor rules",
    "today": "The line as it runs today",
    "people": "Skills and absence",
    "large products": "Several people on a unit, and changeovers",
    "time study": "A time study",
    "printing": "Printing",
    "search": "The search",
    "reading": "Reading the task table",
}
_JOINS = {"other goals": "goal", "line": "day"}

# A what-if and a comparison count with fixed times, and print no station pages.
NOT_FOR_STUDIES = (
    *("variation", "buffers", "stop_length", "window", "sequence", "confidence", "language", "write_links"),
    *ONLY_FOR_SHARING,
)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of text.")
output_option = click.option("-o", "--output", type=PATH, metavar="OUT.xlsx", help="The workbook to write.")


def setting_options(*, without: Collection[str] = ()) -> Decorator:
    """A flag for each field of Settings not named in `without`. The command gets them as `settings`."""
    rows = [row for name, row in REQUEST_SETTINGS.items() if name not in without]
    return lambda command: _gathered(command, rows, "settings", Settings)


def reading_options(command: Command) -> Command:
    """A flag for each field of ReadingOptions. The command gets them as `options`."""
    rows = list(READING_SETTINGS.values())
    return _gathered(command, rows, "options", lambda **given: ReadingOptions(**given).checked())


def _gathered(command: Command, rows: Sequence[Setting], argument: str, build: Callable[..., Any]) -> Command:
    @functools.wraps(command)
    def gather(*args: Any, **values: Any) -> Any:
        given = {
            row.name: _typed(row, text) for row in rows if (text := values.pop(row.name)) not in (None, ())
        }
        return command(*args, **values, **{argument: build(**given)})

    decorated: Command = gather
    for row in reversed(rows):
        decorated = _option(row)(decorated)
    return decorated


def _typed(row: Setting, text: Any) -> Any:
    return row.typed(row.kind.separator.join(text) if isinstance(row.kind, Listed) else text)


def _option(row: Setting) -> Decorator:
    section = _JOINS.get(row.section, row.section)
    group: dict[str, Any] = {
        "cls": GroupedOption,
        "heading": _HEADINGS[section],
        "rank": 1 + list(_HEADINGS).index(section),
    }
    if row.kind.placeholder is None:
        return click.option(row.flag, row.name, is_flag=True, default=None, help=row.help, **group)
    if isinstance(row.kind, Found) and row.kind.bare:
        group |= {"is_flag": False, "flag_value": row.kind.bare}
    repeats = isinstance(row.kind, Listed)
    text = f"{row.help} It may be repeated." if repeats else row.help
    return click.option(
        *row.flag.split(), row.name, metavar=row.kind.placeholder, multiple=repeats, help=text, **group
    )
