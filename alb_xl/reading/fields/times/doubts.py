"""Tells the user what was assumed on the way to the times, once for all the tasks concerned."""

from fractions import Fraction
from statistics import median

from alb_xl.model.quantities import listed, show
from alb_xl.reading.fields.times.numbers import StudyCells
from alb_xl.reading.fields.times.standard import Doubt, Worked, agree
from alb_xl.reading.notes import Notes

_LARGEST_ALLOWED = Fraction(3, 2)


def warn_doubts(cells: StudyCells, worked: dict[int, Worked], ids: dict[int, str], notes: Notes) -> None:
    table, at = cells.table, cells.columns
    concerned: dict[Doubt, list[int]] = {}
    for row, each in worked.items():
        for doubt in each.doubts:
            concerned.setdefault(doubt, []).append(row)
    if "disagrees" in concerned and _only_adds_an_allowance(cells, list(worked.values())):
        del concerned["disagrees"]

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
            if (table.is_own and at.models and set(at.factors) == {"frequency"}) or not (
                applied := labels("rating", "allowance", "frequency", *(("pieces",) if at.models else ()))
            ):
                continue  # a factor for the whole study was asked for or has its own warning, or we wrote it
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


def _only_adds_an_allowance(cells: StudyCells, worked: list[Worked]) -> bool:
    """One that the sheet does not show, or the one that it shows as a share of the day."""
    compared = [each for each in worked if each.expected]
    if cells.factors.get("allowance") or cells.for_all.get("allowance") or cells.added_times:
        shares = [each.timing.allowance if each.timing else Fraction(0) for each in compared]
        return cells.allowance_of is None and all(
            share < 1 and agree(each.time, each.expected / (1 + share) / (1 - share))
            for each, share in zip(compared, shares, strict=True)
        )
    ratios = [each.time / each.expected for each in compared]
    if not ratios or not 1 <= median(ratios) <= _LARGEST_ALLOWED:
        return False
    if cells.columns.normal is not None:  # nothing else lies between a normal time and a standard time
        return all(1 <= ratio <= _LARGEST_ALLOWED for ratio in ratios)
    return len(ratios) > 1 and all(agree(each.time, each.expected * median(ratios)) for each in compared)
