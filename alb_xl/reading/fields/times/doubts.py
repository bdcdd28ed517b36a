"""Tells the user what was assumed on the way to the times, once for all the tasks concerned."""

from alb_xl.model.quantities import show
from alb_xl.reading.fields.times.numbers import StudyCells
from alb_xl.reading.fields.times.standard import Doubt, Worked
from alb_xl.reading.notes import Notes, listed


def warn_doubts(cells: StudyCells, worked: dict[int, Worked], ids: dict[int, str], notes: Notes) -> None:
    table, at = cells.table, cells.columns
    concerned: dict[Doubt, list[int]] = {}
    for row, each in worked.items():
        for doubt in each.doubts:
            concerned.setdefault(doubt, []).append(row)

    def labels(*roles: str) -> str:
        return listed(table.label(column) for role in roles for column in at.factors.get(role, ()))

    for doubt, rows in concerned.items():
        first = worked[rows[0]]
        time, walk = table.label(first.column), "" if at.walk is None else table.label(at.walk)
        place = table.header_place(first.column)
        if doubt == "disagrees":
            source = listed(map(table.label, at.sources[-1 if at.readings and not at.parts else 1]), most=3)
            message = (
                f"The times were read from {time}. For task {listed(ids[row] for row in rows)} they differ "
                f"from what {source} and any factors give: task {ids[rows[0]]} has {show(first.time)} "
                f"instead of {show(first.expected)}."
            )
            remedy = "If that is not meant, correct the time, or empty its cell to have it worked out."
            place = table.grid.place(rows[0], first.column)
        elif doubt == "factor_applied":
            if not (
                applied := labels("rating", "allowance", "frequency", *(("pieces",) if at.models else ()))
            ):
                continue  # a factor for the whole study was asked for, or has its own warning
            message = f"{time} may or may not include {applied}. It was taken not to, and was multiplied."
            remedy = "Head it Observed time if that is right, or Standard time if it is final."
        elif doubt == "factor_left":
            left = labels("pieces") if first.column == at.plain else labels("frequency", "pieces")
            message = (
                f"{time} was taken as the time for one unit, and was not multiplied or divided by {left}."
            )
            remedy = "If it is the time of one reading, head it Observed time."
        elif doubt == "walk_added":
            message = f"{walk} was added to {time}, since some walks are longer than that time."
            remedy = "Head the time Manual if that is right."
        elif table.is_own:
            continue
        elif doubt == "walk_included":
            message = f"{time} was taken to include the walking in {walk}."
            remedy = "If the walking comes on top of it, head the time Manual."
        else:
            message = f"{time} was taken as the operator's time, after which the machine runs alone."
            remedy = "Head it Manual if that is right. If it includes the machine's time, take that out."
        notes.warn(message, remedy, place)
