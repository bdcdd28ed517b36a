"""Small invented studies that cross every layout, rule, goal and kind of rebalance.

To add a feature, give it a step in `study`, its meaning in every_line.py, and its cells in workbooks.py.
"""

import random
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_xl import Line, Model, Operator, Shift, Task, balance

# At most one of these rules the work at a station, but for a U with parallel operators.
KINDS = ("plain", "u", "parallel", "u with parallel", "two sides", "positions", "changeovers", "skills")
GOALS = ("cycle", "target", "stations", "cycle and stations", "range", "cycle and range")
LAST_PIN = 4
HOUR = 3600


@dataclass(frozen=True, eq=False)
class Study:
    seed: int
    kind: str
    line: Line
    settings: dict  # the keywords of `balance`

    @property
    def cycle(self):
        return (
            Fraction(HOUR, self.settings["target"])
            if "target" in self.settings
            else self.settings.get("cycle_time")
        )

    @property
    def workplaces(self):
        """The labels of those that a station may have."""
        if self.kind == "two sides":
            return ["L", "R"]
        return [str(number + 1) for number in range(self.settings.get("positions", 1))]

    @property
    def rebalances(self):
        return "rebalance" in self.settings or "max_moves" in self.settings

    def balanced(self):
        return balance(self.line, **self.settings, seed=self.seed, time_limit=120)


def study(seed):
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    draft = _Draft(rng, kind)
    draft.add_kind()
    for add in (draft.add_models, draft.add_machine_times, draft.add_variation):
        if rng.random() < 0.2:
            add()
    for add in (draft.add_pins, draft.add_together, draft.add_apart, draft.add_machine_types, draft.add_cap):
        if rng.random() < 0.25:
            add()
    if rng.random() < 0.6:
        draft.add_today()
    draft.add_goal()
    if seed % 7 == 3:
        draft.add_single_units()
    if rng.random() < 0.2:
        draft.forget_links()
    else:
        rng.shuffle(draft.tasks)
    return Study(seed, kind, Line(draft.tasks, "s", **draft.of_line), draft.settings)


