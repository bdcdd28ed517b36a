"""What the engineer may say that a column of their own table is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from alb_xl.model.columns import COLUMNS

# Each name, with the reader's word for that role.
ROLES: Mapping[str, str] = {
    **{column.header: column.field for column in COLUMNS if column.group == "basic"},
    "Note": "note",
    "Ignore": "ignored",
    "Successors": "successors",
    **{column.header: column.field for column in COLUMNS if column.group == "rule"},
    "Standard time": "standard_time",
    "Normal time": "normal_time",
    "Observed time": "raw_time",
    "Reading": "reading",
    "Rating": "rating",
    "Allowance": "allowance",
    "Frequency": "frequency",
    "Pieces": "pieces",
    "Manual": "manual_time",
    **{column.header: column.field for column in COLUMNS if column.group in ("time study", "people")},
    "Variance": "variance",
    "Variation": "variation",
    "VA": "va",
    "NNVA": "nnva",
    "NVA": "nva",
    "Unit": "unit",
}
NAME_OF_ROLE = {role: name for name, role in ROLES.items()}
FOR_SEVERAL_COLUMNS = ("time", "reading", "allowance", "predecessors", "successors", "note", "ignored")

# The labels of the rows of the preview on the Check sheet, by which it is read back.
TAKEN_FOR, AS_FOUND, NAMED_AS = "Taken for", "Taken for, as found", "Named as"


@dataclass(frozen=True)
class PreviewColumn:
    letter: str
    header: str
    name: str  # that finds it again: its header, or its letter where that would be in doubt
    role: str  # a key of ROLES
    cells: tuple[str, ...]  # of the first rows


def role_named(text: str) -> str | None:
    """By its name, or by its key in the JSON."""
    words = re.sub(r"[\s_]+", " ", text).strip().casefold()
    return next(
        (role for name, role in ROLES.items() if words in (name.casefold(), role.replace("_", " "))), None
    )
