"""Help and usage errors in the user's language.

Typer fixes a help text when its command is declared, and has its own headings and errors in English alone. So the
language is found before anything is parsed, and the help page is laid out here.
"""

from __future__ import annotations

import re
import shutil
import sys
from collections.abc import Sequence
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from xlthermal.text import Language, Text, current_language, say, speaking, system_language, width

# Typer exports only this subclass, whether it has Click inside it or beside it.
_UsageError: Any = typer.BadParameter.__base__
_HELP_TEXTS: dict[str, Text] = {}

_USAGE_ERRORS = {
    r"Missing argument '(?P<name>.+?)'.*Choose from:\s*(?P<choices>.+)": Text(
        "{name} is needed; use one of: {choices}"
    ),
    r"Missing argument '(?P<name>.+?)'.*": Text("{name} is needed."),
    r"No such command '(?P<name>.*)'\. Did you mean (?P<close>.+)\?": Text(
        "There is no command {name}; did you mean {close}?"
    ),
    r"No such command '(?P<name>.*)'\.": Text("There is no command {name}."),
    r"No such option: (?P<name>\S+) \(Possible options: (?P<close>.+)\)": Text(
        "There is no option {name}; did you mean {close}?"
    ),
    r"No such option: (?P<name>\S+)": Text("There is no option {name}."),
    r"Option '(?P<name>.+)' requires an argument\.": Text("{name} needs a value."),
    r"Option '(?P<name>.+)' does not take a value\.": Text("{name} takes no value."),
    r"Got unexpected extra argument\S* \((?P<extra>.*)\)": Text(
        "There are too many arguments: {extra}. Put quotes around a name that holds spaces."
    ),
    r"Invalid value for '(?P<name>.+?)': (Value error, )?(?P<value>.+) is not one of (?P<choices>.+)\.": Text(
        "{name}: {value} is not known; use one of: {choices}"
    ),
    r"Invalid value for '(?P<name>.+?)': .*(valid int).*": Text("{name} needs a whole number."),
    r"Invalid value for '(?P<name>.+?)': .*(valid float|valid number).*": Text("{name} needs a number."),
    r"Invalid value for '(?P<name>.+?)': .*(x>=|greater than or equal to )(?P<least>\d+).*": Text(
        "{name} must be at least {least}."
    ),
}
"""Our words for each of Typer's. Any other is shown as Typer gives it."""


def helped(text: Text) -> str:
    """Return the English of a help text for Typer, and remember it so that the help page can translate it."""
    english = text("en")
    _HELP_TEXTS[english] = text
    return english


def language_in(arguments: Sequence[str]) -> Language:
    """Return the language of the last ``--lang``, before or after the command, or else the system's language.

    >>> language_in(["--lang", "en", "run", "--help", "--lang=ja"])
    'ja'
    """
    language = system_language()
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        if argument == "--":
            break
        option = f"--lang={argument}" if previous == "--lang" else argument
        if option == "--lang=en":
            language = "en"
        elif option == "--lang=ja":
            language = "ja"
    return language


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(_help_page(ctx))


class Program(TyperGroup):
    """The command-line program. It uses one language from the first argument parsed to the last line printed."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(_help_page(ctx))

    def main(self, args: Sequence[str] | None = None, *others: Any, standalone_mode: bool = True, **named: Any) -> Any:
        with speaking(language_in(sys.argv[1:] if args is None else args)):
            try:
                status = super().main(args, *others, **{**named, "standalone_mode": False})
            except _UsageError as error:
                if not standalone_mode:
                    raise
                print(_usage_error(error), file=sys.stderr)
                status = error.exit_code
        if standalone_mode:
            sys.exit(status or 0)
        return status


def _usage_error(error: Any) -> str:
    cause = _reworded(" ".join(error.format_message().split()))
    if error.ctx is None:
        return cause
    command = error.ctx.command_path
    advice = say("For help, run: {command} --help", command=command)
    return "\n".join([cause, _usage(error.ctx), advice])


def _reworded(message: str) -> str:
    for pattern, text in _USAGE_ERRORS.items():
        if match := re.fullmatch(pattern, message):
            return text(current_language(), **match.groupdict())
    return message


def _parameters(context: Any, sort: str) -> list[Any]:
    return [parameter for parameter in context.command.params if parameter.param_type_name == sort]


def _usage(context: Any) -> str:
    arguments = [argument.metavar for argument in _parameters(context, "argument")]
    if isinstance(context.command, Program):
        arguments.append("COMMAND")
    command = " ".join([context.command_path, *arguments])
    return say("Usage: {command} [OPTIONS]", command=command)


def _help_of(declared: Any) -> str:
    return _HELP_TEXTS[declared.help](current_language())


def _help_page(context: Any) -> str:
    commands = getattr(context.command, "commands", {})
    command_rows = [(name, _help_of(command)) for name, command in commands.items()]
    argument_rows = [(argument.metavar, _help_of(argument)) for argument in _parameters(context, "argument")]
    option_rows = [
        (f"{option.opts[0]} {option.metavar or ''}".strip(), _help_of(option))
        for option in _parameters(context, "option")
    ]
    option_rows.append(("--help", say("Show this help.")))
    sections = {
        say("Commands:"): command_rows,
        say("Arguments:"): argument_rows,
        say("Options:"): option_rows,
    }
    lines = [_usage(context), "", *_wrapped(_help_of(context.command), _page_width())]
    for heading, rows in sections.items():
        if rows:
            lines += ["", heading, *_two_columns(rows)]
    return "\n".join(lines)


def _page_width() -> int:
    return shutil.get_terminal_size().columns - 1


def _two_columns(rows: Sequence[tuple[str, str]]) -> list[str]:
    indent = max(len(name) for name, _ in rows) + 4
    lines = []
    for name, about in rows:
        first, *others = _wrapped(about, _page_width() - indent)
        lines.append(f"  {name}".ljust(indent) + first)
        lines += [" " * indent + line for line in others]
    return lines


def _wrapped(text: str, room: int) -> list[str]:
    """Wrap text to a width.

    Unlike in `textwrap`, a Japanese character is two columns wide, and a line may break after it, but not before a
    punctuation mark.

    >>> _wrapped("計算書作成、Excel 用", 10)
    ['計算書作', '成、Excel', '用']
    """
    lines = [""]
    for word in re.findall(r"（?(?:[!-~]+|\S)[、\u3002）]* *", text):
        if lines[-1] and width(lines[-1] + word.rstrip()) > room:
            lines.append("")
        lines[-1] += word
    return [line.rstrip() for line in lines]
