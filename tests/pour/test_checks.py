import subprocess
import sys

import pytest

from tests.cases import ROOT, block, changed, faults, probes, solve, surface, wall, warnings
from xlthermal.files.case import read_tables
from xlthermal.pour.case import table_faults
from xlthermal.pour.model import cost
from xlthermal.solving import solve_case
from xlthermal.templates.slab import slab


def edited(table, row, key, value):
    tables = wall()
    target = tables[table] if row is None else tables[table][row]
    target.pop(key) if value is None else target.update({key: value})
    return tables


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (
            ("materials", 1, "densty", 2300),
            "materials[2].densty: 'densty' is not a key of materials; did you mean 'density'?",
        ),
        (("materials", 1, "density", None), "materials[2].density: a value is needed"),
        (("materials", 1, "density", 2.3), "materials[2].density: 2.3 kg/m³ is impossible"),
        (("materials", 1, "density", "heavy"), "materials[2].density: 'heavy' is not a number"),
        (("materials", 1, "density", True), "materials[2].density: 'True' is not a number"),
        (("materials", 1, "density", float("nan")), "materials[2].density: 'nan' is not a finite number"),
        (("materials", 1, "density", "2,312"), "materials[2].density: '2,312' could be 2312 or 2.312"),
        (("materials", 1, "specific_heat", 0.26), "materials[2].specific_heat: 0.26 J/(kg·K) is impossible"),
        (("materials", 1, "expansion", 10), "materials[2].expansion: 10 1/K is impossible"),
        (("materials", 1, "expansion", None), "materials[2].expansion: a value is needed for stress"),
        (("materials", 1, "rise", None), "materials[2].rise: a value is needed when heat is adiabatic"),
        (("materials", 1, "modulus", 25000), "materials[2].modulus: give either modulus or fc91"),
        (("materials", 0, "modulus", None), "materials[1].fc91: stress needs fc91, or a constant modulus"),
        (
            ("materials", 1, "heat", "adiabtic"),
            "materials[2].heat: 'adiabtic' is not known; did you mean 'adiabatic'?",
        ),
        (
            ("blocks", 1, "y0", 0.9),
            "blocks[2]: 'wall' overlaps 'footing' where x is -0.5 to 0.5 and y is 0.9 to 1",
        ),
        (("blocks", 1, "x1", -0.5), "blocks[2].x1: -0.5 must be more than x0"),
        (("blocks", 1, "material", "nwe"), "blocks[2].material: there is no material 'nwe'"),
        (("blocks", 1, "cast", 28), "blocks[2].cast: casting day 28 is not before the end"),
        (("probes", 0, "x", 0.6), "probes[1]: 'core' at (0.6, 2) is outside every block"),
        (("probes", 1, "name", "core"), "probes[2].name: 'core' is used twice"),
        (("surfaces", 3, "film", None), "surfaces[4].film: give a film, or a temperature"),
        (("surfaces", 3, "film", -1), "surfaces[4].film: -1 W/(m²·K) is impossible"),
        (("surfaces", 3, "block", "wal"), "surfaces[4].block: there is no block 'wal'; did you mean 'wall'?"),
        (("analysis", None, "format", 2), "a later format needs a later xlthermal"),
        (("analysis", None, "duration", 0), "analysis.duration: 0 day is impossible"),
        (
            ("analysis", None, "start", "01/02/2026"),
            "analysis.start: '01/02/2026' is not a date with the year first",
        ),
        (("analysis", None, "mesh_size", 0.0005), "analysis.mesh_size: the mesh would have about"),
        (("analysis", None, "time_step", 0.001), "analysis.time_step: the run would take 672,000 steps"),
        (
            ("analysis", None, "output_step", 0.001),
            "analysis.output_step: the histories would have 672,000 rows",
        ),
        (("ambient", None, "temperature", None), "ambient: this table is missing or empty"),
        (("restraint", None, "rn", None), "restraint.rn: a value is needed"),
        (("restraint", None, "switch", 40), "restraint.switch: day 40 is outside the analysis"),
    ],
)
def test_one_slip_gives_one_line_with_its_key(edit, expected):
    (line,) = faults(edited(*edit))
    assert expected in line


def test_all_faults_are_listed_at_once():
    tables = edited("materials", 0, "density", -1)
    tables["analysis"]["colour"] = "red"
    tables["blocks"][0].pop("temperature")
    tables["probes"][2]["y"] = 9
    tables["surfaces"][0]["block"] = "wall"
    places = {line.split(":")[0] for line in faults(tables)}
    assert places == {
        "materials[1].density",
        "analysis.colour",
        "blocks[1].temperature",
        "probes[3]",
        "surfaces",
    }


