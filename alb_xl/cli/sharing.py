"""What `alb-xl balance` does where people share operations."""

from collections.abc import Iterator
from pathlib import Path

from alb_xl.cli.console import showing_progress
from alb_xl.cli.summary import aligned
from alb_xl.model.quantities import show
from alb_xl.model.sharing.figures import PlanFigures
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.study import Study

_MOST_LISTED = 40


def plan_study(study: Study, output: Path | None, inputs: tuple[Path, ...]) -> Plan:
    """Solve and save. Where there is no plan, no workbook is written."""
    from alb_xl.sheets.book import Book
    from alb_xl.sheets.inputs.pages import add_input_sheets
    from alb_xl.sheets.saving import save_workbook
    from alb_xl.sheets.sharing.pages import add_plan_sheets
    from alb_xl.solve.sharing.solver import allocate

    with showing_progress() as report:
        plan = allocate(*study.ready_to_share(), report)

    def fill(book: Book) -> None:
        add_plan_sheets(book, study, plan)
        add_input_sheets(book, study)

    if output and plan.people:
        save_workbook(output, fill, inputs)
    return plan


def plan_lines(plan: Plan) -> list[str]:
    lines = [*aligned(list(_figure_rows(plan, plan.metrics))), ""] if plan.metrics else []
    listed = list(map(str, plan.changes)) if plan.request.last_plan is not None else list(_shares(plan))
    if len(listed) > _MOST_LISTED:
        listed[_MOST_LISTED:] = [f"and {len(listed) - _MOST_LISTED:,} more, listed in the workbook"]
    lines += [*(f"  {line}" for line in listed), ""] if listed else []
    return [*lines, plan.verdict, *(f"  {problem}" for problem in plan.conflict)]


def _shares(plan: Plan) -> Iterator[str]:
    for person in plan.people:
        shares = ", ".join(f"{pieces:,} of operation {task}" for task, pieces in person.shares.items())
        yield f"{person.called}: {shares}"


def _figure_rows(plan: Plan, metrics: PlanFigures) -> Iterator[tuple[str, str]]:
    request = plan.request
    yield "People", str(metrics.people)
    if plan.machines:
        stock = {kind: f" of {count}" for kind, count in request.stock.items()}
        types = ", ".join(f"{kind} {count}{stock.get(kind, '')}" for kind, count in plan.machines.items())
        yield "Machines", f"{metrics.machines} ({types})"
    yield f"Pieces {request.per_period}", f"{plan.pieces:,}"
    yield "Line efficiency", f"{metrics.line_efficiency:.1%}"
    yield "Smoothness index", show(float(f"{metrics.smoothness_index:.4g}"))
    if metrics.output_per_day is not None:
        against = f" (target {show(request.target)})" if request.target else ""
        yield "Output per day", f"{metrics.output_per_day:,}{against}"
