"""The top of the Plan sheet: the state of the checks, the verdict and the figures."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from alb_xl.model.quantities import show
from alb_xl.model.sharing.figures import efficiency, todays_machines, todays_pieces
from alb_xl.model.sharing.plan import Plan
from alb_xl.sheets import styles
from alb_xl.sheets.book import Value
from alb_xl.sheets.results.blocks.tiles import BANNER, VERDICT, Tiles
from alb_xl.sheets.results.columns import ALLOWING_NOISE, Column, nested_ifs
from alb_xl.sheets.results.flow import Flow, height_of
from alb_xl.sheets.sharing.operations import Machines, Operations
from alb_xl.sheets.sharing.shares import Shares

_EARLIER = "Before the hand edits: "
_DISTURBED = "Rows of the plan were added or deleted, so the figures may be wrong. Undo that, or click Check."


class _Figure(NamedTuple):
    label: str
    formula: str
    value: Value
    number_format: str
    note: str = ""
    is_output: bool = False


class Headline:
    def __init__(self, flow: Flow, plan: Plan, today: Mapping[str, Fraction]) -> None:
        self._flow, self._plan, self._today = flow, plan, today
        self._banner = flow.band(BANNER, 24)
        flow.sheet.worksheet.freeze_panes(flow.row, 0)  # so that an edit far below shows its effect
        self._verdict = flow.band(VERDICT, height_of(_EARLIER + plan.verdict, flow.width, VERDICT) + 18)
        self._tiles = Tiles(flow)

    def fill(self, shares: Shares, operations: Operations, machines: Machines) -> str:
        """Gives the cell that says whether anything is broken."""
        plan, workings, sheet = self._plan, shares.workings, self._flow.sheet
        edited = workings.formula(f"={shares.edited}", False)
        self._verdict.formula(
            0, f'=IF({edited},"{_EARLIER}","")&{workings.constant(plan.verdict)}', plan.verdict
        )
        made = workings.formula(f"=INT(MIN({operations.made.all}){ALLOWING_NOISE})", plan.pieces)
        people = workings.formula(f'=COUNTIF({shares.counts.all},">0")', len(plan.people))
        for at, figure in enumerate(self._figures(shares, made, people)):
            column = 1 + 2 * at
            self._tiles.put(column, figure.label, f"={figure.formula}", figure.value, figure.number_format)
            self._tiles.put_note(column, figure.note)
            if figure.is_output:
                self._tiles.turn_red(column, f"={made}<{shares.wanted}")
        checks = {
            "A person's shares break a rule": shares.table["check"],
            "An operation does not have the right number of pieces": operations.table["check"],
            **({"There are too few machines": machines.table["check"]} if machines.table else {}),
        }
        faults = [(f'SUMPRODUCT(--({column.all}<>""))>0', f'"{words}. "') for words, column in checks.items()]
        if limit := plan.request.people:
            faults.append((f"{people}>{limit}", f'"The limit on people is {limit}. "'))
        found = workings.formula("=" + "&".join(nested_ifs([fault]) for fault in faults), "")
        disturbed = _is_disturbed(shares.table["pieces"])
        broken = workings.formula(f'=IFERROR(OR({disturbed},{found}<>""),TRUE)', False)
        row = shares.table["pieces"].row + 1
        passes = f"Every check passes. To change the plan by hand, see the yellow cells from row {row}."
        otherwise = f'"{passes}"'
        cases = [
            (disturbed, f'"{_DISTURBED}"'),
            (broken, f'{found}&"Look for red cells below."'),
            (edited, '"Edited by hand, and every check passes."'),
        ]
        self._banner.formula(0, f'=IFERROR({nested_ifs(cases, otherwise)},"{_DISTURBED}")', passes)
        self._banner.highlight(f"={broken}", styles.ALARM, self._flow.columns)
        self._banner.highlight(f"={edited}", styles.CHANGED, self._flow.columns)
        return sheet.prefix + broken

    def _figures(self, shares: Shares, made: str, people: str) -> list[_Figure]:
        plan, request, metrics, workings = self._plan, self._plan.request, self._plan.metrics, shares.workings
        assert metrics
        heads, pieces = sum(self._today.values(), Fraction(0)), todays_pieces(plan.line, self._today, request)
        hours, periods = request.period_hours or Fraction(1), request.periods_a_day

        def today(value: Fraction | int | None) -> str:
            return f"today {show(round(float(value), 1))}" if value else ""

        rate = f"{made}/{workings.constant(hours)}"
        label = "Pieces an hour" if request.period_hours else f"Pieces {request.per_period}"
        machines = sum(todays_machines(plan.line, self._today).values())
        work, loads = workings.constant(plan.line.total_work), shares.loads.all
        squares = f"SUMPRODUCT(({shares.counts.all}>0)*(MAX({loads})-{loads})^2)"
        was = f"today {float(efficiency(plan.line, pieces, heads, request)):.1%}" if pieces else ""
        figures = [
            _Figure("People", people, metrics.people, styles.WHOLE, today(heads)),
            _Figure("Machines", f"SUM({shares.opens.all})", metrics.machines, styles.WHOLE, today(machines)),
            _Figure(label, rate, plan.pieces / hours, styles.WHOLE, today(pieces and pieces / hours), True),
            _Figure(
                "Line efficiency",
                f"IF({people}=0,0,{made}*{work}/{people}/{shares.available})",
                metrics.line_efficiency,
                styles.PERCENT,
                was,
            ),
            _Figure(
                "Smoothness index",
                f"IF({made}=0,0,SQRT({squares})/{made})",
                metrics.smoothness_index,
                "0.00#",
            ),
        ]
        if periods:
            day = f"INT({made}*{workings.constant(periods)}{ALLOWING_NOISE})"
            note = (
                f"target {show(request.target)}"
                if request.target
                else today(pieces and int(pieces * periods))
            )
            figures.insert(
                3, _Figure("Output per day", day, metrics.output_per_day, styles.WHOLE, note, True)
            )
        return figures


def _is_disturbed(column: Column) -> str:
    return f"ROWS({column.all})<>{column.count}"
