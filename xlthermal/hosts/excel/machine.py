"""What Windows says of its Excel: whether there is one, where it came from, and what a company forbids it."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlthermal.text import Text

_USER, _COMPUTER = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"
_PROGRAM = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_STORE_PACKAGE = "Microsoft.Office.Desktop.Excel_8wekyb3d8bbwe"
_OFFICE = r"Software\Policies\Microsoft\Office\16.0"  # the number of every Office since 2016
_DEFENDER = r"Software\Policies\Microsoft\Windows Defender"


class Policy(NamedTuple):
    effect: Text
    key: str
    name: str
    """Of a value that is 1 where the policy holds."""


_RULES = rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
POLICIES = (
    Policy(Text("VBA is switched off"), rf"{_OFFICE}\Common", "VBAOff"),
    Policy(Text("all add-ins are switched off"), rf"{_OFFICE}\Excel\Security", "DisableAllAddins"),
    Policy(Text("add-ins must be signed"), rf"{_OFFICE}\Excel\Security", "RequireAddinSig"),
    Policy(Text("no folder is trusted"), rf"{_OFFICE}\Excel\Security\Trusted Locations", "AllLocationsDisabled"),
    Policy(Text("Office may not start other programs"), _RULES, "d4f940ab-401b-4efc-aadc-ad5f3c50688a"),
    Policy(Text("macros may not call Windows"), _RULES, "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"),
)


def setting(root: str, key: str, name: str = "") -> str:
    """A value of the registry, as text; blank if there is none."""
    if sys.platform == "win32":
        import winreg

        for view in (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY):
            try:
                with winreg.OpenKey(getattr(winreg, root), key, access=winreg.KEY_READ | view) as opened:
                    return str(winreg.QueryValueEx(opened, name)[0])
            except OSError:
                continue
    return ""


def subkeys(root: str, key: str) -> list[str]:
    """The names of the keys in a key of the registry."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(getattr(winreg, root), key) as opened:
            return [winreg.EnumKey(opened, number) for number in range(winreg.QueryInfoKey(opened)[0])]
    return []


def has_window(window_class: str) -> bool:
    """Whether the window exists, even if it is hidden."""
    if sys.platform == "win32":
        return bool(ctypes.windll.user32.FindWindowW(window_class, None))
    return False


def _program() -> str:
    return setting(_COMPUTER, _PROGRAM) or setting(_USER, _PROGRAM)


def is_from_store() -> bool:
    if _program():
        return "\\windowsapps\\" in _program().lower()
    return (Path(os.environ.get("LOCALAPPDATA", "")) / "Packages" / _STORE_PACKAGE).is_dir()


def has_excel() -> bool:
    return bool(_program() or setting("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID")) or is_from_store()


def version() -> str:
    """Return Office's version, such as "16.0.17928.20114 x64", or "" if it was installed from a disk."""
    key = r"Software\Microsoft\Office\ClickToRun\Configuration"
    return " ".join(setting(_COMPUTER, key, name) for name in ("VersionToReport", "Platform")).strip()


def has_smart_app_control() -> bool:
    """Whether it is on. It blocks nothing while Windows is only evaluating it."""
    return setting(_COMPUTER, r"System\CurrentControlSet\Control\CI\Policy", "VerifiedAndReputablePolicyState") == "1"


def policies_in_force() -> Iterator[Policy]:
    # Intune keeps all of Defender's rules in one value, as rule=1|rule=0|…
    managed_rules = setting(_COMPUTER, rf"{_DEFENDER}\Policy Manager", "ASRRules").lower().split("|")
    for policy in POLICIES:
        values = (setting(root, policy.key, policy.name) for root in (_USER, _COMPUTER))
        if "1" in values or f"{policy.name}=1" in managed_rules:
            yield policy
