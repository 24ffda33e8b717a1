"""How a case table is declared. The readers, the checks, the templates and the manual all follow it."""

from __future__ import annotations

import types
import typing
from collections.abc import Collection, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, TypeVar

import annotated_types
from pydantic import BaseModel, ConfigDict, ValidationError, create_model
from pydantic_core import ErrorDetails

from xlthermal.errors import Fault, KeyPath
from xlthermal.text import Name, Text, advised, not_known, say

FORMAT = 1
_BOUNDS = {
    "greater_than": Text("{amount} is impossible: it must be more than {bound:g}"),
    "greater_than_equal": Text("{amount} is impossible: it must be at least {bound:g}"),
    "less_than_equal": Text("{amount} is impossible: it must be at most {bound:g}"),
}


@dataclass(frozen=True)
class Key(annotated_types.GroupedMetadata):
    """What is known about one key besides its type and default."""

    japanese: str
    unit: str
    help: Text
    _: KW_ONLY
    above: float | None = None
    least: float | None = None
    most: float | None = None
    advice: Text | None = None
    """Said when a value is out of bounds."""
    usual: tuple[float, float] | None = None
    """A value outside this range is possible, but more likely a slip, and is flagged."""
    when: tuple[str, ...] = ()
    """The key is used only if the key named first is given or, if values follow, has one of them."""
    needed: bool = False
    """Whether the key must be given whenever it is used."""
    blank: Text | None = None
    """What leaving the key out means, where that is a choice but not a value."""
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The Japanese of each word that the key takes. Files hold these, so one that is released never changes."""

    offers: tuple[Name, ...] = ()
    """For a text that takes more than a list of words: those that its drop-down shows."""

    def __iter__(self) -> Iterator[object]:
        if self.above is not None:
            yield annotated_types.Gt(self.above)
        if self.least is not None:
            yield annotated_types.Ge(self.least)
        if self.most is not None:
            yield annotated_types.Le(self.most)


_LATER_FORMAT = Text("a later format needs a later xlthermal")
FormatKey = Annotated[
    int, Key("形式", "", Text("Version of the case format"), least=1, most=FORMAT, advice=_LATER_FORMAT)
]
"""The key `format`, which every kind of case has in its table `analysis`."""


class Column(NamedTuple):
    name: str
    key: Key
    kinds: tuple[type, ...]
    """The types that a value may have, besides the words in `choices`."""
    choices: tuple[Any, ...]
    required: bool
    default: Any

    @property
    def label(self) -> Name:
        return Name(self.name, self.key.japanese)

    @property
    def words(self) -> list[Name]:
        """The choices in both languages."""
        return [self.shown(choice) for choice in self.choices]

    def shown(self, value: Any) -> Any:
        """A choice as a `Name`, and any other value as it is."""
        return Name(value, self.key.choices.get(value, value)) if value in self.choices else value


class CaseSheet(NamedTuple):
    """How the sheet of one kind of case is laid out."""

    title: Text
    help: Text | None = None
    new_pages: tuple[str, ...] = ()
    """The tables that begin a printed page."""
    only_if: Mapping[str, tuple[str, str]] = {}
    """Tables that are shown empty only where a key of ``analysis`` has this value."""


class UnknownValue(AttributeError):
    """A check has asked for a value that could not be read. That fault is told already, so the check just stops."""


class Row(BaseModel):
    """One row of a table. A subclass declares the table."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    table: ClassVar[str]
    japanese: ClassVar[str]
    about: ClassVar[Text]
    many: ClassVar[bool] = True
    """Whether the table is a list of rows, or a single one."""
    upright: ClassVar[bool] = False
    """Whether a sheet lists the keys downwards, which suits a table with many keys and few rows."""
    sheet: ClassVar[CaseSheet] = CaseSheet(Name("xlthermal", "xlthermal"))
    """Declared by a kind's table ``analysis``."""

    if not typing.TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in type(self).model_fields:
                raise UnknownValue(name)
            return super().__getattr__(name)

    @classmethod
    def heading(cls) -> Name:
        return Name(cls.table, cls.japanese)

    def gives(self, name: str) -> bool:
        return name in self.model_fields_set

    def given(self) -> dict[str, Any]:
        """The values that the user gave, in the order of the declaration."""
        return {name: getattr(self, name) for name in columns(type(self)) if self.gives(name)}

    def condition(self, column: Column) -> tuple[Name, Any]:
        """The key that decides whether a column is used, and its value here, as a message shows them."""
        deciding = columns(type(self))[column.key.when[0]]
        return deciding.label, deciding.shown(getattr(self, deciding.name))

    def uses(self, column: Column) -> bool:
        if not column.key.when:
            return True
        name, *values = column.key.when
        value = getattr(self, name)
        return (value in values if values else value is not None) and self.uses(columns(type(self))[name])


