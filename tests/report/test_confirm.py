"""A firm confirms the constants on a report's last page, saves that, and later cases find it."""

import io

import openpyxl
import pytest

from tests.pour.mixed import mixed, with_keys
from tests.report.test_calculation import opened
from tests.report.test_for_a_checker import run, text_of
from xlthermal import InputError
from xlthermal.codes.constants import built_in
from xlthermal.files.case import read_tables
from xlthermal.files.constants import FIRMS_FILE, read_constants
from xlthermal.files.output import results_path
from xlthermal.report import terminal
from xlthermal.report.book import Book
from xlthermal.report.pages import confirm
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.unchecked import unchecked_names
from xlthermal.report.results import results_workbook

A0, A1, B0 = (f"jci.rise.BB.{symbol}" for symbol in ("a0", "a1", "b0"))
CITED = {"source": "Guide, table 4", "checked_by": "design section"}
SHORT = {"duration": 1, "stress": "none"}


def page_alone(result, language):
    calculation = Calculation(Book(language, is_report=True), result)
    confirm.write(calculation)
    return calculation.close()


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return page_alone(run(mixed(**SHORT), tmp_path_factory.mktemp("first") / "case.toml"), "en")


def save_filled(report, path, entries):
    """Each entry goes above the first tag of its name."""
    book = openpyxl.load_workbook(io.BytesIO(report))
    cells = [cell for row in book["Confirm"].iter_rows() for cell in row if isinstance(cell.value, str)]
    for name, entry in entries.items():
        next(cell for cell in cells if f'["{name}"' in cell.value).offset(row=-1).value = entry
    book.save(path)
    return path


@pytest.mark.slow
def test_a_later_case_finds_the_file_and_only_the_filled_cells_count(report, tmp_path):
    save_filled(report, tmp_path / FIRMS_FILE, {**CITED, A0: "ＯＫ", A1: 0.12})
    (tmp_path / "job").mkdir()
    result = run(mixed(**SHORT), tmp_path / "job" / "case.toml")
    used = {one.name: (one.value, one.status) for one in result.constants}
    assert [used[name] for name in (A0, A1, B0)] == [(17.9, "checked"), (0.12, "checked"), (-0.149, "recalled")]
    assert "Your firm's constants were read from .." in terminal.verdict(result, "en")
    book = opened(result)
    assert "a0 = 17.9, a1 = 0.12 | Guide, table 4; checked by design section" in text_of(book["Constants"])
    assert "Recalled from memory, and not checked | Range of the formulas (heat), Final" in text_of(book["Verdict"])


@pytest.mark.slow
def test_the_warning_goes_when_every_constant_is_confirmed(report, tmp_path):
    names = [one.name for one in read_tables(mixed(**SHORT)).layout.case.basis.used.values()]
    save_filled(report, tmp_path / FIRMS_FILE, CITED | dict.fromkeys(names, "○"))
    assumed = run(mixed(**SHORT), tmp_path / "case.toml")  # the ground is taken to start at the air's temperature
    assert unchecked_names(assumed, "en") == {"assumed": ["Starting temperature"]}
    result = run(with_keys(mixed(**SHORT), "blocks", 0, temperature=18), tmp_path / "case.toml")
    assert not any("recalled" in str(warning) for warning in result.warnings)
    assert "recalled" not in text_of(*opened(result).worksheets[:-2]).lower()


@pytest.mark.slow
def test_a_checkers_name_alone_confirms_no_constant(tmp_path):
    text = text_of(opened(run(mixed(**SHORT, checked_by="design section"), tmp_path / "case.toml"))["Verdict"])
    assert "Recalled from memory, and not checked" in text and "No book is recorded" in text


def test_a_later_report_can_replace_the_file_and_loses_nothing(tmp_path):
    lines = ["name,value,source,checked_by", f"{A0},18.5,Guide,first", "jci.rise.L.a0,12.2,Other guide,second"]
    (tmp_path / "firm.csv").write_text("\n".join(lines))
    result = run(mixed(**SHORT, constants_file="firm.csv"), tmp_path / "case.toml")
    (tmp_path / "case.results.xlsx").write_bytes(results_workbook(result, "case", "ja"))
    assert read_constants("case.results.xlsx", tmp_path) == read_constants("firm.csv", tmp_path)
    assert results_path(tmp_path / "case.toml", None).name == "case.results.xlsx"
    assert built_in()["jci.rise.BB"][0].value == 17.9


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({A0: "OK"}, "enter the book and the name"),
        ({A0: "OK", "source": "Guide"}, "enter the book and the name"),
        ({**CITED, A0: "×"}, "neither OK nor a number"),
        (CITED, "no constant is confirmed"),
    ],
)
def test_a_page_that_is_half_filled_is_refused(report, tmp_path, entries, cause):
    save_filled(report, tmp_path / FIRMS_FILE, entries)
    with pytest.raises(InputError, match=f"constants_file: .*{FIRMS_FILE}, Confirm.*{cause}"):
        read_tables(mixed(**SHORT), tmp_path)


def test_a_run_does_not_overwrite_a_report_that_has_entries(report, tmp_path):
    save_filled(report, tmp_path / "case.results.xlsx", {A0: "OK"})
    with pytest.raises(InputError, match="is not overwritten"):
        results_path(tmp_path / "case.toml", None)
