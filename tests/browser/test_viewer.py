"""The viewer in Chromium, beside the JSON of the same run. It runs when its folder is named: see .ci/browser."""

import math

import numpy as np
import pytest

from tests.browser.chromium import OpenViewer, chromium
from tests.report.viewed import HOSTILE, in_tetrahedra, two_lifts, viewer_and_json
from xlthermal.pour.model.box_part import BoxPart
from xlthermal.report.viewer import packing

AREA = """(surfaces => surfaces.flatMap(({ vertices }) => vertices.map((vertex, at) => at % 3 ? 0 :
    lengthOf(cross(minus(vertices[at + 1].place, vertex.place), minus(vertices[at + 2].place, vertex.place))) / 2
)).reduce((a, b) => a + b))"""
SECTION_AREA = 0.8 * 0.5 + 0.4 * 0.6
PSI = 1 / 0.00689476


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def view(browser, tmp_path):
    """Runs a case and opens its viewer. It must raise no error, and ask for nothing."""
    opened = []

    def run(tables):
        path, result = viewer_and_json(tables, tmp_path)
        opened.append(OpenViewer(browser, path))
        return opened[-1], result

    yield run
    for viewer in opened:
        viewer.page.context.close()
        assert viewer.faults == []


def row_of_frame(viewer, result, near):
    """Goes to the last frame that is on an output day and not after a day, and gives its row in the JSON."""
    days = np.array(result["days"])
    kept = enumerate(viewer.ask("viewer.description.days"))
    frame, day = [(frame, day) for frame, day in kept if day <= near and abs(days - day).min() < 1e-9][-1]
    viewer.go_to_frame(frame)
    return abs(days - day).argmin()


@pytest.mark.parametrize("shape", ["solid", "tetrahedra", "ring", "plane"])
def test_a_clicked_point_has_the_values_of_its_probe(view, shape, monkeypatch):
    if shape == "tetrahedra":
        monkeypatch.setattr(BoxPart, "cells", in_tetrahedra(BoxPart.cells))
    is_solid = shape in ("solid", "tetrahedra")
    viewer, result = view(two_lifts("solid" if is_solid else shape))
    probe = result["probes"]["edge"]
    if is_solid:
        viewer.page.select_option("#cut-axis", "")
        viewer.page.click("#home")
    viewer.click((2.8, 0.498, 0.6) if is_solid else (2.798, 0.498, 0))
    assert "= 2.800, y = 0.500" in viewer.text("#point")
    for day in (0.4, 2.6, 6):
        row = row_of_frame(viewer, result, day)
        assert viewer.reading("temperature") == pytest.approx(probe["temperature"][row], abs=0.056)
        assert viewer.reading("stress") == pytest.approx(probe["stress"][row], abs=0.0061)
        if probe["crack_index"][row] < 9.9:
            assert viewer.reading("index") == pytest.approx(probe["crack_index"][row], abs=0.031)
    assert viewer.reading("lowestIndex") == pytest.approx(min(probe["crack_index"]), rel=0.02)
    row = row_of_frame(viewer, result, 0.4)
    viewer.page.select_option("#units", "us")
    assert viewer.reading("temperature") == pytest.approx(probe["temperature"][row] * 1.8 + 32, abs=0.06)
    assert viewer.reading("stress") == pytest.approx(probe["stress"][row] * PSI, abs=0.65)

    # The faces of the two lifts, and the faces on a cut.
    if is_solid:
        whole = 2 * SECTION_AREA + 1.2 * 2 * (0.8 + 0.5 + 0.4 + 0.6)
        assert viewer.ask(f"{AREA}(viewer.outerSurfaces)") == pytest.approx(whole)
        viewer.page.select_option("#cut-axis", "2")
        viewer.page.fill("#cut-level", "0.37")
        assert viewer.ask(f"{AREA}(viewer.cutSurfaces)") == pytest.approx(SECTION_AREA)
    elif shape == "ring":
        pappus = 2 * math.pi * 2.4 * 2 * (0.8 + 0.5 + 0.4 + 0.6)
        assert viewer.ask(f"{AREA}(viewer.outerSurfaces)") == pytest.approx(pappus, rel=3e-3)
        assert viewer.ask(f"{AREA}(viewer.cutSurfaces)") == pytest.approx(2 * SECTION_AREA, rel=1e-3)


