"""A case by names, dates and blanks."""

import io
import math
import tomllib
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from tests.cases import changed, faults, manual_example, solve, surface
from tests.pour.mixed import in_two_lifts, mixed, sealed, with_keys
from xlthermal.files.case import as_toml, read_case, read_tables
from xlthermal.report.case_sheet import Form, case_workbook
from xlthermal.report.results import results_workbook
from xlthermal.templates import TEMPLATES
from xlthermal.udfs import XT_AMBIENT_MEAN, XT_MIX

UNCHECKED = "analysis.checked_by: some built-in constants are recalled"


def plain(tables, folder=None):
    return read_tables(tables, folder).layout.case


def doubts(tables, folder=None):
    """Besides the line that every such case has."""
    return [str(one) for one in read_tables(tables, folder).warnings if not str(one).startswith(UNCHECKED)]


def test_names_dates_and_blanks_become_numbers():
    case = plain(in_two_lifts(target="防止"))
    ground, lower, upper = case.blocks
    assert (case.analysis.start, lower.cast, upper.cast) == (datetime(2026, 5, 12, 9), 0, 42)
    assert (case.analysis.age, case.analysis.target_index, ground.role) == ("arrhenius", 1.85, "ground")
    airs = [XT_AMBIENT_MEAN(34.4, 4, datetime(2026, *day, 21)) for day in ((5, 12), (6, 23))]
    assert [block.temperature for block in case.blocks] == pytest.approx([airs[0], airs[0] + 5, airs[1] + 5], abs=0.06)
    for block in (lower, upper):
        assert case.material_of(block).rate == pytest.approx(0.143 + 0.0333 * block.temperature)
    assert case.material_of(ground).modulus == pytest.approx(2.8 * 50)
    assert [(row.side, round(row.film, 9)) for row in case.surfaces] == [
        ("all", 14),
        ("left", 8),
        ("right", 8),
        ("all", 14),
    ]


def test_the_manuals_example_is_a_sound_case():
    (doubt,) = doubts(tomllib.loads(manual_example("A pour")))
    assert "'footing' is taken as old concrete" in doubt


def test_a_blank_temperature_follows_a_weather_file(tmp_path):
    hours = [
        f"2026-05-{day} {hour}:00,{day + 3 * math.sin(math.pi * hour / 12)}"
        for day in range(10, 20)
        for hour in range(24)
    ]
    (tmp_path / "air.csv").write_text("\n".join(["time,temperature", *hours]))
    tables = with_keys({**mixed(duration=5), "ambient": {"file": "air.csv"}}, "blocks", 1, cast="2026-05-12")
    assert plain(tables, tmp_path).blocks[1].temperature == 17


@pytest.mark.parametrize(("extra", "final"), [({}, 0), ({"expansive": 20}, -150e-6)])
def test_a_sealed_block_has_the_stress_of_the_codes_formulas(extra, final):
    """Summed here in small steps. It is hottest at the end, so ψ stays 0.42."""
    days = np.linspace(0, 20, 40_001)
    delay = 0.6727 * math.exp(-0.0686 * 15)
    heat = 15 + 50.596 * -np.expm1(-0.9681 * np.maximum(days - delay, 0))
    age = np.cumsum(np.exp(13.65 - 4000 / (273 + heat))) * days[1]
    hardened, hottest = np.maximum(age - 0.37, 0), np.maximum(heat, 20)
    fc = 41.7 * hardened / (3.59 + 0.8698 * hardened)
    ultimate = 3070e-6 * math.exp(-3.6) - 50e-6 * np.expm1(-1.2e-6 * (hottest - 20) ** 4)
    a, b = 3.7 * math.exp(-3.4) * (0.06 * hottest - 0.2), 0.25 * math.exp(1.25) * (1.15 - 0.0075 * hottest)
    shrinkage = -ultimate * np.expm1(-a * hardened**b) - final * np.expm1(-0.69 * np.maximum(age - 0.3, 0) ** 1.11)
    stress = 0.42 * 6300 * fc[1:] ** 0.45 @ np.diff(shrinkage - 1e-5 * heat)

    core = solve(sealed(**extra)).probes["core"]
    assert core.temperature[-1] == pytest.approx(heat[-1], abs=0.02)
    assert core.tensile_strength[-1] == pytest.approx(0.13 * fc[-1] ** 0.85, rel=0.002)
    assert core.stress[-1] == pytest.approx(stress, rel=0.015)


