"""The work of ``xlthermal install`` and ``uninstall``. Both return what there is to tell the user."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from xlthermal.errors import refusal
from xlthermal.files import disk
from xlthermal.files.output import Saved
from xlthermal.hosts.calc import office, package
from xlthermal.hosts.excel import addin
from xlthermal.hosts.interpreter import Build
from xlthermal.text import current_language, say

Host = Literal["excel", "calc"]


def build(host: Host, out: Path) -> Saved:
    """Write the add-in for this Python, and install nothing."""
    make, suffix = (addin.make, ".xlam") if host == "excel" else (package.make, ".oxt")
    if out.suffix.lower() != suffix:
        raise refusal(str(out), say("this add-in is a {suffix} file", suffix=suffix))
    disk.write(out, make(Build.current(), current_language()))
    return Saved(out)


def install(host: Host) -> Iterator[str]:
    language = current_language()
    if host == "excel":
        yield Saved(addin.install(language)).message
    else:
        office.install(language)
        if office.is_for_every_user():
            yield say(
                "As root, this installs for every user of the computer, and each of them must be able to run "
                "{python}. To install for one user only, uninstall, and then install again as that user.",
                python=sys.executable,
            )
        if office.environments_on_path():
            yield office.NOT_FROM_HERE(language)
    program = host.title()
    yield say("Installed. Restart {program}; 'xlthermal doctor' checks the set-up.", program=program)


def uninstall(host: Host) -> str:
    was_installed = addin.uninstall() if host == "excel" else office.uninstall()
    program = host.title()
    if was_installed:
        return say("Removed from {program}.", program=program)
    return say("Nothing was installed in {program}.", program=program)
