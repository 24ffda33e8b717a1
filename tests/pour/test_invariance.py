"""The answer belongs to the concrete, and the future never changes the past. The cases are synthetic and seeded."""

import copy
import random

import numpy as np
import pytest

from tests.cases import block, changed, ordinary, solve, surface
from tests.pour.examples import PLYWOOD

TEMPERATURES = "peak_temperature", "max_difference"
INDICES = "min_crack_index", "core_index", "surface_index"


def assert_alike(result, other, kelvin, share):
    for own, twin in zip(result.to_dict()["lifts"], other.to_dict()["lifts"], strict=True):
        assert [twin[key] for key in TEMPERATURES] == pytest.approx([own[key] for key in TEMPERATURES], abs=kelvin)
        # As stress over strength, since an index far from cracking is sensitive to a trifle of stress.
        ratios, expected = ([1 / lift[key] for key in INDICES] for lift in (twin, own))
        assert ratios == pytest.approx(expected, abs=share * max(expected))


def divided(tables, rng):
    """With one block cut in two, anywhere, and its surfaces on both halves."""
    tables = copy.deepcopy(tables)
    whole, axis = rng.choice(tables["blocks"]), rng.choice("xy")
    low, high = whole[f"{axis}0"], whole[f"{axis}1"]
    cut = round(low + (high - low) * rng.uniform(0.05, 0.95), 3)
    half = {**whole, "name": f"piece {len(tables['blocks'])}", f"{axis}0": cut}
    whole[f"{axis}1"] = cut
    tables["blocks"].append(half)
    tables["surfaces"] += [
        {**row, "block": half["name"]} for row in tables["surfaces"] if row["block"] == whole["name"]
    ]
    return tables


def with_fem(tables):
    tables = changed(tables, "analysis", stress="fem")
    for material in tables["materials"]:
        material.update(poisson=0.2, expansion=1e-5)
    tables["materials"][0].setdefault("modulus", 1000)
    return {**tables, "restraint": {}, "ambient": {"temperature": 15}}


def with_psi_at_peak(tables):
    tables["materials"][1].update(psi_from="peak", psi_early=0.42, psi_late=0.65, psi_span=1)
    return tables


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_dividing_blocks_changes_no_result(seed):
    """A cut is a line of the mesh, so the results agree to the mesh's accuracy. By FEM, each may be 2% out."""
    share = 0.04 if seed % 3 == 2 else 0.01
    rng = random.Random(seed)
    tables = [ordinary(seed), with_psi_at_peak(ordinary(seed)), with_fem(ordinary(seed))][seed % 3]
    assert_alike(solve(tables), solve(divided(divided(tables, rng), rng)), kelvin=0.3, share=share)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_a_film_drawn_as_a_thin_layer_changes_little(seed):
    rng, tables = random.Random(seed), ordinary(seed)
    thickness, outer = round(rng.uniform(0.006, 0.02), 3), rng.uniform(10, 20)
    lifts = tables["blocks"][1:]
    tables["surfaces"] = [surface(film=outer)]
    by_film, by_layer = copy.deepcopy(tables), copy.deepcopy(tables)
    by_layer["materials"].append({**PLYWOOD, "density": 100})
    for lift in lifts:
        film = 1 / (1 / outer + thickness / PLYWOOD["conductivity"])
        by_film["surfaces"] += [surface(lift["name"], side, film=film) for side in ("left", "right")]
        for x0 in (lift["x0"] - thickness, lift["x1"]):
            edges = x0, x0 + thickness, lift["y0"], lift["y1"]
            name = f"form {len(by_layer['blocks'])}"
            by_layer["blocks"].append(
                block(name, "plywood", *edges, lift["temperature"], cast=lift["cast"], role="ground")
            )
    assert_alike(solve(by_film), solve(by_layer), kelvin=0.3, share=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [seed for seed in range(16) if len(ordinary(seed)["blocks"]) > 2])
def test_a_later_lift_changes_nothing_before_its_casting(seed):
    tables = with_psi_at_peak(ordinary(seed))
    tables = [tables, changed(tables, "restraint", switch="temperature"), with_fem(tables)][seed % 3]
    last = tables["blocks"][-1]
    without = {
        **tables,
        "blocks": tables["blocks"][:-1],
        "surfaces": [row for row in tables["surfaces"] if row["block"] != last["name"]],
        "probes": [probe for probe in tables["probes"] if probe["y"] < last["y0"]],
    }
    result, alone = solve(tables), solve(without)
    before = result.days < last["cast"] - 0.01
    greatest = np.nanmax([abs(history.stress) for history in alone.probes.values()])
    for name, expected in alone.probes.items():
        history = result.probes[name]
        assert history.temperature[before] == pytest.approx(expected.temperature[before], abs=0.15, nan_ok=True)
        assert history.stress[before] == pytest.approx(expected.stress[before], abs=0.02 * greatest, nan_ok=True)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_what_passes_in_a_short_run_passes_in_a_long_one(seed):
    """Each limit is set just outside what the short run finds, so the whole run can break it if anything is to come."""
    rng, tables = random.Random(seed), {**ordinary(seed), "probes": []}
    tables["ambient"] = {"temperature": tables["blocks"][0]["temperature"] + 10}
    last_cast = tables["blocks"][-1]["cast"]
    short = changed(tables, "analysis", duration=last_cast + round(0.3 * 60 ** rng.random(), 1))
    found = solve(short)
    limits = {
        "target_index": min(found.index.value / 1.05, 50),
        "temperature_limit": found.peak.value + 0.5,
        "difference_limit": found.difference.value + 0.5,
    }
    whole = solve(changed(tables, "analysis", duration=last_cast + 90, **limits))
    for early, final in zip(solve(changed(short, "analysis", **limits)).checks, whole.checks, strict=True):
        assert early.verdict in ("pass", "incomplete")
        assert (early.verdict, final.verdict) != ("pass", "fail")


@pytest.mark.parametrize("seed", range(8))
def test_no_limit_that_was_not_computed_passes(seed):
    """Some faces of the top lift are walled in by old concrete; with all three, it has no surface."""
    tables = changed({**ordinary(seed), "probes": []}, "analysis", stress="none", difference_limit=150)
    tables["blocks"] = [tables["blocks"][0], lift := tables["blocks"][1]]
    tables["surfaces"] = tables["surfaces"][:2]
    tables["materials"].append({"name": "old", "conductivity": 2, "specific_heat": 1000, "density": 2300})
    x1, y1 = lift["x1"], lift["y1"]
    around = random.Random(seed).sample([(-1, 0, 0, y1), (x1, x1 + 1, 0, y1), (0, x1, y1, y1 + 1)], 2 + seed % 2)
    tables["blocks"] += [block(f"old {n}", "old", *edges, 15) for n, edges in enumerate(around)]
    summary = solve(tables).summary()
    assert (summary["max_difference"] is None, summary["verdict"]) == [(False, "pass"), (True, "incomplete")][seed % 2]
