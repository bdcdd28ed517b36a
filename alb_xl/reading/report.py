"""How a table was read, in words for the Check report."""

from collections.abc import Collection, Mapping, Sequence

from alb_xl.model.quantities import listed
from alb_xl.model.study import Table
from alb_xl.reading.find.table import Block
from alb_xl.reading.rows.kinds import TaskRows


def table_report(
    table: Block, uses: Mapping[str, Sequence[int] | str], used: Collection[int], rows: TaskRows
) -> Table:
    """`uses` gives the columns for each purpose, or words for where else it came from."""

    def label(column: int) -> str:
        return table.label(column) + (" (hidden)" if column in table.layout.hidden_columns else "")

    unused = [c for c, header in table.headers.items() if c not in used and (header.text or table.cells(c))]
    described = {
        purpose.replace("_", " "): where if isinstance(where, str) else listed(map(label, where), most=20)
        for purpose, where in {**uses, "not used": unused}.items()
        if where
    }
    for kind in ("total", "heading", "note"):
        if found := [row for row, each in rows.others.items() if each == kind]:
            described["remarks" if kind == "note" else f"{kind}s"] = table.row_names(found)
    return Table(table.grid.name, table.extent(rows.rows[-1]), described)
