"""The Study sheet's form: what its writer and its reader must agree on.

Saved workbooks are read by these labels. Within one format version, add labels but never reword one.
"""

from alb_xl.model.setting_table import SETTINGS

FORMAT_VERSION = 1
FORMAT_LABEL = "alb-xl study format"

HEADING = "Line balancing study"
SECTIONS = {
    "goal": "What do you have? Fill in one, or both",
    "day": "The working day",
    "line": "The line",
    "figures": "What follows from this",
    "no links": "If you do not know the predecessors",
    "sharing": "If people share operations, as on a sewing line",
    "other goals": "Rarely needed: other goals",
    "varying times": "Rarely needed: task times that vary, stops and conveyors",
    "today": "Rarely needed: the line as it runs today",
    "rules": "Rarely needed: shop-floor rules",
    "people": "Rarely needed: skills and absence",
    "large products": "Rarely needed: several people on a unit, and changeovers",
    "time study": "Rarely needed: a time study",
    "printing": "Rarely needed: printing",
    "search": "Rarely needed: the search",
    "reading": "Rarely needed: reading a task table of your own",
}

TITLE_LABEL = "Name of the line"
INPUT_LABELS = {"title": TITLE_LABEL} | {name: setting.label for name, setting in SETTINGS.items()}
# Those that every Study sheet has had.
FIRST_INPUTS = (
    *("title", "target", "stations", "shift_time", "breaks", "shifts", "oee", "unit", "layout", "cycle"),
    *(
        "rebalance",
        "max_moves",
        "max_machine_types",
        "max_operators",
        "max_model_load",
        "method",
        "parameters",
    ),
    *("seed", "time_limit", "polish", "sheet", "id_column", "time_column", "predecessor_column", "dash"),
    "independent",
)

FIGURE_LABELS = {
    "available": "Time available a day (minutes)",
    "takt": "Takt time",
    "work": "Total work",
    "minimum": "Theoretical minimum of stations",
}

# Every explanation on the sheet is longer than this, so a shorter text beside a setting is a stray value.
LONGEST_STRAY_TEXT = 24
