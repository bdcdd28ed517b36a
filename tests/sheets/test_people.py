"""Hand edits of a line with named operators, several people on a unit, or changeovers."""

import random

import pytest

from alb_xl.model.check import violations
from alb_xl.model.edited_line import edited_balance, edited_request
from alb_xl.model.figures import figures
from alb_xl.model.problems import InputError
from alb_xl.reading.grid import Grid
from alb_xl.reading.hand_edits import read_earlier_result
from alb_xl.sheets.results.formulas import changeovers
from tests.sheets.result_workbook import table_in
from tests.sheets.staffed_results import changeover_result, crew_result, shared_result, staffed_results
from tests.sheets.test_recalculation import assert_figures

RESULTS = staffed_results()


def read_back(book):
    """The sheet as Check reads it."""

    def as_read(value):
        return int(value) if isinstance(value, float) and value.is_integer() else value

    rows = [{at: as_read(value) for at, value in enumerate(row) if value != ""} for row in book.cells]
    return read_earlier_result([Grid("Balance", {at: row for at, row in enumerate(rows) if row})])


def steps(book, sheet):
    """Each page's tasks with their starts."""
    pages = {}
    for row in book.sheet(sheet)[1:]:
        if str(row[1]).startswith("Station "):
            page = pages.setdefault(row[1].removeprefix("Station "), [])
        elif row[1] == "Step":
            start = row.index("Start\n(s)")
        elif isinstance(row[1], float):
            page.append((row[2], round(row[start], 6)))
    return {title: page for title, page in pages.items() if page}


def expected_pages(balance):
    def timed(workplace):
        return [
            (task, round(float(at), 6)) for task, at in zip(workplace.tasks, workplace.starts, strict=True)
        ]

    return sorted(timed(each) for station in balance for each in station.workplaces)


@pytest.mark.parametrize("name", ["two sides", "positions", "changeovers", "changes of tool", "crew"])
def test_random_edits_agree_with_what_check_works_out(name, opened):
    result, rng, outcomes = RESULTS[name], random.Random(4), []
    line, request = result.line, edited_request(result.request)
    with opened(result) as book:
        tasks, stations = book.tasks, book.stations
        choices = {
            "Station": [float(each) for each in stations],
            "Workplace": ["L", "r", "L, R"] if name == "two sides" else ["1", "2", "3", "1 3", "2; 3"],
            "Order": [0.5, 2.0, 3.0, 5.5, 7.0, 99.0, ""],
        }
        choices = {header: values for header, values in choices.items() if header in tasks[line.tasks[0].id]}
        assert not read_back(book).edits(line.tasks)
        for _ in range(16):
            edits = [
                (tasks, rng.choice(list(tasks)), rng.choice(list(choices))) for _ in range(rng.randint(1, 2))
            ]
            for _, task, header in edits:
                book.type_in(task, header, rng.choice(choices[header]))
            if line.operators:
                edits.append((stations, rng.choice(list(stations)), "Name"))
                book.type_in(edits[-1][1], "Name", rng.choice(["Ana", " cem", "Bo*", "=Eve", "Dee"]))
            try:
                balance = edited_balance(line, request, read_back(book))
            except InputError:  # tasks wait for each other, or a station has no name
                assert not book.passes
            else:
                sound = not violations(line, balance, request)
                if not any(
                    " a predecessor" in words or " a successor" in words
                    for words in book.flagged_tasks.values()
                ):
                    assert book.passes == sound
                    assert_figures(book, figures(line, balance, request))
                    assert sorted(steps(book, "Stations").values()) == expected_pages(balance)
                    outcomes.append(sound)
                else:
                    assert not sound or len(request.workplace_sides) > 1
            for rows, key, header in edits:
                book.type_in(key, header, rows[key][header])
            assert book.banner.startswith("Every check passes")
    assert len(outcomes) >= 6 and len(set(outcomes)) == 2


def test_a_name_brings_that_persons_times_and_faults(opened, office, tmp_path):
    with opened(crew_result()) as book:
        assert steps(book, "Stations") == {
            "1 · Ana": [("A", 0)],
            "2 · =Eve": [("B", 0)],
            "3 · Cem": [("C", 0), ("D", 4)],
        }
        assert book.figures["Total work"] == 9 + 6 + 4 + 2.5
        book.type_in("2", "Name", "Cem")
        assert {book.stations[name]["Check"] for name in "23"} == {"This person is at two stations"}
        book.type_in("3", "Name", "=Eve")
        assert book.banner.startswith("Edited by hand, and every check passes")
        assert book.figures["Total work"] == 9 + 5 + 7 + 0
        assert steps(book, "Stations")["3 · =Eve"] == [("C", 0), ("D", 7)]
        book.type_in("3", "Name", "Bo*")
        assert book.flagged_tasks == {"C": "The operator is not trained"}
        assert {"Bo*", "The operator is not trained"} <= book.red_cells(office, tmp_path)
        for name, words in (("Dee", "This person is absent"), ("B*", "Needs a name from the list")):
            book.type_in("3", "Name", name)
            assert book.stations["3"]["Check"] == words


