"""Functions that tell whether a building must be designed for temperature."""

from __future__ import annotations

from collections.abc import Iterator

from xlthermal.arrays import Values
from xlthermal.building import screening
from xlthermal.functions.machinery.arguments import Each
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.text import Text

SUBJECT = Text("Screening a building")

_CHANGE = Each("temperature_change", "K", Text("Temperature change since construction"), least=-1000, most=1000)
_EXPANSION = Each("expansion", "1/K", Text("0.00001 for concrete, 0.000012 for steel"), above=0, most=1e-3)
_LENGTH = Each("length", "m", Text("Length of the building or the beam"), above=0, most=5000, advice=Text("it is in m"))
_HEIGHT = Each("height", "m", Text("Height of the storey"), above=0, most=1000, advice=Text("it is in m"))
_MODULUS = Each("modulus", "N/mm²", Text("Elastic modulus"), least=100, most=1e6, advice=Text("it is in N/mm²"))
_AREA = Each("area", "m²", Text("Area of the section"), above=0, most=50, advice=Text("it is in m²"))

declare(
    "XT_DRIFT",
    Text("Storey drift angle at the end of a building from its roof's movement"),
    _CHANGE,
    _LENGTH,
    _HEIGHT,
    _EXPANSION,
    equation="{expansion} × |{temperature_change}| × {length} / (2 × {height})",
    unit="rad",
    source=Text("{paper}, eq. 2.2.12", paper=THESIS),
    example=Example((-42.4, 100, 10, 1.2e-5), 0.00254, "Nakajima's eq. 5.2.1", 5e-6),
)(screening.drift)

declare(
    "XT_LIMIT_LENGTH",
    Text("Length beyond which a building must be designed for temperature"),
    _CHANGE,
    _HEIGHT,
    Each(
        "drift_limit",
        "rad",
        Text("Such as 1/300 for sealants or 1/800 for concrete walls"),
        above=0,
        most=0.1,
        advice=Text("give the fraction, as =1/300"),
    ),
    _EXPANSION,
    equation="2 × {height} × {drift_limit} / ({expansion} × |{temperature_change}|)",
    unit="m",
    source=Text("{paper}, eq. 2.2.12", paper=THESIS),
    notes="Nakajima's 37 m and 74 m need an expansion of 0.000012, though the text says 0.00001.",
    example=Example((45, 3, 1 / 300, 1.2e-5), 37, "Nakajima's section 2.2.3", 0.05),
)(screening.limit_length)

declare(
    "XT_BRACE_STIFFNESS",
    Text("Sideways stiffness of one diagonal brace"),
    _MODULUS,
    _AREA,
    Each("width", "m", Text("Width of the bay"), above=0, most=1000),
    _HEIGHT,
    equation="1000 × {modulus} × {area} × cos³θ / {width}",
    unit="kN/m",
    source=Text("{paper}, eq. 2.2.14", paper=THESIS),
    example=Example(
        (205000, 0.005767, 10, 10), 41800, "half of the 83600 of Nakajima's eq. 5.2.3, which is for both diagonals", 5
    ),
)(screening.brace_stiffness)


def _force_steps(modulus: float, area: float, length: float, stiffness: float | None, **heat: float) -> Iterator[Step]:
    fixed = screening.restraint_force(modulus, area, length, **heat, stiffness=None)
    yield Step("fixed", fixed, "kN", "−1000 × {modulus} × {area} × {expansion} × {temperature_change}")
    yield Step("K_G", screening.axial_stiffness(modulus, area, length), "kN/m", "1000 × {modulus} × {area} / {length}")


declare(
    "XT_RESTRAINT_FORCE",
    Text("Axial force in a restrained beam, tension positive"),
    _MODULUS,
    _AREA,
    _LENGTH,
    _CHANGE,
    _EXPANSION,
    Each("stiffness", "kN/m", Text("Stiffness of the braces or walls at each end. Blank: fixed ends"), None, least=0),
    equation="{fixed} × {stiffness} / (2 × {K_G} + {stiffness})",
    steps=_force_steps,
    unit="kN",
    source=Text("{paper}, eq. 2.2.13 and 2.2.14", paper=THESIS),
    example=Example((205000, 0.008337, 80, -42.4, 1.2e-5, 83600), 576, "Nakajima's section 5.2.3", 1),
)(screening.restraint_force)


def _strut_steps(
    compression: float, area: float, radius: float, length: float, strength: float, modulus: float
) -> Iterator[Step]:
    yield Step("λ", length / radius, "", "{length} / {radius}")
    yield Step("Λ", screening.critical_slenderness(strength, modulus), "", "π √({modulus} / (0.6 × {strength}))")
    is_stocky = length / radius <= screening.critical_slenderness(strength, modulus)
    formula = (
        "{strength} (1 − 0.4 ({λ}/{Λ})²) / (3/2 + 2/3 ({λ}/{Λ})²)" if is_stocky else "0.277 × {strength} / ({λ}/{Λ})²"
    )
    yield Step("fc", screening.allowable_compression(length / radius, strength, modulus), "N/mm²", formula)
    yield Step("stress", compression / area / 1000, "N/mm²", "{compression} / (1000 × {area})")


@declare(
    "XT_BRACE_CHECK",
    Text("A steel brace's compression over its short-term allowable; above 1 fails"),
    Each(
        "compression",
        "kN",
        Text("The compressive force, as a positive number"),
        least=0,
        advice=Text("XT_FRAME gives compression as negative, so reverse its sign"),
    ),
    _AREA,
    Each("radius", "m", Text("Radius of gyration"), above=0, most=2, advice=Text("it is in m")),
    Each("length", "m", Text("Buckling length"), above=0, most=200, advice=Text("it is in m")),
    Each("strength", "N/mm²", Text("The steel's standard strength F"), least=100, most=1000),
    Each("modulus", "N/mm²", Text("Elastic modulus"), 205_000.0, least=1e4, most=1e6),
    equation="{stress} / (1.5 × {fc})",
    steps=_strut_steps,
    unit="",
    source=Text(
        "{paper}, eq. 5.2.6, with the AIJ's column formula, on which two independent sources agree", paper=THESIS
    ),
    example=Example((258, 0.005767, 0.0671, 14.14, 235), 1.428, "Nakajima's 44.7 / 31.3", 0.015),
)
def _brace(
    compression: Values, area: Values, radius: Values, length: Values, strength: Values, modulus: Values
) -> Values:
    allowed = screening.SHORT_TERM * screening.allowable_compression(length / radius, strength, modulus)
    return compression / area / 1000 / allowed