def test_drying_goes_by_the_lifts_thickness_however_it_is_divided():
    """From day 15 the modulus is nearly constant. By hand: the prism has 2.4 (150 + 121.5) millionths and β = 44.82 days."""
    # With a film of 0 the sides would be cuts through a wider body. With any other there is a peak, so ψ is held.
    faced = {
        "surfaces": [surface(film=1e-6, temperature=15)],
        "constants": [{"name": "jci.concrete.creep.psi_late", "value": 0.42}],
    }
    whole, halves = sealed(humidity=60, drying_from=15), sealed(humidity=60, drying_from=15)
    halves["blocks"] = [{**whole["blocks"][0], "x1": 0.1}, {**whole["blocks"][0], "name": "rest", "x0": 0.1}]
    dry, divided, wet = (solve(tables | faced).probes["core"].stress[-1] for tables in (whole, halves, sealed()))
    strain = 2.4e-6 * (150 + 121.5) * (1 + 44.82 / 182) * 5 / (16 * 44.82 + 5)
    assert dry - wet == pytest.approx(0.42 * 6300 * 46.2**0.45 * strain, rel=0.03)
    assert divided == pytest.approx(dry, rel=1e-4)


def test_a_later_lift_does_not_change_the_past():
    alone, under = (solve(tables).probes["core"].stress[: 24 * 40] for tables in (mixed(duration=70), in_two_lifts()))
    assert under == pytest.approx(alone, abs=0.02)


def test_a_tests_curve_holds_at_its_temperature_and_moves_as_the_codes_does():
    tested = {"rise": 45, "rate": 0.9, "test_temperature": 20, "fc28": 30, "conductivity": 2.2}
    tables = with_keys(with_keys(in_two_lifts(), "mixes", 0, **tested), "blocks", 1, temperature=20)
    case = plain(with_keys(tables, "blocks", 2, temperature=30))
    cool, warm = map(case.material_of, case.blocks[1:])
    assert (cool.rise, cool.rate, cool.conductivity) == (45, 0.9, 2.2)
    assert (warm.rise, warm.rate) == pytest.approx((45 * 50.756 / 51.304, 0.9 * 1.142 / 0.809))
    assert cool.fc91 * 27.58 / (cool.a + cool.b * 27.58) == pytest.approx(30)


def test_rows_of_tests_may_name_a_mix():
    tests = [{"material": "mix", "temperature": t, "rise": 40, "rate": rate} for t, rate in ((15, 0.8), (30, 1.6))]
    assert solve({**sealed(), "tests": tests}).probes["core"].temperature[24] == pytest.approx(
        15 - 40 * math.expm1(-0.8), abs=0.2
    )


