"""The table `properties`. The tested values here are synthetic."""

import io
import tomllib
import zipfile

import numpy as np
import pytest

from tests.cases import CONCRETE, block, changed, faults, manual_example, probes, solve, surface
from xlthermal.concrete.laboratory import Points
from xlthermal.files.case import read_case, read_tables
from xlthermal.pour.case import strength
from xlthermal.report.results import results_workbook
from xlthermal.templates.form_page import form_workbook
from xlthermal.text import speaking

AGES = (1, 3, 7, 28)
TESTS = {"compressive": (6, 18, 28, 41), "tensile": (0.7, 1.7, 2.4, 3.1), "modulus": (12e3, 21e3, 26e3, 31e3)}
SHRINKAGE = (-30e-6, -10e-6, 30e-6, 90e-6)


def rows(ages=AGES, **columns):
    return [{"material": "mix", "age": age, **{k: v[n] for k, v in columns.items()}} for n, age in enumerate(ages)]


def held_bar(properties, **material):
    """It stays at 20 °C, and cannot move."""
    return {
        "analysis": {"duration": 28, "age": "maturity"},
        "restraint": {"rn": 1, "rm1": 1},
        "materials": [{"name": "mix", **CONCRETE, "psi_early": 1, **material}],
        "properties": properties,
        "blocks": [block("bar", "mix", 0, 0.3, 0, 0.3, 20, cast=0)],
        "surfaces": [surface(film=0)],
        "probes": probes(core=(0.15, 0.15)),
    }


def wall_of(code, properties, **mix):
    cement = {"ciria": "CEM I", "aci": "I"}.get(code, "N")
    return {
        "analysis": {"code": code, "duration": 14},
        "ambient": {"temperature": 20},
        **({"restraint": {"rn": 0, "rm1": 0}} if cement == "N" else {}),
        "mixes": [{"name": "mix", "cement_type": cement, "cement": 330, "water_cement": 0.5, "strength": 30, **mix}],
        "properties": properties,
        "blocks": [block("wall", "mix", 0, 1, 0, 4, 20, cast=0)],
        "surfaces": [surface(cover="plywood"), surface(cover="bare", age=3)],
    }


def test_a_held_bar_has_the_tested_strength_and_the_stress_of_the_tested_shrinkage():
    result = solve(held_bar(rows(compressive=TESTS["compressive"], tensile=TESTS["tensile"], shrinkage=SHRINKAGE)))
    assert np.interp(AGES, result.days, result.probes["core"].tensile_strength) == pytest.approx(TESTS["tensile"], 2e-3)
    result = solve(held_bar(rows(modulus=[30e3] * 4, shrinkage=SHRINKAGE), fc91=40))
    stresses = np.interp(AGES, result.days, result.probes["core"].stress)
    assert stresses[0] < 0
    assert np.diff(stresses) == pytest.approx(30e3 * np.diff(SHRINKAGE), rel=5e-3)
    assert not any("not used" in str(warning) for warning in result.warnings)


def test_tests_that_agree_with_the_formula_leave_it_as_it_is():
    def formula(age):
        return 40 * age / (4.5 + 0.95 * age)

    ages = np.geomspace(0.05, 365, 50)
    assert Points(AGES, tuple(map(formula, AGES))).following(formula, ages) == pytest.approx(formula(ages))


def test_after_the_last_test_only_what_does_harm_goes_on_growing():
    (material,) = read_tables(held_bar(rows(compressive=TESTS["compressive"]))).layout.case.materials
    assert strength.tensile_strength(material, 365.0) == pytest.approx(0.44 * 41**0.5)
    gain = (365 / (4.5 + 0.95 * 365)) / (28 / (4.5 + 0.95 * 28))
    assert strength.elastic_modulus(material, 365.0) == pytest.approx(4700 * (41 * gain) ** 0.5)
    by_model_code = [-50e-6 * np.expm1(-0.2 * age**0.5) for age in (3, 7, 365)]
    assert Points((3, 7), tuple(by_model_code[:2])).shrinkage(np.zeros_like, 0, 365) == pytest.approx(by_model_code[2])


