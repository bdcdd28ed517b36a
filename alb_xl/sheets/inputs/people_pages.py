"""The Operators sheet with its skill levels, and the Changeovers sheet."""

from alb_xl.model.occasional import full_time_of
from alb_xl.model.quantities import exact
from alb_xl.model.study import Study
from alb_xl.sheets.book import Book, Value
from alb_xl.sheets.inputs.input_table import explain, fill_column, finish_table

_MOST_COLUMNS = 16_000  # that a sheet has room for
_HOW_TO_USE = 'The sheet is used once "Use the Operators sheet" on the Study sheet says yes.'


def has_levels(study: Study) -> bool:
    """Else the matrix holds each person's own times."""
    return bool(study.levels) and all(each.times.keys() <= each.levels.keys() for each in study.operators)


def add_operator_sheets(book: Book, study: Study) -> None:
    if not study.operators:
        return
    sheet, people, in_levels = book.add_sheet("Operators", landscape=True), study.operators, has_levels(study)
    columns: list[tuple[str, int, str, list[Value]]] = [
        ("Operator", 20, "The person's name.", [each.name for each in people]),
        (
            "Absent",
            9,
            "Type x if the person is away today.",
            ["x" if each.absent else None for each in people],
        ),
        ("Current station", 16, "Where the person stands today.", [each.current_station for each in people]),
    ]
    for index, (header, width, text, values) in enumerate(columns):
        fill_column(sheet, index, header, width, text, "text", values)
    for index, task in enumerate(study.tasks[:_MOST_COLUMNS], len(columns)):
        cells = [each.levels.get(task.id) if in_levels else full_time_of(each, task) for each in people]
        width = max(5 if in_levels else 8, len(task.id) + 2)
        fill_column(
            sheet, index, task.id, width, task.name or task.id, "text" if in_levels else "number", cells
        )
    finish_table(sheet, frozen_columns=1)
    holds = "skill level for that task, as on the Levels sheet" if in_levels else "own time for that task"
    paragraphs = [
        "Give each person one row, and each task one column under its ID.",
        f"A cell holds the person's {holds}. Leave it empty if the person cannot do the task.",
        *(f"{header}: {text}" for header, _, text, _ in columns[1:]),
        _HOW_TO_USE,
    ]
    explain(sheet, len(columns) + len(study.tasks), paragraphs)
    if in_levels:
        _add_levels_sheet(book, study)


def _add_levels_sheet(book: Book, study: Study) -> None:
    sheet = book.add_sheet("Levels")
    speed = "At 80%, a person needs the task's time divided by 0.8. At 0%, they cannot do the task."
    fill_column(sheet, 0, "Level", 12, "As on the Operators sheet, from the lowest up.", "text", study.levels)
    fill_column(sheet, 1, "Speed", 12, speed, "share", study.levels.values())
    finish_table(sheet)
    explain(sheet, 2, ["List the skill levels from the lowest up.", f"Speed: {speed}"])


def add_changeover_sheet(book: Book, study: Study) -> None:
    if not (pairs := list(dict.fromkeys([*study.changeovers, *study.returns]))):
        return
    sheet = book.add_sheet("Changeovers")
    times = {
        "Changeover": (study.changeovers, "The time between the two tasks, on one unit."),
        "Return": (study.returns, "The time from the last task on one unit to the first task on the next."),
    }
    for index, (header, text) in enumerate({"From task": "first", "To task": "second"}.items()):
        fill_column(
            sheet, index, header, 12, f"The ID of the {text} task.", "text", (p[index] for p in pairs)
        )
    for index, (header, (given, text)) in enumerate(times.items(), 2):
        fill_column(
            sheet, index, header, 13, text, "number", (exact(given[p]) if p in given else None for p in pairs)
        )
    finish_table(sheet)
    explain(
        sheet,
        4,
        [f"{header}: {text}" for header, (_, text) in times.items()] + ["A missing pair takes no time."],
    )
