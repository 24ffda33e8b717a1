"""The report as a client gets it: what is printed, and in which words and units."""

import io
import re

import numpy as np
import openpyxl
import pytest
from openpyxl.utils import range_boundaries

from tests.cases import changed, probes, solve, wall
from tests.pour.mixed import in_two_lifts
from xlthermal.errors import Fault
from xlthermal.pour.case.tables import TABLES
from xlthermal.report import labels, results
from xlthermal.report.book import Book
from xlthermal.report.page import WIDTH, Page, Row
from xlthermal.report.pages import calculation
from xlthermal.schema import columns
from xlthermal.shown_units import Units
from xlthermal.text import Text

KEYS = {key for table in TABLES.values() for key in columns(table) if "_" in key} | {"fc91", "rm1", "rm2"}


def opened(result, language="en"):
    return openpyxl.load_workbook(io.BytesIO(results.results_workbook(result, "case", language)))


def printed(sheet):
    """The rows in its print range, without the hidden rows and the empty cells."""
    left, top, right, bottom = range_boundaries(sheet.print_area.split("!")[1])
    rows = sheet.iter_rows(top, bottom, left, right, values_only=True)
    rows = (row for number, row in enumerate(rows, start=top) if not sheet.row_dimensions[number].hidden)
    return [filled for row in rows if (filled := [cell for cell in row if cell is not None])]


@pytest.fixture(scope="module")
def two_lifts():
    return solve({**in_two_lifts(), "probes": []})


@pytest.fixture(scope="module")
def reference():
    return solve({**changed(wall(), "analysis", temperature_limit=65, title="Wall"), "probes": []})


@pytest.mark.slow
def test_no_key_is_printed_and_a_code_adds_its_chapter(two_lifts, monkeypatch):
    def own(report):
        report.chapter(Text("Own"), Text("The code's own")).paragraph("text")

    monkeypatch.setattr(results, "CHAPTERS", [*results.CHAPTERS[:-2], own, *results.CHAPTERS[-2:]])
    book = opened(two_lifts)
    text = " ".join(str(cell) for sheet in book for row in printed(sheet) for cell in row)
    assert not KEYS & set(re.findall(r"\w+", text))
    assert not re.search(r"[<>]=|\w\[\d+\]|jci\.|site\.", text)
    assert "not checked against the standards" in text and "8. The code's own" in text
    assert printed(book["Histories"]) == [] and book["Histories"].max_row > 50
    assert len(book["Checks"]._charts) >= 2 * 3


@pytest.mark.parametrize(
    ("fault", "language", "words"),
    [
        (
            Fault("Case!F31 (blocks[2].cast)", "'wall' has no fc91"),
            "en",
            "wall / Casting: 'wall' has no strength at 91 days",
        ),
        (Fault("ケース!F31 (ブロック[2].打込み日)", "rm2 は不要"), "ja", "wall / 打込み日: 曲げ拘束係数2 は不要"),
        (Fault(("surfaces", 2), "see analysis.start"), "en", "Surfaces / row 3: see day 0"),
        (Fault("--check", "min_crack_index is near"), "en", "lowest local index is near"),
        (Fault("Case!B7", "it is 4000 psi"), "en", "it is 4000 psi"),
    ],
)
def test_a_warning_loses_its_cell_and_its_keys(reference, fault, language, words):
    assert labels.of_warning(fault, reference.case, language) == words


def test_a_name_that_is_a_key_stays_the_users():
    case = solve({**changed(wall(), "analysis", duration=1), "probes": probes(mesh_size=(0, 2))}).case
    assert labels.in_words("'mesh_size' is near time_step", case, "en") == "'mesh_size' is near time step"


def test_a_lifts_history_needs_no_probe_and_reaches_its_extremes(two_lifts):
    """The extremes are found apart from the histories, and between the nodes too."""
    for lift in two_lifts.lifts:
        history = lift.history
        assert history.days[0] == lift.cast and (np.diff(history.days) > 0).all()
        for name, curve in history.curves.items():
            worst = np.nanmin(curve) if "index" in name else np.nanmax(curve)
            assert worst == pytest.approx(lift.extremes[name].value, rel=0.02)


def test_the_strength_beside_an_index_is_that_of_the_lifts_age(reference):
    """Nakamura, Asakami, Tanimoto and Hamada, eq. 16 and 17."""
    history = reference.lifts[0].history
    age = history.days[history.days > 1]
    strength = 0.44 * np.sqrt(31.6 * age / (4.5 + 0.95 * age))
    assert history.strengths["core_index"][history.days > 1] == pytest.approx(strength)


@pytest.mark.slow
def test_formulas_have_the_cases_numbers_and_every_page_follows_the_units(reference, monkeypatch):
    monkeypatch.setattr(
        calculation.wording, "units_of", lambda _: Units({"°C": "°F", "K": "°F", "m": "ft", "N/mm²": "psi"})
    )
    book = opened(reference)
    assert ["Compressive strength", "f'c = 31.6 × te / (4.5 + 0.95 × te)"] in printed(book["Formulas"])
    rows = {row[0]: row[1:] for row in printed(book["Verdict"])}
    assert rows["Peak temperature (°F)"][:2] == [pytest.approx(1.8 * reference.peak.value + 32), "149 or less"]
    assert rows["Core-to-surface difference (°F)"][0] == pytest.approx(1.8 * reference.difference.value)
    for sheet in (sheet for sheet in book if sheet.title != "Formulas"):
        assert not re.search(r"°C|N/mm²|\(m\)|\d m\b", str(printed(sheet))), sheet.title


def test_a_long_table_repeats_its_heading_on_every_page():
    book = Book("en")
    page = Page(book, Text("Long"))
    page.table(["name", "value"], [Row(["row", number]) for number in range(130)], [1, 1])
    page.end()
    sheet = openpyxl.load_workbook(io.BytesIO(book.close())).active
    firsts = [1, *(turn.id + 1 for turn in sheet.row_breaks.brk)]
    assert [sheet.cell(row, 1).value for row in firsts] == ["name"] * 3
    # Excel ignores the breaks of a sheet that is fitted to the page. So it has a scale, at which it fits A4's 8.27 inches.
    assert not sheet.sheet_properties.pageSetUpPr or not sheet.sheet_properties.pageSetUpPr.fitToPage
    room = 8.27 - sheet.page_margins.left - sheet.page_margins.right
    assert 0.98 * room < WIDTH * sheet.page_setup.scale / 100 <= room
    assert [row[1] for row in printed(sheet) if row[0] == "row"] == list(range(130))
