"""What the Check column of the plan says: the rules of model/sharing/check.py, as formulas."""

from typing import TYPE_CHECKING

from alb_xl.sheets.results.columns import ALLOWING_NOISE, Case

if TYPE_CHECKING:
    from alb_xl.sheets.sharing.shares import Shares


def share_faults(shares: "Shares", at: int, row: int, is_trained: str) -> list[Case]:
    least, number = shares.plan.request.least_share_of(shares.plan.pieces), shares.number[row]
    times = f"SUMPRODUCT(({shares.of(shares.number, at)}={number})*({shares.of(shares.pieces, at)}>0))"
    faults = [
        (f"{times}>1", '"Listed twice"'),
        (f"{shares.pieces[row]}<{least}", f'"The least share is {least}"'),
    ]
    if shares.crew:
        faults.insert(0, (f"AND({shares.who[at]}>0,NOT({is_trained}))", '"Not trained"'))
    return [(f"AND({shares.pieces[row]}>0,{condition})", words) for condition, words in faults]


def person_faults(shares: "Shares", at: int) -> list[Case]:
    request, first, last, who = shares.plan.request, shares.first[at], shares.last[at], shares.who[at]
    faults = [(f"{shares.loads[at]}>{shares.available}{ALLOWING_NOISE}", "Overloaded")]
    if shares.crew:
        faults += [
            (
                f"IF({who}=0,TRUE,INDEX({shares.crew.is_present.all},{who})=0)",
                "Choose someone who is present",
            ),
            (f"SUMPRODUCT(({shares.who.all}={who})*({shares.counts.all}>0))>1", "In the plan twice"),
        ]
    if request.max_machine_types:
        faults.append(
            (f"SUM({shares.of(shares.opens, at)})>{request.max_machine_types}", "Too many machine types")
        )
    if request.reach is not None:
        faults.append((f"{last}-{first}>{request.reach}", "Operations too far apart"))
    if request.unbroken:
        overlapping = f"SUMPRODUCT(({shares.first.all}<{last})*({first}<{shares.last.all}))"
        faults.append((f"{overlapping}>IF({first}<{last},1,0)", "A bundle would go back"))
    return [(f"AND({shares.counts[at]}>0,{condition})", f'"{words}"') for condition, words in faults]
