"""The names and help of the functions as the spreadsheet programs need them."""

from __future__ import annotations

from xlthermal.functions.machinery.arguments import Argument, Rest
from xlthermal.functions.machinery.declaration import CATALOGUE, Function, clip
from xlthermal.text import Language, Text

CALC_SERVICE = "org.xlthermal.Functions"
"""Calc saves a function as this, a dot, and its name."""

# VBA's keywords, as far as they could be an argument's name.
_RESERVED = {
    "case",
    "currency",
    "date",
    "end",
    "input",
    "loop",
    "name",
    "next",
    "output",
    "scale",
    "step",
    "to",
    "type",
}
_DEFAULT = Text("{help}. Blank: {default}")


def vba_name(name: str) -> str:
    return f"{name}_given" if name in _RESERVED else name


def slots(function: Function) -> list[tuple[str, Argument]]:
    """The named places for arguments. `XT_EXPLAIN` gets as many as the longest function has."""
    most = max(len(other.arguments) for other in CATALOGUE.values())
    found = []
    for argument in function.arguments:
        names = [f"argument{n + 1}" for n in range(most)] if isinstance(argument, Rest) else [argument.name]
        found += [(name, argument) for name in names]
    return found


def is_needed(function: Function, argument: Argument) -> bool:
    """Whether an argument is declared as required. Neither Python nor VBA lets a required one follow an optional one."""
    return any(later.required for later in function.arguments[function.arguments.index(argument) :])


def default_text(argument: Argument) -> str:
    """The default, if it is a single value."""
    default = argument.default
    return f"{default:g}" if isinstance(default, int | float) else default if isinstance(default, str) else ""


def argument_help(argument: Argument, language: Language) -> str:
    text = argument.help(language) + (f" [{argument.unit}]" if argument.unit else "")
    default = default_text(argument)
    return clip(_DEFAULT(language, help=text, default=default) if default else text)


def function_help(function: Function, language: Language) -> str:
    return clip(function.summary(language) + (f" [{function.unit}]" if function.unit else ""))
