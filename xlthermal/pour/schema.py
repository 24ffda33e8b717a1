"""How a case table is declared. The readers, the checks, the templates and the manual all follow it."""

from __future__ import annotations

import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any, ClassVar, Literal, NamedTuple

import annotated_types
from pydantic import BaseModel, ConfigDict

from xlthermal.text import Text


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
    advice: str = ""
    """Said when a value is out of bounds."""
    usual: tuple[float, float] | None = None
    """A value outside this range is possible, but more likely a slip, and is flagged."""
    when: tuple[str, ...] = ()
    """The key is used only if the key named first is given or, if values follow, has one of them."""
    needed: bool = False
    """Whether the key must be given whenever it is used."""
    blank: Text | None = None
    """What leaving the key out means, where that is a choice but not a value."""

    def __iter__(self) -> Iterator[object]:
        if self.above is not None:
            yield annotated_types.Gt(self.above)
        if self.least is not None:
            yield annotated_types.Ge(self.least)
        if self.most is not None:
            yield annotated_types.Le(self.most)


class Column(NamedTuple):
    name: str
    key: Key
    kinds: tuple[type, ...]
    """The types that a value may have, besides the words in `choices`."""
    choices: tuple[Any, ...]
    required: bool
    default: Any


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

    def gives(self, name: str) -> bool:
        return name in self.model_fields_set

    def given(self) -> dict[str, Any]:
        """The values that the user gave, in the order of the declaration."""
        return {name: getattr(self, name) for name in columns(type(self)) if self.gives(name)}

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
    for name, field in table.model_fields.items():
        annotation, key = typing.get_args(hints[name])
        is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
        parts = typing.get_args(annotation) if is_union else (annotation,)
        words = [part for part in parts if typing.get_origin(part) is Literal]
        kinds = tuple(part for part in parts if part not in words and part is not type(None))
        choices = tuple(word for part in words for word in typing.get_args(part))
        required = field.is_required()
        found[name] = Column(name, key, kinds, choices, required, None if required else field.default)
    return found
