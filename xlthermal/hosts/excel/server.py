"""The process that calculates for the Excel add-in: xlwings' COM server."""

from __future__ import annotations

import os
from pathlib import Path

_USERS_FOLDERS = ("TEMP", "TMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA")


def serve(class_id: str) -> None:
    _mend_folders()
    import xlwings

    xlwings.serve(class_id)


def _mend_folders() -> None:
    """Repair the folder paths in the environment.

    The DLL passes them through the system's code page, which spoils a user's name that has other characters.
    """
    spoiled = [name for name in _USERS_FOLDERS if name in os.environ and not Path(os.environ[name]).is_dir()]
    if not spoiled:
        return
    import win32api
    import win32profile
    import win32security

    token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), win32security.TOKEN_READ)
    whole = {name.upper(): value for name, value in win32profile.CreateEnvironmentBlock(token, False).items()}
    os.environ.update({name: whole[name] for name in spoiled if name in whole})
