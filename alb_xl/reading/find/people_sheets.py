"""Takes what looks like a skills matrix off the sheets, so that it is not taken for tasks or links."""

from dataclasses import replace
from itertools import islice, takewhile

from alb_xl.reading.cells.headers import LABEL_ROLES, LINK_ROLES, TIME_ROLES, WHOLE_TIMES, header_of
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import loosely_means, means, mentions, without
from alb_xl.reading.find.header_rows import row_texts
from alb_xl.reading.grid import Grid

_TITLE_ROWS = 5


def set_aside(sheets: list[Grid], chosen: str | None) -> tuple[list[Grid], list[Grid]]:
    """The sheets that may hold the tasks, and the sheets or parts of sheets that are about people."""
    rest, aside = [], []
    for grid in sheets:
        is_chosen = chosen is not None and str(chosen).casefold().lstrip("'").startswith(
            (grid.name or "").casefold()
        )
        if len(sheets) > 1 and not is_chosen and _is_about_people(grid):
            aside.append(grid)
        elif not (is_chosen and ":" in str(chosen)) and (rows := _matrix_under_tasks(grid)):
            rest.append(
                replace(grid, rows={row: cells for row, cells in grid.rows.items() if row not in rows})
            )
            aside.append(replace(grid, rows={row: grid.rows[row] for row in sorted(rows)}))
        else:
            rest.append(grid)
    return rest, [grid for grid in aside if not grid.hidden]


def _is_about_people(grid: Grid) -> bool:
    """By its name, its title or its first header. A table with links is one of tasks all the same."""
    rows = [list(row_texts(grid, row).values()) for row in islice(grid.rows, _TITLE_ROWS)]
    if any(
        header_of(text).role in LINK_ROLES and header_of(text).exact for texts in rows for text in texts[:40]
    ):
        return False
    if any(map(_heads_tasks_only, rows)):
        return False
    if mentions(grid.name or "", "skills") or loosely_means(grid.name or "", "level"):
        return True
    return any(_heads_people(texts) for texts in rows)


def _heads_tasks_only(texts: list[str]) -> bool:
    """It has times, and no header is left that could be a person."""
    headers = [header_of(text) for text in texts[:40]]
    has_time = any(len(header.text) > 2 and header.role in WHOLE_TIMES for header in headers)
    is_of_tasks = all(header.exact and header.role in (*LABEL_ROLES, *WHOLE_TIMES) for header in headers)
    return (
        has_time and is_of_tasks and len(headers) > 1 and not any(loosely_means(t, "worker") for t in texts)
    )


def _heads_people(texts: list[str]) -> bool:
    """Among tasks, H and T are no headers of times, and O10 heads a reading only beside a column of tasks."""
    headers = [header_of(text) for text in texts[:40]]
    roles = (
        TIME_ROLES if any(each.role in LABEL_ROLES for each in headers[1:]) else set(TIME_ROLES) - {"reading"}
    )
    has_time = any(len(each.text) > 2 and each.role in roles and each.names_time for each in headers)
    first = texts[0].replace("\\", "/").partition("/")[0] if texts else ""
    is_worker = loosely_means(first, "worker") and len(first) > 2 - (not first.isascii())
    is_workers_name = len(bare := without(first, "id", "name")) > 3 and loosely_means(bare, "worker")
    return len(texts) > 2 and (is_worker or is_workers_name) and not has_time


def _matrix_under_tasks(grid: Grid) -> set[int]:
    """Its rows. Its headers must be cells of the table above, as IDs and descriptions are."""
    starts = [row for row in grid.rows if row - 1 not in grid.rows][1:]
    for start in starts[-_TITLE_ROWS:]:
        for top in (row for row in (start, start + 1) if row in grid.rows):
            if _heads_people(texts := list(row_texts(grid, top).values())):
                above = {
                    text_of(c) for row, cells in grid.rows.items() if row < start for c in cells.values()
                }
                if 2 * sum(text in above for text in texts[1:]) >= len(texts):
                    return set(takewhile(grid.rows.__contains__, range(start, max(grid.rows) + 1)))
    return set()


def heads_names(header: str) -> bool:
    return loosely_means(without(header, "id", "name") or header, "worker") or means(header, "name")
