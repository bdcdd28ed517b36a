"""Small invented tables, and ways to read them."""

import xlsxwriter

from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.grid import Grid, SheetLayout
from alb_xl.reading.study import read_study, study_from_grids

HEADER = ["Task", "Description", "Time (s)", "Predecessors"]
ROWS = [
    [1, "Set frame", 11.5, None],
    [2, "Fit hinge", 20, 1],
    [3, "Fit latch", 7.25, 1],
    [4, "Hang door", 31, "2, 3"],
    [5, "Wipe down", 9, 4],
]
TOTAL = 78.75
LINE = {"1": (11.5, ""), "2": (20, "1"), "3": (7.25, "1"), "4": (31, "2 3"), "5": (9, "4")}


def sheet(rows, name="Line", formats=None, layout=None, **more):
    """`formats` gives a number format by column, or by (row, column)."""
    formats = formats or {}

    def number_format(column, first, last):
        found = {formats.get((row, column), formats.get(column, "General")) for row in range(first, last + 1)}
        return found.pop() if len(found) == 1 else None

    return Grid.from_rows(
        name, rows, number_format=number_format, layout=lambda: layout or SheetLayout(), **more
    )


def read(*sheets, **options):
    grids = [each if isinstance(each, Grid) else sheet(each) for each in sheets]
    return study_from_grids("line.xlsx", grids, ReadingOptions(**options))


def read_bytes(folder, content, name="line.csv", **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_study(folder / name, ReadingOptions(**options))


def write_xlsx(path, rows, change=None):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("Line")
        for number, row in enumerate(rows):
            page.write_row(number, 0, row)
        if change:
            change(book, page)
    return path


def line_of(study):
    assert not study.problems, errors(study)
    return {task.id: (task.time, " ".join(sorted(task.predecessors))) for task in study.tasks}


def quietly(study):
    assert not study.warnings, warnings(study)
    return line_of(study)


def with_notes_named(study):
    """The line, where the only warnings are of known headers that ended as notes."""
    assert all("only as a note" in each.message for each in study.warnings), warnings(study)
    return line_of(study)


def errors(study):
    return "\n".join(map(str, study.problems))


def warnings(study):
    return "\n".join(map(str, study.warnings))


def changed(row, column, value):
    """The usual table, with one cell of a task's row changed."""
    rows = [list(each) for each in ROWS]
    rows[row][column] = value
    return [HEADER, *rows]
