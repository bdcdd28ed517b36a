"""What Balance does, for the command, the button, the UDF and Python alike."""

from collections.abc import Callable
from dataclasses import replace

from alb_xl.model.line import Line
from alb_xl.model.problems import InputError
from alb_xl.model.progress import Progress
from alb_xl.model.request import Request
from alb_xl.model.result import Result
from alb_xl.model.rule import Inputs
from alb_xl.model.simulation import day_warnings, is_simulated, simulation_problems
from alb_xl.solve.real_links import with_real_links
from alb_xl.solve.solver import solve

Report = Callable[[Progress], None]
IDLE_BUFFERS = (
    "Buffers change no figure of a balance with fixed times. Give a variation (--variation 20%), or simulate."
)


def balanced(
    line: Line, request: Request, report: Report | None = None, *, for_sheets: bool = False
) -> Result:
    """Like `solve`, but it serves a confidence, and simulates the line where the times vary.

    `for_sheets` adds what only the result sheets show: who can cover for an absent operator.
    """
    result = with_real_links(_with_varying_times(line, request, report), report)
    result = replace(result, warnings=(*result.warnings, *day_warnings(line.models, request)))
    if not (for_sheets and line.operators):
        return result
    from alb_xl.studies.cover import with_cover

    return with_cover(result, report)


def _with_varying_times(line: Line, request: Request, report: Report | None) -> Result:
    if problems := simulation_problems(Inputs.of(line, request)):
        raise InputError(problems)
    if request.confidence is not None:
        from alb_xl.studies.confidence import balance_for_confidence

        return balance_for_confidence(line, request, report)
    result = solve(line, request, report)
    if request.buffers and not is_simulated(line.tasks, request):
        return replace(result, warnings=(*result.warnings, IDLE_BUFFERS))
    return with_simulation(result, report)


def with_simulation(result: Result, report: Report | None = None) -> Result:
    """The simulation is loaded only for a line whose times vary."""
    if not (result.metrics and result.metrics.bottleneck and is_simulated(result.line.tasks, result.request)):
        return result
    from alb_xl.simulation.simulator import simulate

    return replace(result, simulation=simulate(result, report, advise=False))
