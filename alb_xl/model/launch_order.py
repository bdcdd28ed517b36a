"""The repeating order in which the models enter the line."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.model.crew import same_name
from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import exact, listed
from alb_xl.model.request import BEST, Request
from alb_xl.model.task import Model

LONGEST_SEARCHED = 30  # units in a repeat


def smallest_repeat(models: Sequence[Model]) -> list[int]:
    """How many units of each model it has."""
    demands = [exact(model.demand) for model in models]
    scale = Fraction(
        math.lcm(*(d.denominator for d in demands)), math.gcd(*(d.numerator for d in demands)) or 1
    )
    return [int(demand * scale) for demand in demands]


def model_numbers(models: Sequence[Model], names: Sequence[str]) -> list[int | None]:
    numbers = {same_name(each.name): at for at, each in enumerate(models)} | {
        m.name: at for at, m in enumerate(models)
    }
    return [numbers.get(name, numbers.get(same_name(name))) for name in names]


def order_problems(models: Sequence[Model], request: Request, cell: Place | None) -> Iterator[Problem]:
    if request.sequence == BEST and (units := sum(smallest_repeat(models))) > LONGEST_SEARCHED:
        yield Problem(
            f"The demands repeat only after {units:,} units, and the best order is looked for among "
            f"at most {LONGEST_SEARCHED}.",
            f"Round the demands, such as to the mix {_nearest_mix(models)}, or give an order.",
            cell,
        )
    if isinstance(names := request.sequence, tuple):
        known = listed((model.name for model in models), "or", 20)
        remedy = f"Choose from {known}." if models else "List the models on a Models sheet, or give no order."
        for name in dict.fromkeys(
            n for n, at in zip(names, model_numbers(models, names), strict=True) if at is None
        ):
            yield Problem(f"The launch order names {name}, but there is no such model.", remedy, cell)


def order_warnings(models: Sequence[Model], request: Request) -> Iterator[str]:
    if request.sequence == BEST and sum(map(bool, smallest_repeat(models))) < 2:
        yield "The line makes only one model, so there is no launch order to choose."
    if isinstance(request.sequence, tuple):
        given, wanted = Counter(model_numbers(models, request.sequence)), smallest_repeat(models)
        if any(given[at] * sum(wanted) != count * given.total() for at, count in enumerate(wanted)):
            mix = ", ".join(f"{model.name} {given[at]}" for at, model in enumerate(models))
            yield f"The launch order is simulated as given, but its mix is not that of the demands: {mix}."


def _nearest_mix(models: Sequence[Model]) -> str:
    demands = smallest_repeat(models)
    shares = [demand / sum(demands) for demand in demands]
    mixes = [
        [max(round(share * units), share > 0) for share in shares] for units in range(1, LONGEST_SEARCHED + 1)
    ]
    mixes = [mix for mix in mixes if sum(mix) <= LONGEST_SEARCHED] or mixes
    mix = min(
        mixes, key=lambda mix: max(abs(n / sum(mix) - share) for n, share in zip(mix, shares, strict=True))
    )
    return ", ".join(f"{model.name} {count}" for model, count in zip(models, mix, strict=True))
