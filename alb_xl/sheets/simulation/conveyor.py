"""What a paced conveyor adds to the Simulation sheet: the unfinished work, and one station's drift."""

from alb_xl.model.simulation import Simulation
from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import Workings
from alb_xl.sheets.results.flow import ROW_HEIGHT, Field, Flow
from alb_xl.sheets.results.shown import titled, unit_label
from alb_xl.sheets.simulation import charts

_TIME = styles.NUMBER.but(num_format=styles.dash_for_zero("#,##0.00#"))
_MODELS_IN_A_TABLE = 4


def add_conveyor(flow: Flow, workings: Workings, simulation: Simulation, people: int) -> None:
    """`people` work in parallel at the station whose drift is shown."""
    rows, unit = simulation.unfinished, unit_label(simulation.time_unit)
    models = list(rows[0].models)
    for start in range(0, max(1, len(models)), _MODELS_IN_A_TABLE):
        part = models[start : start + _MODELS_IN_A_TABLE]
        fields = {
            "name": Field("Station", styles.STATION_NAME),
            "all": Field("All units", _TIME.but(bold=True), 2),
        }
        fields |= {str(at): Field(name, _TIME, 2) for at, name in enumerate(part)}
        note = "Each number is the mean for one unit. Someone must finish this work later."
        table = flow.table(titled("Unfinished work", unit), fields, [ROW_HEIGHT] * len(rows), note)
        for index, each in enumerate(rows):
            table["name"].put(index, each.station)
            for key, work in {
                "all": each.work,
                **{str(at): each.models[m] for at, m in enumerate(part)},
            }.items():
                table.join(key, index)
                table[key].put(index, work)
    note = (
        "Each bar runs from the start of the work on a unit to its end, counted from the unit's arrival, at "
        "the mean times. A person who ends after the cycle starts the next unit late."
    )
    flow.heading(f"The drift at station {simulation.drift[0].station}", charts.HEIGHT, note)
    more = (people - 1) * simulation.mean_cycle
    lines = {"Cycle": simulation.mean_cycle + more, "Window": (simulation.window or 0) + more}
    charts.draw_drift(flow, charts.take_room(flow), workings, simulation.drift, lines, titled("Time", unit))
