import pytest

from xlthermal.files.values import number


# Factors from NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("value", "given", "ours", "expected"),
    [
        (1, "kcal/mh°C", "W/(m·K)", 1.163),
        (1, "kcal/m·hr·℃", "W/(m·K)", 1.163),
        (1, "kcal/m/h/C", "W/(m·K)", 1.163),
        (1, "Btu/(h·ft·°F)", "W/(m·K)", 1.730735),
        (1, "W/m℃", "W/(m·K)", 1),
        (10, "kcal/m²h°C", "W/(m²·K)", 11.63),
        (1, "Btu/(h ft2 °F)", "W/(m²·K)", 5.678263),
        (1, "kcal/kg°C", "J/(kg·K)", 4186.8),
        (1, "Btu/lb°F", "J/(kg·K)", 4186.8),
        (1, "kgf/cm²", "N/mm²", 0.0980665),
        (1, "ｋｇｆ／ｃｍ２", "N/mm²", 0.0980665),
        (1000, "psi", "N/mm²", 6.894757),
        (1, "lb/ft3", "kg/m³", 16.01846),
        (2.3, "t/m^3", "kg/m³", 2300),
        (500, "mm", "m", 0.5),
        (212, "°F", "°C", 100),
        (293.15, "K", "°C", 20),
        (90, "°F", "K", 50),
        (50, "℃", "K", 50),
        (36, "h", "day", 1.5),
        (30, "min", "h", 0.5),
        (0.05, "/h", "1/day", 1.2),
        (10, "×10⁻⁶/℃", "1/K", 1e-5),
        (1, "/°F", "1/K", 1.8),
    ],
)
def test_conversion(value, given, ours, expected):
    assert number(value, ours, given) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("given", "ours"), [("furlong", "m"), ("kcal/m²h°C", "W/(m·K)"), ("mm", ""), ("kg", "kN")])
def test_unknown_or_unlike_unit_is_refused(given, ours):
    with pytest.raises(ValueError, match="unknown unit"):
        number(1, ours, given)