def test_each_members_button_goes_to_the_value_and_the_age_in_the_json(view):
    viewer, result = view(two_lifts())
    assert viewer.reading("index") == pytest.approx(result["summary"]["crack_index"], abs=0.0051)
    assert "does not decide the verdict" in viewer.page.inner_text("#index-note")
    for number, member in enumerate(result["members"]):
        for name, reading in [("core_index", "index"), ("surface_index", "index"), ("peak_temperature", "temperature")]:
            viewer.page.locator(f"[data-measure={name}]").nth(number).click()
            assert viewer.reading(reading) == round(member[name], 2 if reading == "index" else 1)
            assert viewer.reading("age") == pytest.approx(member[f"{name}_age"], abs=0.0051)


def test_a_lift_is_painted_once_it_is_cast_in_the_legends_colour_for_its_value(view):
    viewer, result = view(two_lifts("plane"))
    core = (2.4, 0.8, 0)

    def colour_in_legend(value):
        bands = viewer.page.eval_on_selector_all(
            "#legend .band:not(.apart)", "rows => rows.map(row => [row.textContent, row.firstChild.style.background])"
        )
        colour = next(colour for label, colour in bands if float(label.split()[0]) <= value)
        return pytest.approx([int(share) for share in colour[4:-1].split(",")], abs=2)

    viewer.page.select_option("#field", "temperature")
    row_of_frame(viewer, result, 1.9)
    assert viewer.colour_at(core) == (255, 255, 255)
    for name, field in [("peak_temperature", "temperature"), ("core_index", "index")]:
        viewer.page.locator(f"[data-measure={name}]").nth(1).click()
        viewer.click(core)
        viewer.page.add_style_tag(content="#overlay { display: none }")
        assert viewer.colour_at(core) == colour_in_legend(viewer.reading(field))

    viewer.go_to_frame(0)
    viewer.page.click("#play")
    viewer.page.locator("#time", has_not_text="Day 0.00").wait_for()
    assert viewer.text("#play") == "Pause"


def test_it_turns_moves_and_zooms(view):
    viewer, _ = view(two_lifts())
    mouse, ends = viewer.page.mouse, [(2, 0, 0), (2.8, 0, 0)]

    def drag(right):
        mouse.move(400, 400)
        mouse.down()
        mouse.move(400 + right, 400)
        mouse.up()
        return np.array([viewer.pixel_of(end) for end in ends])

    first = drag(10)
    turned = drag(80)
    assert np.ptp(turned[:, 0]) != pytest.approx(np.ptp(first[:, 0]), rel=0.05)
    viewer.page.keyboard.down("Shift")
    moved = drag(50)
    assert moved - turned == pytest.approx(np.array([(50, 0)] * 2), abs=1e-6)
    viewer.page.keyboard.up("Shift")
    mouse.wheel(0, -100)
    assert np.ptp(drag(0)[:, 0]) > 1.1 * np.ptp(moved[:, 0])


def test_a_users_text_stays_text_in_both_languages_and_in_a_saved_copy(view, browser, tmp_path):
    viewer, _ = view(two_lifts("plane", lower=HOSTILE, title=HOSTILE))
    with viewer.page.expect_download() as download:
        viewer.page.click("#save")
    download.value.save_as(tmp_path / "copy.html")
    copy = OpenViewer(browser, tmp_path / "copy.html")
    for one, language, node in [(viewer, "en", "Nearest node, in {}"), (copy, "ja", "最寄りの節点（{}）")]:
        one.page.select_option("#language", language)
        one.click((2.4, 0.25, 0))
        assert one.text("#title") == one.page.title() == HOSTILE
        assert one.text("#point b") == node.format(HOSTILE)
        assert one.text("#members h3").startswith(HOSTILE)
        assert (one.page.locator("img").count(), one.faults) == (0, [])
    copy.page.context.close()


def test_numbers_of_any_size_are_unpacked(view):
    viewer, _ = view(two_lifts("plane"))
    rows = np.array([[0, -0.01, np.nan, 5e6], [np.nan, 0.01, -5e6, -5e6], [1.23, np.nan, 0, 700]])
    tables = {"first": packing.Table(np.arange(3)[:, None]), "second": packing.Table(rows, 0.01)}
    unpacked = f"await unpackTables({packing.packed(tables)!r}, {packing.layouts(tables)})"
    assert viewer.ask(f"[...({unpacked}).second]") == pytest.approx(rows.ravel().tolist(), nan_ok=True)
