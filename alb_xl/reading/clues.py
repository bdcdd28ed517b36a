"""A decision as a short list of named clues, each with its weight and its sentence."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Seen = TypeVar("Seen")
Outcome = TypeVar("Outcome")
STATED = 1000  # the weight of what the user has said


@dataclass(frozen=True)
class Clue(Generic[Seen, Outcome]):
    name: str
    weight: int
    outcome: Outcome
    sentence: str
    holds: Callable[[Seen], object] = lambda seen: True


class Clues(Generic[Seen, Outcome]):
    def __init__(self, *clues: Clue[Seen, Outcome]) -> None:
        self._clues = sorted(clues, key=lambda clue: -clue.weight)

    def heaviest(self, seen: Seen) -> Clue[Seen, Outcome]:
        """Where one clue decides. It is asked only if no heavier one holds, and the lightest always holds."""
        return next(clue for clue in self._clues if clue.holds(seen))

    def holding(self, seen: Seen) -> list[Clue[Seen, Outcome]]:
        """Where the weights add up."""
        return [clue for clue in self._clues if clue.holds(seen)]


def weight_of(clues: list[Clue[Any, Any]]) -> int:
    return sum(clue.weight for clue in clues)


SAID_BY_THE_USER: Clue[Any, None] = Clue("stated", STATED, None, "You have said so.")
