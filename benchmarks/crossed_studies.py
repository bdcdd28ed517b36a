"""Runs generated studies that cross every feature, and holds each against brute force and LibreOffice.

    python -m benchmarks.crossed_studies [--count 5000] [--first 0] [--through functions|workbooks|edits]

The test suite runs the first few hundred. A failure names its seed, which --first and --count 1 run again.
"""

import argparse
import tempfile
import traceback
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from tests.crossed.answers import assert_sound
from tests.crossed.studies import study
from tests.crossed.workbooks import assert_edits_agree, assert_sound_as_a_workbook
from tests.libreoffice import running_office
from tests.sharing.plan_workbook import assert_sound_as_a_plan

WAYS = ("functions", "workbooks", "edits")  # each includes those before it
_SHARED_EVERY = 5  # studies, one also stands for a bulletin with shared operations
_BATCH = 100  # studies for one start of LibreOffice


def run(seeds: range, through: str) -> tuple[int, int]:
    """How many failed, and how many had a line to edit."""
    failed = edited = 0
    with tempfile.TemporaryDirectory() as scratch:
        with running_office(scratch) if through == "edits" else nullcontext() as office:
            for each in map(study, seeds):
                (folder := Path(scratch, str(each.seed))).mkdir()
                try:
                    assert_sound(each)
                    if each.seed % _SHARED_EVERY == 0:
                        assert_sound_as_a_plan(each.seed // _SHARED_EVERY, folder, office)
                    output = through != "functions" and assert_sound_as_a_workbook(each, folder)
                    if output and office:
                        assert_edits_agree(each, output, office)
                        edited += 1
                except Exception as error:
                    where = traceback.extract_tb(error.__traceback__)[-1]
                    print(
                        f"Seed {each.seed}, {each.kind}: {where.name}, line {where.lineno}: {error!r}",
                        flush=True,
                    )
                    failed += 1
    return failed, edited


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--through", choices=WAYS, default="edits")
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    batches = [seeds[at : at + _BATCH] for at in range(0, len(seeds), _BATCH)]
    with ProcessPoolExecutor(arguments.workers) as pool:
        failed, edited = map(
            sum, zip(*pool.map(partial(run, through=arguments.through), batches), strict=True)
        )
    print(f"{len(seeds) - failed:,} of {len(seeds):,} studies pass. {edited:,} were also edited by hand.")
    return int(failed > 0)


if __name__ == "__main__":
    raise SystemExit(main())
