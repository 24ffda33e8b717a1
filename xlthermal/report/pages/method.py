"""How a case was solved, in words."""

from __future__ import annotations

from xlthermal.fem import stepping
from xlthermal.functions.machinery.sources import CREEP, MODEL_CODE
from xlthermal.pour.case.analysis_table import Analysis
from xlthermal.pour.case.basis import OWN_HEAT
from xlthermal.pour.case.material import Material
from xlthermal.pour.results.result import Result
from xlthermal.pour.stress.creep import creeps
from xlthermal.report import labels, wording
from xlthermal.schema import columns
from xlthermal.shown_units import Units
from xlthermal.text import Language, Text, sentences

_HEAT = Text("Temperature: transient conduction by finite elements ({elements}, {nodes:,} nodes, {steps:,} steps).")
_QUADRATIC, _CUBIC = Text("quadratic", context="elements"), Text("cubic tetrahedra")
_SHARE = Text("The case is symmetric about {planes}, so 1/{parts} of it is solved.")
_CP = Text(
    "Stress: Compensation Plane method, tension positive (Nakamura, Asakami, Tanimoto and Hamada, “Thermal stress "
    "analysis of the mass concrete structure based on temperature-dependent properties of concrete”, eq. 8 to 19). "
    "The crack index is tensile strength over stress; 99 stands for no tension."
)
_RING = Text("A ring follows Kamo and Tanabe, eq. 1 to 11.")
_FEM = Text(
    "Stress: incremental elastic FEM, tension positive. The crack index is tensile strength over the greatest "
    "principal stress; 99 stands for no tension. Where a joint or a fixed face meets a free one, elastic stress is "
    "unbounded, so the lowest local index leaves out {distance} around those edges (at most a quarter of the lift)."
)
_FEM_IN_MODEL = Text(
    "Stress: incremental elastic FEM, tension positive. The crack index is tensile strength over the greatest "
    "principal stress; 99 stands for no tension. The lowest local index includes the corners, where it depends on the mesh."
)
_ENDLESS = Text(
    "The section and its ground are taken as endless, so a fixed face restrains them fully along their length."
)
_SWITCH = Text("R_M1 gives way to R_M2 on these days: {days}.")
_AMBIENT = Text(
    "Air: Nakamura, Ogata, Tanimoto and Hamada, “Proposal of ambient temperature model for thermal stress analysis of "
    "mass concrete structure”, eq. 1 to 5."
)
_MODELS = Text(
    "The heat of hydration follows each point's own temperature ({models}); every step was iterated to within "
    "{limit:g} K."
)
_AGE = Text("Strength and stiffness follow each point's effective age ({age}).")
_PIPES = Text(
    "Pipes: the water is held at its temperature. The indices leave out the local chill within {near} of a "
    "pipe's centre."
)


def of_heat(result: Result, language: Language, units: Units) -> list[str]:
    case, mesh = result.case, result.mesh
    heat = _HEAT(
        language, elements=(_CUBIC if case.cad else _QUADRATIC)(language), nodes=mesh.nodes, steps=result.steps
    )
    planes = wording.listed((f"{'xyz'[axis]} = {units.amount(at, 'm')}" for axis, at in mesh.mirrors.items()), language)
    share = _SHARE(language, planes=planes, parts=2 ** len(mesh.mirrors)) if planes else ""
    paragraphs = [sentences(heat, share, language=language)]
    if case.ambient and case.ambient.latitude is not None:
        paragraphs.append(_AMBIENT(language))
    if models := sorted({part.material.heat for part in mesh.parts} - {"none", "adiabatic", OWN_HEAT}):
        names = [labels.of_value(columns(Material)["heat"], model, case)(language) for model in models]
        paragraphs.append(_MODELS(language, models=", ".join(names), limit=stepping.TOLERANCE))
    if mesh.pipe_reach:
        paragraphs.append(_PIPES(language, near=units.amount(mesh.pipe_reach, "m")))
    return paragraphs


def of_stress(result: Result, language: Language, units: Units) -> list[str]:
    case, mesh, paragraphs = result.case, result.mesh, []
    if mesh.is_elastic:
        distance = units.amount(case.analysis.corner_distance, "m")
        paragraphs.append(_FEM_IN_MODEL(language) if case.cad else _FEM(language, distance=distance))
        paragraphs += [_ENDLESS(language)] * (case.analysis.geometry == "plane")
    if case.has_cp:
        ring = _RING(language) if case.analysis.geometry == "ring" else ""
        paragraphs.append(sentences(_CP(language), ring, language=language))
    switches = [lift.period.switch_day for lift in result.lifts if lift.period]
    if days := [f"{day:.2f}" for day in dict.fromkeys(switches) if day is not None]:
        paragraphs.append(_SWITCH(language, days=", ".join(days)))
    for model in {part.material.creep for part in mesh.parts if creeps(part)}:
        paper = CREEP if model == "ueda" else MODEL_CODE
        paragraphs.append(Text("Creep, in place of ψ: {paper}.", paper=paper)(language))
    if case.analysis.age != "calendar":
        paragraphs.append(_AGE(language, age=labels.of_value(columns(Analysis)["age"], case.analysis.age, case)))
    return paragraphs
