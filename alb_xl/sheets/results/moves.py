"""The Moves sheet: station by station, what each gives up and what it takes on. It follows hand edits.

Each move has two entries, one at each of its stations. An entry is a number that sorts by station, then puts
giving up before taking on, and then follows the order of work.
"""

from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Value, area
from alb_xl.sheets.results.columns import Column, Workings
from alb_xl.sheets.results.flow import COLUMN_WIDTH, RULED, Field, Flow, Table, height_of
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.people_moves import add_people_moves
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.styles import Style

_SPARE_MOVES = 20
_ROW = styles.TEXT.but(align="left", indent=1)
_NAME = _ROW.but(align="center", indent=0, shrink=True)
_NEXT_STATION = Style(top=1, top_color=styles.NAVY, bg_color=styles.PALE)
_GIVES, _TAKES, _NEW = "Gives up", "Takes on", "new task"
_SUMMARY = "Tasks that leave their current station: "
_FULL = " The list has no room for them all, so balance again."
_NOTE = "Each move is listed twice: at the station that gives the task up, and at the one that takes it on."


class _Entries:
    """The entries and what they are looked up in, among the workings of the Balance sheet."""

    def __init__(self, live: LiveLine, moved: Column) -> None:
        shown, workings = live.shown, live.workings
        self.stations = _both_lines(shown)
        self.size = size = len(shown.tasks)
        rank = {name: at for at, name in enumerate(self.stations)}
        ranks = workings.beside(live.names).put_all(rank[station.name] for station in shown.stations)
        gives, takes = workings.beside(live.ids), workings.beside(live.ids)
        self.all = area(gives.row, gives.column, gives.row + size - 1, takes.column)
        self.values = []
        for index, task in enumerate(shown.tasks):
            place, is_new = live.place[index], task.current_station is None
            changes = is_new or task.id in shown.moved
            if task.current_station is not None:
                entry = 2 * rank[task.current_station] * size + index
                gives.formula(index, f'=IF({moved[index]}=1,{entry},"")', entry if changes else "")
                self.values += [entry] * changes
            entry = (2 * rank[shown.stations[shown.home[task.id]].name] + 1) * size + index
            stays = f'{place}=""' if is_new else f'OR({place}="",{moved[index]}=0)'
            formula = f'=IF({stays},"",(2*INDEX({ranks.all},{place})+1)*{size}+{index})'
            takes.formula(index, formula, entry if changes else "")
            self.values += [entry] * changes
        self.values.sort()
        self.count = workings.formula(f"=COUNT({self.all})", len(self.values))

        today = {station.name: station.load(shown.line) for station in shown.current or ()}
        new = dict(zip(shown.numbers, shown.loads, strict=True))
        self.loads = [(today.get(name, 0), new.get(name, 0)) for name in self.stations]
        self.names = workings.run(len(rank)).put_all(self.stations)
        self.before = workings.run(len(rank)).put_all(before for before, _ in self.loads)
        self.after = workings.run(len(rank))
        for at, name in enumerate(self.stations):
            load = live.station_load[shown.numbers[name] - 1] if name in new else "0"
            self.after.formula(at, f"={load}", self.loads[at][1])


