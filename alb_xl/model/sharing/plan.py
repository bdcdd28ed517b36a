"""A plan of shared operations as users get it: with its verdict, and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from alb_xl.model.answer import Status, Stop
from alb_xl.model.line import Line
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import counted, people_counted, plain
from alb_xl.model.sharing.changes import Change, changes_of
from alb_xl.model.sharing.figures import OperationFigures, PlanFigures, operation_figures, plan_figures
from alb_xl.model.sharing.person import People, machines_of
from alb_xl.model.sharing.request import SharingRequest


@dataclass(frozen=True)
class Plan:
    """Who makes how many pieces of what, or the reason why there is no plan. Every bound is proved."""

    line: Line
    request: SharingRequest
    status: Status
    people: People = ()
    pieces: int = 0
    lower_bound: int | None = None  # on the people, for these pieces
    most_pieces: int | None = None  # a bound, where the goal is the most pieces
    fewest_machines: int = 0  # a bound, for these people and pieces
    fewest_changes: int = 0  # a bound, in a rebalance
    nearest: "Plan | None" = None  # what can be made, where the goal cannot
    conflict: tuple[Problem, ...] = ()
    by_hand: bool = False
    warnings: tuple[str, ...] = ()
    seconds: float = 0
    stopped_by: Stop | None = None

    @cached_property
    def machines(self) -> dict[str, int]:
        return machines_of(self.line, self.people)

    @cached_property
    def metrics(self) -> PlanFigures | None:
        return plan_figures(self.line, self.people, self.request) if self.people else None

    @cached_property
    def operations(self) -> dict[str, OperationFigures]:
        return operation_figures(self.line, self.people, self.request)

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return changes_of(self.line, self.people, self.request)

    @property
    def verdict(self) -> str:
        """In plain words, whether a better plan can exist."""
        if self.by_hand:
            return "This plan was edited by hand."
        return " ".join(_of_a_plan(self) if self.people else _of_no_plan(self))

    def to_dict(self) -> dict[str, Any]:
        """What `alb-xl balance --share --json` prints."""
        return {
            "status": self.status,
            "goal": "most-pieces" if self.request.pieces is None else "fewest-people",
            "verdict": self.verdict,
            "lower_bound": self.lower_bound,
            "most_pieces": self.most_pieces,
            "pieces": self.pieces,
            "period": plain(self.request.period),
            "time_unit": self.line.time_unit,
            "least_share": self.request.least_share_of(self.pieces),
            "machines": dict(self.machines),
            "people": [
                {
                    "name": each.name,
                    "operator": each.operator,
                    "load": plain(each.load(self.line)),
                    "shares": dict(each.shares),
                }
                for each in self.people
            ],
            "metrics": asdict(self.metrics) if self.metrics else None,
            "changes": [{"name": c.name, "from": list(c.before), "to": list(c.after)} for c in self.changes],
            "nearest": self.nearest.to_dict() if self.nearest else None,
            "conflict": [problem.to_dict() for problem in self.conflict],
            "warnings": list(self.warnings),
            "seed": self.request.seed,
            "seconds": round(self.seconds, 3),
            "stopped_by": self.stopped_by,
        }


def _of_a_plan(plan: Plan) -> Iterator[str]:
    request, count = plan.request, len(plan.people)
    makes = f"{people_counted(count)} can make {request.pace(plan.pieces)}"
    if request.pieces is None and plan.most_pieces == plan.pieces:
        yield f"{makes}, and it is proved that the people present cannot make more."
    elif request.pieces is None:
        yield f"{makes}. It is not proved that this is the most, but over {plan.most_pieces:,} is impossible."
    elif plan.lower_bound == count:
        yield f"{makes}, and it is proved that fewer cannot."
    else:
        yield f"{makes}. Fewer may do, but at least {plan.lower_bound} are needed."
    if request.last_plan is not None:
        yield _of_the_changes(len(plan.changes), plan.fewest_changes)
    if machines := sum(plan.machines.values()):
        needs = f"The plan needs {counted(machines, 'machine')}"
        if machines <= plan.fewest_machines:
            yield f"{needs}, and fewer are not possible with so many people."
        else:
            yield f"{needs}. Fewer may do, but at least {plan.fewest_machines} are needed."


def _of_the_changes(count: int, fewest: int) -> str:
    if not count:
        return "Everyone keeps their operations."
    changes = f"The operations of {people_counted(count)} change"
    if count <= fewest:
        return f"{changes}, and fewer changes are not possible without more people."
    return f"{changes}. It is not proved that this is the fewest."


def _of_no_plan(plan: Plan) -> Iterator[str]:
    request, nearest = plan.request, plan.nearest
    goal = "a single piece" if request.pieces is None else request.pace(request.pieces)
    if plan.status == "infeasible":
        yield f"It is proved that no plan makes {goal} with these people, machines and limits."
    else:
        yield f"No plan that makes {goal} was found in the time, but one may exist."
    if nearest and nearest.metrics:
        most = "The most that can be made is" if nearest.status == "optimal" else "What can be made is"
        day = nearest.metrics.output_per_day
        yield f"{most} {request.pace(nearest.pieces)}{'' if day is None else f', or {day:,} a day'}."
        yield f"To get that plan, ask for {counted(nearest.pieces, 'piece')}."
