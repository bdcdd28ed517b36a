"""Runs the built add-in's VBA in LibreOffice.

LibreOffice knows no #If, no DLL, no WScript.Shell and no AppleScript. So the conditions are resolved first,
and each call that leaves VBA goes to `Outside`, a Python object, with its arguments as they are.
"""

import os
import re
import shlex
import subprocess
import sys
from importlib import metadata, resources
from pathlib import Path

import pyopenvba

from alb_xl.excel.addin import build
from tests.excel import engines

_DOUBLES = """
Global connected As Object

Public Sub Connect(given As Object)
    Set connected = given
End Sub

Public Function Outside(methodName, arguments)
    Dim request As Object
    Set request = CreateUnoStruct("com.sun.star.beans.NamedValue")
    request.Name = methodName
    request.Value = arguments
    Outside = connected.execute(Array(request))
End Function

Public Function ShellRun(commandLine, windowStyle, waitOnReturn)
    Outside "start", Array(commandLine)
    Do While Outside("running", Array())
        Wait 20
    Loop
    ShellRun = Outside("status", Array())
    If ShellRun <> 0 Then ' as a Python leaves them that ends while it places sheets
        Application.DisplayAlerts = False
        Application.EnableEvents = False
    End If
End Function

Public Function AlertsAndEvents()
    AlertsAndEvents = Array(Application.DisplayAlerts, Application.EnableEvents)
End Function

Public Function AppleScriptTask(script, handler, fields)
    AppleScriptTask = Outside("apple_script", Array(script, handler, fields))
End Function

Public Sub Tell(words, icon, heading)
    Outside "tell", Array(words)
End Sub

Public Function LoadLibrary(path)
    LoadLibrary = Outside("load_library", Array(path))
End Function

Public Function XLPyDLLActivateAuto(server, commandLine, mode)
    XLPyDLLActivateAuto = Outside("serve", Array(commandLine))
End Function

Public Function CallUDF(moduleName, functionName, arguments)
    Dim answer, block, row As Long, column As Long
    answer = Outside("call_udf", Array(moduleName, functionName, arguments))
    CallUDF = answer
    If IsArray(answer) Then
        ReDim block(UBound(answer), 2)
        For row = 0 To UBound(answer)
            For column = 0 To 2
                block(row, column) = answer(row)(column)
            Next column
        Next row
        CallUDF = block
    End If
End Function
"""
_REROUTED = {
    'CreateObject("WScript.Shell").Run(': "ShellRun(",
    "server.CallUDF(": "CallUDF(",
    "StrPtr(": "(",
    "MsgBox ": "Tell ",
    "Application.Hwnd": "1",
    "ActiveWorkbook Is Nothing": 'Outside("active_name", Array()) = ""',
    "ActiveWorkbook.Name": 'Outside("active_name", Array())',
    "Workbooks.Add": 'Outside "add_workbook", Array()',
}


def resolved(text, *, mac):
    """As VBA does it: a constant that holds is 1, and `Not` turns every bit, so `Not 1` holds too."""
    constants = {"Mac": int(mac), "Win64": 1}  # a 64-bit Excel for Mac has Win64 too
    kept, keeping = [], True
    for line in text.splitlines():
        if line.startswith("#If"):
            negated, name, is_zero = re.fullmatch(r"#If (Not )?(\w+)( = 0)? Then", line).groups()
            value = -(constants[name] == 0) if is_zero else constants[name]
            keeping = bool(~value if negated else value)
        elif line in ("#Else", "#End If"):
            keeping = line == "#End If" or not keeping
        elif keeping and " Declare " not in line:
            kept.append(line)
    return "\r\n".join(kept) + "\r\n"


