"""What each line of a working is called, and its unit. A material's properties go by their keys in a case."""

from __future__ import annotations

from xlthermal.codes import CODES
from xlthermal.text import Text

CURVE = {
    "rise": (Text("Final adiabatic rise Q∞"), "K"),
    "rate": (Text("Rate of the rise r"), "1/day"),
    "delay": (Text("Delay of the rise t0"), "day"),
    "shape": (Text("Power of the age s"), ""),
}
THERMAL = {
    "conductivity": (Text("Thermal conductivity"), "W/(m·K)"),
    "specific_heat": (Text("Specific heat"), "J/(kg·K)"),
    "density": (Text("Density"), "kg/m³"),
}
STRENGTH = {
    "fc28": (Text("Compressive strength at 28 days"), "N/mm²"),
    "fc_scale": (Text("Scale of the strength curve"), "N/mm²"),
    "a": (Text("Strength constant a"), "day"),
    "b": (Text("Strength constant b"), ""),
    "setting_age": (Text("Age at setting"), "day"),
    "tensile_factor": (Text("Factor of tensile strength"), ""),
    "tensile_power": (Text("Power of tensile strength"), ""),
    "modulus_factor": (Text("Factor of the modulus"), ""),
    "modulus_power": (Text("Power of the modulus"), ""),
    "psi_early": (Text("Creep factor ψ at first"), ""),
    "psi_late": (Text("Creep factor ψ in the end"), ""),
    "expansion": (Text("Thermal expansion"), "1/K"),
    "poisson": (Text("Poisson's ratio"), ""),
}
QUANTITIES = {
    **CURVE,
    **THERMAL,
    **STRENGTH,
    **{name: line for code in CODES.values() for name, line in code.quantities.items()},
    "activation": (Text("Activation energy over the gas constant"), "K (E/R)"),
    "test_temperature": (Text("Placing temperature of the test that gave the curve"), "°C"),
    "psi_from": (Text("Age at which ψ starts to change"), "day"),
    "psi_span": (Text("Time that ψ takes to change"), "day"),
    "x": (Text("Cement over water"), ""),
    "W": (Text("Water content"), "kg/m³"),
    "share": (Text("Share of the way between the two rows"), ""),
    "autogenous_final": (Text("Final autogenous shrinkage, with no heating"), ""),
    "autogenous_hot": (Text("Most that heating adds to it"), ""),
    "autogenous_rate": (Text("Its rate, with no heating"), ""),
    "autogenous_power": (Text("Its power, with no heating"), ""),
    "expansive_strain": (Text("Final expansion by the additive"), ""),
    "drying_prism": (Text("Drying shrinkage of a test prism"), ""),
    "drying_days": (Text("Time constant of a test prism"), "day"),
    "drying_final": (Text("Final drying shrinkage"), ""),
    "drying_thin": (Text("Final drying shrinkage, before the term for size"), ""),
    "autogenous": (Text("Autogenous shrinkage"), ""),
    "expansive": (Text("Expansion by the additive, negative"), ""),
    "drying": (Text("Drying shrinkage"), ""),
    "shrinkage": (Text("Shrinkage in all"), ""),
    "adiabatic": (Text("Adiabatic rise"), "K"),
    "t": (Text("Age since setting"), "day"),
    "fc": (Text("Compressive strength"), "N/mm²"),
    "ft": (Text("Tensile strength"), "N/mm²"),
    "modulus": (Text("Young's modulus"), "N/mm²"),
    "spt": (Text("SPT count"), ""),
    "air_film": (Text("Film of a bare face"), "W/(m²·K)"),
    "resistance": (Text("Resistance of the covers"), "m²·K/W"),
    "film": (Text("Film coefficient"), "W/(m²·K)"),
    "latitude": (Text("Latitude", context="quantity"), "°"),
    "elevation": (Text("Elevation", context="quantity"), "m"),
    "amplitude": (Text("Half the daily range of the air"), "K"),
    "air": (Text("Mean air over the first day"), "°C"),
    "temperature": (Text("Starting temperature"), "°C"),
    "target_index": (Text("Target index"), ""),
    "thickness": (Text("Thickness of the member"), "m"),
    "steel_ratio": (Text("Steel ratio"), "%"),
    "crack_width": (Text("Crack width"), "mm"),
    "steel_needed": (Text("Steel needed"), "%"),
    "crack_probability": (Text("Probability of cracking"), ""),
}
