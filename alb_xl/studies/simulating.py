"""What Simulate does, for the command, the button and Python alike."""

from dataclasses import replace

from alb_xl.model.balance import times_as_done
from alb_xl.model.current_line import current_violations
from alb_xl.model.edited_line import edit_faults, edited_balance
from alb_xl.model.problems import InputError, Problem
from alb_xl.model.quantities import counted
from alb_xl.model.result import Result
from alb_xl.model.settings import Settings
from alb_xl.model.simulation import Simulation, day_warnings, has_variation
from alb_xl.model.study import Study
from alb_xl.simulation.simulator import Report, simulate
from alb_xl.solve.solver import with_today
from alb_xl.studies.balancing import IDLE_BUFFERS
from alb_xl.studies.remedies import with_remedies

BALANCED_FIRST = "a line that was balanced first"
_MOST_FAULTS = 5
_OF_A_SIMULATION = ("variation", "buffers", "seed", "stop_length", "window", "sequence")


def given_line(study: Study) -> tuple[Result, str] | None:
    """The line that a study already holds, and words that say which it is. None if one must be balanced."""
    earlier = study.earlier_result
    if earlier is None and (study.settings.has_goal or study.settings.rebalances):
        return None
    had_a_goal = earlier is not None and bool(study.operators_used)  # the crew is one, if no other is given
    line, request = study.as_on_the_sheet().line(), study.request(needs_goal=had_a_goal)
    result = Result(line, request, "feasible", by_hand=True)
    if earlier is not None:
        stations, edits = edited_balance(line, request, earlier), earlier.edits(line.tasks)
        faults, which = (
            edit_faults(line, request, earlier, stations),
            f"the line on the sheet {earlier.sheet}",
        )
        which += f", with its {counted(edits, 'hand edit')}" if edits else ""
    elif line.current_stations:
        remedy = "Give it one, or give a goal so that the line is balanced first."
        if new := [task for task in line.tasks if task.current_station is None]:
            raise InputError(
                Problem(f"Task {t.id} has no current station.", remedy, t.cells.get("id"), t.id) for t in new
            )
        result = with_today(result)
        stations = result.todays_line or ()
        faults, which = (
            current_violations(line, request, stations),
            "today's line, from the Current station column",
        )
    else:
        return None
    warnings = tuple(f"The simulated line breaks a rule. {fault}" for fault in faults[:_MOST_FAULTS])
    if more := len(faults) - len(warnings):
        warnings += (f"The simulated line has {counted(more, 'more fault')}.",)
    return replace(result, stations=stations, warnings=warnings), which


def simulated(result: Result, report: Report | None = None) -> Result:
    """With its whole simulation, and a warning where that had to take times as fixed."""
    line, request, times = result.line, result.request, times_as_done(result.line, result.stations)
    warnings = [each for each in result.warnings if each != IDLE_BUFFERS]
    warnings += [each for each in day_warnings(line.models, request) if each not in warnings]
    if not has_variation(line.tasks, request):
        warnings.append(
            "No variation is given, so the task times are fixed. "
            "Give one (--variation 20%), or a Std dev column."
        )
    elif request.variation is None and (
        fixed := [t.id for t in line.tasks if times[t.id] and t.deviation is None]
    ):
        listed = ", ".join(fixed[:5]) + " and more" * (len(fixed) > 5)
        warnings.append(
            f"Tasks without a Std dev have fixed times: {listed}. "
            "Give a variation for them (--variation 20%)."
        )
    return replace(
        result, simulation=with_remedies(result, simulate(result, report), report), warnings=tuple(warnings)
    )


def simulation_of(result: Result, settings: Settings) -> Simulation:
    """For Python. A setting that is not given stays what the line was balanced with."""
    given = settings.request(result.line.time_unit, needs_goal=False)
    names = [name for name in _OF_A_SIMULATION if getattr(settings, name) is not None]
    result = replace(
        result, request=replace(result.request, **{n: getattr(given, n) for n in names}), simulation=None
    )
    return with_remedies(result, simulate(result))