class LoadedAddin:
    def __init__(self, office, excel, folder, *, mac=False, python=None):
        self.office = office
        path = build.build(folder / "addin", python)
        with pyopenvba.ExcelFile(path) as file:
            for name, text in build.modules_in(path).items():
                text = resolved(text, mac=mac)
                for call, double in _REROUTED.items():
                    text = text.replace(call, double)
                file.set_module(name, text)
            file.vba_project().add_module("Doubles", _DOUBLES.replace("\n", "\r\n"))
            file.save()
        self.document = office.load(path, MacroExecutionMode=4, FilterName="Calc MS Excel 2007 VBA XML")
        self.outside = Outside(office, excel, folder)
        self.run("Doubles.Connect", _for_basic(self.outside))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.document.close(True)

    def run(self, macro, *arguments):
        url = f"vnd.sun.star.script:MyAddin.{macro}?language=Basic&location=document"
        return self.document.ScriptProvider.getScript(url).invoke(arguments, (), ())[0]

    def click(self, label):
        """Runs the macro that the ribbon names for this button. Gives what the user was told."""
        ribbon = resources.files("alb_xl.excel.addin").joinpath("ribbon.xml").read_text()
        self.outside.told.clear()
        self.run(re.search(f'<button [^>]*label="{label}"[^>]*onAction="([^"]+)"', ribbon)[1], self.document)
        return "\n".join(self.outside.told)


class Outside:
    def __init__(self, office, excel, folder):
        self.office, self.excel, self.folder = office, excel, folder
        self.told, self.commands, self.libraries = [], [], []
        self.environment = {}
        self.process = None

    def active_name(self):
        return self.excel.active_name or ""

    def add_workbook(self):
        self.excel.Workbooks.Add()

    def tell(self, words):
        self.told.append(words)

    def start(self, command_line):
        self.commands.append(command_line)
        try:
            self.process = self._started(shlex.split(command_line), "Windows")
        except OSError:
            self.process = None

    def running(self):
        return self.process is not None and self.process.poll() is None

    def status(self):
        if self.process is None:
            return 1
        self.told += self.process.communicate()[0].splitlines()
        return self.process.returncode

    def apple_script(self, script, handler, fields):
        """Fills in the shell command of xlwings' own script, and leaves it running in the background."""
        source = resources.files("xlwings").joinpath(script).read_text(encoding="utf-8", errors="replace")
        assert f"on {handler}(" in source
        names = re.search(r"set \{(.*)\} to SplitString", source)[1].split(", ")
        given = dict(zip(names, fields.split("|"), strict=True))
        expression = re.search(r"set ShellCommand to (.*?)\n\s*try", source, re.DOTALL)[1]
        pieces = re.findall(r'"((?:[^"\\]|\\.)*)"|([A-Za-z_]+)', expression)
        command = "".join(given[name] if name else text.replace('\\"', '"') for text, name in pieces)
        self.commands.append(command)
        self.process = self._started(["sh", "-c", f"{command} echo started; wait"], "Mac")
        return "" if self.process.stdout.readline() else "1"

    def load_library(self, path):
        self.libraries.append(path)
        return int(path.endswith(f"\\xlwings64-{metadata.version('xlwings')}.dll"))

    def serve(self, command_line):
        self.commands.append(command_line)
        return 0 if shlex.split(command_line)[0] == sys.executable else 1

    def call_udf(self, module, function, arguments):
        answer = engines.udf_server().CallUDF(module, function, arguments)
        return _as_tuples(answer)

    def _started(self, command, system):
        here = Path(__file__).parent
        environment = {
            "PYTHONPATH": os.pathsep.join([str(here / "clicked_python"), str(here.parents[1])]),
            "TEST_OFFICE": self.office.connection,
            "TEST_SYSTEM": system,
            "XDG_STATE_HOME": str(self.folder / "state"),
        }
        everything = os.environ | environment | self.environment
        return subprocess.Popen(command, env=everything, cwd=self.folder, stdout=subprocess.PIPE, text=True)


def _as_tuples(value):
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _for_basic(outside):
    import uno
    import unohelper

    class Job(unohelper.Base, uno.getClass("com.sun.star.task.XJob")):
        def execute(self, requests):
            return getattr(outside, requests[0].Name)(*requests[0].Value)

    return Job()