@pytest.mark.parametrize(
    ("tables", "start"),
    [
        (
            with_keys(mixed(), "mixes", 0, cement_type="CEM I"),
            "mixes[1].cement_type: 'CEM I' is not known; use one of: N, M",
        ),
        (with_keys(mixed(), "mixes", 0, cement=600), "mixes[1].cement: 600 kg/m³ is far outside"),
        (with_keys(mixed(), "mixes", 0, water_cement=55), "mixes[1].water_cement: 55 is impossible"),
        (with_keys(mixed(), "mixes", 0, expansive=150e-6), "mixes[1].expansive:"),
        (with_keys(mixed(), "mixes", 0, humidity=60), "mixes[1].drying_from: a value is needed"),
        (
            with_keys(mixed(code="jsce2007"), "mixes", 0, cement_type="L", strength=24),
            "mixes[1].cement_type: this code's",
        ),
        (mixed(code="jsce2007"), "mixes[1].strength: a value is needed"),
        (with_keys(mixed(), "blocks", 1, temperature=45), "blocks[2].temperature: 45 °C is far outside"),
        (with_keys(mixed(), "blocks", 1, cast="7/10"), "blocks[2].cast: '7/10' is not a date"),
        (
            with_keys(mixed(start="2026-05-01"), "blocks", 1, cast=datetime(1900, 1, 7)),
            "blocks[2].cast: 1900-01-07 is too early to be a casting date",
        ),
        (mixed(start="2026-05-13"), "blocks[2].cast: the casting date is before analysis.start"),
        (with_keys(in_two_lifts(), "blocks", 2, cast=7), "blocks[3].cast: other blocks have dates"),
        (with_keys(mixed(), "blocks", 1, spt=30), "blocks[2].spt: it is only for a built-in ground"),
        (
            with_keys(mixed(), "blocks", 0, material="gravle"),
            "blocks[1].material: there is no material 'gravle'; did you mean",
        ),
        (with_keys(mixed(), "blocks", 1, bars="19@125"), "blocks[2].bars: write the size"),
        (with_keys(mixed(), "surfaces", 2, cover="straw"), "surfaces[3].cover: 'straw' is not known"),
        (with_keys(mixed(), "surfaces", 2, film=8), "surfaces[3].cover: give either"),
        (with_keys(mixed(), "surfaces", 2, side="front"), "surfaces[3].side: only a solid"),
        (changed(mixed(), "ambient", city="Paris"), "ambient.city: 'Paris' is not a listed city"),
        (changed(mixed(), "ambient", temperature=20), "ambient: give either"),
        (with_keys(mixed(), "blocks", 1, cast=0), "analysis.start: a date and time is needed"),
        ({**mixed(), "ambient": {"latitude": 35, "amplitude": 0}}, "ambient.elevation: a value is needed"),
        (mixed(target="limit", target_index=1.4), "analysis.target: give either"),
        (
            with_keys(mixed(code="jsce2007", width_limit=0.2), "mixes", 0, strength=24),
            "analysis.width_limit: it cannot",
        ),
        ({**mixed(), "constants": [{"name": "jci.rise.BB.c", "value": 1}]}, "constants[1].name: there is no constant"),
        ({**mixed(), "constants": [{"name": "jci.strength.BB.a0", "value": 1}]}, "mixes[1]: the constants give a = "),
        (
            {**mixed(), "constants": [{"name": "jci.autogenous.pace.q0", "value": -1}]},
            "mixes[1]: the constants give an imp",
        ),
    ],
)
def test_one_fault_is_told_once_at_its_own_place(tables, start):
    (fault,) = faults(tables)
    assert fault.startswith(start)


def test_all_faults_are_listed_at_once():
    tables = with_keys(with_keys(mixed(), "mixes", 0, cement_type="X"), "surfaces", 0, cover="X")
    tables = changed(with_keys(tables, "blocks", 0, x1="wide"), "ambient", city="X")
    places = {fault.partition(":")[0] for fault in faults(tables)}
    assert places == {"mixes[1].cement_type", "surfaces[1].cover", "blocks[1].x1", "ambient.city"}


def test_a_mix_needs_a_code():
    assert faults(mixed(code=None))[0].startswith("analysis.code: a value is needed")


@pytest.mark.parametrize(
    ("tables", "start"),
    [
        (
            with_keys(mixed(), "blocks", 1, temperature=33),
            "blocks[2].temperature: 33 °C is outside the table's 10 to 30",
        ),
        (with_keys(in_two_lifts(), "mixes", 0, cement=420), "mixes[1].cement: 420 kg/m³ is outside"),
        (with_keys(mixed(), "mixes", 0, strength=36), "mixes[1].strength: the mix gives only 34.0"),
        (with_keys(mixed(), "mixes", 0, strength=15), "mixes[1].strength: the mix gives 34.0"),
        (mixed(target_index=1.45), "analysis.target_index: 1.45 is a target of JSCE 2022"),
        (mixed(target_index=1.75), "analysis.target_index: 1.75 is a target of another edition"),
        (mixed(age="calendar"), "analysis.age: the code's formulas take"),
        (with_keys(mixed(width_limit=0.3), "blocks", 1, bars="D19@125", bar_cover=40), "blocks[2].bar_cover: against"),
        (
            {**mixed(), "surfaces": [*mixed()["surfaces"], surface("wall", cover="mat")]},
            "surfaces[2]: this row never acts",
        ),
    ],
)
def test_what_is_flagged(tables, start):
    assert [doubt.startswith(start) for doubt in doubts(tables)].count(True) == 1


