"""The Models table: each model's name, which heads a time column, and its demand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from alb_xl.model.line import Model
from alb_xl.model.problems import Place, refusal
from alb_xl.model.quantities import SECONDS_IN, listed, plain
from alb_xl.reading.cells.headers import TIME_ROLES, WHOLE_TIMES
from alb_xl.reading.cells.numbers import NotAnAmount, amount_in, rough_amount
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import means, same_words, unit_of, words
from alb_xl.reading.find.other_tables import model_columns
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted

_MOST_MODELS = 200


@dataclass(frozen=True)
class _Listed:
    name: str
    row: int
    place: Place


def model_names(tables: Sequence[Block]) -> list[str]:
    return [model.name for table in tables for model in _listed_models(table)]


def read_models(tasks: Block, tables: Sequence[Block], notes: Notes) -> dict[int, Model]:
    """By time column, in the order of the Models table. Empty for a line of one model."""
    fitting = []
    for table in tables:
        columns = {model: _column_of(tasks, model.name) for model in _listed_models(table)}
        if any(column is not None for column in columns.values()) or (columns and _is_meant(table)):
            fitting.append((table, columns))
        elif columns:
            message = "This table of models names no time column, so it was not used."
            notes.warn(message, "For a mixed-model line, head a time column with each name.", table.corner)
    if len(fitting) > 1:
        message = (
            f"There are {len(fitting)} tables of models: {listed(table.corner for table, _ in fitting)}."
        )
        raise refusal(message, "Delete or hide the one that you do not mean.")
    if not fitting:
        return {}
    table, columns = fitting[0]
    if len(columns) > _MOST_MODELS:
        raise refusal(f"There are more than {_MOST_MODELS} models.", "Group them in families.", table.corner)
    models: dict[int, Model] = {}
    for model, column in columns.items():
        demand = _demand(table, model, notes)
        if column is None:
            message = f"No time column of the task table is headed {quoted(model.name)}."
            notes.refuse(message, "Head one with the model's name, or remove the model.", model.place)
        elif column in models:
            notes.refuse(f"The model {model.name} is listed twice.", "List each model once.", model.place)
        else:
            models[column] = Model(model.name, demand)
    return models


def _is_meant(table: Block) -> bool:
    return means(table.grid.name or "", "model")


def _listed_models(table: Block) -> list[_Listed]:
    """Down to the first gap, or to a total."""
    names, demands = model_columns(table.headers) or (0, 0)
    grid, models = table.grid, list[_Listed]()
    largest = 0.0
    for row in table.rows[: _MOST_MODELS + 1]:
        name, demand = text_of(grid.cell(row, names)), rough_amount(grid.cell(row, demands))
        after_gap = bool(models) and row > models[-1].row + 1
        is_total = means(name, "total") and bool(models) and (demand is None or demand > largest)
        if is_total or (after_gap and not (_is_meant(table) and demand is not None)):
            break
        if name:
            models.append(_Listed(name, row, grid.place(row, names)))
            largest = max(largest, demand or 0)
    return models


def _demand(table: Block, model: _Listed, notes: Notes) -> int | float:
    _, column = model_columns(table.headers) or (0, 0)
    cell, place = table.grid.cell(model.row, column), table.grid.place(model.row, column)
    remedy = "Give its units a day, or 0."
    if cell is None:
        notes.refuse(f"The model {model.name} has no demand.", remedy, place)
        return 1
    try:
        # With no decimal mark assumed, the text 1,200 or 1.200 is asked about.
        amount = amount_in(cell.strip().removesuffix("%").strip() if isinstance(cell, str) else cell, set())
        if amount.value >= 0 and amount.unit is None:
            return plain(amount.value)
        holds = quoted(text_of(cell))
    except NotAnAmount as error:
        holds, remedy = error.holds, error.remedy
    notes.refuse(f"The demand for model {model.name} is {holds}.", remedy, place)
    return 1


def heads_model(header: str, name: str) -> bool:
    """As "A", "Time A (s)" and "Model A" do for the model A."""
    return same_words(header, name) or () != _core(header) == _core(name)


def _column_of(tasks: Block, name: str) -> int | None:
    headers = {column: header for column, header in tasks.headers.items() if header.text}
    timed = {c: header for c, header in headers.items() if header.role in TIME_ROLES or not header.exact}
    for found in (
        [column for column, header in timed.items() if header.text == name],
        [column for column, header in timed.items() if same_words(header.text, name)],
        [column for column, header in timed.items() if heads_model(header.text, name)],
    ):
        if found:
            return found[0] if len(found) == 1 else None
    return None


@lru_cache(maxsize=10_000)
def _core(text: str) -> tuple[str, ...]:
    """The words that are not about time, units or models."""
    text = re.sub(r"[(\[]([^)\]]*)[)\]]", lambda inner: "" if unit_of(inner[1]) else inner[0], text)

    def is_filler(word: str) -> bool:
        return len(word) > 2 and any(
            means(word, kind) for kind in (*WHOLE_TIMES, *SECONDS_IN, "model", "task")
        )

    return tuple(word for word in words(text) if not is_filler(word))
