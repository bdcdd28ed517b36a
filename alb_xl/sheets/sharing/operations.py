"""The tables of the operations and of the machine types. Both follow the shares."""

from collections.abc import Mapping
from fractions import Fraction

from alb_xl.model.sharing.figures import todays_machines
from alb_xl.model.sharing.plan import Plan
from alb_xl.sheets import styles
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, nested_ifs
from alb_xl.sheets.results.flow import ROW_HEIGHT, Field, Flow, Table
from alb_xl.sheets.sharing.charts import Bars
from alb_xl.sheets.sharing.shares import CHECK, TIME, Shares

_PEOPLE, _WHOLE = styles.NUMBER.but(num_format="0.00"), styles.NUMBER.but(num_format=styles.WHOLE)
_NOTE = (
    "The theoretical people are the pieces times the time, over the time of one person. Among the planned "
    "people, each person counts by the part of their work that the operation takes. The capacity is what "
    "those people would make if they had no idle time."
)


def _check(table: Table, row: int, formula: str) -> None:
    table.join("check", row)
    table["check"].formula(row, formula, "")


def _turn_red(table: Table, *keys: str) -> None:
    for key in (*keys, "check"):
        table[key].highlight(f'={table["check"].each}<>""', styles.BAD, table.spans[key])


class Operations:
    def __init__(self, flow: Flow, plan: Plan, today: Mapping[str, Fraction]) -> None:
        self._plan, self._today, unit = plan, today, plan.line.time_unit
        fields = {
            "id": Field("ID", styles.STATION_NAME),
            "name": Field("Description", styles.CELL.but(shrink=True), 0),
            "machine": Field("Machine", styles.CELL.but(shrink=True)),
            "time": Field(f"Time ({unit})" if unit else "Time", TIME),
            "theoretical": Field("Theoretical people", _PEOPLE, header_size=9),
            "planned": Field("Planned people", _PEOPLE, header_size=9),
            **({"today": Field("People today", _PEOPLE, header_size=9)} if today else {}),
            "pieces": Field("Pieces", _WHOLE),
            "capacity": Field("Capacity", _WHOLE),
            "check": Field("Check", CHECK),
        }
        self.table = flow.table("Operations", fields, [ROW_HEIGHT] * len(plan.line.tasks), _NOTE)

    def fill(self, shares: Shares) -> None:
        plan, table, wanted = self._plan, self.table, shares.wanted
        self._shares, self.made = shares, shares.workings.beside(table["id"])
        for row, task in enumerate(plan.line.tasks):
            figures = plan.operations[task.id]
            table.join("name", row)
            for key, value in {
                "id": task.id,
                "name": task.name,
                "machine": task.machine,
                "time": task.exact_time,
            }.items():
                table[key].put(row, value)
            if self._today:
                table["today"].put(row, self._today.get(task.id))
            table["theoretical"].put(row, plan.pieces * task.exact_time / plan.request.available)
            sums: list[tuple[Column, Column, Fraction | int]] = [
                (table["planned"], shares.part, figures.people),
                (table["pieces"], shares.pieces, figures.pieces),
                (table["capacity"], shares.capacity, figures.capacity),
                (self.made, shares.made, figures.made),
            ]
            for column, parts, total in sums:
                column.formula(row, f"=SUMIF({shares.number.all},{row + 1},{parts.all})", total)
            pieces = table["pieces"][row]
            faults = [
                (f"{pieces}<{wanted}", f'{wanted}-{pieces}&" short"'),
                (f"{pieces}>{wanted}", f'{pieces}-{wanted}&" too many"'),
            ]
            _check(table, row, f"={nested_ifs(faults)}")
        _turn_red(table, "pieces")

    def bars(self) -> Bars:
        table, shares, tasks = self.table, self._shares, self._plan.line.tasks
        good, bad, line = (shares.workings.beside(table["id"]) for _ in range(3))
        for row, task in enumerate(tasks):
            capacity = table["capacity"][row]
            bad.formula(row, f"=IF({self.made[row]}{ALLOWING_NOISE}<{shares.wanted},{capacity},0)", 0)
            good.formula(row, f"={capacity}-{bad[row]}", self._plan.operations[task.id].capacity)
            line.put(row, self._plan.pieces)
        return Bars(table["id"], good, bad, line, sum(len(task.id) + 1 for task in tasks))


class Machines:
    """A line of manual work has no such table."""

    def __init__(self, flow: Flow, plan: Plan, today: Mapping[str, Fraction]) -> None:
        self._plan, self._today = plan, todays_machines(plan.line, today) if today else {}
        fields = {
            "type": Field("Machine type", styles.CELL, 0),
            "planned": Field("In this plan", _WHOLE.but(bold=True)),
            "stock": Field("In stock", _WHOLE),
            **({"today": Field("Today", _WHOLE)} if today else {}),
            "check": Field("Check", CHECK, 5),
        }
        self.table = (
            flow.table("Machines", fields, [ROW_HEIGHT] * len(plan.machines)) if plan.machines else None
        )

    def fill(self, shares: Shares) -> None:
        if (table := self.table) is None:
            return
        for row, (kind, count) in enumerate(self._plan.machines.items()):
            planned, stock = table["planned"][row], table["stock"][row]
            table["type"].put(row, kind)
            table["planned"].formula(row, f"=SUMIF({shares.kind.all},{row + 1},{shares.opens.all})", count)
            table["stock"].put(row, self._plan.request.stock.get(kind, "no limit"))
            if self._today:
                table["today"].put(row, self._today[kind])
            too_many = f'IF({planned}>{stock},{planned}-{stock}&" more than the stock","")'
            _check(table, row, f'=IF(ISNUMBER({stock}),{too_many},"")')
        _turn_red(table, "planned")
