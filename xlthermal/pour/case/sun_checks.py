"""The inputs that a case with sun must have, and the warnings about the sun."""

from __future__ import annotations

from collections.abc import Iterator

from xlthermal.errors import Fault
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.sun import Facing, sky_of
from xlthermal.text import say

_PLACE = ("ambient", "sun")
_FARTHEST_ZONE = 3.5  # hours between the sun and the clock


def _facings(layout: Layout) -> set[Facing]:
    return {lit.facing for patch in layout.patches for _, lit in layout.sunlight(patch)}


def faults(layout: Layout) -> Iterator[Fault]:
    case, air = layout.case, layout.case.ambient
    if air is None or air.sun == "none":
        return
    sky = sky_of(case)
    if case.analysis.start is None and air.temperature is not None:
        yield Fault(
            ("analysis", "start"),
            say("a date and time is needed, since the sun's position depends on the date and the hour"),
        )
    if air.sun == "file" and air.file is None:
        yield Fault(
            _PLACE,
            say("the irradiance is taken from ambient.file, which is blank; give a file, or set ambient.sun to clear"),
        )
    is_unread = air.file is not None and case.weather is None
    if sky.latitude is None and not is_unread and (air.sun == "clear" or any(own.tilt for own in _facings(layout))):
        yield Fault(("ambient", "site_latitude"), say("a value is needed to find the sun's position"))
    if air.site_longitude is not None and sky.zone is None and not is_unread:
        yield Fault(("ambient", "utc_offset"), say("a value is needed to find the sun's position"))
    if air.site_longitude is not None and sky.zone is not None:
        hours = abs((air.site_longitude / 15 - sky.zone + 12) % 24 - 12)
        if hours > _FARTHEST_ZONE:
            cause = say(
                "this longitude puts noon {hours:.0f} hours from 12:00; check its sign, and check utc_offset",
                hours=hours,
            )
            yield Fault(("ambient", "site_longitude"), cause)


def remarks(layout: Layout) -> Iterator[Fault]:
    case, air = layout.case, layout.case.ambient
    if air is None or air.sun == "none":
        rows = [number for number, row in enumerate(case.typed.surfaces) if row.absorptance is not None]
        if rows:
            yield Fault(("surfaces", rows[0], "absorptance"), say("the absorptance has no effect without ambient.sun"))
        return
    yield Fault(_PLACE, say("faces do not shade each other in this analysis; give a shaded face an absorptance of 0"))
    facings = _facings(layout)
    if any(facing.azimuth is None for facing in facings):
        yield Fault(
            _PLACE,
            say("a ring takes the mean of the sun around it, so its sunny side is really warmer than the result"),
        )
    elif any(facing.tilt for facing in facings):
        if not air.gives("azimuth"):
            yield Fault(("ambient", "azimuth"), say("the azimuth is not given, so the x axis is taken to point east"))
        if any(map(layout.is_cut, layout.patches)):
            yield Fault(_PLACE, say("the sun is not symmetric; if the model is half of a body, draw the whole body"))
