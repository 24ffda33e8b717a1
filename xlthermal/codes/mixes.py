"""A mix under any code: its curve beside a test's, and a guard on what a user's constants give."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xlthermal.codes.code import Code, Exposure, Recipe, Strain
from xlthermal.codes.quantities import CURVE
from xlthermal.codes.working import Refused, Working
from xlthermal.text import say

_MOST_STRAIN = 0.005


class TestedCurve(NamedTuple):
    rise: float
    rate: float
    delay: float
    shape: float
    temperature: float
    """The temperature at which the test's concrete was placed."""


def curve(code: Code, working: Working, recipe: Recipe, placed: float, test: TestedCurve | None = None) -> None:
    """A test's curve moves to another placing temperature in the proportions in which the code's does."""
    if test is None:
        code.heat(working, recipe, placed)
        if "rate" not in working.lines:
            return
    elif code.activation(working, recipe) is not None:
        for name in CURVE:
            working.step(name, getattr(test, name))
        working.step("test_temperature", test.temperature)
    elif placed == test.temperature:
        for name in CURVE:
            working.step(name, getattr(test, name))
    else:
        at_site, at_test = working.apart(), working.apart()
        code.heat(at_site, recipe, placed)
        try:
            code.heat(at_test, recipe, test.temperature)
        except Refused as refused:
            raise Refused("test_temperature", refused.cause) from None
        working.used.update(at_site.used | at_test.used)
        working.doubts += at_site.doubts
        for name in CURVE:
            working.given(test=getattr(test, name), code_at_site=at_site[name], code_at_test=at_test[name])
            if at_site[name] == at_test[name]:
                working.step(name, getattr(test, name))
            else:
                moved = getattr(test, name) * at_site[name] / at_test[name]
                working.step(name, moved, "{test} × {code_at_site} / {code_at_test}", at_site.lines[name].status)
    if min(working["rise"], working["rate"], working["shape"]) <= 0 or working["delay"] < 0:
        raise Refused("", say("the constants give no rising curve for this mix"))


def check_strains(strains: Iterable[Strain]) -> None:
    """Check that each strain starts from zero and stays small."""
    ages = np.array([[0.0], [0.5], [3.0], [3660.0]])
    for strain in strains:
        with np.errstate(all="ignore", over="raise"):
            found = strain(Exposure(ages, ages, np.array([0.0, 50.0, 100.0]), 0.5))
        if np.any(np.asarray(found)[0]) or not (np.abs(found) < _MOST_STRAIN).all():
            raise Refused("", say("the constants give an impossible shrinkage for this mix"))
