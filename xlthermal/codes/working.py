"""A record of how values follow from the tables: every constant that was read, each step, and what is doubtful."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import NamedTuple

from xlthermal.codes.constants import Constant, Constants, built_in
from xlthermal.codes.sources import YOURS, least_trusted
from xlthermal.text import say

_FIELD = re.compile(r"\{(\w+)\}")


class Refused(ValueError):
    """An input that the tables cannot serve. `key` names it."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key, self.cause = key, cause


class Term(NamedTuple):
    """What a symbol stands for."""

    value: float
    status: str = YOURS
    constant: str = ""
    """Its name, if it is from a table."""


class Line(NamedTuple):
    """One step."""

    name: str
    value: float
    status: str
    """The status of the least trusted value that it rests on."""
    formula: str
    """The formula, with a {field} for each of `terms`."""
    terms: dict[str, Term]

    @property
    def symbols(self) -> str:
        return _FIELD.sub(r"\1", self.formula)

    @property
    def numbers(self) -> str:
        """The formula with the numbers put in."""
        values = {name: term.value for name, term in self.terms.items()}
        return self.formula.format_map({name: f"({v:.5g})" if v < 0 else f"{v:.5g}" for name, v in values.items()})


class Working:
    def __init__(self, constants: Constants | None = None) -> None:
        self._constants = constants or built_in()
        self._known: dict[str, Term] = {}
        self.used: dict[str, Constant] = {}
        self.lines: dict[str, Line] = {}
        self.doubts: list[tuple[str, str]] = []
        """An input's key, and the cause."""

    def __getitem__(self, name: str) -> float:
        return self.lines[name].value

    def values(self) -> dict[str, float]:
        return {name: line.value for name, line in self.lines.items()}

    def apart(self) -> Working:
        """A new working on the same tables."""
        return Working(self._constants)

    def copy(self) -> Working:
        """One that goes on from here, and leaves this one as it is."""
        other = self.apart()
        other._known, other.lines = dict(self._known), dict(self.lines)
        return other

    def given(self, **values: float) -> None:
        """Symbols that formulas may use, and that need no line."""
        self._known.update({name: Term(value) for name, value in values.items()})

    def read(self, row: str, key: str = "") -> SimpleNamespace:
        """A row's constants, which formulas may then use. If one is not known, the input `key` is refused."""
        constants = self._constants[row]
        if missing := [constant.name for constant in constants if not constant.is_known]:
            cause = say("this code's values for it are not known; give {names} in constants", names=", ".join(missing))
            raise Refused(key, cause)
        for constant in constants:
            self.note(constant)
        return SimpleNamespace(**{constant.symbol: constant.value for constant in constants})

    def rename(self, **symbols: str) -> None:
        """Keep symbols under other names, before a second row of the same table is read."""
        self._known.update({new: self._known[old] for old, new in symbols.items()})

    def note(self, constant: Constant) -> None:
        self.used[constant.name] = constant
        self._known[constant.symbol] = Term(constant.value, constant.status, constant.name)

    def take(self, row: str, /, **instead: float | None) -> None:
        """A line for each constant of a row, or for the user's value in its place."""
        for constant in self._constants[row]:
            if (own := instead.get(constant.symbol)) is not None:
                self.step(constant.symbol, own)
            else:
                self.note(constant)
                self.step(constant.symbol, constant.value, f"{{{constant.symbol}}}")

    def step(self, name: str, value: float, formula: str = "", status: str = YOURS) -> float:
        """`formula` has a {field} for each symbol."""
        terms = {field: self._known[field] for field in _FIELD.findall(formula)}
        status = least_trusted([status, *(term.status for term in terms.values())])
        self.lines[name] = Line(name, float(value), status, formula, terms)
        self._known[name] = Term(float(value), status)
        return float(value)

    def within(
        self, key: str, value: float, unit: str, table: tuple[float, float], furthest: tuple[float, float] | None = None
    ) -> None:
        """Flag a value outside a table's range, and refuse it beyond the furthest that the table is carried."""
        (low, high), amount = table, f"{value:.4g} {unit}".strip()
        if low <= value <= high:
            return
        if furthest and not furthest[0] <= value <= furthest[1]:
            cause = say("{amount} is far outside the table's {low:g} to {high:g}", amount=amount, low=low, high=high)
            raise Refused(key, cause)
        cause = say(
            "{amount} is outside the table's {low:g} to {high:g}, so the formula is extrapolated",
            amount=amount,
            low=low,
            high=high,
        )
        self.doubts.append((key, cause))


@contextmanager
def arithmetic() -> Iterator[None]:
    """The built-in constants are safe in every formula, but a user's need not be."""
    try:
        yield
    except (ArithmeticError, TypeError):  # a power of a negative number is complex
        raise Refused("", say("the formulas give no number; check the values in constants")) from None
