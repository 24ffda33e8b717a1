import math

import pytest

from tests.cases import ROOT
from tests.tools.generate import is_current
from tests.validation import abroad, forecasts, outdoors, stresses
from tests.validation.page import SECTIONS, page

FORECASTS = (abroad.reclamation, abroad.faria, outdoors.chilean_block, stresses.oslo_wall)
"""Their errors are shown as they come out."""


@pytest.mark.slow
@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.__name__)
def test_every_value_is_within_its_tolerance(section):
    shown = section()
    rows = [row for row in shown if row.tolerance is not None]
    assert rows or section in FORECASTS
    assert all(math.isfinite(row.ours) for row in shown)
    assert [row for row in rows if not abs(row.ours - row.published) <= row.tolerance] == []


@pytest.mark.slow
def test_the_readme_has_the_headline():
    assert forecasts.headline() in " ".join((ROOT / "README.md").read_text("utf-8").split())


@pytest.mark.slow
def test_the_page_is_not_stale():
    assert is_current("udf_docs/validation.md", page().encode()), "run: python -m tests.tools.generate"