def test_moves_lists_the_people_too_and_counts_them_against_the_cap(opened):
    def people(book):
        rows = book.sheet("Moves")
        top = next(n for n, row in enumerate(rows) if "Name" in row)
        return [(row[1], row[4], row[6]) for row in rows[top + 1 : top + 6] if row[1]]

    with opened(crew_result(max_moves=2)) as book:
        assert people(book) == [("Cem", "2", "3"), ("=Eve", "no station", "2"), ("Dee", "3", "absent")]
        assert (book.figures["Tasks moved"], book.figures["People moved"], book.passes) == (1, 1, True)
        book.move(B=1.0, C=1.0)
        book.type_in("3", "Name", "Bo*")
        assert people(book) == [
            ("Cem", "2", "not needed"),
            ("Bo*", "no station", "3"),
            ("Dee", "3", "absent"),
        ]
        assert "more moves than the cap of 2" in book.banner


def test_a_timeline_shows_all_the_people_of_a_station(opened):
    result = RESULTS["two sides"]
    with opened(result) as book:
        assert [[task for task, _ in page] for page in steps(book, "Timelines").values()] == [
            list(station.tasks) for station in result.stations
        ]
        assert next(row for row in book.sheet("Timelines") if row[2] == "6")[4] == "Left + Right"
        drawn = table_in(book.cells, "Left side", "Right side")[0]
        assert [drawn["Left side"], drawn["Right side"]] == [
            ", ".join(w.tasks) for w in result.stations[0].workplaces
        ]


@pytest.mark.parametrize(
    ("task", "header", "typed", "words", "withheld"),
    [
        ("1", "Workplace", "R", "Must be on the left side", False),
        ("6", "Workplace", "L", "Needs 2 workplaces", False),
        ("2", "Workplace", "L, X", "No such workplace", True),
        ("2", "Workplace", "", "No such workplace", True),
        ("2", "Order", "first", "The order must be a number", True),
    ],
)
def test_a_wrong_workplace_or_order_is_named(task, header, typed, words, withheld, opened):
    with opened(shared_result(layout="two-sided")) as book:
        book.type_in(task, header, typed)
        assert book.flagged_tasks[task] == words
        assert (book.figures["Bottleneck"] == "n/a") == withheld == ("Click Check" in book.banner)
        assert all(
            None not in row for name in ("Balance", "Stations", "Timelines") for row in book.sheet(name)
        )


def test_a_changeover_that_the_sheet_has_no_room_for_withholds_the_figures(opened, monkeypatch):
    monkeypatch.setattr(changeovers, "_MOST_PAIRS", 0)
    result = changeover_result(20, listed=1)
    with opened(result) as book:
        assert_figures(book, result.metrics)
        book.type_stations({result.stations[-1].tasks[-1]: 1.0})
        assert set(book.figures.values()) == {"n/a"} and "Click Check" in book.banner


def test_only_people_have_bars_and_one_added_by_hand_gets_a_spare_bar(opened):
    def bars(book):
        system = book.balance.Charts[0].EmbeddedObject.FirstDiagram.CoordinateSystems[0]
        names = system.getAxisByDimension(0, 0).ScaleData.Categories.Values.Data
        columns = [series.DataSequences[0].Values.Data for series in system.ChartTypes[0].DataSeries]
        heights = [
            sum(h for h in bar if isinstance(h, float) and h > 0) for bar in zip(*columns, strict=True)
        ]
        return [(name.split("\n")[0].strip(), round(h, 6)) for name, h in zip(names, heights, strict=True)]

    result = RESULTS["two sides"]
    time = result.line.by_id["12"].time
    with opened(result) as book:
        before = bars(book)
        assert [name for name, _ in before] == ["1 L", "1 R", "2 L", "2 R", "3 L", "3 R", "", ""]
        book.type_in("12", "Station", 4.0)
        assert bars(book)[4:] == [("3 L", round(before[4][1] - time, 6)), before[5], ("4 L", time), ("", 0)]
        book.type_in("12", "Workplace", "R")
        assert bars(book)[6:] == [("4 R", time), ("", 0)]
