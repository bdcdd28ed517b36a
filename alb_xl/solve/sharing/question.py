"""How drafts are compared, and what one try is asked."""

from dataclasses import dataclass, field
from typing import Literal

from alb_xl.solve.sharing.instance import MANUAL, Draft, Instance

# Lower is better, so the pieces count as their negative.
Measure = Literal["pieces", "changes", "people", "machines", "shares"]
FEWEST_PEOPLE: tuple[Measure, ...] = ("people", "machines", "shares")
MOST_PIECES: tuple[Measure, ...] = ("pieces", "machines", "shares", "people")
FEWEST_CHANGES: tuple[Measure, ...] = ("changes", "people", "machines", "shares")


@dataclass(frozen=True)
class Question:
    """Is there a plan for so many pieces with at most so many people? `keeps` also counts changes."""

    pieces: int
    people: int
    keeps: bool = False


@dataclass
class Findings:
    """What one try found. A bound holds where the measures before it are as good as the best draft's."""

    drafts: list[Draft] = field(default_factory=list)
    short: Draft | None = None  # where it got to, if it found no plan
    bounds: dict[Measure, int] = field(default_factory=dict)
    work: int = 0


def measures_of(instance: Instance, draft: Draft) -> dict[Measure, int]:
    kind, people, today = instance.shop(draft.pieces).kind.tolist(), draft.people, instance.today
    return {
        "pieces": -draft.pieces,
        "changes": sum(people.get(p, {}).keys() != today.get(p, {}).keys() for p in {*people, *today}),
        "people": len(people),
        "machines": sum(len({kind[row] for row in shares} - {MANUAL}) for shares in people.values()),
        "shares": sum(map(len, people.values())),
    }
