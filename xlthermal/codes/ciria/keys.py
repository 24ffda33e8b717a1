"""The keys that CIRIA C766 adds to the table `analysis`."""

from typing import Annotated, Literal

from xlthermal.schema import Key, Row
from xlthermal.text import Text

_CIRIA = ("code", "ciria")


# fmt: off
class CiriaKeys(Row):
    restrained: Annotated[Literal["edge", "ends"], Key("拘束の形式", "", Text(
        "ciria: along an edge, as a wall on its base is; or at the ends"
    ), when=_CIRIA, choices={"edge": "縁拘束", "ends": "端部拘束"})] = "edge"
    restraint_early: Annotated[float | None, Key("初期の拘束度", "", Text("ciria: R1 for every lift, before creep"),
        least=0, most=1, when=_CIRIA, blank=Text("from the blocks"))] = None
    restraint_late: Annotated[float | None, Key("長期の拘束度", "", Text("ciria: R2 and R3"),
        least=0, most=1, when=("restraint_early",), blank=Text("the same as restraint_early"))] = None
    wall_length: Annotated[float | None, Key("壁の長さ", "m", Text("ciria: between joints, for a plane section"),
        least=0.5, most=2000, when=_CIRIA, blank=Text("a solid's own, or endless"))] = None
    seasonal_drop: Annotated[float | None, Key("季節による温度降下量", "K", Text("ciria: T2, which is 10 for a winter pour"),
        least=0, most=60, when=_CIRIA, blank=Text("20, for a summer pour"))] = None
    yield_strength: Annotated[float, Key("鉄筋の降伏強度", "N/mm²", Text("ciria: fyk of the bars"),
        least=200, most=700, when=_CIRIA)] = 500.0
