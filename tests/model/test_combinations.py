"""Each pair of features, as the manual's table gives it: balanced with both in force, or refused by name."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

from alb_xl import InputError, Line, Model, Operator, Task
from alb_xl.model.rulebook import rules_in_force
from alb_xl.model.settings import Settings
from alb_xl.studies.balancing import balanced

IDS = "ABCD"
MIXED = {
    "line": {"models": [Model("S", 1), Model("L", 1)]},
    **{task: {"model_times": [3, 5]} for task in IDS},
}
# What each adds to the tasks, the line and the settings, and its words among the rules in force.
FEATURES = {
    "U-line": {"settings": {"layout": "u"}},
    "Two sides": {"settings": {"layout": "two-sided"}, "A": {"side": "R"}, "words": "two sides"},
    "Positions": {"settings": {"positions": 2}, "words": "several people on a unit"},
    "Changeovers": {"line": {"changeovers": {("A", "B"): 1}}, "words": "changeovers"},
    "Skills": {
        "line": {"operators": [Operator(f"Op {n}", dict.fromkeys(IDS, 3 + n % 2)) for n in range(4)]},
        "words": "skills",
    },
    "Parallel operators": {"settings": {"max_operators": 2}, "words": "parallel operators"},
    "Machine time": {"B": {"machine_time": 5}},
    "Cap on a model's load": MIXED | {"settings": {"max_model_load": 10}, "words": "a cap on a model's load"},
    "Mixed models": MIXED,
    "Allowed stations": {"C": {"allowed_stations": ["2"]}, "words": "allowed stations"},
    "Together": {"A": {"together": "x"}, "B": {"together": "x"}, "words": "tasks kept together"},
    "Apart": {"C": {"apart": "y"}, "D": {"apart": "y"}, "words": "tasks kept apart"},
    "Machine types": {
        "A": {"machine": "m"},
        "D": {"machine": "n"},
        "settings": {"max_machine_types": 1},
        "words": "a limit on machine types",
    },
    "Caps": {
        "B": {"amounts": {"S": 3}},
        "C": {"amounts": {"S": 3}},
        "settings": {"caps": {"S": 5}},
        "words": "caps",
    },
    "Rebalancing": {
        **{task: {"current_station": station} for task, station in zip(IDS, "1112", strict=True)},
        "settings": {"rebalance": True},
        "words": "rebalancing",
    },
    "Varying times": {"settings": {"variation": 0.1}},
    "A paced conveyor": {"settings": {"window": 12}},
}


def in_the_manual():
    text = (Path(__file__).parents[2] / "docs" / "combinations.md").read_text(encoding="utf-8")
    header, _, *rows = (
        [cell.strip(" *") for cell in row.split("|")[1:-1]] for row in text.splitlines() if row[:1] == "|"
    )
    return {(row[0], column): cell for row in rows for column, cell in zip(header[1:], row[1:], strict=True)}


TABLE = in_the_manual()


def test_the_table_lists_every_feature():
    assert {row for row, _ in TABLE} == set(FEATURES)


@pytest.mark.parametrize(
    "pair", [pair for pair in combinations(FEATURES, 2) if pair != ("U-line", "Two sides")], ids=str
)
def test_a_pair_is_balanced_or_refused_as_the_table_says(pair):
    one, other = (FEATURES[name] for name in pair)

    def both(part):
        return one.get(part, {}) | other.get(part, {})

    line = Line([Task(task, 4, ["A"] if task == "D" else [], **both(task)) for task in IDS], **both("line"))
    request = replace(
        Settings(cycle=10, polish=False, time_limit=60, **both("settings")).request(None),
        work_limit=5_000_000,
    )
    words = {each["words"] for each in (one, other) if "words" in each}
    cells = {TABLE[key] for key in (pair, pair[::-1]) if key in TABLE} or {"yes"}
    if cells == {"no"} or pair == ("Machine time", "A paced conveyor"):
        with pytest.raises(InputError, match="cannot (balance|simulate) a line with both") as error:
            balanced(line, request)
        assert all(each in str(error.value) for each in words)
    else:
        result = balanced(line, request)  # whose line has passed the independent check
        assert cells == {"yes"} and result.stations
        assert {rule.words for rule in rules_in_force(line, request)} == words
        assert (result.simulation is not None) == bool({"Varying times", "A paced conveyor"} & set(pair))
