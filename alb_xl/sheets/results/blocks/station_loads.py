"""The table of station loads and, where several people work on a unit, that of each person's load."""

from collections.abc import Sequence
from fractions import Fraction

from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, nested_ifs
from alb_xl.sheets.results.flow import COLUMN_WIDTH, ROW_HEIGHT, Field, Flow, Table, height_of
from alb_xl.sheets.results.formulas.checks import Faults, overload_words, station_overload_words
from alb_xl.sheets.results.formulas.heaviest import fill_heaviest_units
from alb_xl.sheets.results.formulas.live import LiveLine
from alb_xl.sheets.results.formulas.slots import Slots, listed_ids
from alb_xl.sheets.results.shown import ShownLine
from alb_xl.sheets.results.workplaces import ShownWorkplace

_LIST = styles.CELL.but(text_wrap=True)
_CHECK = Field("Check", styles.CELL.but(font_size=9), 2)
_TYPED_NAME = styles.INPUT.but(align="left", indent=1, shrink=True, num_format=styles.AS_TEXT)
_MACHINE_IS_BOTTLENECK = "Bottleneck: its machine"
_MOST_LISTS = 300  # rows; on a longer line only the station pages list the tasks


def add_load_tables(flow: Flow, shown: ShownLine) -> tuple[Table, Table]:
    """The tables of stations and of workplaces, which most lines have in one. It writes the constants."""
    name, time = Field("Station", styles.STATION_NAME), styles.NUMBER.but(num_format=shown.load_format)
    fields = {"name": name, "tasks": Field("Tasks", _LIST, 0)}
    names = [shown.name_value(index) for index in range(len(shown.stations))]
    if not shown.is_shared:
        note = "Type another name in a yellow cell to change who works there." * shown.has_crew
        table = _table(flow, "Station loads", fields | _load_fields(shown), shown.workplaces, note)
        table["name"].put_all(names)
        for index, station in enumerate(shown.stations):
            if shown.has_crew:
                table.join("operator", index)
                table["operator"].put(index, station.operator)
            if shown.parallel:
                table["operators"].put(index, station.operators)
        return table, table
    fields |= {
        "people": Field("People", styles.CENTRED),
        "load": Field(shown.titled("Load"), time),
        "note": _CHECK,
    }
    note = "A station's load is the time until its last person has finished."
    stations = _table(flow, "Station loads", fields, shown.whole_stations, note)
    stations["name"].put_all(names)
    fields = {"name": Field("Workplace", styles.STATION_NAME), "tasks": Field("Own tasks", _LIST, 0)}
    loads = _table(flow, "Each person's load", fields | _load_fields(shown), shown.workplaces, "")
    loads["name"].put_all(each.name for each in shown.workplaces)
    return stations, loads


def _load_fields(shown: ShownLine) -> dict[str, Field]:
    time, fields = styles.NUMBER.but(num_format=shown.load_format), {}
    seldom = time.but(num_format=styles.dash_for_zero(shown.load_format))
    if shown.has_crew:
        fields["operator"] = Field("Name", _TYPED_NAME, 2)
    if shown.parallel:
        fields["operators"] = Field("Operators", styles.INPUT.but(align="center"))
    if shown.lost_name:
        fields["work"] = Field(shown.titled("Work"), time)
        fields["lost"] = Field(
            shown.titled(shown.lost_name), seldom, header_size=11 if shown.is_shared else 9
        )
    fields["load"] = Field(shown.titled("Load"), time)
    if shown.line.has_occasional_tasks:
        fields["heaviest"] = Field(shown.titled("Heaviest unit"), time, header_size=9)
    if shown.parallel:
        fields["share"] = Field("Per operator", time)
    if shown.has_machines:
        fields["machine"] = Field(shown.titled("Slowest machine"), seldom)
    fields["idle"] = Field(shown.titled("Idle"), time)
    fields["use"] = Field(
        f"Share of {shown.cycle_name.lower()}", styles.NUMBER.but(num_format=styles.PERCENT)
    )
    return fields | {"note": _CHECK}


