"""A building's tables, checked, as bays and storeys with their sections."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from xlthermal.building.design.cross_sections import CrossSection, cross_section_named
from xlthermal.building.design.tables import MOST_BAYS, MOST_STOREYS, BuildingCase, Exposure, Storey
from xlthermal.building.design.weather import city_named
from xlthermal.errors import Fault, InputError, KeyPath
from xlthermal.schema import Row, columns
from xlthermal.text import Text, say, tidy

SEASONS = ("summer", "winter")
NO_ROOF = Text("insulation has no effect, since no storey's beam_exposure is roof")
_SPANS = (1.0, 100.0)  # m
_LOOSEST_DRIFT = 1 / 20
_EFFECTS = {"column": ("moment", "shear", "axial", "drift"), "beam": ("moment", "shear", "axial")}
_EFFECTS |= {"brace": ("axial",), "wall": ("shear",)}

Value = TypeVar("Value")


class Level(NamedTuple):
    """One storey, with the beams above it."""

    row: Storey
    column: CrossSection
    beam: CrossSection
    brace: CrossSection | None
    filled: tuple[int, ...]
    """The bays with braces or walls, counted from 0."""
    beam_exposure: Exposure

    def given_change(self, season: str) -> float | None:
        own = self.row.summer_change if season == "summer" else self.row.winter_change
        return self.row.temperature_change if own is None else own


@dataclass(frozen=True)
class FrameLayout:
    case: BuildingCase
    spans: tuple[float, ...]
    levels: tuple[Level, ...]
    foundation: CrossSection | None
    drift_limit: float | None

    @property
    def length(self) -> float:
        return sum(self.spans)

    @property
    def needs_weather(self) -> bool:
        return any(level.given_change(season) is None for level in self.levels for season in SEASONS)

    @property
    def has_roof_beams(self) -> bool:
        return any(level.beam_exposure == "roof" for level in self.levels)

    def with_bays(self, count: int) -> FrameLayout:
        """Bays are added or removed in the middle. Braces and walls keep their distance from the nearer end."""
        had, left = len(self.spans), (min(count, len(self.spans)) + 1) // 2
        right = min(count, had) - left
        added = (self.spans[left - 1],) * (count - left - right)

        def moved(bay: int) -> int:
            is_left = bay < (had + 1) // 2
            return min(bay, (count - 1) // 2) if is_left else max(bay + count - had, count // 2)

        levels = tuple(level._replace(filled=tuple(sorted(set(map(moved, level.filled))))) for level in self.levels)
        return replace(self, spans=self.spans[:left] + added + self.spans[had - right :], levels=levels)


def listed(text: str) -> list[str]:
    return [item.strip() for item in re.split("[,;、]", tidy(text)) if item.strip()]


def _numbers(text: str) -> list[float]:
    items = [word for item in listed(text) for word in re.sub(r"(?<=\d)\s*m\b", "", item).split()]
    if not items or not all(re.fullmatch(r"\d+\.?\d*", item) for item in items):
        raise ValueError(say("'{text}' is not a number, or a list of numbers with commas", text=text[:40]))
    return [float(item) for item in items]


def _has_decimal_comma(text: str) -> bool:
    """Whether a text such as "7,2" or "7,2; 6" could have decimal commas. "7, 2" and "6,8,6" could not."""
    items = re.split(r"[;、]\s*|,?\s+", re.sub(r"\s*m\b", "", tidy(text)))
    return any("," in item for item in items) and all(re.fullmatch(r"\d+(,\d+)?", item) for item in items)


def _comma_question(text: str) -> str:
    return say(
        "does the comma in '{text}' divide two spans, or is it a decimal mark? Write two spans as 7; 2 and one span as 7.2",
        text=text[:40],
    )


def _spans(text: str, bays: int | None) -> tuple[float, ...]:
    spans = _numbers(text)
    if not _SPANS[0] <= min(spans) <= max(spans) <= _SPANS[1]:
        raise ValueError(say("a span is from {least:g} to {most:g} m", least=_SPANS[0], most=_SPANS[1]))
    if len(spans) > MOST_BAYS:
        raise ValueError(say("there are more than {limit}", limit=MOST_BAYS))
    if _has_decimal_comma(text) and (min(spans) < max(spans) / 2 or (bays and bays != len(spans))):
        raise ValueError(_comma_question(text))
    if bays and len(spans) not in (1, bays):
        raise ValueError(say("it lists {count} spans, and there are {bays} bays", count=len(spans), bays=int(bays)))
    return tuple(spans * int(bays or 1) if len(spans) == 1 else spans)


def _drift_limit(text: str) -> float:
    match = re.fullmatch(r"=?(\d*\.?\d+(?:e-\d+)?)(?:/(\d+\.?\d*))?(?:rad)?", "".join(tidy(text).lower().split()))
    over = float(match[2] or 1) if match else 0.0
    if not match or not 0 < float(match[1]) <= _LOOSEST_DRIFT * over:
        raise ValueError(say("'{text}' is not a drift angle; write it as 1/300 or 0.0033", text=text[:40]))
    return float(match[1]) / over


def _filled(text: str, bays: int) -> tuple[int, ...]:
    numbers = _numbers(text)
    if not set(numbers) <= set(range(1, bays + 1)) or len(set(numbers)) < len(numbers):
        raise ValueError(say("name each bay once, by a number from 1 to {count}", count=bays))
    return tuple(sorted(int(number) - 1 for number in numbers))


def _section(name: str, is_steel: bool | None) -> CrossSection:
    section = cross_section_named(name)
    if is_steel and not section.is_steel:
        raise ValueError(say("'{name}' is a concrete section, and a steel one is needed here", name=name))
    if is_steel is False and section.is_steel:
        raise ValueError(say("'{name}' is a steel section, and a concrete one is needed here", name=name))
    return section


class _Reader:
    """Gathers every fault. A row that has faults already lacks those attributes, and they are passed over."""

    def __init__(self, case: BuildingCase, faults: list[Fault]) -> None:
        self.case, self.faults = case, faults

    def read(self, row: Row, path: KeyPath, meaning: Callable[..., Value], *more: Any) -> Value | None:
        typed = getattr(row, str(path[-1]), None)
        try:
            return None if typed is None else meaning(typed, *more)
        except ValueError as error:
            self.faults.append(Fault(path, str(error)))
            return None

    def levels(self, bays: int) -> Iterator[Any]:
        frame = getattr(self.case.building, "frame", None)
        is_steel = None if frame is None else frame == "steel"
        for number, row in enumerate(self.case.storeys):
            at = ("storeys", number)
            column, beam = (self.read(row, (*at, key), _section, is_steel) for key in ("column", "beam"))
            brace = self.read(row, (*at, "brace"), _section, True)
            filled = self.read(row, (*at, "in_bays"), _filled, bays) or ()
            self._check_storey(row, at)
            count = int(getattr(row, "count", 1))
            for repeat in range(count):
                is_top = number == len(self.case.storeys) - 1 and repeat == count - 1
                # A steel frame's roof stands clear of its beams, and shades them, as in Nakajima's section 5.2.2.
                exposure = getattr(row, "beam_exposure", None) or ("roof" if is_top and not is_steel else "indoor")
                slab = getattr(self.case.envelope, "slab_thickness", 0)
                if exposure == "roof" and beam and not beam.is_steel and beam.depth < slab:
                    self.faults.append(Fault((*at, "beam"), say("a roof beam is at least as deep as its slab")))
                yield row, column, beam, brace, filled, exposure

    def _check_storey(self, row: Storey, at: KeyPath) -> None:
        def has(key: str) -> bool:
            return getattr(row, key, "faulty") is not None

        if has("brace") and has("wall"):
            self.faults.append(Fault((*at, "wall"), say("a storey has braces or walls, not both")))
        if has("in_bays") != (has("brace") or has("wall")):
            self.faults.append(
                Fault((*at, "in_bays"), say("give in_bays together with brace or wall, or leave them all blank"))
            )
        if has("temperature_change") and (has("summer_change") or has("winter_change")):
            cause = say("give either temperature_change, or summer_change and winter_change")
            self.faults.append(Fault((*at, "temperature_change"), cause))

    def check_ranges(self) -> None:
        """Checks the keys that take a word or a number, and those that depend on each other."""
        case = self.case
        ranges: tuple[tuple[Row, str, float, float], ...] = (
            (case.building, "reference", -40, 50),
            (case.envelope, "colour", 0, 1),
        )
        for row, key, least, most in ranges:
            value = getattr(row, key, None)
            if isinstance(value, float) and not least <= value <= most:
                cause = say("a number here is from {least:g} to {most:g}", least=least, most=most)
                self.faults.append(Fault((row.table, key), cause))
        if getattr(case.climate, "sun_peak", 1e9) < getattr(case.climate, "sun_mean", 0):
            self.faults.append(Fault(("climate", "sun_peak"), say("the sun's peak cannot be less than its mean")))

    def check_stresses(self, rows: list[Storey]) -> None:
        names = [getattr(row, "name", None) for row in self.case.stresses]
        for number, (row, name) in enumerate(zip(self.case.stresses, names, strict=True)):
            at = ("stresses", number)
            storey, member, effect = (getattr(row, key, None) for key in ("storey", "member", "effect"))
            if name and name in names[:number]:
                self.faults.append(Fault((*at, "name"), say("'{name}' is used twice", name=name)))
            if storey and storey > len(rows):
                cause = say("give a whole number from 1 to {count}", count=len(rows))
                self.faults.append(Fault((*at, "storey"), cause))
            elif storey and member in ("brace", "wall") and getattr(rows[int(storey) - 1], member, "faulty") is None:
                self.faults.append(Fault((*at, "member"), say("that storey has no such member")))
            if member and effect and effect not in _EFFECTS[member]:
                words = ", ".join(columns(type(row))["effect"].shown(word)() for word in _EFFECTS[member])
                self.faults.append(Fault((*at, "effect"), say("use one of: {choices}", choices=words)))


def layout_of(case: BuildingCase, faults: list[Fault]) -> FrameLayout:
    """`faults` are those found so far. Raises InputError with them all."""
    reader, building = _Reader(case, faults), case.building
    spans = reader.read(building, ("building", "span"), _spans, getattr(building, "bays", None))
    limit = reader.read(building, ("building", "drift_limit"), _drift_limit)
    foundation = reader.read(building, ("building", "foundation"), _section, False)
    if not (case.climate.gives("file") or (case.climate.gives("max_temp") and case.climate.gives("min_temp"))):
        reader.read(building, ("building", "city"), city_named)
    levels = [Level(*parts) for parts in reader.levels(len(spans) if spans else MOST_BAYS)]
    if len(levels) > MOST_STOREYS:
        faults.append(Fault(("storeys",), say("there are more than {limit}", limit=MOST_STOREYS)))
    reader.check_ranges()
    reader.check_stresses([level.row for level in levels])
    if faults or not spans:
        raise InputError(dict.fromkeys(fault for fault in faults if fault.cause))
    return FrameLayout(case, spans, tuple(levels), foundation, limit)


def layout_warnings(layout: FrameLayout) -> Iterator[Fault]:
    """Inputs that have no effect, or that are probably mistakes."""
    case = layout.case
    for row in (case.envelope, case.climate):
        for column in columns(type(row)).values():
            if row.gives(column.name) and not row.uses(column):
                cause = say("it is not used with this {key}", key=row.condition(column)[0])
                yield Fault((row.table, column.name), cause)
    if case.building.city and case.climate.file:
        yield Fault(("building", "city"), say("the weather record is used in its place"))
    if _has_decimal_comma(case.building.span):
        cause = say(
            "it is read as {count} spans: {question}",
            count=len(layout.spans),
            question=_comma_question(case.building.span),
        )
        yield Fault(("building", "span"), cause)
    if len(layout.spans) == 1 and case.building.bays is None:
        yield Fault(("building", "bays"), say("it is blank, so the frame has one bay"))
    given = [row.temperature_change is not None for row in case.storeys]
    if any(given) and not all(given):
        cause = say(
            "this change applies in both seasons, but other storeys follow the season; give summer_change and winter_change instead"
        )
        yield Fault(("storeys", given.index(True), "temperature_change"), cause)
    if case.envelope.insulation != "none" and not layout.has_roof_beams:
        yield Fault(("envelope", "insulation"), NO_ROOF())
