"""What a printed page holds, and how its rows are shared among pages. Sizes are in pixels."""

from dataclasses import dataclass
from fractions import Fraction

from alb_xl.model.quantities import show
from alb_xl.model.task import SIDES, Task
from alb_xl.sheets import styles
from alb_xl.sheets.paper import PAPERS
from alb_xl.sheets.results.flow import MARGIN, TALLEST_ROW, height_of, letters_in
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.stations.combination_chart import CELLS
from alb_xl.sheets.results.stations.languages import page_words

TITLE_HEIGHT, TOTAL_HEIGHT, WARNING_HEIGHT, HEADER_HEIGHT = 60, 30, 26, 42
SIGNING_ROWS = 3  # the date and two signatures
_MARKER_HEIGHT, _LOW_ROW, _TALL_ROW = 20, 26, 96
_FILLED = 0.96  # of a page's height, since printers differ
_WIDE, _UPRIGHT = 1090, 790  # the least width of a page, on its side and upright
_FEWEST_SPARE, _USUAL_SPARE, _MOST_SPARE = 2, 6, 12  # rows for tasks that are moved in by hand
_ROOMY_UP_TO = 100  # stations; a longer line gets the fewest spare rows, to keep the file small
_MOST_NOTE_COLUMNS, _MOST_TOTALS_IN_A_COLUMN, _SHORT_STATION = 4, 6, 10


@dataclass(frozen=True)
class NoteColumn:
    header: str
    texts: list[str]  # in the order of ShownLine.tasks