def test_the_line_on_recalled_constants_stays_until_they_are_checked():
    assert [str(one)[: len(UNCHECKED)] for one in read_tables(mixed()).warnings] == [UNCHECKED]
    assert read_tables(mixed(checked_by="design section")).warnings == ()


def test_a_firms_file_and_the_cases_own_rows_replace_constants(tmp_path):
    (tmp_path / "firm.csv").write_bytes(
        "名前,数値,出典\njci.rise.BB.a0,19.9,社内\njci.rise.BB.a1,0.125,\n".encode("cp932")
    )
    tables = with_keys(mixed(constants_file="firm.csv"), "blocks", 1, temperature=20)
    tables["constants"] = [{"name": "jci.rise.BB.a0", "value": 18.9}, {"name": "jci.rise.BB.b0", "value": -0.149}]
    case = plain(tables, tmp_path)
    assert case.material_of(case.blocks[1]).rise == pytest.approx(51.304 + 1 + 3)
    assert [case.basis.used[f"jci.rise.BB.{name}"].status for name in ("a0", "a1", "b0")] == [
        "yours",
        "yours",
        "recalled",
    ]
    assert faults(mixed(constants_file="absent.csv")) == ["analysis.constants_file: absent.csv: there is no such file"]


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_mix_template_is_a_file_of_constants_that_checks_nothing(language, tmp_path):
    (tmp_path / "mix.xlsx").write_bytes(TEMPLATES["mix"].build(language))
    assert plain(mixed(constants_file="mix.xlsx"), tmp_path).basis.used == plain(mixed()).basis.used


def test_a_code_may_be_given_the_cement_that_it_lacks():
    tables = with_keys(mixed(code="jsce2007"), "mixes", 0, cement_type="L", strength=24)
    tables["constants"] = [
        {"name": f"jsce2007.strength.L.{k}", "value": v} for k, v in {"a": 14, "b": 0.8, "d": 1.3}.items()
    ]
    assert plain(tables).materials[0].fc91 == pytest.approx(31.2)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_case_is_saved_as_it_was_typed(language, tmp_path):
    typed = read_tables(in_two_lifts(target="limit")).case.tables()
    (tmp_path / "case.xlsx").write_bytes(case_workbook(Form(typed), language))
    assert read_case(tmp_path / "case.xlsx").case.tables() == tomllib.loads(as_toml(typed).decode()) == typed
    assert typed["blocks"][2]["cast"] == datetime(2026, 6, 23, 9) and "materials" not in typed


@pytest.mark.slow
def test_the_report_prints_every_constant_and_marks_the_recalled():
    result = solve(with_keys(mixed(width_limit=0.3), "blocks", 1, bars="D19@125", temperature=20))
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(result, "case", "en")))
    filled = [tuple(cell for cell in row if cell is not None) for row in book["Constants"].iter_rows(values_only=True)]
    rows = {name: row for row in filled if row for name in (row[0], row[-1])}
    assert rows["Final adiabatic rise Q∞"][3::2] == (pytest.approx(XT_MIX("BB", 300, 0.55, 20, "rise")), "*")
    assert "Recalled from memory, and not checked against the standard" in rows
    assert len(result.constants) > 50
    for constant in result.constants:
        assert f" = {constant.value:.10g}" in rows[constant.row][1]
    assert any(
        str(row[0]).startswith("Some built-in constants are recalled")
        for row in book["Verdict"].iter_rows(values_only=True)
    )
