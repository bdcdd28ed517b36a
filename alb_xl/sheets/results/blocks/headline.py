"""The top of the Balance sheet: the state of the checks, the verdict and the headline figures."""

from alb_xl.model.quantities import show
from alb_xl.model.simulation_words import output_note
from alb_xl.sheets import styles
from alb_xl.sheets.results.blocks.figure_table import FigureTable
from alb_xl.sheets.results.blocks.tiles import BANNER, VERDICT, Tiles
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, nested_ifs
from alb_xl.sheets.results.flow import Flow, height_of
from alb_xl.sheets.results.formulas.checks import line_faults, station_overload_words
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.shown import ShownLine

_DISTURBED = "Rows of the assignment table were sorted, added or overwritten. Undo that, or balance again."
_NEW_PAGE = "To see the new pages, click the + below the last page of the sheet Stations."
_UNTIMED = "The sheet cannot time this line, so figures are withheld. Click Check to time it again."
_AT_A_MACHINE = "machine at station "
_SIMULATED = styles.TEXT.but(bold=True, text_wrap=True)
_EARLIER = "Before the hand edits: "
_TILE_ORDER = (
    "stations",
    "operators",
    "moves",
    "people_moved",
    "line_efficiency",
    "output_per_day",
    "simulated",
    "bottleneck",
    "va",
    "smoothness_index",
    "cycle",
    "takt_efficiency",
    "idle_time",
    "total_work",
    "balance_delay",
    "workload_variance",
)


