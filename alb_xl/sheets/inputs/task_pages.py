"""The Tasks sheet, and the Models sheet of a mixed-model line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from xlsxwriter.utility import xl_col_to_name

from alb_xl.model.columns import RULE_COLUMNS
from alb_xl.model.occasional import at_full_time, each_time_done
from alb_xl.model.quantities import exact
from alb_xl.model.setting_table import SETTINGS
from alb_xl.model.study import Study
from alb_xl.sheets import styles
from alb_xl.sheets.book import Book, Sheet
from alb_xl.sheets.book import area as cell_area
from alb_xl.sheets.inputs.input_table import LEAST_ROWS, explain, fill_column, finish_table
from alb_xl.sheets.inputs.task_columns import READING, STANDARD_TIME, SheetColumn, sheet_columns
from alb_xl.sheets.inputs.total_work import TotalWork, terms_area

_SPARE_FORMULAS = 30  # rows under a time study, ready for more tasks
_SPARE_COLUMNS = 20  # that the total work watches, for models and other columns that are added later
_WORKED_OUT = styles.TEXT.but(align="right", indent=1, bold=True, bg_color=styles.PALE, num_format="0.00#")
_NOT_KNOWN = (
    "A ? under Predecessors means that the links are not known, so the task follows the rows above it. Where "
    "you know what a task really needs, type those IDs in place of its ?, or a dash if it needs nothing. "
    "Then balance again. Each answer may save a person, and the other tasks keep their order."
)
_SHARED = (
    "Give each operation one row, in the order in which the people sit. The time is its SAM or SMV. A column "
    "such as People today is shown beside the plan. You can move or delete this note."
)
_MORE_COLUMNS = (
    f"For shop-floor rules, add any of these columns: {', '.join(column.header for column in RULE_COLUMNS)}. "
    "A column of your own, such as Tool, appears on the station pages. You can move or delete this note."
)


def add_task_sheets(book: Book, study: Study) -> TotalWork:
    work = sum((task.exact_time for task in study.tasks), Fraction(0))
    study = replace(study, tasks=tuple(map(at_full_time, study.tasks)))
    if study.models or not any(task.timing for task in study.tasks):
        study = replace(study, tasks=tuple(map(each_time_done, study.tasks)))
    columns = sheet_columns(study)
    sheet = book.add_sheet("Tasks", landscape=len(columns) > 4)
    last_row = max(LEAST_ROWS, 2 * len(study.tasks))
    for index, each in enumerate(columns):
        fill_column(
            sheet, index, each.header, each.width, each.help, each.holds, map(each.value, study.tasks)
        )
    unique = {
        "validate": "custom",
        "value": f"=SUMPRODUCT(--EXACT($A$2:$A${last_row + 1},A2))=1",
        "error_message": "Another task has this ID. Give each task its own.",
    }
    sheet.worksheet.data_validation(1, 0, last_row, 0, unique)
    # A column of rules typed in later must not turn 2-4 into a date either.
    spare = book.format(styles.TEXT.but(num_format=styles.AS_TEXT))
    sheet.worksheet.set_column(len(columns), len(columns) + 4, 16, spare)
    finish_table(sheet, frozen_columns=2 if len(columns) > 10 else 0)
    opening = _NOT_KNOWN if any(task.assumed_links for task in study.tasks) else "Give each task one row."
    paragraphs = [opening, *_explanations(columns), _MORE_COLUMNS]
    if study.settings.shares:
        paragraphs = [_SHARED, *_explanations([each for each in columns if each.role != "note"])]
    explain(sheet, len(columns), paragraphs)
    if _indexes(columns, STANDARD_TIME):
        _add_standard_times(sheet, columns, study)
    return _total_work(sheet, columns, study, work)


def _indexes(columns: Sequence[SheetColumn], *roles: str) -> list[int]:
    return [index for index, column in enumerate(columns) if column.role in roles]


def _explanations(columns: Sequence[SheetColumn]) -> list[str]:
    by_help: dict[str, list[str]] = {}
    for column in columns:
        by_help.setdefault(column.help, []).append(column.header)
    return [
        f"{', '.join(headers) if len(headers) < 5 else f'{headers[0]} to {headers[-1]}'}: {text}"
        for text, headers in by_help.items()
    ]


def _add_standard_times(sheet: Sheet, columns: Sequence[SheetColumn], study: Study) -> None:
    """A time that does not follow from its readings stays as the number that it is."""
    (index,) = _indexes(columns, STANDARD_TIME)
    sheet.worksheet.set_column(index, index, columns[index].width)
    for row, task in enumerate([*study.tasks, *[None] * _SPARE_FORMULAS], 1):
        if task is None or (task.timing and task.timing.standard_time == task.exact_time):
            formula = _standard_time(columns, row + 1, sheet.book.sheets["Study"])
            sheet.formula(row, index, formula, task.exact_time if task else "", _WORKED_OUT)


def _standard_time(columns: Sequence[SheetColumn], row: int, study: Sheet) -> str:
    def at(role: str, which: int = 0) -> str:
        return f"{xl_col_to_name(_indexes(columns, role)[which])}{row}"

    def share(name: str, default: int, least_percentage: int) -> str:
        for_all = f'N(IFERROR(VLOOKUP("{SETTINGS[name].label}",{study.prefix}$A:$B,2,FALSE),0))'
        given = f'IF({at(name)}="",IF({for_all}=0,{default},{for_all}),{at(name)})'
        return f"{given}/IF({given}>={least_percentage},100,1)"

    readings = f"{at(READING)}:{at(READING, -1)}"
    frequency, pieces = (f'IF({at(name)}="",1,{at(name)})' for name in ("frequency", "pieces"))
    of_day = f'IFERROR(VLOOKUP("{SETTINGS["allowance_of"].label}",{study.prefix}$A:$B,2,FALSE),"")="day"'
    allowed = f"IF({of_day},1/(1-{share('allowance', 0, 1)}),1+{share('allowance', 0, 1)})"
    factor = f"{share('rating', 1, 10)}*{allowed}*{frequency}/{pieces}"
    time = f"(AVERAGE({readings})+{at('walk_time')})*{factor}"
    return (
        f'=IF(COUNTA({readings})=0,"",IF(COUNT({readings})<COUNTA({readings}),"Check the readings",{time}))'
    )


def _total_work(sheet: Sheet, columns: Sequence[SheetColumn], study: Study, work: Fraction) -> TotalWork:
    def area(indexes: Sequence[int]) -> str:
        return f"{sheet.prefix}${xl_col_to_name(indexes[0])}:${xl_col_to_name(indexes[-1])}"

    times = _indexes(columns, "time") if study.models else _indexes(columns, "time", "walk_time")
    summed, typed = _indexes(columns, STANDARD_TIME) or times, _indexes(columns, READING) or times
    values = [columns[index].value(task) for index in typed for task in study.tasks]
    shares = _indexes(columns, "take_rate", *["frequency"] * (not _indexes(columns, STANDARD_TIME)))
    last_row = max(LEAST_ROWS, 2 * len(study.tasks))

    def total(cells: str, column: str) -> str:
        """Of a column without its header, where an empty share is all the units."""
        parts = (sheet.prefix + cell_area(1, index, last_row, index) for index in shares)
        factors = ",".join(f'({each}="")+{each}' for each in parts)
        return f"SUMPRODUCT(INDEX({cells},2,{column}):INDEX({cells},{last_row + 1},{column}),{factors})"

    if not study.models:  # a sum would skip times in text
        added = "+".join(total(area([each]), "1") for each in summed) if shares else f"SUM({area(summed)})"
        expression = f"IF(COUNTA({area(typed)})-COUNT({area(typed)})>{len(typed)},NA(),{added})"
        return TotalWork(expression, work, area(typed), values)
    models = _add_models_sheet(sheet.book, study)
    formulas = _weighted_columns(sheet, models, len(columns), total if shares else None)
    sums = [
        sum(
            exact(t) * task.share_of_units
            for task in study.tasks
            if not isinstance(t := columns[i].value(task), str | None)
        )
        for i in times
    ]
    shown = {
        index: each * exact(model.demand)
        for index, each, model in zip(times, sums, study.models, strict=True)
    }
    terms = [(formula, shown.get(index, 0)) for index, formula in enumerate(formulas)]
    return TotalWork(
        f"SUM({terms_area(len(terms))})/SUM({models.prefix}$B:$B)", work, area(typed), values, terms
    )


def _add_models_sheet(book: Book, study: Study) -> Sheet:
    sheet, models = book.add_sheet("Models", landscape=True), study.models
    text = "The header of its time column on the Tasks sheet."
    fill_column(sheet, 0, "Model", 24, text, "text", (model.name for model in models))
    fill_column(sheet, 1, "Demand", 14, "Units a day.", "number", (exact(model.demand) for model in models))
    finish_table(sheet)
    return sheet


def _weighted_columns(
    tasks: Sheet, models: Sheet, count: int, total: Callable[[str, str], str] | None
) -> list[str]:
    """A formula for each column: its sum times the demand of the model that heads it.

    They go by position, so a model that is added later counts too. Each takes single values, because other
    spreadsheet programs give SUMIF only the first of a range of criteria.
    """
    table = f"{tasks.prefix}$A:${xl_col_to_name(count + _SPARE_COLUMNS)}"

    def weighted(number: int) -> str:
        header, cells = f"INDEX({table},1,{number})", f"INDEX({table},0,{number})"
        demand = f'SUMIF({models.prefix}$A:$A,"="&{header},{models.prefix}$B:$B)'
        has_text = f"COUNTA({cells})-COUNT({cells})>IF(ISTEXT({header}),1,0)"
        added = total(table, str(number)) if total else f"(SUM({cells})-N({header}))"
        work = f"IF({has_text},NA(),{demand}*{added})"
        return f"=IF({number}>COLUMNS({table}),0,IF({demand}=0,0,{work}))"

    return [weighted(number) for number in range(1, count + _SPARE_COLUMNS + 1)]
