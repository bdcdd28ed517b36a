"""Formulas that say what a hand edit breaks: for each task, workplace and station, and for the line."""

from dataclasses import dataclass

from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import Case, Column, nested_ifs
from alb_xl.sheets.results.formulas.legs import Turns
from alb_xl.sheets.results.formulas.limits import LimitChecks
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.formulas.slots import Slots
from alb_xl.sheets.results.shown import ShownLine

_SLOW_MACHINE = "A machine is too slow"
_TOO_MANY = '"Too many tasks for its page"'


@dataclass(frozen=True)
class Faults:
    """Hidden columns with the first fault of each row, or "". A station's include those of its workplaces."""

    of_workplaces: Column
    of_stations: Column


def add_task_checks(live: LiveLine, turns: Turns, limits: LimitChecks) -> None:
    shown, check, load = live.shown, live.tasks["check"], live.tasks["load"]
    others = [each for each in (live.schedule, live.crew) if each]
    for index, task in enumerate(shown.tasks):
        place = live.place[index]
        cases = [
            (f'{place}=""', '"No such station"'),
            *(case for each in others for case in each.task_faults(index)),
        ]
        check.formula(
            index, f"={nested_ifs([*cases, *turns.broken_links(index), *limits.of_task(index)])}", ""
        )
        share = f'=IF({place}="","",INDEX({live.station_share.all},{place}))'
        load.formula(index, share, shown.shares[shown.home[task.id]])
    check.highlight(f'={check.each}<>""', styles.BAD, live.tasks.spans["check"])
    for column in (load, live.tasks["station"]):
        column.highlight(f"={live.over(f'N({load.each})')}", styles.BAD)


def overload_words(shown: ShownLine, workplace: int) -> str:
    """The workplace's fault as balanced, which only a cap on moves or a simulated hand edit allows."""
    each = shown.workplaces[workplace]
    if each.pace <= shown.cycle:
        return ""
    return f"Over the {shown.cycle_name.lower()}" if each.share > shown.cycle else _SLOW_MACHINE


def station_overload_words(shown: ShownLine, station: int) -> str:
    return next(filter(None, (overload_words(shown, each) for each in shown.workplaces_at(station))), "")


def add_faults(live: LiveLine, limits: LimitChecks, slots: Slots) -> Faults:
    shown, of_workplaces = live.shown, live.workings.beside(live.load)
    for index in range(len(shown.workplaces)):
        cases = _workplace_cases(live, index) + ([] if live.shared else limits.of_station(index))
        cases.append((f"{live.count[index]}>{slots[index].count}", _TOO_MANY))
        of_workplaces.formula(index, f"={nested_ifs(cases)}", overload_words(shown, index))
    if not live.shared:
        return Faults(of_workplaces, of_workplaces)
    of_stations = live.workings.beside(live.names)
    for index, room in enumerate(live.shared.slots):
        own = shown.workplaces_at(index)
        theirs = of_workplaces.part(own[0], len(own)).all
        first = f'IFERROR(INDEX({theirs},MATCH(TRUE,INDEX({theirs}<>"",0),0)),"")'
        cases = [(f"{live.station_tasks[index]}>{room.count}", _TOO_MANY), *limits.of_station(index)]
        of_stations.formula(index, f"={nested_ifs(cases, first)}", station_overload_words(shown, index))
    return Faults(of_workplaces, of_stations)


def _workplace_cases(live: LiveLine, index: int) -> list[Case]:
    shown, most = live.shown, live.shown.most_operators
    cases = live.crew.station_faults(index) if live.crew else []
    if shown.parallel:
        people = f"N({live.operators(index)})"
        is_wrong = f"AND({live.used[index]}>0,OR({people}<1,{people}>{most},MOD({people},1)>0))"
        cases.append((is_wrong, f'"Operators: 1 to {most} only"'))
    cases.append((live.over(live.share[index]), f'"Over the {shown.cycle_name.lower()}"'))
    if shown.has_machines:
        cases.append((live.over(live.pace[index]), f'"{_SLOW_MACHINE}"'))
    return cases


def line_faults(live: LiveLine) -> list[tuple[str, bool, str]]:
    """Each condition, whether it holds as the sheet is written, and its sentence."""
    result = live.shown.result
    goal, noun, people = result.request.goal, f"{result.request.staff_noun}s", live.shown.figures.operators
    faults = []
    if (most := goal.max_stations) is not None:
        faults.append(
            (f"{live.people}>{most}", people > most, f"The line has more {noun} than the {most} given. ")
        )
    if (fewest := goal.min_stations) is not None:
        faults.append(
            (
                f"{live.people}<{fewest}",
                people < fewest,
                f"The line has fewer {noun} than the {fewest} given. ",
            )
        )
    if (cap := goal.max_moves) is not None and live.moves:
        moves = f"{live.moves}+{live.people_moved}" if live.people_moved else live.moves
        faults.append(
            (f"{moves}>{cap}", result.move_count > cap, f"There are more moves than the cap of {cap}. ")
        )
    return faults
