"""The example studies. The products, tasks and times are all invented."""

from fractions import Fraction
from typing import Any

from alb_xl.model.assumed_links import in_row_order
from alb_xl.model.quantities import exact
from alb_xl.model.settings import Settings
from alb_xl.model.study import Study
from alb_xl.model.task import Model, Task


def _task(number: int, name: str, time: Any, after: str = "", **rules: Any) -> Task:
    return Task(str(number), time, after.split(), name, **rules)


def cooling_unit() -> Study:
    rows = [
        ("Place base pan on pallet", 6.5, ""),
        ("Fit four rubber grommets", 9.2, "1"),
        ("Unpack and check compressor", 11.4, ""),
        ("Set compressor on grommets", 12.8, "2 3"),
        ("Fasten compressor clips", 8.6, "4"),
        ("Pull compressor plugs", 4.1, "4"),
        ("Clip in drain tray", 5.3, "1"),
        ("Fit condenser brackets", 7.7, "1"),
        ("Mount condenser coil", 13.5, "8"),
        ("Press fan blade on motor", 6.2, ""),
        ("Screw fan motor to shroud", 10.4, "10"),
        ("Mount fan shroud", 8.9, "9 11"),
        ("Shape discharge tube", 7.4, ""),
        ("Insert discharge tube", 5.6, "6 7 9 13"),
        ("Insert process tube", 3.8, "6"),
        ("Fit filter drier", 4.9, "9"),
        ("Wind capillary on suction tube", 12.1, ""),
        ("Join suction tube to evaporator", 9.7, "17"),
        ("Slide on suction insulation", 7.1, "18"),
        ("Set evaporator on carrier", 8.3, "1 19"),
        ("Insert capillary in drier", 4.4, "16 20"),
        ("Insert suction tube", 5.2, "6 20"),
        ("Braze discharge joints", 16.3, "5 14"),
        ("Braze drier joints", 14.6, "21"),
        ("Braze suction and process joints", 15.8, "5 15 22"),
        ("Fit charging coupler", 3.5, "25"),
        ("Fill with test gas", 9.4, "23 24 26"),
        ("Sniff joints for leaks", 18.7, "27"),
        ("Fit start relay and protector", 7.9, "5"),
        ("Mount run capacitor", 6.6, "29"),
        ("Plug in wiring harness", 11.2, "12 30"),
        ("Screw on earth lead", 5.8, "31"),
        ("Close terminal cover", 3.9, "32"),
        ("Connect vacuum pump", 6.1, "28"),
        ("Charge refrigerant", 17.2, "34"),
        ("Crimp and seal process tube", 10.6, "35"),
        ("Paint brazed joints", 8.2, "36"),
        ("Run electrical safety test", 12.4, "33 36"),
        ("Apply rating label", 3.6, "38"),
        ("Inspect and release", 9.5, "37 39"),
    ]
    tasks = tuple(_task(number, *row) for number, row in enumerate(rows, 1))
    settings = Settings(target=1000, shift_time=8)
    return Study("example", tasks, "s", settings=settings, title="Refrigerator cooling unit (invented)")


def work_shirt() -> Study:
    """A list in the order of work, with its sections and the stations of a second plant."""
    rows = [
        ("Collar", "Fuse collar", 14, 2),
        ("Collar", "Run collar", 36, 2),
        ("Collar", "Turn and press collar", 28, 3),
        ("Collar", "Topstitch collar", 34, 4),
        ("Cuff", "Hem cuffs", 22, 1),
        ("Cuff", "Run cuffs", 40, 3),
        ("Cuff", "Turn and press cuffs", 26, 5),
        ("Front", "Sew plackets", 38, 1),
        ("Front", "Hem pocket", 16, 4),
        ("Front", "Attach pocket", 44, 6),
        ("Front", "Sew buttonholes", 30, 7),
        ("Back", "Attach label", 12, 5),
        ("Back", "Join yoke", 42, 8),
        ("Assembly", "Join shoulders", 32, 9),
        ("Assembly", "Attach collar", 46, 10),
        ("Assembly", "Set sleeves", 52, 11),
        ("Assembly", "Close sides", 48, 12),
        ("Assembly", "Attach cuffs", 38, 13),
        ("Assembly", "Hem bottom", 22, 13),
        ("Assembly", "Sew buttons", 35, 14),
        ("Assembly", "Trim and inspect", 24, 14),
    ]
    tasks = tuple(
        _task(
            number, name, time, assumed_links=True, notes={"Section": section, "Plant B": f"ST{station:02}"}
        )
        for number, (section, name, time, station) in enumerate(rows, 1)
    )
    settings = Settings(target=450, shift_time=8, breaks=30)
    return Study("no-links", in_row_order(tasks), "s", settings=settings, title="Work shirt (invented)")


