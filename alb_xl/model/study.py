"""A study: from what was read to the line and the request that the solver takes."""

from dataclasses import dataclass, replace
from typing import Self

from alb_xl.model.combinations import combination_problems
from alb_xl.model.crew import operator_problems, same_name
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, Problem
from alb_xl.model.request import Request
from alb_xl.model.request_problems import input_problems
from alb_xl.model.settings import Settings
from alb_xl.model.study_inputs import StudyInputs, Table
from alb_xl.model.study_problems import awakened_problems, line_problems, setting_warnings
from alb_xl.model.task import texts

__all__ = ["Study", "Table"]


@dataclass(frozen=True)
class Study(StudyInputs):
    """What a front end works with. `line`, `request` and `ready` refuse a study that has problems."""

    def with_settings(self, overrides: Settings) -> Self:
        """With `overrides` on top of its own settings, and warnings about those that can have no effect."""
        study = replace(self, settings=self.settings.overridden_by(overrides))
        study = (study._without_names() if study.settings.hide_names else study)._started()
        try:
            request = study.request(needs_goal=False)
        except InputError:
            request = None
        return replace(
            study, warnings=tuple(dict.fromkeys((*study.warnings, *setting_warnings(study, request))))
        )

    def line(self) -> Line:
        """Raises InputError with the table's problems."""
        study = self._started()
        if problems := line_problems(study):
            raise InputError(problems)
        options = study.reading_options
        return Line(
            study.tasks,
            self.time_unit,
            self.models,
            station_order=options.station_order or (),
            current_operators=options.current_operators or {},
            operators=study.operators_used,
            changeovers=self.changeovers,
            returns=self.returns,
            change_times=options.change_times or {},
        )

    def request(self, *, needs_goal: bool = True) -> Request:
        """Raises InputError with the settings' problems."""
        settings = self.settings if self.uses_skills else replace(self.settings, absent=None)
        settings = settings.with_crew(self.operators_used) if needs_goal else settings
        return settings.request(self.time_unit, needs_goal=needs_goal)

    def all_problems(self, *, needs_goal: bool = True) -> tuple[Problem, ...]:
        """Those of the table, of the settings, and of the two together."""
        try:
            self.ready(needs_goal=needs_goal)
        except InputError as error:
            return error.problems
        return ()

    def ready(self, *, needs_goal: bool = True) -> tuple[Line, Request]:
        """What the solver takes. Raises InputError with every problem."""
        study = self._started()
        found = line_problems(study)
        try:
            request = self.request(needs_goal=needs_goal)
        except InputError as error:
            raise InputError((*found, *(error.problems if self.tasks or not found else ()))) from None
        found += awakened_problems(self, request)
        if found := found + (input_problems(study.for_rules(request)) if self.tasks else []):
            raise InputError(found)
        line = study.line()
        if found := list(combination_problems(line, request)):
            raise InputError(found)
        return line, request

    def as_on_the_sheet(self) -> Self:
        """With today's line as the Balance sheet knows it, so that moves are counted as that sheet does."""
        study, earlier = self._started(), self.earlier_result
        read = study.before_start or study
        study = replace(study, problems=read.problems)  # a fault in the sheet's cells is that line's own
        if earlier is None or not any(each.current_station for each in earlier.placements.values()):
            return study
        tasks = earlier.counting_moves(read.tasks)
        options = read.reading_options
        if tasks != read.tasks:
            options = replace(options, station_order=earlier.order_for(tasks), current_operators=None)
        return replace(
            study,
            tasks=tasks,
            operators=earlier.at_their_posts(read.operators, tasks),
            reading_options=options,
            before_start=read,
        )

    def _without_names(self) -> Self:
        """Operator 1, Operator 2 and so on, wherever a result would have shown a name."""
        absent = texts(self.settings.absent)
        aliases = {
            same_name(each.name): f"Operator {number}" for number, each in enumerate(self.operators, 1)
        }
        if set(map(same_name, absent)) - aliases.keys() or any(operator_problems(self.operators, self.tasks)):
            return self  # there will be an error, which must name the person
        return replace(
            self,
            operators=tuple(replace(each, name=aliases[same_name(each.name)]) for each in self.operators),
            settings=replace(
                self.settings, absent=tuple(aliases[same_name(name)] for name in absent) or None
            ),
        )

    def _started(self) -> Self:
        """For a rebalance, the study with its starting point as the tasks' current stations."""
        earlier = self.earlier_result
        if earlier is None or self.before_start or not self.tasks or not self.settings.rebalances:
            return self
        study = replace(self, before_start=self, warnings=(*self.warnings, earlier.which_start(self.tasks)))
        if not earlier.is_the_start(self.tasks):
            return study
        tasks = earlier.as_current(self.tasks)
        today = replace(
            self.reading_options,
            station_order=earlier.order_for(tasks),
            current_operators=earlier.counts_for(tasks),
        )
        problems = (
            *self.problems,
            *earlier.problems(self.tasks, self.operators_used),
            *earlier.double_posts(self.tasks, self.operators_used),
        )
        operators = earlier.standing(self.operators, tasks)
        return replace(study, tasks=tasks, operators=operators, reading_options=today, problems=problems)
