"""Reading STEP and IFC files, and refusing those that cannot be used."""

import re
import sys
from math import pi

import pytest

from tests.cad.models import HERE, assembly_file, box, edited, ifc_file, meshed, step_file, volumes
from tests.cases import shared
from xlthermal import InputError
from xlthermal.cad import ModelFile, child, contents_of, entries_of, limits
from xlthermal.text import speaking

pytestmark = pytest.mark.usefixtures("kernel_here")
FOOTING = ((0, 0, 0), (3, 4, 1))
MILLIMETRE = "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );"


def names(source):
    return [solid.name for solid in contents_of(source).solids]


def test_the_abutment_has_its_forms_dimensions():
    contents = contents_of(ModelFile(HERE / "abutment.step"))
    assert [solid.volume for solid in contents.solids] == pytest.approx([8 * 1.8 * 12, 2 * 7 * 12, 0.6 * 2 * 12])
    assert contents[1:] == ((), 0, 10.8, 8, 12, 0)


@pytest.mark.parametrize(
    ("unit", "metres"),
    [
        (MILLIMETRE.replace("MILLI", "CENTI"), 0.01),
        (
            "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9002) );\n"
            "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9003);\n"
            f"#9002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#9003 = {MILLIMETRE}",
            0.0254,
        ),
    ],
    ids=["cm", "inch"],
)
def test_the_files_unit_is_used(tmp_path, unit, metres):
    source = edited(tmp_path, "abutment.step", lambda text: text.replace(MILLIMETRE, unit))
    assert contents_of(source).length == pytest.approx(12_000 * metres)


def test_a_wrong_unit_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"spread over 12000 m.*units"):
        contents_of(edited(tmp_path, "abutment.step", lambda text: text.replace(".MILLI.", "$")))


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_japanese_names_can_be_chosen(tmp_path, encoding):
    text = (
        (HERE / "abutment.step").read_text().replace("'footing'", "'\\X2\\5E957248\\X0\\'").replace("'stem'", "'表壁'")
    )
    path = tmp_path / "橋台 Ａ１.stp"
    path.write_text(text, encoding)
    assert names(ModelFile(path, ("表壁", "底版"))) == ["底版", "表壁"]


def test_a_shared_name_is_numbered_and_still_stands_for_all(tmp_path):
    source = edited(tmp_path, "abutment.step", lambda text: text.replace("'parapet'", "'stem'"))
    assert names(source._replace(elements=("stem",))) == ["stem (1)", "stem (2)"]
    assert names(source._replace(elements=("stem (2)",))) == ["stem (2)"]
    with pytest.raises(InputError, match=r"abutment.step: 'foting' is not known; did you mean 'footing'"):
        contents_of(source._replace(elements=("foting",)))


def test_an_assembly_places_a_part_twice(tmp_path):
    source = assembly_file(tmp_path)
    assert [solid[:3] for solid in contents_of(source).solids] == [("杭 (1)", 5, 6), ("杭 (2)", 6, 7)]
    assert volumes(meshed(source)) == pytest.approx({"杭 (1)": 0.25, "杭 (2)": 0.25, None: 81})


