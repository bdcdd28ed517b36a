"""The headers of a table of models, of pairs, and of changeovers."""

import re

from alb_xl.reading.cells.headers import TIME_ROLES
from alb_xl.reading.cells.vocabulary import loosely_mentions, means, mentions, without
from alb_xl.reading.find.table import Headers


def model_columns(headers: Headers) -> tuple[int, int] | None:
    """Those of the name and of the demand."""
    return _both(_meaning(headers, "model"), _meaning(headers, "demand"))


def pair_columns(headers: Headers) -> tuple[int, int] | None:
    """Those of the earlier and of the later task."""

    def having(*roles: str) -> int | None:
        return next((c for role in roles for c, header in headers.items() if header.role == role), None)

    before, after, task = having("predecessors"), having("successors"), having("id", "task")
    choices = (from_and_to(headers) or (None, None), (before, task), (task, after))
    if before is not None and after is not None and (task is None or headers[task].role == "id"):
        return before, after  # an ID beside both numbers the links
    return next(filter(None, (_both(*choice) for choice in choices)), None)


def changeover_columns(headers: Headers, sheet: str | None) -> dict[int, bool]:
    """Those beside From and To that hold times, and for each whether they are returns to the next unit."""
    if (ends := from_and_to(headers)) is None:
        return {}
    is_named = loosely_mentions(sheet or "", "changeover") or loosely_mentions(sheet or "", "return")
    others = {column: header for column, header in headers.items() if column not in ends}
    return {
        column: bool(loosely_mentions(f"{header.text} {sheet}", "return"))
        for column, header in others.items()
        if any(loosely_mentions(header.text, kind) for kind in ("changeover", "return"))
        or (is_named and header.role in TIME_ROLES)
    }


def from_and_to(headers: Headers) -> tuple[int, int] | None:
    """Also with the same noun beside each, as in "From style" and "To style"."""
    if ends := _both(_meaning(headers, "from"), _meaning(headers, "to")):
        return ends
    starts, ends_at = (
        {
            noun: c
            for c, h in headers.items()
            if h.role not in TIME_ROLES and mentions(h.text, kind) and (noun := without(h.text, kind))
        }
        for kind in ("from", "to")
    )
    return next(filter(None, (_both(starts[noun], ends_at.get(noun)) for noun in starts)), None)


def _meaning(headers: Headers, kind: str) -> int | None:
    bare = {column: re.sub(r"[(\[/].*", "", header.text) for column, header in headers.items()}
    bare = {c: " ".join(w for w in re.split(r"[\s_]+", t) if not _is_filler(w)) for c, t in bare.items()}
    return next(
        (c for c, header in headers.items() if means(header.text, kind) or means(bare[c], kind)), None
    )


def _is_filler(word: str) -> bool:
    return means(word, "task") or means(word, "id")


def _both(first: int | None, second: int | None) -> tuple[int, int] | None:
    return None if first is None or second is None or first == second else (first, second)