class _Draft:
    def __init__(self, rng, kind):
        self.rng, self.kind, self.of_line, self.settings = rng, kind, {}, {}
        ids = "ABCDE"[: rng.randint(2, 4 if kind in ("skills", "positions") else 5)]
        self.tasks = [
            Task(
                key,
                rng.choice([0, 2, 3, 4, 4.5, 5, 6, 7, 9]) if n else 4,
                [p for p in ids[:n] if rng.random() < 0.4],
            )
            for n, key in enumerate(ids)
        ]
        self.settings["polish"] = rng.random() < 0.7

    def fill(self, field, values, chance=1.0):
        self.tasks = [
            replace(task, **{field: self.rng.choice(values)}) if self.rng.random() < chance else task
            for task in self.tasks
        ]

    def add_kind(self):
        rng, kind = self.rng, self.kind
        if kind in ("u", "u with parallel"):
            self.settings["layout"] = "u"
        if kind in ("parallel", "u with parallel"):
            self.settings["max_operators"] = rng.randint(2, 3)
        if kind == "two sides":
            self.settings["layout"] = "two-sided"
            self.fill("side", "LR", 0.5)
        if kind == "positions":
            self.settings["positions"] = rng.randint(2, 3)
        if kind in ("two sides", "positions"):
            self.fill("people", [2], 0.12)
        if kind == "changeovers":
            self._add_changeovers()
        if kind == "skills":
            self._add_crew()

    def _add_changeovers(self):
        rng, way = self.rng, self.rng.choice(["Tool", "Machine", "pairs", "Tool and pairs"])
        if "Tool" in way:
            self.fill("notes", [{"Tool": "Driver"}, {"Tool": "Wrench"}])
        if way == "Machine":
            self.fill("machine", ["Press", "Drill"])
        if way != "pairs":
            self.of_line["change_times"] = {way.split()[0]: rng.choice([1, 1.5, 3])}
        if "pairs" in way:
            pairs = [(a.id, b.id) for a in self.tasks for b in self.tasks]
            self.of_line["changeovers"] = {
                pair: rng.choice([0, 1, 2, 7]) for pair in pairs if pair[0] != pair[1] and rng.random() < 0.6
            } | {("A", "B"): 1}
            self.of_line["returns"] = {pair: rng.randint(1, 2) for pair in pairs if rng.random() < 0.3}

    def _add_crew(self):
        rng, names = self.rng, ["Ana", "Ben", "Chen", "Dara"][: self.rng.randint(2, 4)]
        self.of_line["operators"] = [
            Operator(
                name,
                {
                    t.id: max(1, t.time + rng.randint(-2, 3))
                    for t in self.tasks
                    if t.id == "A" or rng.random() < 0.8
                },
            )
            for name in names
        ]
        if rng.random() < 0.3:
            self.settings["absent"] = [rng.choice(names)]

    def add_models(self):
        self.of_line["models"] = [Model("Basic", 1), Model("Plus", 3)]
        shifts = [Fraction(self.rng.randint(-1, 1)) if task.time >= 3 else 0 for task in self.tasks]
        self.tasks = [
            replace(task, model_times=[task.exact_time + 3 * shift, task.exact_time - shift])
            for task, shift in zip(self.tasks, shifts, strict=True)
        ]
        if self.kind in KINDS[:4] and self.rng.random() < 0.7:
            self.settings["max_model_load"] = self.rng.randint(12, 16)

    def add_machine_times(self):
        if self.kind != "skills":
            self.fill("machine_time", [2, 3.5], 0.4)

    def add_variation(self):
        self.settings |= {"variation": 0.2, "buffers": self.rng.randint(0, 1)}

    def add_single_units(self):
        """Options, occasional tasks, a conveyor and a launch order change no balance, only its simulation."""
        if "operators" not in self.of_line:
            self.fill("take_rate", [0.25, 0.5], 0.4)
            self.tasks = [replace(t, option="Roof") if t.take_rate == 0.5 else t for t in self.tasks]
        if "models" in self.of_line:
            self.fill("frequency", [0.5], 0 if "operators" in self.of_line else 0.3)
            self.settings["sequence"] = self.rng.choice(["best", ("Plus", "Basic", "Plus", "Plus")])
        has_machines = any(task.machine_time for task in self.tasks)
        if self.settings.get("layout") != "u" and not has_machines and not self.settings.get("buffers"):
            self.settings |= {"window": 500} if self.rng.random() < 0.5 else {}

    def add_pins(self):
        self.fill("allowed_stations", [["1"], ["2"], ["1", "3"], ["2", "3"], ["3", str(LAST_PIN)]], 0.4)

    def add_together(self):
        self.fill("together", ["Seat"], 0.5)

    def add_apart(self):
        self.fill("apart", [["Glue"], ["Glue"], ["Glue", "Heat"], ["Heat"]], 0.6)

    def add_machine_types(self):
        self.fill("machine", ["Press", "Drill", "Saw"], 0.8)
        self.settings["max_machine_types"] = self.rng.randint(1, 2)

    def add_cap(self):
        self.fill("amounts", [{"Strain": amount} for amount in (0, 2, 2.5, 4)])
        self.settings["caps"] = {"Strain": self.rng.randint(4, 7)}

    def add_today(self):
        """Today's line may break any rule, and may lack a new task."""
        rng = self.rng
        homes = sorted(rng.randint(1, 3) for _ in self.tasks)
        if rng.random() < 0.25:
            rng.shuffle(homes)
        names = {home: str(number) for number, home in enumerate(sorted(set(homes)), 1)}
        self.tasks = [
            task if home in homes[:n] and rng.random() < 0.12 else replace(task, current_station=names[home])
            for n, (task, home) in enumerate(zip(self.tasks, homes, strict=True))
        ]
        self._say_more_of_today(list(names.values()))
        if rng.random() < 0.25:
            self.settings["max_moves"] = rng.randint(0, 3)
        elif rng.random() < 0.85:
            self.settings["rebalance"] = True

    def _say_more_of_today(self, stations):
        rng, kind = self.rng, self.kind
        if "parallel" in kind and rng.random() < 0.7:
            self.of_line["current_operators"] = {name: rng.randint(1, 2) for name in stations}
        if kind == "skills":
            crew = self.of_line["operators"]
            posts = rng.sample([*stations, *[None] * len(crew)], len(crew))
            crew[:] = [replace(each, current_station=post) for each, post in zip(crew, posts, strict=True)]
        if kind in ("two sides", "positions") and rng.random() < 0.5:
            labels = "LR" if kind == "two sides" else "123"[: self.settings["positions"]]
            self.tasks = [
                replace(task, current_workplace=sorted(rng.sample(labels, task.people)))
                if task.current_station
                else task
                for task in self.tasks
            ]
        if kind in ("two sides", "positions", "changeovers") and rng.random() < 0.4:
            self.tasks = [
                replace(task, current_order=n + rng.choice([1, 1, 2.5])) if task.current_station else task
                for n, task in enumerate(self.tasks)
            ]

    def forget_links(self):
        """A task with a ? follows the rows above it. Only links that no other implies are listed."""
        ancestors = {}
        for row, task in enumerate(self.tasks):
            if self.rng.random() < 0.7:
                above = [each.id for each in self.tasks[:row]]
                direct = [key for key in above if not any(key in ancestors[other] for other in above)]
                self.tasks[row] = task = replace(task, predecessors=direct, assumed_links=True)
            ancestors[task.id] = set(task.predecessors).union(*map(ancestors.get, task.predecessors))

    def add_goal(self):
        rng, goal = self.rng, self.rng.choice(GOALS)
        longest = max(task.exact_time / self.settings.get("max_operators", 1) for task in self.tasks)
        least = max(longest, *(task.machine_cycle for task in self.tasks))
        cycle, people = -(-least // 1) + Fraction(rng.randint(0, 14), 2), rng.randint(1, 4)
        if "max_moves" in self.settings:
            goal = rng.choice(["cycle", "stations", "none"])
        if goal == "target":
            self.settings |= {"target": HOUR // cycle, "shift": Shift(1)}
        if "cycle" in goal:
            self.settings["cycle_time"] = cycle
        if "stations" in goal:
            self.settings["stations"] = people
        if "range" in goal:
            self.settings["stations"] = (people, people + rng.randint(1, 2))
