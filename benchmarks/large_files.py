"""Time and memory for reading, checking and writing large lines, solving aside.

    python benchmarks/large_files.py [--tasks 1000 10000]

Each case runs in a process of its own, on an invented line. Linux and Mac only, for the peak memory.
"""

import argparse
import csv
import io
import multiprocessing
import random
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

from memory import peak_megabytes

T = TypeVar("T")
CYCLE = 300
LAST_ROW = 1_048_576


def invented_rows(count: int, note: str = "") -> list[list[object]]:
    chance = random.Random(count)
    rows: list[list[object]] = [["Task", "Description", "Time (s)", "Predecessors", "Remarks"]]
    for task in range(1, count + 1):
        earlier = range(max(1, task - 30), task)
        links = ", ".join(map(str, sorted(chance.sample(earlier, min(len(earlier), chance.randint(1, 3))))))
        rows.append([task, f"Fit part {task}", chance.randint(10, 600) / 10, links, note])
    return rows


def write_csv(path: Path, rows: list[list[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def write_xlsx(path: Path, rows: list[list[object]], *, formatted: bool = False) -> None:
    """`formatted` gives every row of the sheet four styled cells, as dragging a border down does."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_row(0, None, book.add_format({"border": 1}))
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    with zipfile.ZipFile(content) as plain, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as copy:
        for name in plain.namelist():
            head, end, tail = plain.read(name).partition(b"</sheetData>")
            with copy.open(name, "w") as part:
                part.write(head)
                for row_number in range(len(rows) + 1, LAST_ROW + 1) if formatted and end else ():
                    cells = "".join(f'<c r="{column}{row_number}" s="1"/>' for column in "ABCD")
                    part.write(f'<row r="{row_number}" spans="1:4">{cells}</row>'.encode())
                part.write(end + tail)


def measure(path: Path) -> tuple[list[float], float]:
    """Seconds to read, check, write and read back, imports included, and the peak in megabytes."""
    seconds: list[float] = []

    def timed(step: Callable[[], T]) -> T:
        start = time.perf_counter()
        outcome = step()
        seconds.append(time.perf_counter() - start)
        return outcome

    from alb_xl.model.check import violations
    from alb_xl.model.settings import Settings
    from alb_xl.reading.study import read_study
    from alb_xl.sheets.book import Book
    from alb_xl.sheets.inputs.pages import add_input_sheets
    from alb_xl.sheets.results.pages import add_result_sheets
    from alb_xl.sheets.saving import save_workbook
    from alb_xl.solve.solver import solve

    study = timed(lambda: read_study(path)).with_settings(Settings(cycle=CYCLE, method="rpw", polish=False))
    result = solve(*study.ready())
    if timed(lambda: violations(study.line(), result.stations, result.request)):
        raise SystemExit("The balance failed its check.")

    def fill(book: Book) -> None:
        add_result_sheets(book, study, result)
        add_input_sheets(book, study)

    output = path.with_name(f"{path.name} balanced.xlsx")
    timed(lambda: save_workbook(output, fill))
    if timed(lambda: read_study(output)).tasks != study.tasks:
        raise SystemExit("The workbook did not read back the same.")
    return seconds, peak_megabytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, nargs="+", default=[1000, 10_000])
    counts = parser.parse_args().tasks
    print("| File | Tasks | MB | Read s | Check s | Write s | All three s | Read back s | Peak MB |")
    print("|---" * 9 + "|")
    most = max(counts)
    cases: list[tuple[str, int, Callable[[Path], None]]] = []
    for count in counts:
        rows = invented_rows(count)
        cases.append(("plain.csv", count, partial(write_csv, rows=rows)))
        cases.append(("plain.xlsx", count, partial(write_xlsx, rows=rows)))
    cases.append(("long remarks.csv", most, partial(write_csv, rows=invented_rows(most, "remark " * 300))))
    cases.append(
        ("formatted to the end.xlsx", most, partial(write_xlsx, rows=invented_rows(most), formatted=True))
    )
    for name, count, write in cases:
        with tempfile.TemporaryDirectory() as folder:
            write(path := Path(folder) / name)
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                (read, check, written, again), peak = process.submit(measure, path).result()
            figures = [path.stat().st_size / 2**20, read, check, written, read + check + written, again]
        print(
            f"| {name} | {count:,} | {' | '.join(f'{each:.1f}' for each in figures)} | {peak:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
