import pytest

from tests.sheets.invented_results import write
from tests.sheets.result_workbook import recalculated


@pytest.fixture
def opened(office, tmp_path):
    """Writes a result and has LibreOffice open and recalculate it."""

    def open_result(result):
        write(tmp_path / "result.xlsx", result)
        return recalculated(office, tmp_path / "result.xlsx")

    return open_result
