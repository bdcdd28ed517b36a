"""`alb-xl check`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from alb_xl.cli.balance import save_result
from alb_xl.cli.console import print_json
from alb_xl.cli.help import GroupedCommand
from alb_xl.cli.options import PATH, json_option, output_option, reading_options, setting_options
from alb_xl.cli.reading import preview_lines, reason_lines
from alb_xl.cli.summary import aligned, figure_lines, table_place, total_work
from alb_xl.model.columns import task_dict
from alb_xl.model.edit_check import EditCheck, check_edits
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import counted, show
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.sharing.edits import PlanCheck
from alb_xl.model.study import Study

HAS_PROBLEMS = 2
_NO_PROBLEMS = {False: "No problems found.", True: "The study has no problems, but the edited line has."}


@click.command(cls=GroupedCommand, short_help="Show how a file was read, and every problem in it.")
@click.argument("file", type=PATH)
@output_option
@json_option
@click.option("--explain", is_flag=True, help="Also print the clues that decided each table, column and row.")
@reading_options
@setting_options()
def check(
    file: Path, output: Path | None, as_json: bool, explain: bool, settings: Settings, options: ReadingOptions
) -> None:
    """Show how FILE was read, and every problem in it. It needs no goal.

    If its Balance sheet has hand edits, that line is timed again and checked. -o then writes its sheets anew.
    """
    from alb_xl.reading.study import read_study

    study = read_study(file, options).with_settings(settings)
    edits, plan = check_edits(study), study.checked_plan()
    problems, faults = study.all_problems(needs_goal=False), edits.faults if edits else plan and plan.faults
    if output and not problems:
        _save(study, edits, file, output)
    if as_json:
        print_json(
            {
                "table": asdict(study.table) if study.table else None,
                "time_unit": study.time_unit,
                "tasks": [task_dict(task) for task in study.tasks],
                "problems": [problem.to_dict() for problem in problems],
                "warnings": [str(warning) for warning in study.warnings],
                "columns": [{"letter": c.letter, "header": c.header, "role": c.role} for c in study.preview],
                **({"clues": [reason._asdict() for reason in study.reasons]} if explain else {}),
                **({"edited_line": _edits_dict(edits)} if edits else {}),
                **({"edited_plan": _plan_dict(plan)} if plan else {}),
            }
        )
    else:
        lines = [study.source, *(aligned(_reading(study)) if study.table else ()), ""]
        lines += preview_lines(study) if study.preview else []
        lines += [*reason_lines(study), ""] if explain else []
        lines += [f"Warning: {warning}" for warning in study.warnings]
        lines += [f"Error: {problem}" for problem in problems]
        lines += _edits_lines(edits) if edits else []
        lines += _plan_lines(plan) if plan else []
        lines += [f"Wrote {output}"] if output and not problems else []
        lines.append(
            f"{counted(len(problems), 'problem')} to fix." if problems else _NO_PROBLEMS[bool(faults)]
        )
        click.echo("\n".join(lines))
    if problems:
        click.get_current_context().exit(HAS_PROBLEMS)


def _save(study: Study, edits: EditCheck | None, file: Path, output: Path) -> None:
    if edits is None:
        raise refusal(f"{file} has no Balance sheet with hand edits to write anew.", "Leave out -o.")
    if edits.faults or edits.result is None:
        raise InputError(edits.faults)
    save_result(study, edits.result, output, (file,))


def _edits_dict(edits: EditCheck) -> dict[str, Any]:
    line = edits.result.to_dict() if edits.result else {"stations": [], "metrics": None}
    faults = [fault.to_dict() for fault in edits.faults]
    return {"sheet": edits.sheet, "stations": line["stations"], "metrics": line["metrics"], "faults": faults}


def _edits_lines(edits: EditCheck) -> list[str]:
    lines = [f"The edited line on the sheet {edits.sheet}:"]
    if edits.result:
        lines += [*aligned(list(edits.timeline())), "", *figure_lines(edits.result), ""]
    return [*lines, *(f"Fault: {fault}" for fault in edits.faults), ""]


def _plan_dict(check: PlanCheck) -> dict[str, Any]:
    plan = check.plan.to_dict()
    kept = {key: plan[key] for key in ("people", "machines", "metrics")}
    return {"sheet": check.sheet, **kept, "faults": [fault.to_dict() for fault in check.faults]}


def _plan_lines(check: PlanCheck) -> list[str]:
    figures = aligned(rows) if (rows := check.figures()) else []
    return [
        f"The edited plan on the sheet {check.sheet}:",
        *figures,
        "",
        *(f"Fault: {f}" for f in check.faults),
        "",
    ]


def _reading(study: Study) -> list[tuple[str, str]]:
    columns = study.table.columns if study.table else {}
    return [
        ("Table", table_place(study)),
        *((f"  {role}", column) for role, column in columns.items()),
        ("Time unit", study.time_unit or "not stated"),
        ("Tasks", f"{len(study.tasks):,}"),
        ("Total work", show(total_work(study), study.time_unit)),
        *(("Model", f"{model.name}, {show(model.demand)} a day") for model in study.models),
        *study.goal_facts(),
    ]
