"""The keys that ACI 301 adds to the table `analysis`, and a limit that steps with age."""

import re
from typing import Annotated, NamedTuple, cast

import numpy as np

from xlthermal import units
from xlthermal.arrays import Array
from xlthermal.codes.check import Settings
from xlthermal.codes.working import Refused
from xlthermal.schema import Key, Row
from xlthermal.text import Text, say, tidy

_ACI = ("code", "aci")
_STEP = re.compile(r"(\d+\.?\d*)\s*([^\d\s.]+)\s*(?:from|after|@)\s*(\d+\.?\d*)\s*([^\d\s.]+)", re.IGNORECASE)


# fmt: off
class AciKeys(Row):
    sensor_depth: Annotated[float, Key("表面センサーの深さ", "mm", Text("aci: how far inside the faces the difference is read"),
        least=0, most=200, usual=(20, 155), when=_ACI)] = 50.0
    difference_steps: Annotated[str | None, Key("温度差の段階制限", "", Text(
        "aci: later limits, with their units, as 45 °F from 2 days; 60 °F from 7 days"
    ), when=_ACI)] = None
# fmt: on


class Step(NamedTuple):
    age: float
    limit: float


def steps_of(settings: Settings) -> list[Step]:
    """From age 0 on. A later step is only read with its units, since 45 could be K or °F."""
    assert settings.difference_limit is not None
    steps = [Step(0.0, settings.difference_limit)]
    for text in filter(str.strip, re.split("[;,]", tidy(cast(AciKeys, settings).difference_steps or ""))):
        typed = _STEP.fullmatch(text.strip())
        if not typed or units.is_dash(typed[2]) or units.is_dash(typed[4]):
            raise Refused("difference_steps", say("write each step with its units, as 45 °F from 2 days"))
        try:
            step = Step(
                float(typed[3]) * units.scaling(typed[4], "day")[0], float(typed[1]) * units.scaling(typed[2], "K")[0]
            )
        except ValueError as error:
            raise Refused("difference_steps", str(error)) from None
        if step.age <= steps[-1].age or step.limit < steps[-1].limit:
            cause = say(
                "each step must come later than the one before, and allow no less; the first is difference_limit"
            )
            raise Refused("difference_steps", cause)
        steps.append(step)
    return steps


def limits_at(steps: list[Step], ages: Array) -> Array:
    """At the very age of a step, the earlier limit still holds."""
    starts, limits = np.array(steps).T
    return np.asarray(limits[np.maximum(starts.searchsorted(ages - 1e-9) - 1, 0)])