def add_moves_sheet(book: Book, title: str, live: LiveLine, moved: Column) -> None:
    shown, there, entries = live.shown, live.sheet.prefix, _Entries(live, moved)
    count = min(len(entries.values) + 2 * _SPARE_MOVES, 2 * entries.size)
    flow = Flow(book.add_result_sheet("Moves"), 11)
    flow.band(styles.TITLE, 36).put(0, "Moves")
    flow.band(styles.SUBTITLE.but(shrink=True, valign="top"), 24).put(0, title)
    summary = f'="{_SUMMARY}"&{there}{live.moves}&"."&IF({there}{entries.count}>{count},"{_FULL}","")'
    flow.band(styles.TEXT.but(bold=True), 24).formula(0, summary, f"{_SUMMARY}{len(shown.moved)}.")
    if live.crew:
        add_people_moves(flow, live, live.crew, flow.columns + 1)
    flow.paragraph(_NOTE, styles.NOTE)

    fields = _fields(shown)
    width = flow.spans(fields)["name"] * COLUMN_WIDTH
    height = min(max(height_of(task.name, width, _ROW) for task in shown.tasks), 60)
    # Spare rows are low, so that they rarely print as an empty page.
    heights = [height + 4 if k < len(entries.values) + 8 else min(height, 40) for k in range(count)]
    table = Table(flow, fields, heights, repeat_header=True)
    hidden = Workings(flow.sheet, flow.columns + 1, table.header_row + 1, count)
    entry, station, first = (hidden.beside(table["id"]) for _ in range(3))
    hidden.hide(flow.row)
    for k in range(count):
        values = _values(shown, entries, k)
        smallest = f'=IF({there}{entries.count}>{k},SMALL({there}{entries.all},{k + 1}),"")'
        entry.formula(k, smallest, values["entry"])
        used = f"ISNUMBER({entry[k]})"
        station.formula(k, f"=IF({used},INT({entry[k]}/{2 * entries.size})+1,0)", values["rank"])
        first.formula(k, f"={station[k]}>{station[k - 1] if k else 0}", values["first"])
        table.join("name", k)
        for key, formula in _formulas(live, entries, entry[k], station[k], first[k]).items():
            table[key].formula(k, f'=IF({used},{formula},"")', values.get(key, ""))
    table["station"].highlight(f"={first.each}", _NEXT_STATION, flow.columns)
    table["station"].highlight(f"={station.each}>0", RULED, flow.columns)


def _fields(shown: ShownLine) -> dict[str, Field]:
    load = _ROW.but(align="right", num_format=shown.load_format)
    return {
        "station": Field("Station", _NAME.but(bold=True)),
        "before": Field(shown.titled("Load today"), load.but(font_color=styles.MUTED)),
        "after": Field(shown.titled("New load"), load),
        "change": Field("Change", _ROW.but(shrink=True)),
        "id": Field("Task", _ROW.but(bold=True, shrink=True)),
        "name": Field("Description", _ROW.but(text_wrap=True), 0),
        "time": Field(shown.titled("Time"), _ROW.but(align="right", num_format=shown.time_format)),
        "other": Field("Other station", _NAME),
    }


def _formulas(live: LiveLine, entries: _Entries, entry: str, station: str, first: str) -> dict[str, str]:
    there = live.sheet.prefix

    def of_task(key: str) -> str:
        return f"INDEX({there}{live.tasks[key].all},MOD({entry},{entries.size})+1)"

    def of_station(column: Column) -> str:
        return f"INDEX({there}{column.all},{station})"

    gives = f"MOD({entry},{2 * entries.size})<{entries.size}"
    origin = f'IF({of_task("current")}&""="","{_NEW}","from "&{of_task("current")})'
    return {
        "station": of_station(entries.names),
        "before": f'IF({first},{of_station(entries.before)},"")',
        "after": f'IF({first},{of_station(entries.after)},"")',
        "change": f'IF({gives},"{_GIVES}","{_TAKES}")',
        "id": of_task("id"),
        "name": f'{of_task("name")}&""',
        "time": of_task("time"),
        "other": f'IF({gives},"to "&{of_task("station")},{origin})',
    }


def _values(shown: ShownLine, entries: _Entries, k: int) -> dict[str, Value]:
    """What the k-th row shows as balanced."""
    if k >= len(entries.values):
        return {"entry": "", "rank": 0, "first": False}
    entry, size = entries.values[k], entries.size
    rank, gives, task = entry // (2 * size), entry % (2 * size) < size, shown.tasks[entry % size]
    first = not k or entries.values[k - 1] // (2 * size) < rank
    before, after = entries.loads[rank] if first else ("", "")
    origin = _NEW if task.current_station is None else f"from {task.current_station}"
    return {
        "entry": entry,
        "rank": rank + 1,
        "first": first,
        "station": entries.stations[rank],
        "before": before,
        "after": after,
        "change": _GIVES if gives else _TAKES,
        "id": task.id,
        "name": task.name,
        "time": shown.times[entry % size],
        "other": f"to {shown.stations[shown.home[task.id]].name}" if gives else origin,
    }


def _both_lines(shown: ShownLine) -> list[str]:
    """The names of the new line's stations, with each closed station where it stands today."""
    closed_after: dict[str | None, list[str]] = {}
    kept = None
    for name in shown.line.current_stations:
        if name in shown.numbers:
            kept = name
        else:
            closed_after.setdefault(kept, []).append(name)
    along = (each for name in shown.numbers for each in (name, *closed_after.get(name, ())))
    return [*closed_after.get(None, ()), *along]
