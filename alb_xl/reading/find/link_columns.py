"""Link columns under headers that we do not know."""

from collections.abc import Sequence

from alb_xl.reading.cells.headers import LABEL_ROLES, Header
from alb_xl.reading.cells.link_evidence import LinkEvidence, LinkJudge
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import loosely_mentions, means, squashed
from alb_xl.reading.find.table import Block

# What such a header says outweighs small numbers that happen to be IDs.
_OTHER_SUBJECTS = (
    "count",
    "demand",
    "frequency",
    "station",
    "worker",
    "rule_like",
    "not_time",
    "level",
    "outline",
)
_MOST_ID_COLUMNS = 4
_MOST_COLUMNS = 40


def may_head_links(header: Header) -> bool:
    is_open = header.role is None or (header.role in LABEL_ROLES and not header.exact)
    if not is_open or means(header.text, "outline_number"):
        return False
    return not any(loosely_mentions(header.text, kind) for kind in _OTHER_SUBJECTS)


def column_evidence(table: Block, column: int, judge: LinkJudge) -> LinkEvidence:
    if column == min(table.headers) and [text_of(c) for c in table.cells(column)[:3]] == ["0", "1", "2"]:
        return LinkEvidence()  # a program's row numbers, each one less than the ID
    return judge.evidence((row, table.grid.cell(row, column)) for row in table.rows)


def links_by_content(table: Block, timed: Sequence[int], taken: set[int], id_at: int | None) -> list[int]:
    """The column whose cells name other rows without a loop, and any that go on with its lists."""
    columns = [
        c for c, header in table.headers.items() if c not in taken and c != id_at and may_head_links(header)
    ]
    if not columns:
        return []
    for key, judge in _judges(table, timed, taken, id_at):
        found = {c: column_evidence(table, c, judge) for c in columns[:_MOST_COLUMNS] if c != key}
        if sure := [column for column, evidence in found.items() if evidence.is_links]:
            best = max(sure, key=lambda column: len(found[column].links))
            more = [
                c for c in found if c != best and _are_numbered_alike(table, best, c) and found[c].resolves
            ]
            return sorted([best, *more])
    return []


def _are_numbered_alike(table: Block, one: int, other: int) -> bool:
    return len({squashed(table.headers[column].text).rstrip("0123456789") for column in (one, other)}) == 1


def _judges(
    table: Block, timed: Sequence[int], taken: set[int], id_at: int | None
) -> list[tuple[int | None, LinkJudge]]:
    """For each column that could hold the IDs, and for row numbers if none is headed so."""
    columns = [id_at] if id_at is not None else [*table.columns(*LABEL_ROLES), *table.columns(None)[:2]]
    judges: list[tuple[int | None, LinkJudge]] = []
    for column in [column for column in columns if column not in taken][:_MOST_ID_COLUMNS]:
        ids = {row: text for row in timed if (text := text_of(table.grid.cell(row, column)))}
        if 5 * len(set(ids.values())) >= 4 * len(timed):
            judges.append((column, LinkJudge(ids)))
    if id_at is None and not table.columns("id"):
        judges.append((None, LinkJudge({row: str(number) for number, row in enumerate(timed, 1)})))
    return judges
