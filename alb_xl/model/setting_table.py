"""The table of settings: one row for each, as a field of the two classes below.

A row drives the Study sheet, its reader, the command's option and the check of the value. Saved workbooks are
read by the labels, so a released label is never reworded. None means that a setting is not given.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from alb_xl.model.listed_kinds import Counts, NamedNumbers, NamedRoles, Names, Order, Parameters
from alb_xl.model.quantities import Number
from alb_xl.model.request import LANGUAGES, METHODS
from alb_xl.model.setting_kinds import (
    Choice,
    DayPart,
    Found,
    Kind,
    Limit,
    Positive,
    Seconds,
    Share,
    Switch,
    TaskTime,
    Unit,
    Whole,
    WholeOrRange,
)
from alb_xl.model.shares import allowance_share, confidence_share, rating_share, variation_share
from alb_xl.model.shift import break_minutes, oee_share, shift_hours, stop_minutes


@dataclass(frozen=True)
class Setting:
    section: str  # of the Study sheet, and of the command's help
    label: str  # on the Study sheet
    flag: str  # and after a space any other name for it
    what: str  # its name in a sentence, after "the"
    kind: Kind
    help: str
    name: str = ""  # the field that it fills

    def typed(self, value: Any) -> Any:
        """What stood in a cell or after the flag, as the field takes it."""
        return self.kind.typed(value.strip() if isinstance(value, str) else value, self.what)


def _row(section: str, label: str, flag: str, what: str, kind: Kind, help: str) -> Any:
    return field(default=None, metadata={"row": Setting(section, label, flag, what, kind, help)})


def _layout(text: str) -> str | None:
    if re.fullmatch(r"(two|2)[- _]?side[ds]?", text):
        return "two-sided"
    return "u" if re.fullmatch(r"u[- ]?(line|shape|shaped)?", text) else None


BY_HEADINGS, FIND_SECTIONS = "headings", "yes"  # in place of the column of the sections
_BY_HEADER = "Its header or its letter. Give it if alb-xl asks which column it is."


# fmt: off
@dataclass(frozen=True)
class ReadingRows:
    unit: str | None = _row(
        "line", "Time unit of the tasks", "--unit", "time unit", Unit(),
        "The unit of the task times, unless the table states it.")
    sheet: str | None = _row(
        "reading", "Sheet with the tasks", "--sheet", "sheet", Kind(),
        "The name of the sheet, if several hold a task table. You can also select the table and click Check.")
    id_column: str | None = _row("reading", "ID column", "--id-column", "ID column", Kind(), _BY_HEADER)
    time_column: str | None = _row(
        "reading", "Time column", "--time-column", "time column", Kind(), _BY_HEADER)
    predecessor_column: str | None = _row(
        "reading", "Predecessor column", "--predecessor-column", "predecessor column", Kind(), _BY_HEADER)
    columns: Mapping[str, str] | None = _row(
        "reading", "What the columns are", "--column", "roles of the columns", NamedRoles(),
        "Such as Work Center=current station; D=time. Each names a header or a letter, and then its role.")
    dash: str | None = _row(
        "reading", "A dash in 3-5 means", "--dash", "meaning of a dash called", Choice(("range", "list")),
        "With range, 3-5 means tasks 3, 4 and 5. With list, it means tasks 3 and 5.")
    independent: bool | None = _row(
        "reading", "Tasks can be done in any order", "--independent", '"Tasks can be done in any order"',
        Switch(), "This is for a table without predecessors. Otherwise its rows keep their order.")
    product: str | None = _row(
        "reading", "Product to balance", "--product", "product", Kind(),
        "The name of the product, if the table holds the tasks of several.")
    sections: str | None = _row(
        "no links", "Sections made side by side", "--sections", "sections", Found(FIND_SECTIONS),
        f"The column that names each task's part, such as cuff. For heading rows, give {BY_HEADINGS}.")
    joined_at: str | None = _row(
        "no links", "Section that joins the others", "--joined-at", "joining section", Found(),
        "From this section on, a task follows every row above it. The default is the last section.")
    order: Sequence[str] | None = _row(
        "no links", "Orders of work that have run", "--order", "column of an order", Names(),
        "The columns that give each task's step or station on another line that has really run.")
    station_order: Sequence[str] | None = _row(
        "today", "Order of today's stations", "--station-order", "order of today's stations", Names(),
        "Such as Prepare; Weld; Pack. Give it if the stations have names instead of numbers.")
    current_operators: Mapping[str, int] | None = _row(
        "today", "Operators at today's stations", "--current-operators", "number of operators",
        NamedNumbers("STATION=N", "3=2; 5=2", least_count=1),
        "Such as 3=2; 5=2, if stations 3 and 5 each have two parallel operators today.")
    rating: Number | str | None = _row(
        "time study", "Rating of all tasks", "--rating", "rating", Share(rating_share, 10, 300),
        "Such as 110%. It multiplies each observed time that has no rating of its own.")
    allowance: Number | str | None = _row(
        "time study", "Allowance for all tasks", "--allowance", "allowance", Share(allowance_share, 1),
        "Such as 12%. It is added to each observed time that has no allowance of its own.")
    allowance_of: str | None = _row(
        "time study", "The allowance is a share of the", "--allowance-of", "base of the allowance called",
        Choice(("work", "day")),
        "With work, the default, a time is multiplied by 1 + a. With day, it is divided by 1 - a.")
    skills: bool | None = _row(
        "people", "Use the Operators sheet", "--skills/--no-skills", '"Use the Operators sheet"', Switch(),
        "Staffs each station with a named person from the skills matrix.")
    matrix: str | None = _row(
        "people", "The skills matrix holds", "--matrix", "kind of skills matrix",
        Choice(("levels", "times", "percent", "pieces")),
        "Give it if alb-xl asks what the numbers in the matrix are. Pieces are those of one hour.")
    change_times: Mapping[str, Number] | None = _row(
        "large products", "Time for each change in a column", "--changeover", "changeover time",
        NamedNumbers("COLUMN=TIME", "Tool=4; Zone=6"),
        "Such as Tool=4, if it takes 4 to go on to a task with another value under Tool.")


@dataclass(frozen=True)
class SettingRows:
    target: Number | None = _row(
        "goal", "I have a target (units a day)", "--target", "daily target", Positive(),
        "Finds the fewest stations that make so many units a day.")
    stations: int | tuple[int, int] | None = _row(
        "goal", "I have this many people", "--stations --people", "number of stations", WholeOrRange(),
        "Finds the highest output, or says whether they can meet the target. "
        "A range such as 6-12 finds the most efficient line in that range.")
    shift_time: Number | str | None = _row(
        "day", "Shift time (hours)", "--shift-time", "shift time",
        DayPart("h", shift_hours, 24, "8, or 45min"),
        "The hours of one shift with its breaks, such as 8 or 7:30. A target needs it.")
    breaks: Number | str | None = _row(
        "day", "Breaks (minutes a shift)", "--breaks", "breaks",
        DayPart("min", break_minutes, 1440, "30, or 45s"),
        "The minutes of all the breaks in one shift. The default is none.")
    shifts: int | None = _row(
        "day", "Shifts a day", "--shifts", "number of shifts", Whole(1, 24),
        "The number of shifts in a day. The default is 1.")
    oee: Number | str | None = _row(  # a bare 1.05 is more likely a mistaken 105% than 1.05%
        "day", "OEE", "--oee", "OEE", Share(oee_share, least_percentage=10),
        "The share of the time in which the line makes good units. The default is 100%.")
    layout: str | None = _row(
        "line", "Layout", "--layout", "layout", Choice(("straight", "u", "two-sided"), {"u": "U"}, _layout),
        "The default is straight. On a U, a person can work on both legs. "
        "A two-sided line has people on the left and on the right.")
    cycle: Number | str | None = _row(
        "other goals", "I have a cycle time", "--cycle", "cycle time", TaskTime(),
        "Give it instead of a target: 56 in the unit of the tasks, or 90s, or 1.5min.")
    rebalance: bool | None = _row(
        "other goals", "Move as few tasks as possible", "--rebalance/--no-rebalance",
        '"Move as few tasks as possible"', Switch(),
        "Moves the fewest tasks from today's line, which a Current station column gives.")
    max_moves: int | None = _row(
        "other goals", "Most tasks that may move", "--max-moves", "cap on moves", Whole(0),
        "Finds the shortest cycle that so many moves from today's line can reach.")
    write_links: bool | None = _row(
        "no links", "Write out the assumed links", "--write-links", '"Write out the assumed links"', Switch(),
        "The new workbook then lists them in place of each ?, so that you can correct them.")
    share: bool | None = _row(
        "sharing", "People share operations", "--share/--no-share", '"People share operations"', Switch(),
        "For lines where bundles wait between operations. People and machines are placed, and not stations.")
    pieces: int | None = _row(
        "sharing", "Pieces to make in a period", "--pieces", "number of pieces", Whole(1),
        "Finds the fewest people for so many pieces an hour. Give it instead of a daily target.")
    period: Number | str | None = _row(
        "sharing", "Length of the period", "--period", "period", TaskTime(),
        "Such as 30min or 2h. The default is one hour.")
    machines: Mapping[str, int] | None = _row(
        "sharing", "Machines in stock", "--machines", "stock",
        NamedNumbers("TYPE=N", "SNL=6; OL=4", least_count=0),
        "Such as SNL=6. It wins over the Machines sheet. A type without a stock has no limit.")
    max_operations: int | str | None = _row(
        "sharing", "Most operations for a person", "--max-operations", "limit on operations", Limit(1),
        "The default is 3. For no limit, give none.")
    reach: int | str | None = _row(
        "sharing", "Reach of a person (rows)", "--reach", "reach", Limit(0),
        "A person's operations are at most so many rows apart. The default is 4. For no limit, give none.")
    least_share: int | None = _row(
        "sharing", "Least pieces in a share", "--least-share", "least share", Whole(1),
        "Nobody gets fewer pieces of an operation. The default is a twentieth of the pieces.")
    unbroken: bool | None = _row(
        "sharing", "Each person has one stretch", "--unbroken/--no-unbroken", '"Each person has one stretch"',
        Switch(), "The people follow each other in the order of the table, so that no bundle goes back.")
    max_machine_types: int | str | None = _row(
        "rules", "Most machine types at a station", "--max-machine-types", "limit on machine types", Limit(1),
        "Counts the types in the Machine column. The default is no limit, or 2 for a person who shares.")
    max_operators: int | None = _row(
        "rules", "Most operators at a station", "--max-operators", "number of parallel operators", Whole(1),
        "With 2 or more, people work in parallel, so a task may be longer than the takt.")
    max_model_load: Number | str | None = _row(
        "rules", "Most work on any one model", "--max-model-load", "cap on a model's load", TaskTime(),
        "On a mixed-model line, this limits the time that a station needs for any model.")
    caps: Mapping[str, Number] | None = _row(
        "rules", "Caps at a station", "--cap", "cap", NamedNumbers("NAME=LIMIT", "Strain=10; Floor space=4"),
        "Such as Strain=10. It limits the sum of that number column at each station.")
    positions: int | None = _row(
        "large products", "Most people on one unit", "--positions", "number of people on a unit",
        Whole(1, 20),
        "With 2 or more, several people work on the same unit at a station.")
    absent: Sequence[str] | None = _row(
        "people", "Absent today", "--absent", "absent person", Names(),
        "The names of people on the Operators sheet who are away, such as Ana; Ben.")
    hide_names: bool | None = _row(
        "people", "Leave out the names", "--hide-names", '"Leave out the names"', Switch(),
        "Writes Operator 1, Operator 2 and so on, for results that you want to share.")
    variation: Number | str | None = _row(
        "varying times", "Variation of the task times", "--variation", "variation",
        Share(variation_share, 2, 300),
        "The standard deviation as a share of the time, such as 20%, for tasks without a Std dev.")
    buffers: int | Sequence[int] | None = _row(
        "varying times", "Buffer places between stations", "--buffers", "number of buffer places", Counts(),
        "One number for every gap, or a number for each gap, such as 0,2,1. The default is 0.")
    stop_length: Number | str | None = _row(
        "varying times", "Mean length of a stop (minutes)", "--stop-length", "length of a stop",
        DayPart("min", stop_minutes, 1440, "10, or 45s"),
        "The loss in the OEE then comes as stops of the whole line. Otherwise it is spread evenly.")
    window: Number | str | None = _row(
        "varying times", "Window on a paced conveyor", "--window", "window", TaskTime(),
        "A unit comes each cycle, and stays within a person's reach for so long.")
    sequence: Sequence[str] | str | None = _row(
        "varying times", "Launch order of the models", "--sequence", "launch order", Order(),
        "Such as A, B, A, which repeats. Give best to have it found. The default is evenly mixed.")
    confidence: Number | str | None = _row(
        "varying times", "Chance of meeting the target", "--confidence", "confidence",
        Share(confidence_share, 10),
        "Such as 95%. Finds the fewest people who meet the target on so many of the days.")
    paper: str | None = _row(
        "printing", "Paper", "--paper", "paper", Choice(("a4", "letter"), {"a4": "A4", "letter": "Letter"}),
        "The size of the printed pages. The default is A4.")
    language: str | None = _row(
        "printing", "Language of the station pages", "--language", "language",
        Choice(LANGUAGES, {language: language.capitalize() for language in LANGUAGES}),
        "The language of their labels, such as Spanish. The default is English.")
    method: str | None = _row(
        "search", "Method", "--method", "method", Choice(METHODS),
        f"The default, auto, is the strongest. The published ones are {', '.join(METHODS[1:])}.")
    parameters: Mapping[str, float | str] | None = _row(
        "search", "Method parameters", "--parameter", "method parameters", Parameters(),
        "A parameter of a published method, such as population=50.")
    seed: int | None = _row(
        "search", "Seed", "--seed", "seed", Whole(0, 2**64 - 1),
        "Another seed may give another line. The default is 0.")
    time_limit: float | None = _row(
        "search", "Time limit (seconds)", "--time-limit", "time limit", Seconds(),
        "The longest search. The default is 10 seconds, and a proof ends it sooner.")
    polish: bool | None = _row(
        "search", "Even out the loads", "--polish/--no-polish", '"Even out the loads"', Switch(),
        "Once the goal is met, the work is spread evenly. The default is yes.")
# fmt: on


def _rows(table: Any) -> dict[str, Setting]:
    return {each.name: replace(each.metadata["row"], name=each.name) for each in fields(table)}


READING_SETTINGS = _rows(ReadingRows)
REQUEST_SETTINGS = _rows(SettingRows)
SETTINGS = READING_SETTINGS | REQUEST_SETTINGS
ONLY_FOR_SHARING = {
    name: row for name, row in REQUEST_SETTINGS.items() if row.section == "sharing" and name != "share"
}
OFFER_OF_SHARING = (
    "If bundles wait between the operations, as on a sewing line, people can share them: "
    f'say yes to "{SETTINGS["share"].label}" (--share).'
)