class PageLayout:
    """Its subjects are the workplaces or, for the timelines, the whole stations.

    `pages[s]` has, for each page of subject s, the height of each row of its table.
    """

    def __init__(self, shown: ShownLine, *, is_timeline: bool = False) -> None:
        self.shown, self.words, self.is_timeline = shown, page_words(shown.request.language), is_timeline
        self.subjects = shown.whole_stations if is_timeline else shown.workplaces
        notes = (
            []
            if is_timeline
            else [*_occasions(shown, self.words["how_often"]), *_note_columns(shown, self.words["notes"])]
        )
        self.notes = {f"note {at}": each for at, each in enumerate(notes)}
        others = ["walk"] * shown.has_walking + ["machine"] * shown.has_machines
        self.times = [
            *["wait"] * (shown.is_shared and not is_timeline),
            "start",
            *(["manual", *others] if others else ["time"]),
            *["changeover"] * shown.line.has_changeovers,
        ]
        longest = max(len(each.tasks) for each in self.subjects)
        self.upright = longest > _SHORT_STATION and not self.notes and len(self.times) == 2
        self.row_style = styles.TEXT.but(
            font_size=16 if longest <= _SHORT_STATION else 12, align="left", indent=1
        )
        self.note_style = self.row_style.but(font_size=13 if longest <= _SHORT_STATION else 11)
        self.cell_width = 4 if self.upright else 5 if self.notes else 7
        self.widths = self._widths()

        self.totals = self._totals()
        totals = len(self.totals)
        self.total_rows = totals if totals <= _MOST_TOTALS_IN_A_COLUMN else (totals + SIGNING_ROWS + 1) // 2
        paper = PAPERS[shown.request.paper]
        width = MARGIN + sum(self.widths.values()) + CELLS * self.cell_width
        shape = paper.height / paper.width if self.upright else paper.height_across / paper.width_across
        self._table_height = int(width * shape * _FILLED) - TITLE_HEIGHT - WARNING_HEIGHT - HEADER_HEIGHT
        self._needed = [self._height(index, task) for index, task in enumerate(shown.tasks)]
        self._tallest = max(self._needed)
        roomy = len(shown.result.stations) <= _ROOMY_UP_TO
        self._spare = min(max(longest, _USUAL_SPARE), _MOST_SPARE) if roomy else _FEWEST_SPARE
        self.pages = [self._paged(index) for index in range(len(self.subjects))]
        self.room = [sum(map(len, pages)) for pages in self.pages]  # for so many tasks

    def workplace_words(self, label: str) -> str:
        return self.short_words(label) if label in SIDES else f"{self.words['position']} {label}"

    def short_words(self, label: str) -> str:
        return self.words[SIDES[label]] if label in SIDES else label

    def _totals(self) -> list[tuple[str, int]]:
        """The figures above the table, each with its number where there are several of a kind.

        The first is the cycle, and with parallel operators the second is their number.
        """
        shown = self.shown
        counts = {"cycle": 1, "workplace": len(shown.labels)}
        if not self.is_timeline:
            counts = {"cycle": 1, "operators": shown.parallel, "load": 1, "per_operator": shown.parallel}
            counts |= {"idle": 1, "slowest_machine": shown.has_machines}
        if self.is_timeline or not shown.is_shared:  # these are sums of the whole station
            counts |= {"model": len(shown.line.models), "cap": len(shown.caps)}
        return [(key, at) for key, count in counts.items() for at in range(count)]

    def _widths(self) -> dict[str, int]:
        shown, letter = self.shown, self.row_style.properties["font_size"] * 0.7
        id_width = min(max(72, int(letter * max(letters_in(task.id) for task in shown.tasks)) + 20), 180)
        widths = {"step": 56, "id": id_width, "name": 0}
        for key, note in self.notes.items():
            widths[key] = min(max(96, 9 * max(map(letters_in, [note.header, *note.texts])) + 20), 210)
        if shown.is_u:
            widths["leg"] = 96
        if self.is_timeline or any(len(labels) > 1 for labels in shown.labels_of):
            widths["workplace"] = 120
        widths |= {key: 90 if key == "changeover" else 76 for key in self.times}
        rest = (_UPRIGHT if self.upright else _WIDE) - sum(widths.values()) - CELLS * self.cell_width
        widths["name"] = max(rest, 250 if any(task.name for task in shown.tasks) else 110)
        return widths

    def _height(self, index: int, task: Task) -> int:
        heights = [height_of(task.name, self.widths["name"], self.row_style), _LOW_ROW]
        heights += [
            height_of(note.texts[index], self.widths[key], self.note_style)
            for key, note in self.notes.items()
        ]
        return min(max(heights), TALLEST_ROW)

    def _paged(self, index: int) -> list[list[int]]:
        """No page holds spare rows only, since it would print empty."""
        shown = self.shown
        needed = [self._needed[shown.index_of[task]] for task in self.subjects[index].tasks]
        fewest, most = (min(each, len(shown.tasks) - len(needed)) for each in (_FEWEST_SPARE, self._spare))
        room, pages = self._table_height - _MARKER_HEIGHT - TOTAL_HEIGHT * self.total_rows, list[list[int]]()
        start, left = 0, sum(needed) + fewest * _LOW_ROW
        while left > room and start < len(needed) - 1:
            end, filled = start + 1, needed[start]
            while end < len(needed) - 1 and filled + needed[end] <= room:
                end, filled = end + 1, filled + needed[end]
            pages.append(needed[start:end])
            start, left, room = end, left - filled, self._table_height
        return [*pages, self._filling(needed[start:], fewest, most, room)]

    def _filling(self, needed: list[int], fewest: int, most: int, room: int) -> list[int]:
        """Where the page allows it, every row fits the line's longest text, which a hand edit may bring."""
        spare = min(max((room - sum(needed)) // _LOW_ROW, fewest), most)
        for least in (self._tallest, min(self._tallest, 2 * _LOW_ROW + 2), _LOW_ROW):
            heights = [max(each, least) for each in needed]
            if (free := room - sum(heights) - spare * least) >= 0:
                break
        more = max(0, free) // max(1, len(heights))
        heights = [max(each, min(each + more, _TALL_ROW)) for each in heights]
        return heights + [max(least, min((room - sum(heights)) // max(1, spare), _TALL_ROW))] * spare


def _occasions(shown: ShownLine, header: str) -> list[NoteColumn]:
    """Marks the tasks that only some units get, with how many do and the time that each of those takes."""

    def text(task: Task, time: Fraction) -> str:
        if not 0 < task.share_of_units < 1:
            return ""
        parts = [
            task.option,
            str(task.turn) * (task.turn < 1),
            task.take_rate and f"{show(task.take_rate * 100)}%",
        ]
        full = show(round(time / task.share_of_units, shown.places), shown.line.time_unit)
        return f"{' '.join(map(str, filter(None, parts)))} × {full}"

    texts = list(map(text, shown.tasks, shown.times))
    return [NoteColumn(header, texts)] if any(texts) else []


def _note_columns(shown: ShownLine, rest_header: str) -> list[NoteColumn]:
    """The engineer's own columns. Those that the page has no room for share the last one."""

    def text(task: Task, header: str) -> str:
        return task.notes.get(header) or (show(task.amounts[header]) if header in task.amounts else "")

    headers = list(
        dict.fromkeys(header for task in shown.line.tasks for header in (*task.notes, *task.amounts))
    )
    own = headers if len(headers) <= _MOST_NOTE_COLUMNS else headers[: _MOST_NOTE_COLUMNS - 1]
    columns = [NoteColumn(header, [text(task, header) for task in shown.tasks]) for header in own]
    if rest := headers[len(own) :]:
        texts = ["; ".join(f"{h}: {text(task, h)}" for h in rest if text(task, h)) for task in shown.tasks]
        columns.append(NoteColumn(rest_header, texts))
    return columns
