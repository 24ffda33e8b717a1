"""Members' cross-sections, read from their names on a drawing. Sizes in a name are in mm; properties are in m."""

from __future__ import annotations

import re
from math import pi, sqrt
from typing import NamedTuple

from xlthermal.text import say, tidy

_NUMBER = r"\d+(?:\.\d+)?"
_NAME = re.compile(rf"([^\d-]*)-?({_NUMBER}(?:x{_NUMBER})*)(?:[x,]?\(?r=?({_NUMBER})\)?)?")
_TUBE_CORNERS = {"stkr": 2.0, "bcr": 2.5, "bcp": 3.5, "box": 0.0}
"""The outer radius of a corner over the wall's thickness. A box is welded from plates."""
_LARGEST_STKR = 350  # mm
_SQUARE, _ROUND = ("□", "■", "口", "ロ"), ("φ", "ø", "○", "◯", "〇", "p")
_SPANDREL = 1 - pi / 4  # the area between a unit square and its quarter circle
_LARGEST, _THINNEST_CONCRETE = 6000, 100  # mm


class CrossSection(NamedTuple):
    """`depth` lies in the frame's plane, and `inertia` is for bending in that plane."""

    is_steel: bool
    width: float
    depth: float
    area: float
    inertia: float
    weak_inertia: float
    shear_area: float
    perimeter: float

    @property
    def section_modulus(self) -> float:
        return 2 * self.inertia / self.depth

    @property
    def least_radius(self) -> float:
        """The least radius of gyration."""
        return sqrt(min(self.inertia, self.weak_inertia) / self.area)


def cross_section_named(name: str) -> CrossSection:
    """Raises ValueError.

    >>> round(1e4 * cross_section_named("Ｈ－600×200×11×17").area, 1)
    131.7
    """
    plain = re.sub("[×✕*]", "x", re.sub("[‐‑–—−ー]", "-", "".join(tidy(name).lower().split())))
    match = _NAME.fullmatch(plain)
    if match:
        sizes = [float(size) for size in match[2].split("x")]
        if not 0 < min(sizes) <= max(sizes) <= _LARGEST:
            raise _impossible(name)
        radius = None if match[3] is None else float(match[3])
        try:
            section = _of_mark(match[1], sizes, radius)
        except ArithmeticError:
            raise _impossible(name) from None
        if section:
            return _in_metres(section)
    raise ValueError(
        say(
            "'{name}' is not a known section; write, in mm, 500x800 (width × depth) or φ700 for concrete, and "
            "H-600x200x11x17, □-450x450x16 or φ-216.3x8.2 for steel (also BH-, BCR-, BCP- and BOX-)",
            name=name[:40],
        )
    )


def _impossible(name: str) -> ValueError:
    return ValueError(say("no section has the sizes of '{name}'; check their order, and give them in mm", name=name))


def _of_mark(mark: str, sizes: list[float], radius: float | None) -> CrossSection | None:
    """In mm. Raises ArithmeticError if the sizes do not fit together."""
    match sizes:
        case [depth, width, web, flange] if mark in ("h", "bh"):
            rolled = _fillet(depth, width) if mark == "h" else 0.0
            return _h_section(depth, width, web, flange, rolled if radius is None else radius)
        case [depth, width, wall] if mark in _TUBE_CORNERS or mark in _SQUARE:
            return _tube(depth, width, wall, _corner(mark, max(depth, width)) * wall if radius is None else radius)
        case [diameter, wall] if mark in _ROUND and radius is None:
            _require(2 * wall < diameter)
            return _round(diameter, diameter - 2 * wall)
        case [diameter] if mark in _ROUND and radius is None:
            _require(diameter >= _THINNEST_CONCRETE)
            return _round(diameter, 0.0)
        case [width, depth] if mark in ("", *_SQUARE) and radius is None:
            _require(min(sizes) >= _THINNEST_CONCRETE)
            return rectangle(width, depth)
    return None


def _require(is_possible: bool) -> None:
    if not is_possible:
        raise ArithmeticError


def _in_metres(section: CrossSection) -> CrossSection:
    powers = (1, 1, 2, 4, 4, 2, 1)
    return CrossSection(
        section.is_steel, *(size / 1000**power for size, power in zip(section[1:], powers, strict=True))
    )


def rectangle(width: float, depth: float) -> CrossSection:
    """A solid concrete section."""
    area = width * depth
    return CrossSection(
        False, width, depth, area, area * depth**2 / 12, area * width**2 / 12, area / 1.2, 2 * (width + depth)
    )


def _round(outer: float, inner: float) -> CrossSection:
    area, inertia = pi / 4 * (outer**2 - inner**2), pi / 64 * (outer**4 - inner**4)
    return CrossSection(inner > 0, outer, outer, area, inertia, inertia, area * (0.5 if inner else 0.9), pi * outer)


def _fillet(depth: float, width: float) -> float:
    """The root radius of the series of JIS G 3192 to which these sizes belong, in mm."""
    if depth >= 690:
        return 18
    if width >= 390:
        return 22
    return 8 if depth <= 250 and width <= 150 else 13


def _corner(mark: str, side: float) -> float:
    """A large tube with no product named may be any. Square corners make it stiffest, and its forces greatest."""
    return _TUBE_CORNERS.get(mark, _TUBE_CORNERS["stkr"] if side <= _LARGEST_STKR else 0.0)


def _spandrels(radius: float, edge: float, is_outward: bool = False) -> float:
    """The second moment of four spandrels, each with a straight side at `edge` from the axis."""
    first = (5 / 6 - pi / 4) * radius**3 * (1 if is_outward else -1)
    second = (1 - 5 * pi / 16) * radius**4
    return 4 * (_SPANDREL * radius**2 * edge**2 + 2 * edge * first + second)


def _h_section(depth: float, width: float, web: float, flange: float, radius: float) -> CrossSection:
    clear = depth - 2 * flange
    _require(clear > 2 * radius and width > web + 2 * radius)
    area = 2 * width * flange + clear * web + 4 * _SPANDREL * radius**2
    strong = (width * depth**3 - (width - web) * clear**3) / 12 + _spandrels(radius, clear / 2)
    weak = (2 * flange * width**3 + clear * web**3) / 12 + _spandrels(radius, web / 2, is_outward=True)
    return CrossSection(True, width, depth, area, strong, weak, depth * web, 2 * depth + 4 * width - 2 * web)


def _tube(depth: float, width: float, wall: float, radius: float) -> CrossSection:
    _require(2 * max(wall, radius) < min(depth, width))
    inner_radius = max(radius - wall, 0.0)

    def inertia(along: float, across: float) -> float:
        whole = across * along**3 / 12 - _spandrels(radius, along / 2)
        hole = (across - 2 * wall) * (along - 2 * wall) ** 3 / 12 - _spandrels(inner_radius, along / 2 - wall)
        return whole - hole

    area = 2 * wall * (depth + width - 2 * wall) - 4 * _SPANDREL * (radius**2 - inner_radius**2)
    webs = area * depth / (depth + width)
    return CrossSection(
        True, width, depth, area, inertia(depth, width), inertia(width, depth), webs, 2 * (depth + width)
    )