def office_chair() -> Study:
    """A running line of five stations, whose target has risen past what it can make."""
    rows: list[tuple[str, float, str, int, dict[str, Any]]] = [
        ("Lay base in fixture", 9, "", 1, {"allowed_stations": ["ST01"]}),
        ("Press in five castors", 22, "1", 1, {"machine": "Press"}),
        ("Insert gas spring", 8, "1", 1, {}),
        ("Slide on spring cover", 6, "3", 1, {}),
        ("Glue foam to seat board", 19, "", 2, {"together": "Seat", "apart": ["Glue"]}),
        ("Pull cover over seat", 21, "5", 2, {"together": "Seat"}),
        ("Staple seat cover", 17, "6", 2, {"machine": "Stapler"}),
        ("Clip mesh into back frame", 14, "", 2, {}),
        ("Bolt mechanism to seat", 24, "7", 3, {"machine": "Driver"}),
        ("Fit height lever", 7, "9", 3, {}),
        ("Fit lumbar pad", 10, "8", 3, {}),
        ("Bolt on left armrest", 13, "9", 3, {"machine": "Driver"}),
        ("Bolt on right armrest", 13, "9", 4, {"machine": "Driver"}),
        ("Bolt back to mechanism", 20, "9 11", 4, {"machine": "Driver"}),
        ("Snap on armrest pads", 8, "12 13", 4, {}),
        ("Set seat on gas spring", 11, "2 4 10 14", 4, {}),
        ("Fit headrest", 12, "14", 4, {}),
        ("Test height and tilt", 16, "16", 5, {}),
        ("Brush and inspect fabric", 10, "15 17 18", 5, {"apart": ["Glue"]}),
        ("Bag and label", 18, "19", 5, {"allowed_stations": ["ST05"]}),
    ]
    tasks = tuple(
        _task(number, name, time, after, current_station=f"ST{station:02}", **rules)
        for number, (name, time, after, station, rules) in enumerate(rows, 1)
    )
    settings = Settings(target=450, shift_time=8, breaks=30, rebalance=True)
    return Study("rebalancing", tasks, "s", settings=settings, title="Office chair (invented)")


def lawn_mowers() -> Study:
    """Three models on one line. A time of 0 means that the model skips the task."""
    models = (Model("Push", 200), Model("Driven", 120), Model("Premium", 80))
    rows = [
        ("Set deck on carrier", (12, 12, 14), ""),
        ("Fit front axle", (18, 18, 20), "1"),
        ("Fit rear axle", (16, 22, 22), "1"),
        ("Fit drive gearbox", (0, 26, 30), "3"),
        ("Mount four wheels", (24, 28, 28), "2 4"),
        ("Fit height adjuster", (14, 14, 22), "2 3"),
        ("Bolt on motor", (28, 28, 32), "1"),
        ("Fit drive belt", (0, 17, 17), "4 7"),
        ("Fit and torque blade", (21, 21, 21), "8"),
        ("Fit battery dock", (15, 15, 25), "7"),
        ("Route wiring", (13, 19, 29), "10"),
        ("Assemble handle", (22, 27, 31), ""),
        ("Fit display", (0, 0, 24), "12"),
        ("Bolt handle to deck", (17, 17, 17), "1 13"),
        ("Connect controls", (9, 16, 21), "11 14"),
        ("Close motor cover", (11, 11, 13), "15"),
        ("Run and brake test", (20, 25, 28), "5 6 9 16"),
        ("Add grass box and pack", (26, 26, 26), "17"),
    ]
    demands = [exact(model.demand) for model in models]
    tasks = []
    for number, (name, times, after) in enumerate(rows, 1):
        weighted = sum((time * demand for time, demand in zip(times, demands, strict=True)), Fraction(0))
        tasks.append(_task(number, name, weighted / sum(demands), after, model_times=times))
    settings = Settings(target=400, shift_time=8, breaks=30, max_model_load=90)
    return Study("mixed-models", tuple(tasks), "s", models, settings=settings, title="Lawn mowers (invented)")
