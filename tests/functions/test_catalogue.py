import math
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlthermal import udfs
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery.arguments import Rest

EVERY = pytest.mark.parametrize("name", CATALOGUE)


def is_error(result):
    return isinstance(result, str) and result.startswith(("#VALUE! ", "#NUM! "))


@EVERY
def test_example(name):
    example = CATALOGUE[name].example
    result = getattr(udfs, name)(*example.arguments)
    assert example.accepts(result), result


@EVERY
def test_working_ends_with_the_result_and_the_source(name):
    function = CATALOGUE[name]
    rows = udfs.XT_EXPLAIN(name, *function.example.arguments)
    assert [row[0] for row in rows[-2:]] == ["Result", "Source"]
    assert {len(row) for row in rows} == {5}
    if not isinstance(function.example.expected, list):
        assert function.example.accepts(rows[-2][3])


@EVERY
@pytest.mark.parametrize("bad", [None, "#N/A", -2146826243])
def test_a_blank_or_an_error_cell_is_refused_by_name(name, bad):
    function = CATALOGUE[name]
    given = [*function.example.arguments, *[None] * len(function.arguments)][: len(function.arguments)]
    results = {
        argument.name: function(*given[:at], bad, *given[at + 1 :])
        for at, argument in enumerate(function.arguments)
        if (argument.required or bad is not None) and not isinstance(argument, Rest) and name != "XT_ERRORS"
    }
    assert {key: text for key, text in results.items() if not str(text).startswith(f"#VALUE! {key}: ")} == {}


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(),
    st.integers(-3, 40),
    st.text(max_size=6),
    st.sampled_from(["#REF!", "２５", "1,5", datetime(2026, 4, 1), 1e308, 1e-320, 10**400]),
)
VALUES = st.one_of(CELLS, st.lists(CELLS, max_size=4), st.lists(st.lists(CELLS, max_size=3), max_size=3))


@EVERY
@given(data=st.data())
def test_any_cells_give_a_result_or_one_line(name, data):
    function = CATALOGUE[name]
    arguments = [*function.example.arguments, *[None] * len(function.arguments)][: len(function.arguments)]
    at = data.draw(st.integers(0, len(arguments) - 1))
    if isinstance(arguments[at], list) and data.draw(st.booleans()):
        rows = arguments[at] = [list(row) for row in arguments[at]]
        row = data.draw(st.sampled_from(rows))
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(CELLS)
    else:
        arguments[at] = data.draw(VALUES)
    result = function(*arguments)
    if is_error(result):
        assert "\n" not in result and "a fault in xlthermal" not in result
    else:
        cells = [cell for row in result for cell in row] if isinstance(result, list) else [result]
        assert all(isinstance(cell, str | datetime) or math.isfinite(cell) for cell in cells)


def test_single_values_spill_and_a_row_meets_a_column():
    assert udfs.XT_TENSILE([[25], [100]]) == [[pytest.approx(2.2)], [pytest.approx(4.4)]]
    assert udfs.XT_CRACK_INDEX([[1], [2]], [[1, 4]]) == [[1, 0.25], [2, 0.5]]
    assert (
        udfs.XT_CRACK_INDEX([1, 2], [1, 2, 3])
        == "#VALUE! stress: this range is 1×3 and an earlier one is 1×2; give ranges of the same size"
    )


@pytest.mark.parametrize(
    ("name", "arguments", "start"),
    [
        ("XT_AMBIENT_MEAN", (51.5, 10, 4), "#NUM! latitude:"),
        ("XT_AMBIENT_MEAN", (36, 10, 13), "#NUM! month:"),
        ("XT_TENSILE", (322,), "#NUM! fc:"),
        ("XT_TENSILE", (True,), "#VALUE! fc:"),
        ("XT_CEMENT_RISE", (300, 30), "#NUM! placing_temperature:"),
        ("XT_EFFECTIVE_AGE", ([0, 2, 1], [20, 20, 20]), "#NUM! ages: cell 3"),
        ("XT_EFFECTIVE_AGE", ([0, 1], [20, 20, 20]), "#VALUE! temperatures:"),
        ("XT_CONVERT", (1, "m", "kg/m3"), "#VALUE! to_unit:"),
        ("XT_CP_STRESS", ([0, 1], [1, 1], [[20, 20, 20], [30, 30, 30]], 1, 0, 0), "#VALUE! temperatures:"),
    ],
)
def test_refusal_is_listed_by_errors_and_explained(name, arguments, start):
    line = getattr(udfs, name)(*arguments)
    assert line.startswith(start)
    assert udfs.XT_ERRORS()[1][1:3] == [name, line]
    assert udfs.XT_EXPLAIN(name, *arguments)[-1][1] == line.partition(" ")[2]


def test_a_date_counts_as_its_month_and_the_fraction_gone():
    mid_september = udfs.XT_AMBIENT_MEAN(35, 0, 9.5)
    assert udfs.XT_AMBIENT_MEAN(35, 0, datetime(2026, 9, 16)) == udfs.XT_AMBIENT_MEAN(35, 0, 46281) == mid_september


def test_arguments_may_be_named():
    assert udfs.XT_MODULUS(25, factor=5000) == 25000


def test_cp_working_shows_the_parts_of_a_step():
    """Two equal areas, the upper one warmed by 10 K: Δε = 5e-5 and Δφ = 1e-4 by hand."""
    rows = udfs.XT_EXPLAIN("cp_stress", [0, 1], [1, 1], [[20, 20], [20, 30]], 20000, 0.5, 1)
    values = {row[0]: row[3] for row in rows}
    names = ("centroid", "free_strain", "free_curvature", "point 2: internal", "point 2: external")
    assert [values[name] for name in names] == pytest.approx([0.5, 5e-5, 1e-4, 0, -1.5])


def test_block_cp_with_no_restraint_has_no_resultant():
    rng = np.random.default_rng(0)
    heights, areas = rng.uniform(0, 3, 6), rng.uniform(0.1, 1, 6)
    stress = np.array(udfs.XT_CP_STRESS(heights, areas, rng.uniform(10, 60, (5, 6)), rng.uniform(1, 3e4, (5, 6)), 0, 0))
    assert abs(stress).max() > 1
    assert np.hstack([stress @ areas, stress @ (areas * heights)]) == pytest.approx(0, abs=1e-9)
