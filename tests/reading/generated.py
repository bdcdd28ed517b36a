"""Invented tables with their right reading: tidy ones, and ways to damage them.

Their descriptions are full of the reader's own vocabulary, so that no word may decide what a row is.
"""

import csv
import io
import random
from dataclasses import dataclass
from itertools import product
from string import ascii_uppercase

from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.vocabulary import languages
from alb_xl.reading.files.delimited import delimited_grid
from alb_xl.reading.grid import Grid
from alb_xl.reading.study import study_from_grids

LETTERS = [*ascii_uppercase, *map("".join, product(ascii_uppercase, repeat=2))]
PHRASES = sorted(
    {phrase for language in languages().values() for kind in language.values() for phrase in kind}
)
PLAIN_WORDS = ["Fit", "Check", "Pass to", "cam", "bracket", "Place", "the", "2 screws", "M6", "left", "Set"]
HEADERS = [
    ("ID", "Description", "Time (s)", "Predecessors"),
    ("Task", "Name", "Duration", "Immediate predecessor(s)"),
    ("No.", "Work element", "Std time", "Preceded by"),
    ("Nr.", "Bezeichnung", "Dauer", "Vorgänger"),
    ("N°", "Désignation", "Durée (s)", "Antécédents"),
    ("Tarea", "Descripción", "Tiempo", "Precedentes inmediatos"),
    ("Código", "Descrição", "Tempo (s)", "Predecessoras"),
    ("Sıra No", "İşlem Adı", "Süre (sn)", "Öncüller"),
    ("No", "Elemen Kerja", "Waktu (detik)", "Pendahulu"),
    ("序号", "作业内容", "时间(秒)", "紧前工序"),
    ("번호", "작업명", "소요시간(초)", "선행작업"),
    ("№", "Наименование операции", "Время, с", "Предшествующие операции"),
    ("Codice", "Descrizione", "Durata (s)", "Predecessori"),
    ("Lp.", "Nazwa operacji", "Czas [s]", "Poprzedniki"),
    ("番号", "作業名", "作業時間(秒)", "先行作業"),
    ("STT", "Tên công đoạn", "Thời gian (giây)", "Công việc trước"),
]


