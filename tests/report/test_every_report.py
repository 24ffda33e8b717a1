"""Every kind of report begins with the same head, and lists the inputs and defaults in the same way."""

import io

import openpyxl
import pytest

from tests.building.examples import concrete, solved
from tests.structure.forms import round_pier
from tests.study.test_incomplete import PLACING, SHORT
from tests.study.walls import studied
from xlthermal.files.case import read_tables
from xlthermal.report.building import building_workbook
from xlthermal.report.remedy_book import remedies_workbook
from xlthermal.report.study_book import study_workbook
from xlthermal.study.remedy_search import RemedySearch
from xlthermal.study.runs import Runner


def building():
    return building_workbook(solved(concrete()), "the origin", "en")


def study():
    return study_workbook(studied(SHORT, PLACING), "the origin", "en")


def remedies():
    with Runner(None, jobs=1) as runner:
        found = RemedySearch(read_tables(round_pier(temperature_limit=90, stress="none")), runner)
    return remedies_workbook(found, "the origin", "en")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("write", "default"),
    [(building, "building.steel_strength"), (study, "analysis.units"), (remedies, "analysis.duration")],
)
def test_a_report_can_be_signed_and_lists_its_defaults(write, default):
    book = openpyxl.load_workbook(io.BytesIO(write()))
    head = [str(cell) for row in list(book.worksheets[0].values)[:6] for cell in row if cell]
    assert {"Project", "Prepared by", "Checked by", "Approved by"} <= set(head)
    assert any(cell.endswith("the origin") for cell in head)
    inputs = [cell for row in book["Inputs"].values for cell in row if cell]
    assert default in inputs[inputs.index("Defaults used") :]
