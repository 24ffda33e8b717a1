"""What holds for any pour. The cases are synthetic."""

import copy
import json
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cases import changed, gaps, ordinary, solve, surface
from xlthermal.concrete import cp
from xlthermal.files.case import as_toml, read_case, read_tables
from xlthermal.pour.heat.body import heat_capacity
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.model import Model
from xlthermal.pour.stress import cp_stress
from xlthermal.pour.stress.hardening import Hardening
from xlthermal.report.case_sheet import Form, case_workbook

FEW = settings(max_examples=8)
HEATS = st.sampled_from(
    [{}, {"delay": 0.3, "shape": 1.4}, {"heat": "arrhenius", "test_temperature": 20, "activation": 4500}]
)


@st.composite
def pours(draw):
    tables = changed(
        ordinary(draw(st.integers(0, 10_000))),
        "analysis",
        age=draw(st.sampled_from(["calendar", "maturity", "arrhenius"])),
    )
    tables["materials"][1].update(draw(HEATS))
    return tables


def moved(tables, x, y, sign=1):
    tables = copy.deepcopy(tables)
    for row in (*tables["blocks"], *tables["probes"]):
        row.update(
            {
                key: (sign * row[key] + x if key[0] == "x" else row[key] + y)
                for key in row.keys() & {"x", "x0", "x1", "y", "y0", "y1"}
            }
        )
        if "x0" in row:
            row["x0"], row["x1"] = sorted((row["x0"], row["x1"]))
    return tables


@pytest.mark.slow
@FEW
@given(pours(), st.floats(-500, 500), st.floats(-500, 500), st.sampled_from([1, -1]))
def test_results_are_finite_and_do_not_change_with_a_shift_or_a_mirror(tables, x, y, sign):
    result, other = solve(tables), solve(moved(tables, round(x, 3), round(y, 3), sign))
    json.dumps(result.to_dict(), allow_nan=False)
    assert all(np.isfinite(history.temperature[-1]) for history in result.probes.values())
    kelvin, stress = gaps(result, other)
    assert kelvin < 0.01 and stress < 0.001
    assert other.index.value == pytest.approx(result.index.value, rel=0.001)


@FEW
@given(pours(), st.booleans())
def test_an_insulated_pour_holds_all_its_heat(tables, is_ring):
    tables = changed(
        moved(tables, 5, 0), "analysis", duration=400, output_step=240, geometry="ring" if is_ring else "plane"
    )
    tables.update(surfaces=[surface(film=0)], ambient={"temperature": 20})
    temperatures = Temperatures(Model(read_tables(tables).layout))
    mesh, (*_, frames) = temperatures.mesh, temperatures
    stored = sum(
        heat_capacity(p) * p.box.volumes @ (frames.temperatures[-1, p.nodes] - p.block.temperature) for p in mesh.parts
    )
    assert stored == pytest.approx(
        sum(heat_capacity(p) * p.box.volumes.sum() * (p.material.rise or 0) for p in mesh.parts), rel=1e-6
    )


@FEW
@given(pours(), st.booleans())
def test_unrestrained_cp_stress_has_no_resultant(tables, is_ring):
    tables = changed(moved(tables, 5, 0), "analysis", geometry="ring" if is_ring else "plane")
    temperatures = Temperatures(Model(read_tables(tables).layout))
    sections, hardening = cp_stress.sections(temperatures.mesh), Hardening(temperatures.model, {})
    for frames in temperatures:
        properties = hardening.properties(frames)
        pieces = [
            (sections[part.number], frames.temperatures[:, part.points], cp.over_steps(own.modulus))
            for part, own in zip(frames.parts, properties, strict=True)
            if part.number in sections
        ]
        plane = cp.free_plane(sum(section.sums(*rest) for section, *rest in pieces))
        assert (
            abs(sum(section.resultants(section.stress_steps(plane, *rest, 0, 0)) for section, *rest in pieces)).max()
            < 1e-9
        )


TITLES = st.text(st.characters(exclude_categories=["C", "Z"]), min_size=1, max_size=20).filter(
    lambda text: text[0] != "#"
)


@pytest.mark.slow
@FEW
@given(
    pours(),
    TITLES | st.sampled_from(["=1+1", "+A1", "@SUM(1)", "007", "1e3", "blocks", "_x0041_"]),
    st.sampled_from(["en", "ja"]),
)
def test_workbook_to_toml_and_back_loses_nothing(tmp_path_factory, tables, title, language):
    tables = json.loads(
        json.dumps(tables, default=str), parse_float=lambda text: float(f"{float(text):.15g}")
    )  # as a cell holds
    path, first = (
        tmp_path_factory.mktemp("round") / "case.xlsx",
        read_tables(changed(tables, "analysis", title=title)).case.tables(),
    )
    path.write_bytes(case_workbook(Form(first), language))
    again = tomllib.loads(as_toml(read_case(path).case.tables()).decode())
    assert again.keys() == first.keys()
    for name, rows in first.items():
        for row, other in zip(rows, again[name], strict=True) if isinstance(rows, list) else [(rows, again[name])]:
            assert other == row
