"""The sentences about varying times that the sheets and the commands share."""

import math

from alb_xl.model.answer import Answer
from alb_xl.model.quantities import counted, show
from alb_xl.model.simulation import BufferGain, DailyOutput, Remedy, Simulation

EVEN_LOSS = "if the loss in the OEE is even"
NO_BUFFER_HELPS = "A few more buffer places would gain nothing that can be measured."
_ORDER_STATUS = {
    "given": "This is the order that you gave.",
    "found": "This is the best order that was found. It is not proved that no order is better.",
    "proved": "It is proved that no order of these units is better.",
}


def output_note(result: Answer, how: str = "click Simulate") -> str:
    """What stands beside Output per day. `how` tells the user how to run a simulation."""
    if simulation := result.simulation:
        units = " and the average unit" * (len(result.line.models) > 1 or result.line.has_occasional_tasks)
        return f"Output per day assumes fixed times{units}. {_simulated(simulation)}"
    if len(result.line.models) > 1:
        return (
            "Output per day assumes fixed times and the average model. A mixed line can make less, even "
            f"with fixed times. To see how much, {how}."
        )
    return f"Output per day assumes fixed times. To see what varying times cost, give a variation and {how}."


def mean_output(output: DailyOutput) -> int:
    """In whole units, rounded down like the fixed-time figure."""
    return math.floor(output.mean + 1e-6)


def chance_words(chance: float) -> str:
    """Some hundred simulated days cannot show that a thing happens always, or never."""
    return (
        "over 99%"
        if chance > 0.99
        else "under 1%"
        if chance < 0.01
        else f"{math.floor(chance * 100 + 1e-9)}%"
    )


def buffer_words(buffers: tuple[int, ...]) -> str:
    if not any(buffers):
        return "no buffers"
    if len(set(buffers)) == 1:
        return f"{counted(buffers[0], 'buffer place')} in each gap"
    return f"{counted(sum(buffers), 'buffer place')} in all"


def line_words(simulation: Simulation) -> str:
    """Completes "a line with ..."."""
    if simulation.window:
        return f"a paced conveyor and a window of {show(simulation.window, simulation.time_unit)}"
    return buffer_words(simulation.buffers)


def balance_words(result: Answer) -> str:
    """Follows a figure of the balance. Fixed times alone do not explain it, where the units differ."""
    is_plain = len(result.line.models) < 2 and not (result.line.has_occasional_tasks or result.request.window)
    return "with fixed times" if is_plain else "in the balance"


def proviso(simulation: Simulation) -> str:
    """Ends each sentence that gives a chance."""
    return f", {EVEN_LOSS}" * simulation.assumes_even_loss


def order_words(simulation: Simulation) -> list[str]:
    """What is known of an order that was given or looked for, and its gain over the level one."""
    if (order := simulation.order) is None:
        return []
    unit, output = simulation.time_unit, simulation.output_per_day
    if output and order.level_output_per_day is not None:
        made, level = mean_output(output), math.floor(order.level_output_per_day + 1e-6)
        gain = "the same" if made == level else f"{abs(made - level):,} {'fewer' if made > level else 'more'}"
        gains = [f"It makes {made:,} a day. The level order makes {level:,}, which is {gain}."]
    else:
        cycles = (cycle_words(each, unit) for each in (simulation.mean_cycle, order.level_mean_cycle))
        gains = (
            []
            if simulation.window
            else ["It finishes a unit every {}, and the level order every {}.".format(*cycles)]
        )
    if simulation.window:
        left = (
            cycle_words(each or 0, unit) for each in (simulation.unfinished_work, order.level_unfinished_work)
        )
        gains.append("It leaves {} of work unfinished on a unit, and the level order {}.".format(*left))
    return [_ORDER_STATUS[order.status], *gains]


def remedy_words(remedy: Remedy, simulation: Simulation) -> str:
    chance = f"meets the target on {chance_words(remedy.chance_of_target)} of the days{proviso(simulation)}"
    return (
        f"{remedy.change}: the line makes {math.floor(remedy.output_per_day + 1e-6):,} a day, and {chance}."
    )


def cycle_words(cycle: float, unit: str | None) -> str:
    return show(float(f"{cycle:.4g}"), unit)


def gain_words(place: BufferGain) -> str:
    gain = f"{place.gain:.2%} more output"
    if place.gain_per_day is not None:
        gain = f"{place.gain_per_day:,.1f} more a day ({place.gain:.2%})"
    return f"One more place between stations {place.after} and {place.before} gives {gain}."


def error_words(simulation: Simulation) -> str:
    error = max(0.0001, math.ceil(simulation.error * 10_000) / 10_000)
    return f"From {counted(simulation.units, 'simulated unit')}. The error of the mean is under {error:.2%}."


def confidence_verdict(result: Answer) -> str | None:
    """None where no confidence was asked, or where there is no line even with fixed times."""
    request = result.request
    if request.confidence is None:
        return None
    noun = "operator" if result.line.operators else request.staff_noun
    chance = f"{show(request.confidence * 100)}% of the days"
    target = f"{show(request.goal.target or 0)} a day"
    if result.simulation and result.metrics:
        if (assured := result.simulation.assured_output or 0) < (request.goal.target or 0):
            makes = f"it makes at least {assured:,}{proviso(result.simulation)}"
            return f"This line misses {target}: on {chance} {makes}."
        staff = counted(result.metrics.operators, noun)
        if request.goal.rebalance:
            staff += f" and {counted(result.move_count, 'move')}"
        chance += proviso(result.simulation)
        found = f"With {staff}, the line makes {target} on at least {chance}. This is simulated, not proved."
        if not result.lower_bound:
            return found
        return f"{found} It is proved that even fixed times need at least {result.lower_bound}."
    options = [
        f"{each.simulation.assured_output:,} a day with that chance, on "
        f"{counted(each.metrics.operators, noun)} with {line_words(each.simulation)}"
        + proviso(each.simulation)
        for each in result.nearest
        if each.simulation and each.metrics
    ]
    if not options:
        return None
    return f"No line was found that makes {target} on {chance}. What can be done: {'; or '.join(options)}."


def _simulated(simulation: Simulation) -> str:
    opening = f"Simulated with {line_words(simulation)}, the line"
    if (output := simulation.output_per_day) is None:
        cycle = cycle_words(simulation.mean_cycle, simulation.time_unit)
        if simulation.unfinished_share:
            return f"{opening} passes on a unit every {cycle}. {simulation.held_back_by}"
        return f"{opening} finishes a unit every {cycle}."
    made = f"{opening} makes about {mean_output(output):,} a day ({output.low:,} to {output.high:,})"
    if simulation.chance_of_target is None:
        return f"{made}."
    chance = chance_words(simulation.chance_of_target)
    return f"{made}, and meets the target on {chance} of the days{proviso(simulation)}."