def test_bars_are_left_out_and_a_thin_slab_is_not(tmp_path):
    from netgen import occ

    bar, slab = occ.Cylinder((1, 0.1, 0.5), occ.Y, 0.0255, 3.8), box((0, 0, 1), (3, 4, 1.05))
    contents = contents_of(step_file(tmp_path, {"footing": box(*FOOTING), "D51": bar, "slab": slab}))
    assert [solid.name for solid in contents.solids] == ["footing", "slab"]
    assert [name for name, _ in contents.left_out] == ["D51"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda _: "", "the file is empty"),
        (lambda _: "solid triangles", "not a STEP file"),
        (lambda text: text[: len(text) // 2], "its end is missing"),
        (lambda text: re.sub(r"#16 = .*\n", "", text), "record #16 is missing"),
        (lambda text: text.replace("CLOSED_SHELL", "CLOSED_SHEL", 1), "only 2 of its 3 solids"),
        (lambda text: text.replace("MANIFOLD_SOLID", "MANIFOLD_SOLD", 1), "only 2 of its 3 solids"),
        (lambda text: text.replace("CLOSED_SHELL('',(#17,", "CLOSED_SHELL('',(", 1), "'footing' is an open shell"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, change, cause):
    with pytest.raises(InputError, match=f"abutment.step: .*{cause}"):
        contents_of(edited(tmp_path, "abutment.step", change))


@pytest.mark.parametrize(
    ("low", "cause"),
    [
        ((1, 0, 0.9), "'footing' and 'wall' overlap by 0.4 m³"),
        ((1, 0, 0.9995), "'footing' and 'wall' overlap by 0.002 m³"),
        ((1, 0, 1.0005), "gap of about 1 mm or less between 'footing' and 'wall'"),
        ((1, 0, 1.01), "'wall', or a part of it, has no face on the ground"),
        ((3, 0, 1), "'wall', or a part of it, has no face on the ground"),
    ],
)
def test_solids_that_do_not_meet_properly_are_refused(tmp_path, low, cause):
    source = step_file(tmp_path, {"footing": box(*FOOTING), "wall": box(low, (low[0] + 1, 4, 2))})
    with pytest.raises(InputError, match=cause):
        meshed(source, size=2.0)


def test_a_gap_is_found_between_solids_that_touch_elsewhere(tmp_path):
    base = box(*FOOTING) + box((0, 0, 1), (1, 4, 2))
    with pytest.raises(InputError, match="gap of about 1 mm"):
        meshed(step_file(tmp_path, {"base": base, "wall": box((1.0005, 0, 1), (2, 4, 2))}))


def test_a_gap_of_rounding_is_closed(tmp_path):
    source = step_file(tmp_path, {"footing": box(*FOOTING), "wall": box((1, 0, 1.00005), (2, 4, 2))})
    assert volumes(meshed(source))["wall"] == pytest.approx(1, rel=1e-3)


def test_limits_are_refused_by_name(monkeypatch):
    source = ModelFile(HERE / "abutment.step")
    with pytest.raises(InputError, match=r"lifts end 8.8 m .* 'parapet' reaches 10.8 m"):
        meshed(source, levels=(1.8, 8.8))
    with pytest.raises(InputError, match="the limit is 60000"):
        meshed(source, size=0.1)
    for limit, cause in [("MOST_FACES", "18 faces"), ("MOST_SOLIDS", "3 solids")]:
        monkeypatch.setattr(limits, limit, 2)
        monkeypatch.setattr(child, "_kept", {})
        with pytest.raises(InputError, match=cause):
            contents_of(source)


def test_an_answer_is_kept_until_the_content_or_the_language_changes(tmp_path):
    source = edited(tmp_path, "abutment.step", str)
    first = contents_of(source)
    assert contents_of(source) is first
    with speaking("ja"):
        assert contents_of(source) is not first
    assert names(edited(tmp_path, "abutment.step", lambda text: text.replace("'stem'", "'wall'")))[1] == "wall"


@pytest.mark.slow
def test_an_ifc_assembly_is_chosen_and_meshed(tmp_path):
    source = ModelFile(ifc_file(tmp_path), ("pier",))
    contents = contents_of(source)
    assert contents.left_out == (("鉄筋", "reinforcement or a fastener (IfcReinforcingBar)"),)
    assert contents[2:6] == pytest.approx((15, 19, 3, 4))
    assert volumes(meshed(source)) == pytest.approx({"footing (1)": 3, "柱": pi * 0.64 * 3 / 4, None: 132}, rel=1e-3)
    (entry,) = entries_of(source._replace(elements=("0" * 21 + "4",)))
    assert entry[:5] == ("柱", "0" * 21 + "4", "pier", 16, 19)


@pytest.mark.slow
def test_an_ifc_element_that_the_reader_would_skip_is_refused(tmp_path):
    path = ifc_file(tmp_path)
    path.write_bytes(path.read_bytes().replace(b"IFCCOLUMN", b"IFCCOLUM"))
    with pytest.raises(InputError, match=r"橋脚\.ifc: the file is damaged"):
        contents_of(ModelFile(path, ("pier",)))


@pytest.mark.slow
def test_a_void_in_a_solid_of_triangles_stays_empty(tmp_path):
    path = ifc_file(tmp_path)
    text = path.read_text("utf-8")
    outer = re.search(r"\.T\.,\((.*)\),\$\)", text)[1]
    inner = ",".join(f"({int(c) + 8},{int(b) + 8},{int(a) + 8})" for a, b, c in re.findall(r"(\d),(\d),(\d)", outer))
    corners = ",".join(f"({x}.,{y}.,{z}.)" for z in (250, 750) for y in (-1000, 1000) for x in (-500, 500))
    text = re.sub(r"(POINTLIST3D.*)\)\);", rf"\1,{corners}));", text).replace(outer, f"{outer},{inner}")
    path.write_text(text, "utf-8")
    assert contents_of(ModelFile(path, ("footing (1)",))).solids[0].volume == pytest.approx(12 - 1)


def test_a_missing_ifcopenshell_is_named(tmp_path, monkeypatch):
    from xlthermal.cad.kernel import ifc

    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    ifc_file(tmp_path).replace(child.MODEL)
    with pytest.raises(InputError, match=r"xlthermal\[ifc\]"):
        ifc.answer(child.Question("contents", (), None, "en"))


@pytest.mark.slow
def test_the_rail_pier_of_the_ifc_sample_is_meshed():
    path = shared("data/ifc/Infra-Bridge.ifc")
    mesh = meshed(ModelFile(path, ("2qHgQrSEbBmAN2Nh3C6_X0",)))
    assert set(mesh.mirrors) == {0, 2}
    assert 4 * volumes(mesh)["foundation - bridge rail (1)"] == pytest.approx(3.5 * 6.4 * 1.0)
