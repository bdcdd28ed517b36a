"""Loads xlwings' own Windows and Mac engines here, with stand-ins for the system libraries under them."""

import ctypes
import importlib
import sys
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from unittest import mock

import xlwings as xw

from tests.excel import apple_excel, com_wire
from tests.excel.com_excel import ComError

_PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.client.build win32com.server win32com.server.dispatcher "
    "win32com.server.policy win32com.server.util xlwings._win32patch"
).split()


@contextmanager
def _standing_in(modules):
    sys.modules.update(modules)
    try:
        yield
    finally:
        for name in modules:
            del sys.modules[name]


def _as_if_loaded_first():
    """On Windows and a Mac the engine is there when our code is imported. Its exit hook is ours to remove."""
    if ours := sys.modules.get("alb_xl.excel.engine"):
        importlib.reload(ours)


@cache
def windows_engine():
    stubs = {name: mock.MagicMock(name=name) for name in _PYWIN32}
    stubs["pywintypes"].com_error, stubs["pywintypes"].TimeType = ComError, datetime
    stubs["pythoncom"].__file__, stubs["pythoncom"].ole_error = "pythoncom", ComError
    client = stubs["win32com.client"]
    client.CDispatch = client.DispatchBaseClass = client.CoClassBaseClass = com_wire.Dispatch
    stubs["win32com"].server.util.unwrap.side_effect = TypeError
    dlls = {name: mock.MagicMock() for name in ("PyDLL", "oledll", "windll")}
    with _standing_in(stubs), mock.patch.multiple(ctypes, create=True, **dlls):
        engine = importlib.import_module("xlwings._xlwindows")
        importlib.import_module("xlwings.com_server")
    _as_if_loaded_first()
    engine.windll.user32.GetForegroundWindow.return_value = 1
    engine.win32process.GetWindowThreadProcessId.return_value = (0, 4242)
    return engine


@contextmanager
def on_windows(excel):
    """Inside, xw.apps holds `excel`, and message boxes land in its `messages`."""
    engine = windows_engine()
    engine.win32api.MessageBox = lambda hwnd, text, title, style: (
        excel.messages.append(text) or (6 if excel.agrees else 7)
    )
    wrapped = engine.COMRetryObjectWrapper(com_wire.Dispatch(excel, com_wire.Wire(excel)))
    found = {"get_excel_hwnds": lambda: [excel.Hwnd], "get_xl_app_from_hwnd": lambda hwnd: wrapped}
    kill = staticmethod(lambda: excel.messages.append("Other Excels were killed."))
    with (
        mock.patch.multiple(engine, **found),
        mock.patch.object(engine.Apps, "cleanup", kill),
        _active(engine),
    ):
        yield


@cache
def mac_engine():
    with _standing_in(apple_excel.modules()):
        engine = importlib.import_module("xlwings._xlmac")
    _as_if_loaded_first()
    return engine


@contextmanager
def on_a_mac(excel):
    engine = mac_engine()
    engine.appscript.app = lambda **_: apple_excel.application(excel)
    engine.is_excel_running = lambda: True
    alert = engine.osax.OSAX.return_value.display_alert
    alert.side_effect = lambda title, message, **_: (
        excel.messages.append(message) or {engine.kw.button_returned: "Yes" if excel.agrees else "No"}
    )
    with (
        mock.patch.object(engine.Apps, "_iter_excel_instances", lambda _: iter([4242])),
        mock.patch.multiple(engine.App, pid=4242, visible=False, activate=lambda *_: None),
        mock.patch("alb_xl.excel.native.ON_MAC", True),
        _active(engine),
    ):
        yield


@contextmanager
def _active(engine):
    active = xw.Engine(impl=engine.engine)
    with mock.patch.multiple(xw.engines, active=active, engines=[active], engines_by_name={"excel": active}):
        yield


@cache
def udf_server():
    """The object that xlwings' DLL hands to VBA, with our functions decorated as they are on Windows."""
    windows_engine()
    with mock.patch.multiple(xw, func=xw.udfs.xlfunc, arg=xw.udfs.xlarg):
        importlib.reload(importlib.import_module("alb_xl.excel.udfs"))
    return xw.com_server.XLPython()
