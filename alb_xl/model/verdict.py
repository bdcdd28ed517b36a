"""The plain sentence that says whether a better line can exist."""

from alb_xl.model.answer import Answer
from alb_xl.model.current_line import assumes_todays_people, todays_people
from alb_xl.model.figures import Figures
from alb_xl.model.quantities import counted, plain, show
from alb_xl.model.real_links_words import gain_from_real_links, order_words, with_links_assumed
from alb_xl.model.rulebook import lifted
from alb_xl.model.simulation_words import confidence_verdict


def verdict(result: Answer) -> str:
    if result.by_hand and result.metrics:
        return "This is the line of the earlier Balance sheet, with your edits. No search was made."
    if sentence := confidence_verdict(result):
        return with_links_assumed(result, sentence, _noun(result))
    if result.metrics is None:
        return _without_balance(result)
    return with_links_assumed(result, _of_a_line(result, result.metrics), _noun(result))


def _of_a_line(result: Answer, metrics: Figures) -> str:
    goal, unit = result.request.goal, result.line.time_unit
    noun = _noun(result)
    staff = counted(metrics.operators, noun)
    proved, bound = result.status == "optimal", result.lower_bound or 0
    if goal.kind == "fewest-stations":
        if proved and result.line.has_assumed_links:
            return f"{staff} {'is' if metrics.operators == 1 else 'are'} the fewest."
        if proved:
            return f"Fewer {noun}s are not possible: {metrics.operators} is the proved minimum."
        return f"Fewer {noun}s may be possible: the best line found has {staff}, and none has under {bound}."
    if goal.kind == "feasibility":
        return f"It can be done: {staff} keep to a cycle of {show(goal.cycle or 0, unit)}."
    if goal.kind == "fewest-moves":
        return _of_moves(result, metrics) + _price_of_moves(result)
    cycle = show(metrics.bottleneck, unit)
    if goal.kind == "highest-efficiency":
        span = f"{goal.min_stations} to {counted(goal.max_stations or 0, noun)}"
        if result.line.operators:  # slower people would raise the efficiency, so it is not what is made best
            claim = f"No line of {span} needs" if proved else f"A line of {span} may exist that needs"
            return f"{claim} less operator time for a unit than {staff} at a cycle of {cycle}."
        if proved:
            return f"No line of {span} is more efficient than {staff} at a cycle of {cycle}."
        ceiling = min(1.0, metrics.total_work / float(bound)) if bound else 1.0
        return f"A more efficient line of {span} may exist, but none is above {ceiling:.2%}."
    within = f"on {counted(goal.max_stations or metrics.operators, noun)}"
    if goal.max_moves is not None:
        within += f" with at most {counted(goal.max_moves, 'move')}"
    fewer = f" It takes only {staff} to reach it." if metrics.operators < (goal.max_stations or 0) else ""
    if proved and result.line.machine_cycle and plain(result.line.machine_cycle) == metrics.bottleneck:
        slowest = max(result.line.tasks, key=lambda task: task.machine_cycle).id
        return (
            f"A cycle shorter than {cycle} is not possible: task {slowest} holds its machine so long.{fewer}"
        )
    if proved:
        return f"A cycle shorter than {cycle} is not possible {within}.{fewer}"
    return (
        f"A cycle shorter than {cycle} may be possible {within}, but none under {show(bound, unit)}.{fewer}"
    )


def _of_moves(result: Answer, metrics: Figures) -> str:
    noun, today = _noun(result), result.todays_line or ()
    staff, moved = counted(metrics.operators, noun), counted(result.move_count, "move")
    opening = f"The target is met on {staff} with {moved}"
    line, request = result.line, result.request
    has_grown = metrics.operators > todays_people(line, today, request) and not request.goal.spare_stations
    # With more people than were assumed for today, fewer moves might do.
    given = f" with {staff}" if result.move_count and assumes_todays_people(line, today, request) else ""
    if result.status == "optimal":
        too_few = f" Fewer {noun}s cannot meet it." if has_grown else ""
        return f"{opening}; fewer moves are not possible{given}.{too_few}"
    if has_grown:
        return f"{opening}; fewer moves or {noun}s may be possible."
    return f"{opening}; fewer may be possible, but not under {result.lower_bound or 0}{given}."


def _price_of_moves(result: Answer) -> str:
    larger = result.one_more_station
    if larger is None or not larger.stations:
        return ""
    if larger.move_count >= result.move_count:
        saves = "would save no moves" if larger.status == "optimal" else "saved no moves in the search"
        return f" One more {_noun(result)} {saves}."
    return f" With one more {_noun(result)}, {counted(larger.move_count, 'move')} would be enough."


def _noun(result: Answer) -> str:
    return "operator" if result.line.operators else result.request.staff_noun


def _without_balance(result: Answer) -> str:
    assumed = f" {order_words(result.line)}" if result.line.has_assumed_links else ""
    if result.status == "unknown":
        advice = "a longer time limit" if result.request.method == "auto" else "the method auto"
        opening = f"No line was found{assumed}, but one may exist: try {advice}."
    elif result.conflict:
        opening = f"Impossible{assumed}: some of the rules cannot hold together with this goal"
        opening += "." if assumed else " and order of work."
    else:
        opening = f"Impossible{assumed}: it is proved that no line does this."
    opening += gain_from_real_links(result, _noun(result))
    options = [
        _describe(each, each.metrics) + _lifted(result, each) for each in result.nearest if each.metrics
    ]
    return f"{opening} What can be done: {'; or '.join(options)}." if options else opening


def _describe(result: Answer, metrics: Figures) -> str:
    text = f"{counted(metrics.operators, _noun(result))} at a cycle of "
    text += show(metrics.bottleneck, result.line.time_unit)
    return text if metrics.output_per_day is None else f"{text} ({metrics.output_per_day:,} a day)"


def _lifted(asked: Answer, other: Answer) -> str:
    """The rules that the nearest line does without."""
    rules = lifted((asked.line, asked.request), (other.line, other.request))
    return f" without {' and '.join(rules)}" if rules else ""
