"""The skills matrix among the hidden workings, so that a hand edit gets each person's own times."""

from alb_xl.model.crew import crew_of
from alb_xl.model.sharing.plan import Plan
from alb_xl.sheets.book import area
from alb_xl.sheets.results.columns import Column, Workings


class CrewCells:
    """`times` has a row for each operation, beside `operations`, and a column for each person."""

    def __init__(self, plan: Plan, workings: Workings, operations: Column) -> None:
        people, tasks = plan.line.operators, plan.line.tasks
        present = {each.name for each in crew_of(people, plan.request.absent)}
        self.names = workings.column(1, len(people)).put_all(each.name for each in people)
        self.numbers = workings.beside(self.names).put_all(range(1, len(people) + 1))
        self.is_present = workings.beside(self.names).put_all(int(each.name in present) for each in people)
        columns = [workings.beside(operations) for _ in people]
        for column, person in zip(columns, people, strict=True):
            for row, task in enumerate(tasks):
                if task.id in person.times:
                    column.put(row, person.times[task.id])
        self.times = area(
            operations.row, columns[0].column, operations.row + len(tasks) - 1, columns[-1].column
        )
