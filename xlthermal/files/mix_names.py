"""What the name of a mix says about its cement."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from xlthermal.codes import CODES
from xlthermal.errors import Fault
from xlthermal.files import values
from xlthermal.text import say, tidy

# A Japanese mix is named by its strength, slump, aggregate and cement, as 24-12-20BB is.
_DESIGNATION = re.compile(r"\d+[-‐−ー ]+[\d.]+[-‐−ー ]+\d+[- (]*([A-Za-z]+|[^\W\d_][^\s()]*)")


def cements_unlike_names(mixes: Iterable[Mapping[str, Any]]) -> Iterator[Fault]:
    """Warn of each mix whose name tells another cement than its type. A name of one letter tells none."""
    for number, mix in enumerate(mixes):
        name = tidy(mix.get("name", ""))
        if len(name) < 2:
            continue
        word = designation[1] if (designation := _DESIGNATION.search(name)) else name
        pairs = {(code.cements.find(word), code.cements.find(mix.get("cement_type", ""))) for code in CODES.values()}
        for named, given in pairs:
            if named and given and named != given:
                cause = say(
                    "the mix's name '{name}' says that its cement is {named}, but {given} is used; correct one of the two",
                    name=values.shorten(name),
                    named=named,
                    given=given,
                )
                yield Fault(("mixes", number, "cement_type"), cause)
