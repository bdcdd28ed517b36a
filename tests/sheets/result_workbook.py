"""Reads and edits a result in LibreOffice by what a person sees: labels and headers."""

import html
import re
from contextlib import contextmanager

from tests.libreoffice import used_cells


class ResultWorkbook:
    def __init__(self, document):
        self.document = document
        self.balance = document.Sheets.getByName("Balance")
        self.refresh()
        self._header = next(n for n, row in enumerate(self.cells) if "As balanced" in row)
        self._station_column = self.cells[self._header].index("Station")

    def refresh(self):
        self.cells = used_cells(self.balance)

    def sheet(self, name):
        return used_cells(self.document.Sheets.getByName(name))

    def table(self, *headers):
        return table_in(self.cells, *headers)

    @property
    def tasks(self):
        return {row["Task"]: row for row in self.table("Task", "As balanced")}

    @property
    def stations(self):
        return {text(row["Station"]): row for row in self.table("Station", "Tasks")}

    @property
    def figures(self):
        rows = self.table("Figure")
        return {row["Figure"].split(" (")[0]: row.get("This line", row.get("New line")) for row in rows}

    @property
    def banner(self):
        return self.cells[3][1]

    @property
    def flagged_tasks(self):
        return {task: row["Check"] for task, row in self.tasks.items() if row["Check"]}

    @property
    def passes(self):
        return "every check passes" in self.banner.lower()

    def pages(self):
        """Each station page's rows, from column B on."""
        pages = {}
        for row in self.sheet("Stations")[1:]:
            if str(row[1]).startswith("Station "):
                page = pages.setdefault(row[1].removeprefix("Station ").removesuffix(" (continued)"), [])
            page.append(row[1:])
        return pages

    def steps(self):
        return {
            name: [row[1] for row in page if isinstance(row[0], float)] for name, page in self.pages().items()
        }

    def moves(self):
        rows = self.sheet("Moves")
        top = next(n for n, row in enumerate(rows) if "Change" in row)
        columns = [rows[top].index(each) for each in ("Station", "Change", "Task", "Other station")]
        return [" ".join(text(row[at]) for at in columns) for row in rows[top + 1 :] if row[1]]

    def web_page(self, office, folder):
        """A web page shows the colours that the conditional formats give."""
        page = folder / "shown.html"
        self.document.storeToURL(page.as_uri(), office.properties(FilterName="HTML (StarCalc)"))
        return page.read_text("utf-8")

    def red_cells(self, office, folder):
        red = r'<td[^>]*bgcolor="(?:#FBDDDD|#C00000)"[^>]*>(.*?)</td>'
        cells = re.findall(red, self.web_page(office, folder))
        return {html.unescape(re.sub("<[^>]*>", "", cell)).strip() for cell in cells} - {""}

    def move(self, **moves):
        self.type_stations(moves)

    def type_stations(self, moves):
        rows = {task: self._header + 1 + at for at, task in enumerate(self.tasks)}
        for task, station in moves.items():
            cell = self.balance.getCellByPosition(self._station_column, rows[task])
            cell.setDataArray(((station,),))
        self.refresh()

    def type_in(self, key, header, value):
        """Into the row of a task, or under Name or Operators into that of a station."""
        top, rows = self._header, self.tasks
        if header in ("Name", "Operators"):
            top = next(n for n, row in enumerate(self.cells) if header in row and "Tasks" in row)
            rows = self.stations
        row = top + 1 + list(rows).index(key)
        self.balance.getCellByPosition(self.cells[top].index(header), row).setDataArray(((value,),))
        self.refresh()

    def assignment_rows(self, first, last):
        return self.balance.getCellRangeByPosition(1, self._header + 1 + first, 10, self._header + 1 + last)


def table_in(cells, *headers):
    """The rows under the header row that holds these headers, each as a dict."""
    start = next(n for n, row in enumerate(cells) if all(each in row for each in headers))
    names, rows = cells[start], []
    columns = [at for at, name in enumerate(names) if name and isinstance(name, str)]
    for row in cells[start + 1 :]:
        if all(row[at] == "" for at in columns[1:4]):
            break
        rows.append({names[at]: row[at] for at in reversed(columns)})
    return rows


def text(value):
    return f"{value:.0f}" if isinstance(value, float) else value


@contextmanager
def recalculated(office, path):
    with office.document(path) as document:
        as_opened = used_cells(document.Sheets["Stations"])
        document.calculateAll()
        book = ResultWorkbook(document)
        book.pages_as_opened = as_opened  # LibreOffice first mixes stored values with a few fresh ones
        yield book
