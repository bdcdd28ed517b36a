"""Reads a folder of task tables, and compares each with its right reading.

    python benchmarks/sample_sheets.py FOLDER

Every expected.json in or under the folder has an entry for each file beside it:

    options          the arguments of `alb-xl balance` after the file
    tasks            for each ID its time and predecessors
    names            for each ID its description
    warns            true if the result must have a warning
    stations         the fewest stations
    error_mentions   words that the refusal must hold
    must_not_say     words of a needless or wrong message
"""

import argparse
import contextlib
import io
import json
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from alb_xl.cli.main import run as alb_xl

REFUSED = 2


def differences(path: Path, expected: dict[str, Any]) -> Iterator[str]:
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(printed):
        output = ["-o", str(Path(folder) / "balanced.xlsx")]
        with contextlib.redirect_stderr(io.StringIO()):
            status = alb_xl(["balance", str(path), *expected["options"], *output, "--json"])
    text = printed.getvalue()
    result = json.loads(text)
    said = json.dumps(result, ensure_ascii=False)
    yield from (f"it says {words!r}" for words in expected.get("must_not_say", ()) if words in said)
    if "error_mentions" in expected:
        yield from [] if status == REFUSED else ["it was not refused"]
        yield from (f"the refusal lacks {word!r}" for word in expected["error_mentions"] if word not in said)
    elif status == REFUSED:
        yield f"it was refused: {result['problems'][0]['message']}"
    else:
        yield from _task_differences({task["id"]: task for task in result["tasks"]}, expected)
        if expected.get("warns") and not result["warnings"]:
            yield "there is no warning"
        if len(result["stations"]) != expected["stations"]:
            yield f"it has {len(result['stations'])} stations, and not {expected['stations']}"


def _task_differences(tasks: dict[str, Any], expected: dict[str, Any]) -> Iterator[str]:
    if tasks.keys() != expected["tasks"].keys():
        yield f"its tasks are {', '.join(tasks)}"
        return
    for name, right in expected["tasks"].items():
        task = tasks[name]
        if not math.isclose(task["time"], right["time"]):
            yield f"task {name} takes {task['time']}, and not {right['time']}"
        if sorted(task["predecessors"]) != sorted(right["predecessors"]):
            yield f"task {name} follows {task['predecessors']}, and not {right['predecessors']}"
        if task["name"] != expected.get("names", {}).get(name, task["name"]):
            yield f"task {name} is called {task['name']!r}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    count = wrong = 0
    for listing in sorted(arguments.folder.rglob("expected.json")):
        for name, expected in json.loads(listing.read_text("utf-8")).items():
            found = list(differences(listing.parent / name, expected))
            count, wrong = count + 1, wrong + bool(found)
            if found:
                print(f"{name}: {'; '.join(found)}")
    print(f"{count - wrong} of {count} files give what is expected.")
    return int(wrong > 0 or count == 0)


if __name__ == "__main__":
    raise SystemExit(main())
