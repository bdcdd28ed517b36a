"""The settings of Windows, Office and Microsoft Defender that can stop the add-in's macros."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

from alb_xl.excel.addin import places
from alb_xl.excel.addin.probes import Finding

_USER, _MACHINE = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"
# Cloud Policy overrules Group Policy, and both overrule the user's own choice in the Trust Center.
_OFFICE_KEYS = (
    r"Software\Policies\Microsoft\Cloud\Office\16.0",
    r"Software\Policies\Microsoft\Office\16.0",
    r"Software\Microsoft\Office\16.0",
)
_SECURITY, _LOCATIONS = r"Excel\Security", r"Excel\Security\Trusted Locations"
_ALL_MACROS_RUN, _ASKS_FIRST = 1, 2  # of VBAWarnings; 3 wants a signature, and 4 allows none
_REMOTE_DRIVE = 4  # as GetDriveTypeW says it
# Group Policy and a local administrator write a value for each rule. Intune writes one list of all.
_RULE_KEYS = (
    r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"Software\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
)
_INTUNE_KEY = r"Software\Policies\Microsoft\Windows Defender\Policy Manager"
_BLOCK, _BLOCK_WITH_WARNING = "1", "6"
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": (
        "may not start programs",
        "The buttons and the worksheet functions do not work.",
    ),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": (
        "may not call Windows functions",
        "The worksheet functions do not work, and Defender may block the whole add-in.",
    ),
}
_BLOCKED = "Excel blocks macros that are not signed, so the buttons and the functions do not work."
_WITHOUT_MACROS = "Ask your IT department, or use `alb-xl balance --active`, which needs no macro."


def macro_findings() -> Iterator[Finding]:
    yield from list(_obstacles()) or [
        Finding("Macros", "are not blocked by any setting that can be seen from here")
    ]


def registry(root: str, key: str, name: str) -> Any:
    """None where the value is missing or may not be read."""
    import winreg

    windows: Any = winreg
    try:
        with windows.OpenKey(getattr(windows, root), key) as opened:
            return windows.QueryValueEx(opened, name)[0]
    except OSError:
        return None


def _obstacles() -> Iterator[Finding]:
    vba_off = _office("Common", "VBAOff") or registry(_MACHINE, rf"{_OFFICE_KEYS[1]}\Common", "VBAOff")
    if vba_off or _office(_SECURITY, "RequireAddinSig") or _office(_SECURITY, "DisableAllAddins"):
        text = "are restricted by a policy or in Excel's Trust Center"
        yield Finding("Macros", text, _WITHOUT_MACROS, "Excel may refuse to load the add-in.")
    warnings = _office(_SECURITY, "VBAWarnings") or _ASKS_FIRST
    if (reason := _why_not_trusted()) and warnings != _ALL_MACROS_RUN:
        cost = "Excel may ask at each start whether to enable it." if warnings == _ASKS_FIRST else _BLOCKED
        yield Finding("Macros", f"of the add-in are not trusted, because {reason}", _WITHOUT_MACROS, cost)
    for rule, (forbidden, cost) in _DEFENDER_RULES.items():
        if _modes(rule) & {_BLOCK, _BLOCK_WITH_WARNING}:
            text = f"{forbidden}, because of Microsoft Defender's rule {rule}"
            yield Finding("Macros", text, _WITHOUT_MACROS, cost)


def _why_not_trusted() -> str:
    """Excel trusts its startup folder by an entry among the user's own trusted locations."""
    if _office(_LOCATIONS, "AllLocationsDisabled"):
        return "a policy or Excel's Trust Center switches all trusted locations off"
    if _office(r"Common\Security\Trusted Locations", "Allow User Locations") == 0:
        return "a policy allows only the trusted locations that it names itself"
    if _is_on_a_network(places.addin_path()) and not _office(_LOCATIONS, "AllowNetworkLocations"):
        return "Excel's startup folder is on the network"
    return ""


def _office(key: str, name: str) -> Any:
    values = (registry(_USER, rf"{office}\{key}", name) for office in _OFFICE_KEYS)
    return next((value for value in values if value is not None), None)


def _is_on_a_network(path: Path) -> bool:
    drive = PureWindowsPath(str(path)).drive
    if sys.platform == "win32" and drive.endswith(":"):
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(f"{drive}\\") == _REMOTE_DRIVE)
    return drive.startswith("\\\\")


def _modes(rule: str) -> set[str]:
    listed = str(registry(_MACHINE, _INTUNE_KEY, "ASRRules"))  # such as "rule=1|rule=2"
    by_intune = re.findall(rf"{rule}\s*=\s*(\d+)", listed, re.IGNORECASE)
    return {*by_intune, *(str(registry(_MACHINE, key, rule)) for key in _RULE_KEYS)}