def _table(
    flow: Flow, title: str, fields: dict[str, Field], rows: Sequence[ShownWorkplace], note: str
) -> Table:
    if len(rows) > _MOST_LISTS:
        fields["tasks"] = Field(fields["tasks"].header, styles.CELL, 0)
        return flow.table(title, fields, [ROW_HEIGHT] * len(rows), note)
    width = flow.spans(fields)["tasks"] * COLUMN_WIDTH
    heights = [min(height_of(", ".join(each.tasks), width, _LIST), 6 * ROW_HEIGHT) for each in rows]
    table = flow.table(title, fields, heights, note)
    for index in range(len(rows)):
        table.join("tasks", index)
    return table


def fill_load_tables(live: LiveLine, slots: Slots, faults: Faults) -> None:
    shown, table = live.shown, live.loads
    _list_tasks(live, table, shown.workplaces, slots.columns, live.count)
    for index, each in enumerate(shown.workplaces):
        staff, share = live.staff[index], live.share[index]
        idle = f'=IF({staff}=0,"",ROUND({staff}*{live.cycle}-{live.load[index]},10))'
        table["idle"].formula(index, idle, idle_time(shown, each))
        use = f'=IF({staff}=0,"",IF({live.cycle}>0,{share}/{live.cycle},1))'
        value = float(each.share) / float(shown.cycle) if shown.cycle else 1
        table["use"].formula(index, use, value if each.is_staffed else "")
        table["note"].formula(index, *_note(live, index, faults.of_workplaces))
    if "heaviest" in table:
        fill_heaviest_units(live)
    if live.shared:
        _list_tasks(live, live.stations, shown.whole_stations, live.shared.slots, live.station_tasks)
        for index in range(len(shown.stations)):
            live.stations["note"].formula(
                index, f"={faults.of_stations[index]}", station_overload_words(shown, index)
            )
        _colour(live, live.stations, faults.of_stations, live.used, [live.station_load])
    _colour(
        live,
        table,
        faults.of_workplaces,
        live.staff,
        [live.share, *([table["machine"]] if shown.has_machines else ())],
    )


def idle_time(shown: ShownLine, workplace: ShownWorkplace) -> Fraction | str:
    return workplace.operators * shown.cycle - workplace.load if workplace.is_staffed else ""


def _list_tasks(
    live: LiveLine, table: Table, rows: Sequence[ShownWorkplace], slots: list[Column], count: Column
) -> None:
    for index, each in enumerate(rows):
        if len(rows) <= _MOST_LISTS:
            table["tasks"].formula(index, *listed_ids(live, slots[index], each.tasks, count[index]))
        else:
            table["tasks"].formula(index, f"={count[index]}", len(each.tasks))


def _colour(live: LiveLine, table: Table, faults: Column, staff: Column, times: list[Column]) -> None:
    at_fault, across = f'={faults.each}<>""', sum(table.spans.values())
    table["note"].highlight(at_fault, styles.BAD, table.spans["note"])
    for key in ("name", "operator"):
        if key in table:
            table[key].highlight(at_fault, styles.BAD)
    for column in times:
        column.highlight(f"={live.over(column.each)}", styles.BAD)
    if live.schedule:
        table["name"].highlight(f"={live.void}", styles.STALE, across - table.spans["note"])
    table["name"].highlight(f"={staff.each}=0", styles.UNUSED, across)


def _note(live: LiveLine, index: int, faults: Column) -> tuple[str, str]:
    shown, each = live.shown, live.shown.workplaces[index]
    unused = "Emptied, so not counted" if each.is_staffed else "Spare, for a hand edit"
    cases = [
        (f'{faults[index]}<>""', faults[index]),
        (f"{live.staff[index]}=0", f'"{unused}"'),
        (f"{live.share[index]}{ALLOWING_NOISE}>={live.bottleneck}", '"Bottleneck"'),
    ]
    if shown.has_machines:
        cases.append(
            (f"{live.pace[index]}{ALLOWING_NOISE}>={live.bottleneck}", f'"{_MACHINE_IS_BOTTLENECK}"')
        )
    value = overload_words(shown, index) if each.is_staffed else unused
    if not value and each.pace == shown.bottleneck:
        value = "Bottleneck" if each.share == shown.bottleneck else _MACHINE_IS_BOTTLENECK
    return f"={nested_ifs(cases)}", value
