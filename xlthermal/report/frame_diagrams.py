"""Diagrams of a building's frame. They hold numbers only, so that no font can lack a glyph."""

from __future__ import annotations

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from xlthermal.arrays import Array, Indices
from xlthermal.building.design.model import FrameResponse
from xlthermal.report.page import WIDTH

_WIDTH, _MARGIN, _DPI = WIDTH - 0.1, 0.42, 130  # inches
_FRAME, _BRACE, _WALL = "#595959", "#009E73", "#D8CBB3"
_POSITIVE, _NEGATIVE = "#C00000", "#0072B2"
_ENDS = {"moment": [2, 4], "shear": [1, 3], "axial": [0, 0]}
_MOST_LABELLED_STOREYS = 8


def height_of(response: FrameResponse) -> float:
    """A diagram's height in inches. The frame is stretched to fill it."""
    return float(np.clip(0.4 * (len(response.y) - 1), 1.3, 4.0)) + 2 * _MARGIN


class _Drawing:
    """Everything is placed in inches, so that a diagram stands square to its member however the frame is stretched."""

    def __init__(self, response: FrameResponse) -> None:
        self.response, size = response, np.array([_WIDTH, height_of(response)])
        self.figure = Figure(figsize=(size[0], size[1]), dpi=_DPI)
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set(xlim=(-_MARGIN, size[0] - _MARGIN), ylim=(-_MARGIN, size[1] - _MARGIN))
        self.axes.set_axis_off()
        self.scale = (size - 2 * _MARGIN) / (response.x[-1], response.y[-1])
        numbers = np.arange(len(response.forces))
        self.groups = {key: numbers[group.members] for key, group in response.groups.items()}
        self.members = np.concatenate(list(self.groups.values()))
        self.ends = response.frame.places[response.frame.members.ends] * self.scale
        closest = min(np.diff(response.x).min() * self.scale[0], np.diff(response.y).min() * self.scale[1])
        self.reach = min(0.4 * closest, 0.3)
        """How far the greatest value stands from its member."""

    def frame(self, colour: str) -> None:
        x, y = self.response.x * self.scale[0], self.response.y * self.scale[1]
        corners = ((0, 0), (1, 0), (1, 1), (0, 1))
        walls = [[(x[bay + right], y[n + up]) for right, up in corners] for n, bay in self.response.walls]
        self.axes.add_collection(PolyCollection(walls, facecolors=_WALL, linewidths=0))
        for (_, kind), members in self.groups.items():
            paint, width = (_BRACE, 1.3) if kind == "brace" else (colour, 0.7)
            self.axes.add_collection(LineCollection(list(self.ends[members]), colors=paint, linewidths=width))
        self.axes.plot(x, 0 * x - 0.03, "^" if self.response.layout.foundation else "s", color=_FRAME, markersize=3)

    def label(self, place: Array, value: float, places: int = 0) -> None:
        box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.6}
        self.axes.text(place[0], place[1], f"{value:.{places}f}", size=8, ha="center", va="center", bbox=box)

    def deflection(self) -> None:
        response = self.response
        places, moved = (own[self.members] for own in response.frame.deflected(np.linspace(0, 1, 9)))
        magnified = moved * self.reach / max(abs(moved).max(), 1e-9)
        self.axes.add_collection(LineCollection(list(places * self.scale + magnified), colors=_POSITIVE, linewidths=1))
        for floor in range(len(response.y) - 1, 0, -1 - len(response.y) // 25):
            for line, side in ((0, -1), (-1, 1)):
                place = np.array([response.x[line], response.y[floor]]) * self.scale + (0.24 * side, 0.1)
                self.label(place, 1000 * response.movements[floor, line], 1)

    def forces(self, effect: str) -> None:
        values = self.response.forces[:, _ENDS[effect]].round(6)
        largest = max(abs(values[self.members]).max(), 1e-9)
        along = self.ends[:, 1] - self.ends[:, 0]
        across = along[:, ::-1] * (-1, 1) / np.hypot(*along.T)[:, None]
        side = -1 if effect == "moment" else 1  # a moment is drawn on the side in tension
        tips = self.ends + side * self.reach * (values / largest)[:, :, None] * across[:, None]
        outlines = np.concatenate([self.ends, tips[:, ::-1]], axis=1)[self.members]
        is_positive = (values[self.members, 0] >= 0) | (effect == "moment")
        colours = np.where(is_positive, _POSITIVE, _NEGATIVE).tolist()
        self.axes.add_collection(PolyCollection(list(outlines), facecolors=colours, alpha=0.35, linewidths=0))
        for kind, own in self._labelled():
            # Of equal values, as in a symmetric frame, a column's is written on the left and the others' on the right.
            members = own if kind == "column" else own[::-1]
            row, end = divmod(int(abs(values[members]).round(3).argmax()), 2)
            near_the_end = 0.8 if end else 0.2
            member, share = members[row], near_the_end if effect == "moment" else 0.5
            place = (1 - share) * tips[member, 0] + share * tips[member, 1]
            if abs(values[member, end]) > 0.01 * largest:
                value = abs(values[member, end]) if effect == "moment" else values[member, end]
                self.label(place, value, 0 if largest > 20 else 1)
        if effect == "shear":
            self._wall_shears()

    def _labelled(self) -> list[tuple[str, Indices]]:
        """Sets of members whose greatest value is written: each kind in each storey or, in a tall frame, each kind."""
        if len(self.response.y) - 1 <= _MOST_LABELLED_STOREYS:
            return [(kind, own) for (_, kind), own in self.groups.items()]
        kinds = dict.fromkeys(kind for _, kind in self.groups)
        return [
            (kind, np.concatenate([own for (_, other), own in self.groups.items() if other == kind])) for kind in kinds
        ]

    def _wall_shears(self) -> None:
        x, y = self.response.x, self.response.y
        for (n, bay), shear in zip(self.response.walls, self.response.wall_shears, strict=True):
            self.label(np.array([x[bay : bay + 2].mean(), y[n : n + 2].mean()]) * self.scale, abs(shear))


def diagram(response: FrameResponse, name: str) -> bytes:
    """A PNG. `name` is deflection, moment, shear or axial."""
    drawing = _Drawing(response)
    drawing.frame("#BFBFBF" if name == "deflection" else _FRAME)
    if name == "deflection":
        drawing.deflection()
    else:
        drawing.forces(name)
    file = io.BytesIO()
    drawing.figure.savefig(file, format="png")
    return file.getvalue()
