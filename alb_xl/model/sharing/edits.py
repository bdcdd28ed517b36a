"""The plan on a Plan sheet, as a start for a rebalance and as Check judges it."""

from dataclasses import dataclass, replace

from alb_xl.model.crew import same_name
from alb_xl.model.line import Line
from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import show
from alb_xl.model.sharing.check import violations
from alb_xl.model.sharing.inputs import PlanSheet
from alb_xl.model.sharing.person import People, Person
from alb_xl.model.sharing.plan import Plan
from alb_xl.model.sharing.request import SharingRequest


@dataclass(frozen=True)
class PlanCheck:
    sheet: str
    plan: Plan  # it is sound only without `faults`
    faults: tuple[Problem, ...]

    def figures(self) -> list[tuple[str, str]]:
        plan, metrics = self.plan, self.plan.metrics
        if metrics is None:
            return []
        return [
            ("People", str(metrics.people)),
            ("Machines", str(metrics.machines)),
            (f"Pieces {plan.request.per_period}", show(metrics.pieces)),
            ("Line efficiency", f"{metrics.line_efficiency:.1%}"),
            *([] if metrics.output_per_day is None else [("Output per day", f"{metrics.output_per_day:,}")]),
        ]


def matched(line: Line, people: People) -> People:
    """With each name spelled as in the skills matrix."""
    names = {same_name(each.name): each.name for each in line.operators}
    operators = (names.get(same_name(each.name)) for each in people)
    return tuple(
        Person(name or each.name, each.shares, name) for each, name in zip(people, operators, strict=True)
    )


def check_plan(line: Line, request: SharingRequest, sheet: PlanSheet) -> PlanCheck:
    people, faults = [], []
    for person in matched(line, sheet.people):
        unknown = [task for task in person.shares if task not in line.by_id]
        faults += [
            f"{person.called} has operation {task}, but there is no such operation." for task in unknown
        ]
        if shares := {task.id: person.shares[task.id] for task in line.tasks if task.id in person.shares}:
            people.append(replace(person, shares=shares))
    pieces = request.pieces or sheet.pieces
    faults += violations(line, people, pieces, request)
    plan = Plan(line, replace(request, last_plan=None), "feasible", tuple(people), pieces, by_hand=True)
    return PlanCheck(
        sheet.sheet, plan, (*sheet.faults, *(Problem(f, "", Place(sheet.sheet)) for f in faults))
    )
