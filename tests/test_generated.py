import pytest

from tests.cases import ROOT
from tests.tools.generate import is_current, makers


# The validation page is checked beside its own tests, which have solved its cases already.
@pytest.mark.parametrize("path", [path for path in makers() if path != "udf_docs/validation.md"])
@pytest.mark.slow
def test_generated_file_is_not_stale(path):
    assert is_current(path, makers()[path]()), "run: python -m tests.tools.generate"


def test_every_workbook_comes_from_code():
    saved = {
        f"workbooks/{path.name}" for path in (ROOT / "workbooks").glob("[!~]*.xlsx") if ".results" not in path.name
    }
    assert saved == {path for path in makers() if path.startswith("workbooks/")}
