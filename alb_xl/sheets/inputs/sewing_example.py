"""The example of shared operations. The garment, its operations and their times are invented."""

from fractions import Fraction

from alb_xl.model.assumed_links import in_row_order
from alb_xl.model.settings import Settings
from alb_xl.model.sharing.asking import Stock
from alb_xl.model.sharing.inputs import SharingInputs
from alb_xl.model.study import Study
from alb_xl.model.task import Task

_TODAY = "People today"
_ROWS = [
    ("Collar", "Mark and trim collar", None, 0.22, 1),
    ("Collar", "Bind collar edge", "Lockstitch", 0.36, 1),
    ("Front", "Fuse and fold placket", None, 0.28, 1),
    ("Front", "Set placket", "Lockstitch", 0.74, 2),
    ("Front", "Close placket box", "Lockstitch", 0.58, 2),
    ("Sleeve", "Hem sleeves", "Coverstitch", 0.41, 1),
    ("Assembly", "Join shoulders", "Overlock", 0.34, 1),
    ("Assembly", "Set collar", "Overlock", 0.61, 2),
    ("Assembly", "Tape back neck", "Lockstitch", 0.55, 2),
    ("Assembly", "Set sleeves", "Overlock", 0.66, 2),
    ("Assembly", "Close sides", "Overlock", 0.83, 2),
    ("Assembly", "Sew side slits", "Lockstitch", 0.43, 1),
    ("Assembly", "Hem bottom", "Coverstitch", 0.47, 1),
    ("Finishing", "Sew two buttonholes", "Buttonhole", 0.24, 1),
    ("Finishing", "Sew on two buttons", "Button", 0.21, 1),
    ("Finishing", "Trim threads and check", None, 0.52, 2),
]
_STOCK = {"Lockstitch": 8, "Coverstitch": 3, "Overlock": 7, "Buttonhole": 1, "Button": 1}


def polo_shirt() -> Study:
    tasks = [
        Task(
            str(number),
            time,
            name=name,
            machine=machine,
            assumed_links=True,
            notes={"Section": section, _TODAY: str(today)},
            amounts={_TODAY: today},
            plan_figures=[_TODAY],
        )
        for number, (section, name, machine, time, today) in enumerate(_ROWS, 1)
    ]
    sharing = SharingInputs(
        stock=tuple(Stock(*each) for each in _STOCK.items()),
        head_counts={task.id: Fraction(task.notes[_TODAY]) for task in tasks},
        head_count_column=_TODAY,
    )
    settings = Settings(share=True, pieces=130, shift_time=8.5, breaks=30)
    return Study(
        "sewing",
        in_row_order(tasks),
        "min",
        settings=settings,
        title="Polo shirt (invented)",
        sharing=sharing,
    )
