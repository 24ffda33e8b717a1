import pytest

from tests.validation.page import SECTIONS


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.__name__)
def test_every_value_is_within_its_tolerance(section):
    rows = [row for row in section() if row.tolerance is not None]
    assert rows
    assert [row for row in rows if not abs(row.ours - row.published) <= row.tolerance] == []