def roman(number):
    text = ""
    for value, letters in ((40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")):
        count, number = divmod(number, value)
        text += letters * count
    return text


ID_STYLES = [
    lambda n: n,
    lambda n: 10 * n,
    lambda n: LETTERS[n - 1],
    lambda n: LETTERS[n - 1].lower(),
    roman,
    lambda n: roman(n).lower(),
    lambda n: f"OP{10 * n}",
    lambda n: f"T{n}",
    lambda n: f"{'SPQ'[n % 3]}-{n:03}",
    lambda n: f"{LETTERS[(n - 1) // 3]}{(n - 1) % 3 + 1}",
    lambda n: f"{(n - 1) // 4 + 1}.{(n - 1) % 4 + 1}",
    lambda n: f"Step {n}",
    lambda n: f"Task {LETTERS[n - 1]}",
]


@dataclass
class Sample:
    rows: list  # the header first
    line: dict  # for each ID its time and predecessors
    separator: str | None  # None for a workbook

    def read(self):
        if self.separator is None:
            grid = Grid.from_rows("Line", self.rows)
        else:
            text = io.StringIO()
            csv.writer(text, delimiter=self.separator).writerows(self.rows)
            grid = delimited_grid(text.getvalue())
        return study_from_grids("line", [grid], ReadingOptions())

    def is_read_exactly(self, study):
        found = {task.id: (task.time, set(task.predecessors)) for task in study.tasks}
        return not study.problems and found == self.line


def description(chance):
    parts = [
        chance.choice(chance.choice([PHRASES, PHRASES, PLAIN_WORDS])) for _ in range(chance.randint(1, 3))
    ]
    return " ".join(parts).capitalize()


def tidy_table(seed):
    chance = random.Random(seed)
    ids = list(map(chance.choice(ID_STYLES), range(1, chance.choice([4, 6, 9, 13, 21, 31]))))
    links, none, joint = (
        chance.choice(["none", "back", "back", "back", "onward"]),
        chance.choice([None, "-"]),
        chance.choice([", ", ",", "; "]),
    )
    times = [chance.choice([chance.randint(3, 60), chance.randint(30, 600) / 10]) for _ in ids]
    before = {task: ids[at - 1 : at] for at, task in enumerate(ids)}
    if links != "none":
        near = {task: ids[max(0, at - 4) : at] for at, task in enumerate(ids)}
        before = {
            task: chance.sample(near[task], min(len(near[task]), chance.choice([0, 1, 1, 1, 2])))
            for task in ids
        }
    named = (
        before
        if links != "onward"
        else {task: [each for each in ids if task in before[each]] for task in ids}
    )
    rows = [[*chance.choice(HEADERS), "Remarks"]]
    if links == "onward":
        rows[0][3] = chance.choice(["Successors", "Nachfolger", "紧后工序", "Следующие операции"])
    for task, time in zip(ids, times, strict=True):
        remark = description(chance) if chance.random() < 0.3 else None
        rows.append([task, description(chance), time, joint.join(map(str, named[task])) or none, remark])
    columns = [0, 1, 2] + [3] * (links != "none") + [4] * (chance.random() < 0.3)
    if chance.random() < 0.3:
        chance.shuffle(columns)
    line = {str(task): (time, set(map(str, before[task]))) for task, time in zip(ids, times, strict=True)}
    return Sample(
        [[row[c] for c in columns] for row in rows], line, chance.choice([None, None, ",", ";", "\t"])
    )


def damaged_table(seed):
    """The sample, and the zero-based rows and columns of which a message must name one if it is misread."""
    chance = random.Random(f"damage {seed}")
    sample = tidy_table(seed)
    rows, width = sample.rows, len(sample.rows[0])
    at = chance.randrange(1, len(rows))
    damage = chance.choice(["below", "beside", "above", "header", "header", "note", "note"])
    if damage == "header":
        column = chance.randrange(width)
        rows[0][column] = chance.choice(["Zzyx", "Kolom 4", "Info", f"{rows[0][column]} (new)", None])
        return sample, {0}, {column}
    if damage == "note":
        note = [None] * width
        note[chance.randrange(width)] = f"{chance.choice(['Note:', 'NB', '*'])} {description(chance)}"
        rows.insert(at, note)
        return sample, {at}, set()
    moved = rows.pop(at)
    if damage == "below":
        rows += [*[[]] * chance.randint(1, 30), moved]
        at = len(rows) - 1
    elif damage == "above":
        rows[:0] = [moved, *[[]] * chance.randint(0, 2)]
        at = 0
    else:
        at = chance.randrange(1, len(rows))
        rows[at] = [*rows[at], *[None] * chance.randint(1, 2), *moved]
    return sample, {at}, set()


def names_the_damage(study, rows, columns):
    """Does a message point at that row or column?"""
    places = [
        each.place.cell for each in (*study.problems, *study.warnings) if each.place and each.place.cell
    ]
    at = [
        (int(cell.lstrip(ascii_uppercase)) - 1, LETTERS.index(cell.rstrip("0123456789"))) for cell in places
    ]
    return any(row in rows or column in columns for row, column in at)


def fault_of_damaged(seed):
    """None if the damaged table is read right, or a message names the place."""
    sample, rows, columns = damaged_table(seed)
    study = sample.read()
    in_row_order = study.table and study.table.columns.get("predecessors") == "the order of the rows"
    is_whole = {task.id: task.time for task in study.tasks} == {
        task: time for task, (time, _) in sample.line.items()
    }
    if sample.is_read_exactly(study) or names_the_damage(study, rows, columns):
        return None
    if in_row_order and is_whole and not columns and not study.problems:
        return None  # without a link column, moving a row is how one changes the order
    return sample, study
