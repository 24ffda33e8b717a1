"""The viewer's own words. A word in square brackets is filled in by the page."""

from __future__ import annotations

from collections.abc import Callable

from xlthermal.report import wording
from xlthermal.text import Language, Text

TROUBLE = Text(
    "If this message stays, the viewer could not start. Save the file, and open it in a recent Edge, Chrome, Firefox "
    "or Safari. It needs JavaScript and WebGL 2, and no network."
)
WORDS = {
    "temperature": wording.QUANTITIES["temperature"].label,
    "stress": Text("Stress, tension positive"),
    "index": wording.QUANTITIES["crack_index"].label,
    "lowestIndex": Text("Lowest index at any time"),
    "day": wording.DAY,
    "age": wording.AGE,
    "onDay": Text("Day [day]"),
    "days": Text("age [age] d"),
    "wholeRun": Text("The whole run"),
    "target": Text("(target)"),
    "noValue": Text("not computed"),
    "language": Text("Language", context="viewer"),
    "units": Text("Units", context="viewer"),
    "field": Text("Quantity", context="viewer"),
    "save": Text("Save a copy"),
    "cut": Text("Cut", context="viewer"),
    "none": Text("none", context="viewer"),
    "otherSide": Text("Other side"),
    "ground": Text("Show the ground"),
    "home": Text("Reset the view"),
    "play": Text("Play"),
    "pause": Text("Pause"),
    "solidHint": Text("Drag to turn. Shift and drag to move. Scroll to zoom. Click for the history of a point."),
    "flatHint": Text("Drag to move. Scroll to zoom. Click for the history of a point."),
    "history": Text("History of a point"),
    "node": Text("Nearest node, in [block]"),
    "keptTimes": Text(
        "Only the marked times are kept, and a daily swing can fall between them. A probe in the case gives a full "
        "history."
    ),
    "members": Text("Worst values of each member"),
    "jump": Text("Press a value to go to its place and age."),
    "seeReport": Text("This viewer does not replace the report, which has the conditions, the warnings and the constants."),
    "localNotJudged": Text(
        "The colours show local values. A low index at a corner, a joint or a pipe depends on the mesh, and does not "
        "decide the verdict. The crack index of a member is the lower of its core index and its surface index."
    ),
    "localJudged": Text(
        "This case is judged by the lowest local index. The colours also show the zones at corners and pipes, where a "
        "low index depends on the mesh, and does not decide the verdict."
    ),
}  # fmt: skip


def in_both_languages(text: Callable[[Language], str]) -> dict[str, str]:
    return {"en": text("en"), "ja": text("ja")}