class Headline:
    def __init__(self, flow: Flow, shown: ShownLine) -> None:
        self._flow = flow
        self._banner = flow.band(BANNER, 24)
        flow.sheet.worksheet.freeze_panes(flow.row, 0)  # so that an edit far below shows its effect
        self._verdict = flow.band(
            VERDICT, height_of(_EARLIER + shown.result.verdict, flow.width, VERDICT) + 18
        )
        self._tiles = Tiles(flow)
        self._simulated: Column | None = None
        note, simulation = (
            output_note(shown.result, "click Simulate, or run alb-xl simulate"),
            shown.result.simulation,
        )
        if simulation:
            is_unlikely = simulation.chance_of_target is not None and simulation.chance_of_target < 0.5
            style = _SIMULATED.but(font_color=styles.AMBER) if is_unlikely else _SIMULATED
            self._simulated = flow.band(style, height_of(_EARLIER + note, flow.width, style) + 8)
        elif shown.figures.output_per_day is not None:
            flow.paragraph(note, styles.NOTE)

    def fill(self, live: LiveLine, figures: FigureTable, station_faults: Column) -> str:
        """Gives the cell that says whether anything is broken."""
        result = live.shown.result
        for band, words in ((self._verdict, result.verdict), (self._simulated, output_note(result))):
            if band:
                band.formula(0, f'=IF({live.edited},"{_EARLIER}","")&{live.workings.constant(words)}', words)
        keys = [key for key in _TILE_ORDER if key in figures.rows][: self._flow.columns // 2]
        for at, key in enumerate(keys):
            self._tile(1 + 2 * at, key, live, figures)
        return self._state(live, station_faults)

    def _tile(self, column: int, key: str, live: LiveLine, figures: FigureTable) -> None:
        tiles, figure, shown = self._tiles, figures.rows[key], live.shown
        here = tiles.put(
            column, figure.label, f"={figures.cell(key)}", figures.value(key), figure.number_format
        )
        notes, target = [], shown.request.goal.target
        if key == "output_per_day" and target:
            notes.append(f"target {show(target)}")
            tiles.turn_red(column, f"={live.over(live.bottleneck)}")
        if key == "simulated" and target:
            tiles.turn_red(column, f"=AND(ISNUMBER({here}),{here}<{float(target)})")
        if key == "bottleneck" and shown.limit is not None:
            tiles.turn_red(column, f"={live.over(f'N({here})')}")
        today = figures.value(key, current=True) if shown.current and key != "cycle" else None
        if isinstance(today, int | float):
            share = figure.number_format == styles.PERCENT
            notes.append(f"was {f'{today:.1%}' if share else show(round(today, max(2, shown.places)))}")
        if key != "bottleneck":
            tiles.put_note(column, " · ".join(notes))
            return
        fullest, workplace = next(
            each for each in enumerate(shown.workplaces) if each[1].pace == shown.bottleneck
        )
        number = _first(
            live, f"{live.pace.all}{ALLOWING_NOISE}>={live.bottleneck}", live.workplace_number, fullest + 1
        )
        rest = "".join(f" · {each}" for each in notes)
        opening, words = '"at station "', "at station "
        if shown.has_machines:
            is_load = f"INDEX({live.share.all},MAX(1,{number})){ALLOWING_NOISE}>={live.bottleneck}"
            opening = f'IF({is_load},{opening},"{_AT_A_MACHINE}")'
            words = words if workplace.share == shown.bottleneck else _AT_A_MACHINE
        where = f'=IF({live.void},"",{opening}&INDEX({live.workplace_names.all},{number})&"{rest}")'
        tiles.put_note(column, f"{words}{workplace.name}{rest}", where)

    def _state(self, live: LiveLine, station_faults: Column) -> str:
        shown, workings, check = live.shown, live.workings, live.tasks["check"]
        overloaded = [index for index in range(len(shown.stations)) if station_overload_words(shown, index)]

        def sentence(noun: str, names: Column, faults: Column, number: str) -> str:
            return f'"{noun} "&INDEX({names.all},{number})&": "&INDEX({faults.all},{number})&". "'

        task = _first(live, f'{check.all}<>""', live.task_number, 0)
        station = _first(
            live, f'{station_faults.all}<>""', live.station_number, overloaded[0] + 1 if overloaded else 0
        )
        faults = [
            (f"{task}>0", sentence("Task", live.ids, check, task)),
            (f"{station}>0", sentence("Station", live.names, station_faults, station)),
            *((condition, f'"{words}"') for condition, _, words in line_faults(live)),
        ]
        as_balanced = (
            f"Station {shown.stations[overloaded[0]].name}: {station_overload_words(shown, overloaded[0])}. "
            if overloaded
            else ""
        )
        as_balanced += "".join(words for _, holds, words in line_faults(live) if holds)
        found = workings.formula("=" + "&".join(nested_ifs([fault]) for fault in faults), as_balanced)
        broken = workings.formula(f'=IF({live.void},TRUE,{found}<>"")', bool(as_balanced))

        staffed = workings.beside(live.staff).put_all(int(each.is_staffed) for each in shown.workplaces)
        opened = f"SUMPRODUCT({live.staff.all}*(1-{staffed.all}))>0"
        outcome = (
            f'"the number of stations is "&SUM({live.used.all})'
            f'&", and the bottleneck is "&ROUND({live.bottleneck},{shown.places})&". "'
            f'&IF({opened},"{_NEW_PAGE}","")'
        )
        cases = [
            (live.disturbed, f'"{_DISTURBED}"'),
            (
                f"{live.unplaced}>0",
                f'{found}&"Figures are withheld until every task has one of the listed stations."',
            ),
            *([(live.void, f'{found}&"{_UNTIMED}"')] if live.schedule else ()),
            (broken, f'{found}&"Look for red cells below."'),
            (live.edited, f'"Edited by hand, and every check passes: "&{outcome}'),
        ]
        passes = (
            f"Every check passes. To move a task by hand, see the Assignment table from row {live.ids.row}."
        )
        value = f"{as_balanced}Look for red cells below." if as_balanced else passes
        self._banner.formula(0, "=" + nested_ifs(cases, f'"{passes}"'), value)
        self._banner.highlight(f"=IFERROR({broken},TRUE)", styles.ALARM, self._flow.columns)
        self._banner.highlight(f"={live.edited}", styles.CHANGED, self._flow.columns)
        return broken


def _first(live: LiveLine, condition: str, numbers: Column, value: int) -> str:
    """A cell with the number of the first row where the condition on a whole column holds, or 0."""
    beyond = numbers.count + 1
    from_the_end = f"SUMPRODUCT(MAX(({condition})*({beyond}-{numbers.all})))"
    return live.workings.formula(f"=MOD({beyond}-{from_the_end},{beyond})", value)
