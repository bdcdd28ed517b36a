"""The table of who does how many pieces of what. Its yellow cells can be edited, and all else follows."""

from fractions import Fraction
from itertools import count, islice

from alb_xl.model.sharing import inputs as form
from alb_xl.model.sharing.person import Person, machine_types
from alb_xl.model.sharing.plan import Plan
from alb_xl.sheets import styles
from alb_xl.sheets.book import Value
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, Workings, nested_ifs
from alb_xl.sheets.results.flow import ROW_HEIGHT, Field, Flow, Table
from alb_xl.sheets.sharing.charts import Bars
from alb_xl.sheets.sharing.crew import CrewCells
from alb_xl.sheets.sharing.faults import person_faults, share_faults

TIME = styles.NUMBER.but(num_format="#,##0.0##")
CHECK = styles.CELL.but(font_size=9, shrink=True)
_TYPED = styles.INPUT.but(align="center", shrink=True)
_SPARE_PEOPLE = 2
_NOTE = (
    "You can change the yellow cells. To give someone another operation, use one of their empty rows. "
    "To add a person, use the rows at the end."
)


class Shares:
    """Each person has the same number of rows. The columns `of_people` have a row for each person."""

    def __init__(self, flow: Flow, plan: Plan, workings: Workings) -> None:
        self.plan, self.workings, self.sheet = plan, workings, flow.sheet
        line, request, busiest = plan.line, plan.request, max(len(each.shares) for each in plan.people)
        self.rows_each = min(request.max_operations or len(line.tasks), max(3, busiest + 1))
        names = {each.name for each in plan.people}
        numbers = (str(number) for number in count(1) if str(number) not in names)
        spare = islice(
            numbers, min(_SPARE_PEOPLE, len(line.operators) - len(names)) if line.operators else _SPARE_PEOPLE
        )
        self.people = [*plan.people, *(Person("" if line.operators else name, {}) for name in spare)]
        text = _TYPED.but(num_format=styles.AS_TEXT)
        fields = {
            "person": Field(form.PERSON, text.but(bold=True) if line.operators else styles.STATION_NAME),
            "operation": Field(form.OPERATION, text, header_size=10),
            "name": Field("Description", styles.CELL.but(shrink=True), 0),
            "machine": Field("Machine", styles.CELL.but(shrink=True)),
            "pieces": Field(form.PIECES, _TYPED),
            "work": Field("Work", TIME),
            "load": Field("Load", styles.NUMBER.but(num_format="0%", bold=True)),
            "check": Field("Check", CHECK, 2),
        }
        title = f"Who makes how many pieces {request.per_period}"
        self.table = flow.table(title, fields, [ROW_HEIGHT] * (len(self.people) * self.rows_each), _NOTE)

    def fill(self, operations: Table) -> None:
        plan, workings, first = self.plan, self.workings, self.table["person"]
        self._operations, self.types = operations, machine_types(plan.line)
        self.available, self.wanted = (
            workings.constant(plan.request.available),
            self._labelled(form.PLANNED_PIECES).part(0, 1).put_all([plan.pieces])[0],
        )
        self._row_of = {task.id: number for number, task in enumerate(plan.line.tasks, 1)}
        self._numbers = workings.beside(operations["id"]).put_all(self._row_of.values())
        kinds = (self.types.index(task.machine) + 1 if task.machine else 0 for task in plan.line.tasks)
        self._kinds = workings.beside(operations["id"]).put_all(kinds)
        self.crew = CrewCells(plan, workings, self._numbers) if plan.line.operators else None
        self._as_planned = {header: self._labelled(hidden) for header, hidden in form.AS_PLANNED.items()}
        self._labelled(form.PLACE).put_all(at // self.rows_each + 1 for at in range(first.count))
        # By row: the operation's number, its pieces and machine type, and what they count for.
        self.number, self.pieces, self.kind, self.opens, self.part, self.capacity, self.made, self._time = (
            workings.beside(first) for _ in range(8)
        )
        self.names, self.who, self.loads, self.counts, self.first, self.last = (
            workings.column(1, len(self.people)) for _ in range(6)
        )
        for at, person in enumerate(self.people):
            self._fill_person(at, person)
            shares = [*person.shares.items(), *[(None, 0)] * self.rows_each]
            for slot, (task, pieces) in enumerate(shares[: self.rows_each]):
                self._fill_share(at, slot, task, pieces)
        self._add_formats()

    @property
    def edited(self) -> str:
        shown = (self.table[key].all for key in ("person", "operation", "pieces"))
        pairs = zip(shown, self._as_planned.values(), strict=True)
        return "+".join(f'SUMPRODUCT(1-EXACT({now}&"",{before.all}&""))' for now, before in pairs) + ">0"

    def bars(self) -> Bars:
        good, bad, line = (self.workings.beside(self.loads) for _ in range(3))
        for at, person in enumerate(self.people):
            is_over = f"{self.loads[at]}>{self.available}{ALLOWING_NOISE}"
            bad.formula(at, f"=IF({is_over},{self.loads[at]},0)", 0)
            good.formula(at, f"={self.loads[at]}-{bad[at]}", person.load(self.plan.line))
            line.put(at, self.plan.request.available)
        return Bars(self.names, good, bad, line, sum(len(each.name) + 1 for each in self.people))

    def _labelled(self, header: str) -> Column:
        column = self.workings.beside(self.table["person"])
        self.sheet.put(self.table.header_row, column.column, header)
        return column

    def of(self, column: Column, person: int) -> str:
        """The person's rows in a column."""
        return column.part(person * self.rows_each, self.rows_each).all

    def _fill_person(self, at: int, person: Person) -> None:
        line, table, top = self.plan.line, self.table, at * self.rows_each
        name, rows, load = (
            table["person"][top],
            [self._row_of[task] for task in person.shares],
            person.load(line),
        )
        table["person"].put(top, person.name)
        self._as_planned[form.PERSON].put(top, person.name)
        self.names.formula(at, f'={name}&""', person.name)
        if self.crew:
            who = list(line.operator_named).index(person.name) + 1 if person.name else 0
            self.who.formula(
                at, f"=SUMPRODUCT((TRIM({self.crew.names.all})=TRIM({name}))*{self.crew.numbers.all})", who
            )
            table["person"].part(top, 1).offer(
                self.crew.names, "Unknown person", "Choose a name from the list."
            )
        numbers, beyond = self.of(self.number, at), len(line.tasks) + 1
        is_share = f"({self.of(self.pieces, at)}>0)"
        self.loads.formula(at, f"=SUM({self.of(table['work'], at)})", load)
        self.counts.formula(at, f"=SUMPRODUCT(--{is_share})", len(rows))
        self.last.formula(at, f"=SUMPRODUCT(MAX({is_share}*{numbers}))", max(rows, default=0))
        self.first.formula(
            at, f"={beyond}-SUMPRODUCT(MAX({is_share}*({beyond}-{numbers})))", min(rows, default=beyond)
        )
        share = load / self.plan.request.available if rows else ""
        table["load"].formula(top, f'=IF({self.counts[at]}=0,"",{self.loads[at]}/{self.available})', share)
        for row in range(top + 1, top + self.rows_each):
            self.sheet.put(table["load"].row + row, table["load"].column, None, styles.CELL)

    def _fill_share(self, at: int, slot: int, task: str | None, pieces: int) -> None:
        line, table, person, row = self.plan.line, self.table, self.people[at], at * self.rows_each + slot
        typed, typed_pieces, number, made = (
            table["operation"][row],
            table["pieces"][row],
            self.number[row],
            self.pieces[row],
        )
        for key, header, value in (
            ("operation", form.OPERATION, task),
            ("pieces", form.PIECES, pieces or None),
        ):
            table[key].put(row, value)
            self._as_planned[header].put(row, value)
        own, ids = line.by_id[task] if task else None, self._operations["id"]
        self.number.formula(
            row,
            f"=SUMPRODUCT(EXACT({ids.all},TRIM({typed}))*{self._numbers.all})",
            self._row_of[task] if task else 0,
        )
        is_whole = (
            f"IF(ISNUMBER({typed_pieces}),AND({typed_pieces}>=0,{typed_pieces}=INT({typed_pieces})),FALSE)"
        )
        self.pieces.formula(row, f"=IF(AND({number}>0,{is_whole}),{typed_pieces},0)", pieces)

        def looked_up(column: Column, otherwise: str) -> str:
            return f"IF({number}=0,{otherwise},INDEX({column.all},{number}))"

        for key, text in (("name", own and own.name), ("machine", own and own.machine)):
            table.join(key, row)
            table[key].formula(row, "=" + looked_up(self._operations[key], '""') + '&""', text or "")
        time, is_trained = looked_up(self._operations["time"], "0"), "TRUE"
        if self.crew:
            cell = f"INDEX({self.crew.times},{number},{self.who[at]})"
            is_trained = f"IF({number}*{self.who[at]}=0,FALSE,ISNUMBER({cell}))"
            time = f"IF({is_trained},{cell},{time})"
        each = line.time_of(task, person.operator) if task else Fraction(0)
        self._time.formula(row, f"={time}", each)
        table["work"].formula(
            row, f'=IF({made}=0,"",{made}*{self._time[row]})', pieces * each if task else ""
        )
        kinds = [line.by_id[other].machine for other in islice(person.shares, slot)]
        kind = self.types.index(own.machine) + 1 if own and own.machine else 0
        self.kind.formula(row, f"=IF({made}=0,0,{looked_up(self._kinds, '0')})", kind)
        so_far = self.kind.part(at * self.rows_each, slot + 1).all
        opens = int(bool(own and own.machine and own.machine not in kinds))
        self.opens.formula(
            row, f"=IF({self.kind[row]}=0,0,IF(COUNTIF({so_far},{self.kind[row]})=1,1,0))", opens
        )
        self._fill_capacity(at, row, pieces, pieces * each)
        faults = [
            (f'AND({typed_pieces}<>"",NOT({is_whole}))', '"Give a whole number"'),
            (f"AND(N({typed_pieces})>0,{number}=0)", '"Choose an operation from the list"'),
            *share_faults(self, at, row, is_trained),
            *(person_faults(self, at) if slot == 0 else ()),
        ]
        table.join("check", row)
        table["check"].formula(row, f"={nested_ifs(faults)}", "")

    def _fill_capacity(self, at: int, row: int, pieces: int, work: Fraction) -> None:
        """As in model/sharing/figures.py."""
        person, made, load = self.people[at], self.pieces[row], self.loads[at]
        exact = person.load(self.plan.line)
        part: Value = (work / exact if exact else Fraction(1, len(person.shares))) if pieces else 0
        self.part.formula(
            row, f"=IF({made}=0,0,IF({load}=0,1/{self.counts[at]},{made}*{self._time[row]}/{load}))", part
        )
        capacity = pieces * self.plan.request.available / exact if exact else pieces
        self.capacity.formula(row, f"=IF({load}=0,{made},{made}*{self.available}/{load})", capacity)
        self.made.formula(row, f"=MIN({made},{self.capacity[row]})", pieces)

    def _add_formats(self) -> None:
        table, check = self.table, self.table["check"]
        table["operation"].offer(self._operations["id"], "Unknown operation", "Choose an ID from the list.")
        check.highlight(f'={check.each}<>""', styles.BAD, table.spans["check"])
        table["pieces"].highlight(f'={check.each}<>""', styles.BAD)
        table["load"].highlight(f"=N({table['load'].each})>1{ALLOWING_NOISE}", styles.ALARM)
        for at in range(len(self.people)):
            last = table["person"].row + (at + 1) * self.rows_each - 1
            if self.rows_each > 1:
                self.sheet.put(last, table["person"].column, None, styles.CELL)
