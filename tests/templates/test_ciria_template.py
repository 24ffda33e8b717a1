import shutil
import subprocess

import openpyxl
import pytest

from tests.workbooks import find, saved, template
from xlthermal import udfs


def beside(sheet, symbol):
    return find(sheet, symbol).offset(column=1)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_formulas_follow_new_inputs_and_a_blank_cannot_pass(tmp_path):
    """LibreOffice works out the sheet's formulas, and XT_CIRIA the same check in Python."""
    book = template("ciria")
    edge, ends = book["Edge restraint"], book["End restraint"]
    for symbol, value in {"fck": 40, "h": 900, "H": 3, "L": 20, "T1": 41, "φ": 25, "spacing": 150, "c": 60}.items():
        beside(edge, symbol).value = value
    find(edge, "flint").value = "limestone"
    beside(ends, "limit").value, beside(ends, "T1").value = 2, None
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, saved(book, tmp_path)], check=True, capture_output=True, timeout=120)

    edge, ends, _ = openpyxl.load_workbook(tmp_path / "out" / "case.xlsx", data_only=True)
    restraints = [udfs.XT_CIRIA_RESTRAINT(0.9, 3, 20, 2.28, stage) for stage in ("early", "late")]
    for name in ("width_early", "crack_width", "least_steel_late", "risk_late", "allowed_difference"):
        expected = udfs.XT_CIRIA(name, 40, 0.9, "H25-150", 60, 41, 20, 82e-6, *restraints, "limestone")
        assert beside(edge, name).value == pytest.approx(expected)
    assert beside(ends, "crack_width").value == pytest.approx(1.1, abs=0.05)  # the guide's second example
    verdicts = [find(sheet, "Crack width, with the minimum steel").offset(column=2).value for sheet in (edge, ends)]
    assert verdicts == ["OK", "NG"]
