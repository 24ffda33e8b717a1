"""A form's template, solved again with one part of the method refined."""

from contextlib import ExitStack
from functools import cache
from unittest import mock

from tests.structure.forms import form
from xlthermal.fem import reduced, stepping
from xlthermal.files.case import read_tables
from xlthermal.pour.model import model, timeline
from xlthermal.pour.stress import fem_stress
from xlthermal.solving import solve_case


def _half_the_elements():
    mesh = model.BoxMesh
    return [mock.patch.object(model, "BoxMesh", lambda layout, _: mesh(layout, 2))]


def _half_the_steps():
    stages = timeline.stages
    return [mock.patch.object(timeline, "stages", lambda layout, _: stages(layout, 2))]


def _tenth_of_the_tolerances():
    of_heat = [(reduced, "TOLERANCE"), (reduced, "_IN_A_SOLID"), (stepping, "TOLERANCE")]
    of_stress = {axes: tolerance / 10 for axes, tolerance in fem_stress._TOLERANCES.items()}
    patches = [mock.patch.object(module, name, getattr(module, name) / 10) for module, name in of_heat]
    return [*patches, mock.patch.dict(fem_stress._TOLERANCES, of_stress)]


REFINEMENTS = {"elements": _half_the_elements, "steps": _half_the_steps, "tolerances": _tenth_of_the_tolerances}


@cache
def judged_indices(kind, refinement=None):
    with ExitStack() as stack:
        for patch in REFINEMENTS[refinement]() if refinement else ():
            stack.enter_context(patch)
        members = solve_case(read_tables(form(kind))).to_dict()["members"]
    return [member[key] for member in members for key in ("core_index", "surface_index")]


def greatest_change(kind, refinement):
    pairs = zip(judged_indices(kind), judged_indices(kind, refinement), strict=True)
    return max(abs(usual / refined - 1) for usual, refined in pairs)
