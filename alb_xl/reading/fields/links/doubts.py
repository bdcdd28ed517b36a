"""Settles what a column of link cells leaves in doubt, or says why it cannot."""

from collections.abc import Sequence

from alb_xl.model.quantities import listed
from alb_xl.reading import limits
from alb_xl.reading.cells.link_cell import Doubt, LinkCell
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import unreadable_words
from alb_xl.reading.grid import Unreadable
from alb_xl.reading.notes import Notes

_SAY_DASH = 'Say which with --dash list or --dash range, or under "A dash in 3-5 means" on the Study sheet.'
_RETYPE = "Format the column as text and retype the list."
_MOST_STEPS = 2_000_000  # spent on looking for loops; past it a doubt stays a doubt


def settle(cells: Sequence[LinkCell], names: Names, dash: str | None, notes: Notes) -> None:
    """Leaves in each cell's `tasks` all that it names."""
    loops = _Loops(cells)
    dash_is_range = _settle_dashes(cells, names, dash, loops, notes)
    for cell in cells:
        if isinstance(cell.cell, Unreadable):
            holds, remedy = unreadable_words(cell.cell)
            notes.refuse(f"The links{_of(cell)} are {holds}.", remedy, cell.place, cell.owner)
        _split_letters(cell, names)
        cell.read_date(names, dash_is_range=dash_is_range)
        for doubt in cell.doubts:
            _settle_doubt(cell, doubt, loops, notes)


class _Loops:
    """A reading that closes a loop with the links that are certain cannot be the one meant."""

    def __init__(self, cells: Sequence[LinkCell]) -> None:
        self._named_by: dict[str, list[str]] = {}
        self._steps = 0
        for cell in cells:
            for task in cell.tasks if cell.owner else ():
                self._named_by.setdefault(task, []).append(str(cell.owner))

    def forbidden(self, cell: LinkCell) -> set[str]:
        reached = {cell.owner} if cell.owner else set()
        waiting = list(reached)
        while waiting and self._steps < _MOST_STEPS:
            onward = self._named_by.get(waiting.pop(), ())
            self._steps += 1 + len(onward)
            waiting += [task for task in onward if task not in reached]
            reached.update(onward)
        return reached


def _split_letters(cell: LinkCell, names: Names) -> None:
    """Where each task has one letter, BC is B and C."""
    for text in list(cell.unknown):
        is_list = text.isalpha() and list(text) == sorted(set(text)) and all(each in names for each in text)
        if is_list and all(len(name) == 1 for name in names.position):
            cell.unknown.remove(text)
            cell.doubts.append(Doubt(text, [list(text)]))


def _of(cell: LinkCell) -> str:
    return f" of task {cell.owner}" if cell.owner else ""


def _settle_doubt(cell: LinkCell, doubt: Doubt, loops: _Loops, notes: Notes) -> None:
    choices = doubt.choices
    if len(choices) > 1:
        forbidden = loops.forbidden(cell)
        choices = [choice for choice in choices if forbidden.isdisjoint(choice)] or choices
    if len(choices) == 1:
        cell.tasks += choices[0]
        message = f"In the links{_of(cell)}, {doubt.what} was read as {listed(choices[0])}."
        notes.warn(message, f"If that is wrong: {_RETYPE.lower()}", cell.place, cell.owner)
    else:
        meanings = ", or ".join(listed(choice) for choice in choices[:5])
        notes.refuse(
            f"In the links{_of(cell)}, {doubt.what} may mean {meanings}.", _RETYPE, cell.place, cell.owner
        )


def _settle_dashes(
    cells: Sequence[LinkCell], names: Names, dash: str | None, loops: _Loops, notes: Notes
) -> bool:
    """Returns whether a dash marks a range in this column."""
    dashed = [(cell, group) for cell in cells for group in cell.dashed]
    doubtful = [(c, group) for c, group in dashed if len(group) > 2 or len(names.between(*group)) > 2]
    meaning = dash
    if meaning is None and doubtful:
        meaning = _meaning_shown(cells, doubtful, names, loops, notes)
    count = 0
    for cell in cells:
        for group in cell.dashed:
            if meaning == "range" and len(group) > 2:
                message = f"In the links{_of(cell)}, {'-'.join(group)} cannot be a range."
                notes.refuse(message, "Separate the tasks by commas.", cell.place, cell.owner)
            is_range = meaning == "range" and len(group) == 2
            cell.tasks += names.between(*group) if is_range else group
        for group in cell.ranges:
            cell.tasks += names.between(*group)
            limits.check_links(count + len(cell.tasks))
        count += len(cell.tasks)
        limits.check_links(count)
    return meaning == "range"


def _meaning_shown(
    cells: Sequence[LinkCell],
    doubtful: list[tuple[LinkCell, list[str]]],
    names: Names,
    loops: _Loops,
    notes: Notes,
) -> str | None:
    def is_no_range(cell: LinkCell, group: list[str]) -> bool:
        if len(group) > 2 or not names.ascends(*group):
            return True
        forbidden = loops.forbidden(cell)
        return forbidden.isdisjoint(group) and not forbidden.isdisjoint(names.between(*group))

    verdicts = [is_no_range(cell, group) for cell, group in doubtful]
    certain = [each for each, verdict in zip(doubtful, verdicts, strict=True) if verdict]
    open_ones = [each for each, verdict in zip(doubtful, verdicts, strict=True) if not verdict]
    separated = next((cell for cell in cells if cell.has_separator), None)
    cell, group = (open_ones or certain)[0]
    if certain and not (separated and open_ones):
        proof = f"{'-'.join(certain[0][1])} in {certain[0][0].place.cell} cannot be a range"
        message = f"Dashes were read as separators, since {proof}: {'-'.join(group)} is {listed(group)}."
        notes.warn(message, _SAY_DASH, cell.place, cell.owner)
        return "list"
    if separated and not certain:
        proof = f"{separated.place.cell} separates tasks in another way"
        reading = f"{'-'.join(group)} is {listed(names.between(*group))}"
        message = f"Dashes were read as ranges, since {proof}: {reading}."
        notes.warn(message, _SAY_DASH, cell.place, cell.owner)
        return "range"
    for cell, group in open_ones:
        choices = f"the two tasks {listed(group)}, or the range {listed(names.between(*group))}"
        notes.refuse(
            f"In the links{_of(cell)}, {'-'.join(group)} may mean {choices}.",
            _SAY_DASH,
            cell.place,
            cell.owner,
        )
    return None
