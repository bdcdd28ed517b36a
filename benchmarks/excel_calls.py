"""Counts the calls to Excel in a first and a second Balance click. LibreOffice stands in for Excel.

python -m benchmarks.excel_calls
"""

import itertools
import random
import tempfile
from collections import Counter
from pathlib import Path

import click

from alb_xl import Task
from alb_xl.model.settings import Settings
from alb_xl.model.study import Study
from tests.excel import com_excel, engines
from tests.excel.desk import Desk
from tests.excel.failures import FailingClicks
from tests.libreoffice import running_office


def invented_study(count: int) -> Study:
    rng = random.Random(0)
    tasks = tuple(
        Task(f"T{n}", rng.randint(20, 200) / 10, [f"T{rng.randrange(max(0, n - 9), n)}"] if n else [])
        for n in range(count)
    )
    return Study("invented", tasks, "s", settings=Settings(cycle=60, time_limit=2))


@click.command(help=__doc__)
@click.option("--tasks", "counts", type=int, multiple=True, default=(70, 1000), show_default=True)
@click.option("--most-common", default=0, help="Also list so many kinds of call.")
@click.option("--fail", is_flag=True, help="Also let each call of a small second click fail in turn.")
def main(counts: tuple[int, ...], most_common: int, fail: bool) -> None:
    with tempfile.TemporaryDirectory() as scratch, running_office(Path(scratch)) as office:
        excel = com_excel.Application(office.desktop, office.uno)
        excel.busy_turns = itertools.repeat(False)
        with engines.on_windows(excel):
            for count in counts:
                desk = Desk(excel, Path(scratch))
                desk.open_study(invented_study(count), f"{count}.xlsx")
                for turn in "first", "second":
                    excel.calls.clear()
                    if told := desk.click("balance"):
                        raise click.ClickException(told)
                    calls = Counter(excel.calls)
                    del calls["Application.StatusBar="]  # their number depends on the search's time
                    files = f"{calls['Workbooks.Open']} opened and {calls['Workbook.Save']} saved"
                    click.echo(f"{count} tasks, {turn} click: {calls.total()} calls; scratch files: {files}")
                    for name, number in calls.most_common(most_common):
                        click.echo(f"  {number:5} {name}")
                desk.book.Close(False)
            for refers in (False, True) if fail else ():
                clicks = FailingClicks(Desk(excel, Path(scratch)), office, refers_to_results=refers)
                harms = [harm for number in range(len(clicks.places)) for harm in clicks.harm(number)]
                click.echo("\n".join([f"{len(clicks.places)} failures did {len(harms)} harms", *harms]))
                clicks.desk.book.Close(False)


if __name__ == "__main__":
    main()
