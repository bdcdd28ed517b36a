"""A study: from what was read to the line and the request that the solver takes."""

from dataclasses import dataclass, replace
from typing import Self

from alb_xl.model.combinations import combination_problems
from alb_xl.model.crew import operator_problems, same_name
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, Problem
from alb_xl.model.quantities import show
from alb_xl.model.request import Request
from alb_xl.model.request_problems import input_problems
from alb_xl.model.settings import Settings
from alb_xl.model.sharing.asking import sharing_request
from alb_xl.model.sharing.edits import PlanCheck, check_plan, matched
from alb_xl.model.sharing.problems import sharing_problems
from alb_xl.model.sharing.request import SharingRequest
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
        idle = study.link_hints.warnings if study.settings.shares else ()
        warnings = (each for each in (*study.warnings, *setting_warnings(study, request)) if each not in idle)
        return replace(study, warnings=tuple(dict.fromkeys(warnings)))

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
        return self._settings(needs_goal).request(self.time_unit, needs_goal=needs_goal)

    def all_problems(self, *, needs_goal: bool = True) -> tuple[Problem, ...]:
        """Those of the table, of the settings, and of the two together."""
        try:
            (self.ready_to_share if self.settings.shares else self.ready)(needs_goal=needs_goal)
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

    def ready_to_share(self, *, needs_goal: bool = True) -> tuple[Line, SharingRequest]:
        """The same, where people share operations."""
        found, sheet = [*line_problems(self), *self.sharing.stock_faults], self.sharing.plan_sheet
        try:
            request = sharing_request(
                self._settings(needs_goal),
                self.tasks,
                self.time_unit,
                self.sharing.stock,
                needs_goal=needs_goal,
            )
        except InputError as error:
            raise InputError((*found, *(error.problems if self.tasks or not found else ()))) from None
        if self.settings.rebalance and needs_goal:
            no_plan = Problem(
                "There is no Plan sheet to start from.", "Balance first.", self.cell_of("rebalance")
            )
            found += sheet.faults if sheet else [no_plan]
        if found or (found := sharing_problems(line := self.line(), request, self.settings.cells)):
            raise InputError(found)
        last_plan = matched(line, sheet.people) if sheet and self.settings.rebalance else None
        return line, replace(request, last_plan=last_plan)

    def goal_facts(self) -> list[tuple[str, str]]:
        """For Check, which shows how the goal was understood."""
        try:
            if self.settings.shares:
                asked = self.ready_to_share()[1]
                pace = f"fewest people for {asked.pace(asked.pieces)}" if asked.pieces else "most pieces"
                return [
                    ("Goal", f"shared operations, {pace}"),
                    *[("People", f"at most {asked.people}")] * bool(asked.people),
                ]
            goal = self.request().goal
        except InputError:
            return [] if self.settings.has_goal else [("Goal", "none yet")]
        facts = [("Goal", goal.kind.replace("-", " "))]
        if goal.cycle is not None:
            facts.append(("Takt time" if goal.target else "Cycle limit", show(goal.cycle, self.time_unit)))
        if goal.max_stations is not None:
            fewest = "at most" if goal.min_stations is None else f"{goal.min_stations} to"
            facts.append(("Stations", f"{fewest} {goal.max_stations}"))
        return facts

    def checked_plan(self) -> PlanCheck | None:
        """None where there is nothing to check: no Plan sheet, no hand edit, or a study with problems."""
        sheet = self.sharing.plan_sheet
        if not (sheet and sheet.is_edited and self.settings.shares) or self.all_problems(needs_goal=False):
            return None
        return check_plan(*self.ready_to_share(needs_goal=False), sheet)

    def _settings(self, needs_goal: bool) -> Settings:
        settings = self.settings if self.uses_skills else replace(self.settings, absent=None)
        return settings.with_crew(self.operators_used) if needs_goal else settings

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
        if self.settings.shares:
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