@cache
def columns(table: type[Row]) -> Mapping[str, Column]:
    hints = typing.get_type_hints(table, include_extras=True)
    found = {}
    for name, declared in table.model_fields.items():
        annotation, key = typing.get_args(hints[name])
        is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
        parts = typing.get_args(annotation) if is_union else (annotation,)
        words = [part for part in parts if typing.get_origin(part) is Literal]
        kinds = tuple(part for part in parts if part not in words and part is not type(None))
        choices = tuple(word for part in words for word in typing.get_args(part))
        required = declared.is_required()
        found[name] = Column(name, key, kinds, choices, required, None if required else declared.default)
    return found


def declarations(table: type[Row]) -> dict[str, tuple[Any, Any]]:
    """Each key's annotation and default, from which `table_with` can make another table."""
    hints = typing.get_type_hints(table, include_extras=True)
    return {name: (hints[name], ... if own.required else own.default) for name, own in columns(table).items()}


def table_with(keys: Mapping[str, Any], like: type[Row], module: str) -> type[Row]:
    """A table with the name and the layout of another, and with these keys in this order."""
    layout = {name: getattr(like, name) for name in Row.__class_vars__}
    base = type(like.__name__, (Row,), {"__module__": module, **layout})
    made: type[Row] = create_model(like.table.capitalize(), __base__=base, __module__=module, **keys)
    return made


Tables = Mapping[str, type[Row]]
SomeRow = TypeVar("SomeRow", bound=Row)


def checked_rows(
    declared: Tables, required: Collection[str], given: Mapping[str, Any], faults: list[Fault]
) -> dict[str, Any]:
    """Each table's row or rows, with their faults added to `faults`. A value at a place already there is unknown.

    Asking a row with faults for such a value raises `UnknownValue`.
    """
    unknown = {fault.place for fault in faults}
    rows: dict[str, Any] = {}
    for name, table in declared.items():
        if given.get(name) and table.many:
            rows[name] = tuple(_row(table, row, (name, i), unknown, faults) for i, row in enumerate(given[name]))
        elif given.get(name):
            rows[name] = _row(table, given[name], (name,), unknown, faults)
        elif name in required or (name,) in unknown:
            rows[name] = (_blank(table),) if table.many else _blank(table)
            if (name,) not in unknown:
                faults.append(Fault((name,), say("this table is missing or empty")))
    return rows


class Document:
    """A case of any kind. It has an attribute for each table: a row, some rows, or None."""

    declared: ClassVar[Tables]

    def rows(self, table: str) -> tuple[Row, ...]:
        value = getattr(self, table)
        return value if isinstance(value, tuple) else () if value is None else (value,)

    def tables(self) -> dict[str, Any]:
        """What the user gave, shaped as in a TOML file."""
        given = {name: [row.given() for row in self.rows(name)] for name in self.declared}
        return {name: rows if self.declared[name].many else rows[0] for name, rows in given.items() if rows}


def _blank(table: type[Row]) -> Row:
    return partial_row(table, {}, columns(table))


def partial_row(table: type[SomeRow], values: Mapping[str, Any], bad: Collection[str]) -> SomeRow:
    """A row that is not checked. The values of the keys in `bad` are unknown."""
    row = table.model_construct(**values)
    for name in bad:
        row.__dict__.pop(name, None)
    return row


def _row(
    table: type[Row],
    values: Mapping[str, Any],
    path: KeyPath,
    unknown: Collection[object],
    faults: list[Fault],
) -> Row:
    bad = {name for name in columns(table) if (*path, name) in unknown} if unknown else set()
    try:
        row = table.model_validate(values)
        if not bad:
            return row
    except ValidationError as error:
        faults.extend(_faults(table, error, path, bad))
    return partial_row(table, values, bad)


def _faults(table: type[Row], error: ValidationError, path: KeyPath, bad: set[str]) -> Iterator[Fault]:
    """One fault for each key, which is added to `bad`."""
    for details in error.errors():
        name = str(details["loc"][0])
        if name not in bad:
            bad.add(name)
            yield Fault((*path, name), _cause(columns(table)[name], details))


def _cause(column: Column, details: ErrorDetails) -> str:
    value, key = details["input"], column.key
    if details["type"] == "missing":
        return say("a value is needed")
    if details["type"] in _BOUNDS:
        (bound,) = details["ctx"].values()
        amount = f"{value:g} {key.unit}".strip()
        return advised(_BOUNDS[details["type"]](amount=amount, bound=bound), key.advice)
    if column.choices:
        return not_known(str(value), str(value), column.words)
    reason = details["msg"].lower()
    return say("'{value}' cannot be used: {reason}", value=value, reason=reason)
