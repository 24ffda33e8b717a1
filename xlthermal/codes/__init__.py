"""What the design codes say. Each code is one folder here, and nothing outside this package names one.

A folder's ``__init__.py`` gives ``CODE``, which makes concrete from a mix sheet, and ``CHECK``, which judges a member.
Its constants are in ``constants.toml``.
"""

from __future__ import annotations

import importlib
import pkgutil

from xlthermal.codes.check import CodeCheck
from xlthermal.codes.code import Code

_FOLDERS = [importlib.import_module(f"{__name__}.{one.name}") for one in pkgutil.iter_modules(__path__) if one.ispkg]
_FOLDERS.sort(key=lambda folder: folder.CODE.rank)
CODES: dict[str, Code] = {folder.CODE.name: folder.CODE for folder in _FOLDERS}
CHECKS: dict[str, CodeCheck] = {folder.CODE.name: folder.CHECK for folder in _FOLDERS}
