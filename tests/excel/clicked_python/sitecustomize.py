"""Runs first in the Python that a click starts, and gives xlwings the test's LibreOffice as its Excel."""

import atexit
import os

from tests.excel import com_excel, engines
from tests.libreoffice import import_uno

uno = import_uno()
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
context = resolver.resolve(os.environ["TEST_OFFICE"])
excel = com_excel.Application(context.ServiceManager.createInstance("com.sun.star.frame.Desktop"), uno)
excel.windows = [book.Name for book in excel.Workbooks]
atexit.register(lambda: print(*excel.messages, sep="\n", end=""))  # after xlwings' own exit hook
system = (engines.on_a_mac if os.environ["TEST_SYSTEM"] == "Mac" else engines.on_windows)(excel)
system.__enter__()

if failing := os.environ.get("TEST_COPY_FAILS_FOR"):
    copy = com_excel.Worksheet.Copy

    def copy_or_fail(sheet, Before, After):
        if sheet.Name.startswith(failing):
            raise com_excel.ComError("Copy method of Worksheet class failed")
        copy(sheet, Before, After)

    com_excel.Worksheet.Copy = copy_or_fail
