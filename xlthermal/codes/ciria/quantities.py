"""The label and the unit of each line in the working of CIRIA C766."""

from __future__ import annotations

from xlthermal.text import Text

_STRAIN = "µε"
STAGE_NAMES = {"early": Text("Early age"), "late": Text("Long term")}
STAGED = {
    "strength": (Text("Tensile strength at cracking, fct,r"), "N/mm²"),
    "modulus": (Text("Modulus, Ecm"), "kN/mm²"),
    "restraint": (Text("Restraint, R"), ""),
    "autogenous": (Text("Autogenous shrinkage, εca"), _STRAIN),
    "capacity": (Text("Strain capacity, εctu"), _STRAIN),
    "restrained": (Text("Restrained strain, εr"), _STRAIN),
    "risk": (Text("Risk of cracking, εr / εctu"), ""),
    "least_steel": (Text("Minimum steel on each face, As,min"), "mm²/m"),
    "opening": (Text("Crack-inducing strain, εcr"), _STRAIN),
    "width": (Text("Crack width, wk"), "mm"),
}
"""Each is found at an early age and in the long term."""
CHECK_LINES = {
    **{
        f"{name}_{stage}": (Text("{label} ({unit})", label=label, unit=when), unit)
        for name, (label, unit) in STAGED.items()
        for stage, when in STAGE_NAMES.items()
    },
    "thermal_strain": (Text("Thermal expansion, αc"), "µε/K"),
    "fcm": (Text("Mean compressive strength, fcm"), "N/mm²"),
    "T1": (Text("Fall from the peak to the mean air, T1"), "K"),
    "T2": (Text("Seasonal fall, T2"), "K"),
    "drying_strain": (Text("Drying shrinkage, εcd"), _STRAIN),
    "allowed_difference": (Text("Allowed difference from core to surface"), "K"),
    "restrained_internal": (Text("Strain at a face, by internal restraint"), _STRAIN),
    "width_internal": (Text("Crack width by internal restraint"), "mm"),
    "size_factor": (Text("Factor for the thickness, k"), ""),
    "steel": (Text("Steel on each face, As"), "mm²/m"),
    "effective_depth": (Text("Effective depth in tension, hc,ef"), "mm"),
    "bond": (Text("Factor for bond, k1"), ""),
    "crack_spacing": (Text("Greatest crack spacing, sr,max"), "mm"),
}
LINES = {
    **CHECK_LINES,
    "peak": (Text("Highest temperature of the concrete"), "°C"),
    "level": (Text("Height above the joint"), "m"),
    "share_of_joint": (Text("Share of the restraint at the joint"), ""),
    "heat_at_41": (Text("Heat of the binder at 41 hours"), "kJ/kg"),
    "given_at_41": (Text("Share of the heat that is given by then"), ""),
    "final_rise": (Text("Final adiabatic rise Q∞"), "K"),
    "quick_rate": (Text("Rate of the quick half, B"), ""),
    "quick_power": (Text("Power of the quick half, c"), ""),
    "slow_wait": (Text("Wait of the slow half, t2"), "h"),
    "slow_span": (Text("Time constant of the slow half, D"), "h"),
}
