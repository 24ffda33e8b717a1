"""Temperature and thermal cracking in concrete, from a spreadsheet.

The names in ``__all__`` are the public Python interface. The subpackages are internal.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from xlthermal.errors import InputError

if TYPE_CHECKING:
    from os import PathLike

    from xlthermal.commands.kinds.kind import Solved

__all__ = ["InputError", "__version__", "run"]
__version__ = "0.2.0"


def run(path: str | PathLike[str]) -> Solved:
    """Solve a ``.xlsx``, ``.xlsm`` or ``.toml`` case. Nothing is written.

    The result's ``to_dict()`` is what ``xlthermal run --json`` prints. Bad input raises `InputError`.
    """
    from xlthermal.commands.kinds import kind_of
    from xlthermal.files.case import open_case

    source = open_case(path)
    kind = kind_of(source)
    return kind.solve(kind.read(source), None)
