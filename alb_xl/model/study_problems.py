"""What is wrong with a study, or assumed for it, where its settings and its tables meet."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from alb_xl.model.changeovers import changing_columns
from alb_xl.model.crew import operator_problems
from alb_xl.model.problems import InputError, Problem
from alb_xl.model.request import Request
from alb_xl.model.rulebook import rule_warnings
from alb_xl.model.setting_table import OFFER_OF_SHARING, SETTINGS
from alb_xl.model.study_inputs import StudyInputs


def line_problems(study: StudyInputs) -> list[Problem]:
    """Those that keep the tasks from making a line, whatever the goal."""
    if not study.tasks:
        return list(study.problems)
    return [*study.problems, *_unknown_stations(study), *_crew_problems(study), *_unknown_columns(study)]


def awakened_problems(study: StudyInputs, request: Request) -> list[Problem]:
    """Faults in the columns that bind only under this request."""
    binding = {"side": request.layout == "two-sided", "people": request.counts_people}
    return [each for name, binds in binding.items() if binds for each in study.dormant_problems.get(name, ())]


def setting_warnings(study: StudyInputs, request: Request | None) -> Iterator[Problem]:
    """`request` is None where the settings are wrong."""
    yield from study.settings.without_effect()
    if (study.operators or study.dormant_problems.get("operators")) and not study.uses_skills:
        remedy = f'To use it, say yes to "{SETTINGS["skills"].label}" (--skills).'
        yield Problem(
            "The skills matrix is not used, so anyone may do any task.", remedy, study.cell_of("skills")
        )
    if request is None:
        return
    if study.sharing.is_bulletin and study.settings.has_goal and study.settings.share is None:
        message = "This table has standard minutes and machine types, but each operation is kept whole."
        yield Problem(message, OFFER_OF_SHARING, study.cell_of("share"))
    if (
        request.goal.rebalance
        and request.limits.max_operators > 1
        and not study.reading_options.current_operators
    ):
        yield Problem(
            "Today's parallel operators are not given, so each station is taken to have as many as its "
            "longest task needs.",
            f'Give them as "{SETTINGS["current_operators"].label}" (--current-operators 3=2).',
            study.cell_of("current_operators"),
        )
    yield from rule_warnings(study.for_rules(request))


def _unknown_stations(study: StudyInputs) -> Iterator[Problem]:
    """A slip in a station's name would leave that station out of order, or with one operator."""
    known = dict.fromkeys(task.current_station for task in study.tasks if task.current_station)
    for name in ("station_order", "current_operators") if known else ():
        for station in getattr(study.reading_options, name) or ():
            if station not in known:
                yield Problem(
                    f'"{SETTINGS[name].label}" names station {station}, but no task is there today.',
                    f"Use a name from the Current station column, such as {next(iter(known))}.",
                    study.cell_of(name),
                )


def _crew_problems(study: StudyInputs) -> Iterable[Problem]:
    if not study.uses_skills:
        return ()
    if found := study.dormant_problems.get("operators"):
        return found
    if study.operators:
        return operator_problems(study.operators, study.tasks)
    remedy = "List the people and their skills on an Operators sheet, as in the skills template."
    return [Problem("There are no operators, so the crew is empty.", remedy, study.cell_of("skills"))]


def _unknown_columns(study: StudyInputs) -> Iterator[Problem]:
    try:
        changing_columns(study.reading_options.change_times, study.tasks)
    except InputError as error:
        yield from (replace(each, place=study.cell_of("change_times")) for each in error.problems)
