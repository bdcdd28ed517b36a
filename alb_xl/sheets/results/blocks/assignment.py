"""The assignment table: a task a row, with the Station column that the engineer can overtype."""

from alb_xl.model.changeovers import cell_under
from alb_xl.model.columns import COLUMN_OF, RULE_COLUMNS
from alb_xl.model.quantities import show
from alb_xl.model.task import Task
from alb_xl.sheets import styles
from alb_xl.sheets.results.flow import (
    COLUMN_WIDTH,
    ROW_HEIGHT,
    Field,
    Flow,
    Table,
    height_of,
    letters_in,
    lines_of,
)
from alb_xl.sheets.results.shown import ShownLine

_SMALL = styles.CELL.but(font_size=9)
_ASSUMED = {"italic": True, "font_color": styles.MUTED}
_NAME = styles.CENTRED.but(shrink=True)
_LISTED_COLUMNS = [each for each in RULE_COLUMNS if each.field != "current_station"]  # it has a column here
_TALLEST = 6 * ROW_HEIGHT
_NOTE = (
    "To move a task, type another station in its yellow Station cell. The loads, figures, chart and station "
    "pages follow, and whatever breaks turns red. To change tasks or links, edit the task table and balance "
    "again."
)
_ORDER_NOTE = (
    " A station does its tasks from the lowest Order to the highest. Type 2.5 to go between 2 and 3."
)
_TYPED = ("station", "workplace", "order")


def columns_needed(shown: ShownLine) -> int:
    """The page is as wide as this table needs, in an even number of columns so that it can be halved."""
    long_names = sum(letters_in(task.name) > 22 for task in shown.tasks) > len(shown.tasks) / 2
    count = sum(field.span for field in _fields(shown).values()) + (3 if long_names else 2)
    return max(12, count + count % 2)


def add_assignment(flow: Flow, shown: ShownLine) -> Table:
    """Writes the constants. The other columns are left for their formulas."""
    fields = _fields(shown)
    spans = flow.spans(fields)
    texts = [_texts(shown, task) for task in shown.tasks]
    heights = [
        min(_TALLEST, max(height_of(row[key], spans[key] * COLUMN_WIDTH, fields[key].style) for key in row))
        for row in texts
    ]
    table = flow.table(
        "Assignment", fields, heights, _NOTE + _ORDER_NOTE * bool(shown.lost_name), repeat_header=True
    )
    for index, task in enumerate(shown.tasks):
        for key, text in texts[index].items():
            table.put_text(key, index, text, **(_ASSUMED if key == "links" and task.assumed_links else {}))
        table["time"].put(index, task.time)
        if shown.is_shared:
            table["workplace"].put(index, ", ".join(shown.labels_of[index]))
        if shown.lost_name:
            table["order"].put(index, index + 1)
        for key in ("station", "balanced"):
            table[key].put(index, shown.name_value(shown.home[task.id]))
        if "current" in table:
            table["current"].put(index, task.current_station)
        if "rules" in table and "rules" not in texts[index]:
            table["rules"].put(index, None)
    _guard(flow, table)
    return table


def _fields(shown: ShownLine) -> dict[str, Field]:
    typed = styles.INPUT.but(align="center", bold=True, shrink=True)
    long_ids = any(lines_of(task.id, COLUMN_WIDTH, styles.CELL) > 1 for task in shown.tasks)
    fields = {
        "id": Field("Task", styles.CELL.but(bold=True), 2 if long_ids else 1),
        "name": Field("Description", span=0),
        "time": Field(shown.titled("Time"), styles.NUMBER.but(num_format=shown.time_format)),
        "links": Field("Predecessors", _SMALL, 2),
    }
    if any(_rules(shown, task) for task in shown.tasks):
        fields["rules"] = Field("Rules", _SMALL, 2)
    if shown.current:
        fields["current"] = Field("Current station", _NAME)
    fields["balanced"] = Field("As balanced", _NAME.but(font_color=styles.MUTED))
    fields["station"] = Field("Station", typed if shown.numbered else typed.but(num_format=styles.AS_TEXT))
    if shown.is_shared:
        fields["workplace"] = Field("Workplace", typed.but(num_format=styles.AS_TEXT), header_size=10)
    if shown.lost_name:
        fields["order"] = Field("Order", typed)
        fields["start"] = Field(shown.titled("Start"), styles.NUMBER.but(num_format=shown.time_format))
    if shown.has_crew:
        fields["operator"] = Field("Operator", _NAME)
    if shown.is_u:
        fields["leg"] = Field("Leg", styles.CENTRED)
    fields["load"] = Field("Station load", styles.NUMBER.but(num_format=shown.load_format))
    fields["check"] = Field("Check", _SMALL, 2)
    return fields


def _texts(shown: ShownLine, task: Task) -> dict[str, str]:
    texts = {"id": task.id, "name": task.name, "links": _links(task)}
    return texts | {"rules": rules} if (rules := _rules(shown, task)) else texts


def _links(task: Task) -> str:
    known = task.real_links
    assumed = tuple(each for each in task.predecessors if each not in known)
    return "; ".join(filter(None, (", ".join(known), f"assumed: {_listed(assumed)}" if assumed else "")))


def _rules(shown: ShownLine, task: Task) -> str:
    """What to know before moving the task: its rules, what brings a changeover, and its capped amounts."""
    parts = [(column.header, _listed(column.value(task))) for column in _LISTED_COLUMNS if column.value(task)]
    if shown.is_shared:
        parts += [(COLUMN_OF["side"].header, task.side)] if task.side in shown.labels and task.side else []
        parts += [(COLUMN_OF["people"].header, str(task.people))] * (task.people > 1)
    parts += [(header, cell) for header in shown.line.change_times if (cell := cell_under(task, header))]
    parts += [(cap.name, show(cap.amounts[task.id])) for cap in shown.caps if cap.amounts[task.id]]
    return "; ".join(f"{name}: {value}" for name, value in dict(parts).items())


def _listed(value: object) -> str:
    names = value if isinstance(value, tuple) else (value,)
    return ", ".join(map(str, names if len(names) <= 12 else [*names[:10], "…", names[-1]]))


def _guard(flow: Flow, table: Table) -> None:
    """Typing over a link or a rule would change no check, so Excel is told to refuse it."""
    refusal = {
        "validate": "custom",
        "value": "=FALSE",
        "error_title": "Only yellow cells can be changed",
        "error_message": "Change tasks, times, links and rules in the task table, then balance again.",
    }
    station, last_typed = table["station"], max(table[key].column for key in _TYPED if key in table)
    first, last = station.row, station.row + station.count - 1
    flow.sheet.worksheet.data_validation(first, 1, last, station.column - 1, refusal)
    flow.sheet.worksheet.data_validation(first, last_typed + 1, last, flow.columns, refusal)
