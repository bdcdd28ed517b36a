"""What a proof is worth where links are assumed, in the verdict's words."""

from itertools import pairwise

from alb_xl.model.answer import Answer, RealLinks
from alb_xl.model.figures import Figures
from alb_xl.model.line import Line
from alb_xl.model.quantities import counted, plain, show

SAVES_NOBODY = "The real links would save nobody."


def order_words(line: Line) -> str:
    is_one_order = all(first.id in second.predecessors for first, second in pairwise(line.tasks))
    return "in this order of work" if is_one_order else "in the assumed order of work"


def in_assumed_order(line: Line, sentence: str) -> str:
    return f"{order_words(line).capitalize()}, {sentence[0].lower()}{sentence[1:]}"


def with_links_assumed(result: Answer, verdict: str, noun: str) -> str:
    if not result.line.has_assumed_links:
        return verdict
    return in_assumed_order(result.line, verdict) + gain_from_real_links(result, noun)


def gain_from_real_links(result: Answer, noun: str) -> str:
    """A sentence with a space before it, or nothing."""
    real = result.real_links
    if real is None:
        return ""
    if not real.may_be_possible:
        return " It would be impossible with the real links too."
    if result.metrics is None:
        return " With the real links, it may be possible."
    return f" {_gain(result, result.metrics, real, noun)}"


def _gain(result: Answer, metrics: Figures, real: RealLinks, noun: str) -> str:
    kind, bound = result.request.goal.kind, real.bound or 0
    if kind == "fewest-moves" and result.request.confidence:
        return f"With the real links, fewer {noun}s or moves may do."
    if kind == "fewest-moves":
        gains = [f"fewer {noun}s"] * real.may_save_people
        gains += [f"as few as {counted(int(bound), 'move')}"] * (bound < result.move_count)
        if gains:
            return f"With the real links, {' or '.join(gains)} may do."
        return "The real links would save nobody, and no move."
    if kind == "shortest-cycle":
        if plain(bound) < metrics.bottleneck:
            return f"With the real links, a cycle as short as {show(bound, result.line.time_unit)} may do."
        return "The real links would not shorten the cycle."
    if kind == "highest-efficiency":
        if float(bound) >= metrics.operators * metrics.bottleneck * (1 - 1e-12):
            return "The real links would save no operator time."
        if result.line.operators:
            return f"With the real links, as little as {show(bound, result.line.time_unit)} may do."
        ceiling = min(1.0, metrics.total_work / float(bound)) if bound else 1.0
        return f"With the real links, an efficiency of up to {ceiling:.2%} may be possible."
    return f"With the real links, as few as {bound} may do." if bound < metrics.operators else SAVES_NOBODY
