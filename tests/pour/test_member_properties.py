"""What must hold for any structure, under every code. The structures are random and synthetic, and the seeds are fixed."""

import random
from datetime import datetime, timedelta

import pytest

from tests.cases import block, solve, surface
from xlthermal.codes import CODES
from xlthermal.files.case import read_tables
from xlthermal.pour.case.castings import castings_of

MIXES = {
    "jci": {"cement_type": "BB", "cement": 300, "water_cement": 0.55},
    "jsce2007": {"cement_type": "N", "cement": 300, "water_cement": 0.55, "strength": 24},
    "ciria": {"cement_type": "CEM I", "cement": 350, "water_cement": 0.5, "strength": 30, "drying_strain": 1e-4},
    "aci": {"cement_type": "I/II", "cement": 350, "water_cement": 0.45, "fc28": 30},
}
STEEL = {"jci": {"bars": "D19@125"}, "ciria": {"bars": "H20-150", "bar_cover": 60}}
RESULTS = ("thickness", "volume", "peak_temperature", "max_difference", "core_index", "surface_index", "crack_width")
MESH_ERROR = 0.03


def between(rng, low, high):
    return round(rng.uniform(low, high), 1)


def common(code, **analysis):
    return {
        "analysis": {"code": code, "stress": "fem", "duration": 8, **analysis},
        "ambient": {"temperature": 15},
        "mixes": [{"name": "mix", **MIXES[code]}],
    }


def random_pour(seed, code, solid=False):
    """A wall on a standing base. In a section it may carry a slab, as half of a culvert does."""
    rng = random.Random(seed)
    half, height, length = between(rng, 0.2, 0.6), between(rng, 1.5, 3), between(rng, 1.5, 2.5)
    along = {"z0": -length, "z1": length} if solid else {}
    cast = {"cast": 0, **STEEL.get(code, {}), **along}
    blocks = [
        block("base", "mix", -1.5, 1.5, -0.8, 0, 15, **along),
        block("wall", "mix", -half, half, 0, height, 20, **cast),
    ]
    if not solid and rng.random() < 0.6:
        blocks.append(block("roof", "mix", -half, 3, height, height + between(rng, 0.4, 0.8), 20, **cast))
    tables = common(code, geometry="solid" if solid else "plane")
    return {**tables, "blocks": blocks, "surfaces": [surface(cover="plywood")]}


def random_form(seed, code, kind, lifts=1, **shape):
    rng = random.Random(seed)
    thickness, height = between(rng, 0.5, 2.5), between(rng, 2, 4)
    sizes = {"footing_width": thickness + 2, "height": height}
    if kind == "culvert":
        sizes = {"inner_width": 4, "inner_height": height - 0.6, "roof_thickness": 0.6}
    covers = {"form": "plywood", "stripping_age": 3, "curing": "bare", "curing_days": 0, **STEEL.get(code, {})}
    dates = [datetime(2026, 5, 1) + timedelta(days=3 * number) for number in range(lifts)]
    rows = [{"name": str(date.day), "height": height / lifts, "mix": "mix", "date": date, **covers} for date in dates]
    base = {"type": kind, "ground": "gravel", "length": 8, "footing_height": 0.8, "thickness": thickness, **sizes}
    tables = common(code, kind="structure", duration=3 * lifts + 12)
    return {**tables, "shape": base | shape, "lifts": [{"name": "base", "height": 0.8, "mix": "mix"}, *rows]}


def results(tables, keys=RESULTS):
    return [
        member[key]
        for member in (one.to_dict() for one in solve(tables).members)
        for key in keys
        if member[key] is not None
    ]


def turned(tables):
    swapped = {"x0": "z0", "x1": "z1", "z0": "x0", "z1": "x1"}
    return {**tables, "blocks": [{swapped.get(key, key): row[key] for key in row} for row in tables["blocks"]]}


