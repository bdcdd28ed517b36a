"""What a user of the Windows computer can do, and where things should then be."""

import json
from contextlib import contextmanager
from pathlib import Path

from installer.wine import wait_until

USER = "Иван 李 Petrov"  # with spaces, and with letters of no one code page
APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\alb-xl"
ON_WINDOWS = Path(__file__).parent / "on_windows"


class Computer:
    def __init__(self, wine):
        self.wine = wine
        self.folder = wine.home / "AppData/Local/Programs/alb-xl"
        self.cache = wine.home / "AppData/Local/alb-xl/Cache"
        self.addin = wine.home / "AppData/Roaming/Microsoft/Excel/XLSTART/alb-xl.xlam"
        self.menu = wine.home / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/alb-xl"
        self.example = wine.home / "Documents/alb-xl example.xlsx"

    @property
    def python(self):
        (only,) = self.folder.glob("*/python.exe")
        return only

    @property
    def log(self):
        (only,) = self.wine.home.glob("**/Temp/alb-xl-setup.log")
        return only.read_text(encoding="utf-16")

    def listed_app(self):
        """The text values of its key. An exported file keeps every letter."""
        export = self.wine.prefix / "drive_c/export.reg"
        if self.wine.run("reg", "export", f"HKCU\\{APP_KEY}", export, "/y").status:
            return {}
        pairs = (line.partition('"="') for line in export.read_text(encoding="utf-16").splitlines())
        return {
            name[1:]: text[:-1].replace("\\\\", "\\").replace('\\"', '"') for name, _, text in pairs if text
        }

    def set_up(self, installer, **options):
        return self.wine.run(installer, "/S", **options).status

    def uninstall(self):
        """As Windows does it. The uninstaller goes on in a copy of itself, and removes its entry last."""
        assert self.listed_app()["QuietUninstallString"].endswith('\\alb-xl\\uninstall.exe" /S')
        self.wine.run(self.folder / "uninstall.exe", "/S")
        wait_until(lambda: not self.listed_app())

    def alb_xl(self, *arguments, **options):
        return self.wine.run(self.python, "-m", "alb_xl", *arguments, **options)

    def ask(self, script, *arguments, **options):
        """Runs a script of on_windows on the installed Python. Its last line is its answer, in JSON."""
        ended = self.wine.run(self.python, ON_WINDOWS / script, *arguments, **options)
        assert ended.status == 0, ended.said
        return json.loads(ended.said.strip().splitlines()[-1])

    @contextmanager
    def holding(self, python, *what):
        """While this lasts, another program has a window or a file open."""
        with self.wine.started(python, ON_WINDOWS / "hold.py", *what) as (process, output):
            wait_until(lambda: b"holding" in b"".join(output) or process.poll() is not None)
            assert process.poll() is None, output
            yield
            process.stdin.close()
            wait_until(lambda: process.poll() is not None)