def test_a_pass_that_rests_on_extrapolated_strength_is_incomplete():
    def solved(properties, **target):
        return solve(changed(wall_of("jci", properties), "analysis", **target))

    late = rows((28,), tensile=(4.5,))
    target = 1.1 * solved([]).index.value
    result = solved(late, target_index=target)
    assert result.index.value > target
    assert result.verdict == "incomplete"
    assert any("extrapolated before the first test" in reason for reason in result.verdict_reasons)
    assert any("comes before the first test" in str(warning) for warning in result.warnings)
    early = solved(rows((0.5, 3, 28), tensile=(1.0, 3.0, 4.5)), target_index=target)
    assert not any("first test" in reason for reason in early.verdict_reasons)


@pytest.mark.parametrize(
    ("properties", "told"),
    [
        (rows((7, 3), compressive=(18, 28)), "properties[2].age: 3 days does not come after"),
        (rows((3, 7), modulus=(21, 26)), "properties[1].modulus: 21 N/mm² is impossible"),
        (rows((3,), shrinkage=(40,)), "properties[1].shrinkage: 40 is impossible"),
        (rows((3, 7), compressive=(28, 18)), "properties[2].compressive: 18 N/mm² is less than"),
        (rows((3,), compressive=(2,), tensile=(11,)), "properties[1].tensile: it is more than a third"),
        (rows((3,)), "properties[1]: give compressive"),
        (rows((0.1,), compressive=(1,)), "properties[1].age: the concrete sets only at"),
        ([{"material": "mux", "age": 3, "tensile": 2}], "properties[1].material: there is no material 'mux'"),
    ],
)
def test_bad_input_is_named_by_its_place(properties, told):
    assert any(told in line for line in faults(wall_of("jci", properties)))


def test_ciria_checks_a_strong_tested_mix_with_its_own_values():
    assert any("strength" in line for line in faults(wall_of("ciria", [], strength=95)))
    (member,) = solve(wall_of("ciria", rows(**TESTS, shrinkage=SHRINKAGE), strength=95)).members
    lines = member.assessment.working
    assert (lines["modulus_early"], lines["modulus_late"]) == pytest.approx((21, 31))
    assert (lines["autogenous_early"], lines["autogenous_late"]) == pytest.approx((-10, 90))
    assert lines["strength_early"] / lines["strength_late"] == pytest.approx(1.7 / 3.1)


def test_jci_takes_a_tested_mix_beyond_its_table():
    assert any("far outside" in line for line in faults(wall_of("jci", [], water_cement=0.25)))
    case = read_tables(wall_of("jci", rows(**TESTS), water_cement=0.25)).layout.case
    assert strength.compressive_strength(case.materials[0], 7.0) == pytest.approx(28)


def test_aci_strips_by_the_tested_strength():
    (member,) = solve(wall_of("aci", rows((1, 2), compressive=(4, 7)))).to_dict()["members"]
    assert member["stripping_strength"] == pytest.approx(7)


def test_the_report_charts_each_tested_property():
    def charts(properties):
        book = zipfile.ZipFile(io.BytesIO(results_workbook(solve(wall_of("jci", properties)), "case", "en")))
        return sum(name.startswith("xl/charts/chart") for name in book.namelist())

    assert charts(rows(**TESTS, shrinkage=SHRINKAGE)) == charts([]) + 4


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_form_holds_the_tests(tmp_path, language):
    tables = tomllib.loads(manual_example("A structure"))
    tests = [{**row, "material": tables["mixes"][0]["name"]} for row in rows(**TESTS, shrinkage=SHRINKAGE)]
    with speaking(language):
        (tmp_path / "form.xlsx").write_bytes(form_workbook({**tables, "properties": tests}))
    case = read_case(tmp_path / "form.xlsx").layout.case
    assert [row.given() for row in case.properties] == tests
    assert strength.elastic_modulus(case.materials[0], 3.0) == pytest.approx(21e3)


def test_one_soft_test_cannot_turn_a_fail_into_a_pass():
    target = 1.1 * solve(wall_of("jci", [])).index.value
    result = solve(changed(wall_of("jci", rows((1,), modulus=(6000,))), "analysis", target_index=target))
    assert result.index.value > target
    assert result.verdict == "incomplete"
    assert any("low modulus that is extrapolated" in reason for reason in result.verdict_reasons)


def test_shrinkage_with_a_minus_sign_gives_no_pass():
    swelling = rows((3, 7, 28), shrinkage=(-100e-6, -200e-6, -400e-6))
    result = solve(changed(wall_of("jci", swelling), "analysis", target_index=1.0))
    assert result.verdict == "incomplete"
    assert any("enter shrinkage as a positive strain" in reason for reason in result.verdict_reasons)