def test_face_that_is_exposed_only_until_the_next_lift_needs_a_row():
    tables = wall()
    tables["blocks"][1]["cast"] = 3
    tables["surfaces"][0:1] = [surface("footing", side, film=11.6) for side in ("left", "right")]
    tables["blocks"][0].update(x0=-0.5, x1=0.5)
    assert faults(tables) == [
        "surfaces: the top of 'footing', where x is -0.5 to 0.5 and y is 1, is exposed from day 0 and no row covers it; add a row for this face"
    ]
    tables["blocks"][1]["cast"] = 0
    assert warnings(tables) == []


def test_air_model_needs_its_site_and_a_start():
    lines = faults({**wall(), "ambient": {"latitude": 36, "amplitude": 5}})
    assert [line.split(":")[0] for line in lines] == ["ambient.elevation", "analysis.start"]
    assert "fitted to Japan" in faults({**wall(), "ambient": {"latitude": 52, "amplitude": 5, "elevation": 0}})[0]


def test_a_limit_that_cannot_be_checked_is_refused():
    assert "cannot be checked" in faults(changed(wall(), "analysis", stress="none", target_index=1.4))[0]
    tables = edited("materials", 1, "fc91", None)
    tables["materials"][1]["modulus"] = 25000
    assert "needed to check analysis.target_index" in faults(changed(tables, "analysis", target_index=1.4))[0]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (
            ("materials", 1, "density", 230),
            "materials[2].density: 230 kg/m³ is outside the usual 1200 to 4500",
        ),
        (("materials", 1, "fc91", 322), "materials[2].fc91: 322 N/mm² is outside the usual"),
        (("materials", 1, "expansion", 1e-4), "materials[2].expansion: 0.0001 1/K is outside the usual"),
        (("materials", 1, "rate", 0.04), "materials[2].rate: 0.04 1/day is outside the usual"),
        (("materials", 0, "modulus", 210000), "materials[1].modulus: 210000 N/mm² is outside the usual"),
        (("materials", 0, "modulus", 21), "materials[1].modulus: 21 N/mm² is very soft"),
        (("materials", 1, "heat", None), "materials[2].rise: it is not used, since heat is none"),
        (("blocks", 1, "cast", None), "blocks[2].cast: no casting date, so 'wall' is taken as old concrete"),
        (("blocks", 1, "temperature", 68), "blocks[2].temperature: 68 °C is outside the usual"),
        (("blocks", 1, "y0", 1.005), "blocks[2]: 'wall' misses 'footing' by 5 mm"),
        (("blocks", 1, "y1", 3000), "blocks[2]: 'wall' measures 2999 m; are its edges in mm?"),
        (("blocks", 0, "x1", 3), "analysis.stress: the case is not symmetric"),
        (("probes", 0, "y", 1), "probes[1]: 'core' is on a joint between blocks, and its values are read in 'wall'"),
        (("analysis", None, "duration", 1), "analysis.duration: the temperature is still rising"),
        (("analysis", None, "duration", 7), "analysis.duration: the crack index is still falling"),
        (("ambient", None, "temperature", -5), "freezing is not modelled"),
    ],
)
def test_likely_slip_is_flagged(edit, expected):
    assert any(expected in warning for warning in warnings(edited(*edit)))


def test_rows_in_the_wrong_order_are_flagged():
    tables = wall()
    tables["surfaces"][2:] = reversed(tables["surfaces"][2:])
    assert warnings(tables) == [
        "surfaces[3]: this row never acts: its face is not exposed, or a later row overrides it"
    ]


def test_edges_that_differ_by_rounding_meet():
    tables = wall()
    tables["blocks"] = [
        block("footing", "old", -2, 2, 0, 0.1 + 0.2, 18),
        block("wall", "new", -0.5, 0.5, 0.3, 4, 20, cast=0),
    ]
    assert warnings({**tables, "probes": probes(edge=(0.7 - 0.2, 4))}) == []


def test_checking_a_case_loads_no_solver():
    code = (
        "import sys; from xlthermal.files.case import read_case; read_case('tests/saved/format-1-full.toml');"
        "print([name for name in sys.modules if name.startswith(('xlthermal.fem', 'xlthermal.pour.solve'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"


def test_a_run_that_cannot_fit_in_memory_is_refused_before_it_starts(monkeypatch):
    monkeypatch.setattr(cost, "free_megabytes", lambda: 1000)
    assert "MB of memory and 1,000 are free" in faults(changed(slab(), "analysis", mesh_size=0.17))[0]


def test_a_long_run_says_so_before_it_starts():
    def stop(fraction):
        raise InterruptedError(fraction)

    with pytest.raises(InterruptedError, match=r"^0\.0$"):
        solve_case(read_tables(changed(slab(), "analysis", mesh="fine")), stop)


def test_a_slip_in_the_program_is_not_taken_for_a_value_that_could_not_be_read(monkeypatch):
    """With one fault told, the other checks go on past unknown values. They must not go on past their own errors."""
    monkeypatch.setattr(table_faults, "_limits", lambda case: (case.analysis.no_such_key for _ in "x"))
    with pytest.raises(AttributeError, match="no_such_key"):
        solve(changed(wall(), "ambient", temperature="warm"))