def divided(tables, seed):
    rng, blocks = random.Random(seed), []
    for row in tables["blocks"]:
        low, high = rng.choice([("x0", "x1"), ("y0", "y1")])
        cut = round(row[low] + rng.uniform(0.2, 0.8) * (row[high] - row[low]), 2)
        blocks += [{**row, high: cut}, {**row, "name": f"{row['name']} too", low: cut}]
    return {**tables, "blocks": blocks}


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "code"), list(enumerate(CODES)))
def test_turning_a_solid_changes_nothing(seed, code):
    tables = random_pour(seed, code, solid=True)
    assert results(turned(tables)) == pytest.approx(results(tables), rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "code"), list(enumerate([*CODES] * 2)))
def test_dividing_the_blocks_changes_nothing(seed, code):
    tables = random_pour(seed, code)
    assert results(divided(tables, seed)) == pytest.approx(results(tables), rel=MESH_ERROR)


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "code"), list(enumerate(CODES)))
def test_a_later_lift_changes_nothing_before_it(seed, code):
    alone = random_pour(seed, code)
    top = alone["blocks"][-1]
    later = block("later", "mix", top["x0"], top["x0"] + 0.4, top["y1"], top["y1"] + 2, 20, cast=7.999)
    before = results(alone)
    assert results({**alone, "blocks": [*alone["blocks"], later]})[: len(before)] == pytest.approx(
        before, rel=MESH_ERROR
    )


def thicknesses(tables, as_inferred):
    """Those of the walls, which with the bars give the steel ratio."""
    read = read_tables(tables)
    if as_inferred:
        pour = read.case.tables()
        pour["blocks"] = [{key: row[key] for key in row.keys() - {"member", "across"}} for row in pour["blocks"]]
        read = read_tables(pour)
    return {one.thickness for one in castings_of(read.layout) if one.member.across == 0}


@pytest.mark.slow
@pytest.mark.parametrize("as_inferred", [False, True], ids=["form", "pour"])
@pytest.mark.parametrize(("seed", "code"), list(enumerate([*CODES] * 3)))
def test_lift_height_and_haunches_do_not_change_the_thickness_behind_a_steel_ratio(seed, code, as_inferred):
    rng = random.Random(seed)
    lifts, haunch = rng.randint(1, 5), between(rng, 0.1, 0.5)
    for tables in (random_form(seed, code, "wall", lifts), random_form(seed, code, "culvert", lifts, haunch=haunch)):
        assert thicknesses(tables, as_inferred) == {tables["shape"]["thickness"]}


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "code"), list(enumerate(CODES)))
def test_a_jointed_wall_lies_between_the_uncut_wall_and_a_lone_panel(seed, code):
    thin = {"thickness": between(random.Random(seed), 0.4, 0.9), "footing_width": 3}
    shapes = {"length": 12}, {"length": 12, "joint_spacing": 4, "joint_loss": 100}, {"length": 4}
    uncut, jointed, lone = (
        results(random_form(seed, code, "wall", **thin, **own), ["core_index"])[0] for own in shapes
    )
    assert (1 - MESH_ERROR) * uncut <= jointed <= (1 + MESH_ERROR) * lone


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "code"), list(enumerate([*STEEL] * 2)))
def test_more_restraint_never_narrows_a_crack(seed, code):
    """A wider base; and then that base held fast, with an older wall against the end of the new one."""
    free = random_pour(seed, code, solid=True)
    base, wall = free["blocks"]
    wider = {**free, "blocks": [{**base, "x0": -3, "x1": 3}, wall]}
    bay = block("bay", "mix", wall["x0"], wall["x1"], 0, wall["y1"], 15, z0=wall["z1"], z1=wall["z1"] + 1)
    held = {**free, "blocks": [{**base, "x0": -3, "x1": 3, "z1": bay["z1"]}, wall, bay]}
    held["supports"] = [{"block": "base", "side": "bottom", "type": "fixed"}]
    widths = [results(tables, ["crack_width"])[0] for tables in (free, wider, held)]
    assert widths[0] <= (1 + MESH_ERROR) * widths[1] and widths[1] <= (1 + MESH_ERROR) * widths[2]
