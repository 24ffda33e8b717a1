"""The folder on this computer of a workbook that Excel names by its OneDrive or SharePoint address.

xlwings' own function may take any file of the same name, or the user's own for a colleague's. So it is not used.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from xlthermal.hosts.excel import machine

_USER = "HKEY_CURRENT_USER"
SYNCED = r"Software\SyncEngines\Providers\OneDrive"
_PERSONAL = "https://d.docs.live.net"
_OWN_DRIVES = {
    "OneDriveConsumer": r"https://d\.docs\.live\.net/[^/]+",
    "OneDriveCommercial": r"https://[^/]+-my\.sharepoint\.[^/]+/personal/[^/]+/[^/]+",
}
"""Each variable of the environment that holds a local folder, and the form of that folder's address."""


class _Synced(NamedTuple):
    address: str
    folder: Path


def local_folder(address: str, file_name: str) -> Path | None:
    """None unless the file is in the folder that is kept in step with this address."""
    for synced in list(_in_the_registry()) or _in_the_environment(address):
        for spelling in (address, unquote(address)):
            for folder in _candidates(synced, spelling):
                if (folder / file_name).is_file():
                    return folder
    return None


def _in_the_registry() -> Iterator[_Synced]:
    for name in machine.subkeys(_USER, SYNCED):
        key = rf"{SYNCED}\{name}"
        address, folder = (
            machine.setting(_USER, key, "UrlNamespace").rstrip("/"),
            machine.setting(_USER, key, "MountPoint"),
        )
        if address == _PERSONAL:  # the account's number is kept apart
            address += "/" + machine.setting(_USER, key, "CID")
        if address and folder:
            yield _Synced(unquote(address), Path(folder))


def _in_the_environment(address: str) -> Iterator[_Synced]:
    for variable, form in _OWN_DRIVES.items():
        folder = os.environ.get(variable) or os.environ.get("OneDrive")  # noqa: SIM112
        if folder and (root := re.match(form, address)):
            yield _Synced(root[0], Path(folder))


def _candidates(synced: _Synced, address: str) -> Iterator[Path]:
    root, parts = synced.address.lower().split("/"), address.rstrip("/").split("/")
    if [part.lower() for part in parts[: len(root)]] != root:
        return
    below = parts[len(root) :]
    yield synced.folder.joinpath(*below)
    # One folder of a library may be synced alone. It is then named "Site - Folder".
    for depth, part in enumerate(below, start=1):
        if synced.folder.name.endswith(f" - {part}"):
            yield synced.folder.joinpath(*below[depth:])
