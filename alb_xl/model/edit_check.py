"""What Check says of the line on a Balance sheet."""

from collections.abc import Iterator
from dataclasses import dataclass

from alb_xl.model.edited_line import edit_faults, edited_balance
from alb_xl.model.problems import InputError, Place, Problem
from alb_xl.model.quantities import show
from alb_xl.model.result import Result
from alb_xl.model.study import Study


@dataclass(frozen=True)
class EditCheck:
    sheet: str
    result: Result | None  # None where the sheet's cells cannot be read; it is sound only without `faults`
    faults: tuple[Problem, ...]

    def timeline(self) -> Iterator[tuple[str, str]]:
        """For each workplace: its name with its load, and its tasks with their starts."""
        if self.result is None:
            return
        line, has_several = self.result.line, len(self.result.request.workplace_sides) > 1
        for station in self.result.stations:
            for number, each in enumerate(station.workplaces, 1):
                person = each.operator or each.side or (str(number) if has_several else "")
                load = show(each.load(line), line.time_unit)
                starts = (f"{task} at {show(at)}" for task, at in zip(each.tasks, each.starts, strict=True))
                yield f"Station {station.name}{f', {person}' if person else ''}: {load}", ", ".join(starts)


def check_edits(study: Study) -> EditCheck | None:
    """None where there is nothing to check: no Balance sheet, no hand edit, or a study with problems."""
    earlier = study.earlier_result
    if earlier is None or study.settings.shares or not earlier.edits(study.tasks):
        return None
    try:
        line, request = study.as_on_the_sheet().ready()
    except InputError:
        return None
    try:
        balance = edited_balance(line, request, earlier)
    except InputError as error:
        return EditCheck(earlier.sheet, None, error.problems)
    faults = (
        Problem(fault, "", Place(earlier.sheet)) for fault in edit_faults(line, request, earlier, balance)
    )
    return EditCheck(earlier.sheet, Result(line, request, "feasible", balance, by_hand=True), tuple(faults))
