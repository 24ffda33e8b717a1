"""A verdict rests only on numbers that converge. The benchmark `convergence` does this for every form and refinement."""

import pytest

from tests.structure.refined import greatest_change


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "refinement"),
    [("tank", "elements"), ("slab", "elements"), ("slab", "tolerances"), ("wall", "steps")],
)
def test_every_judged_index_moves_by_under_three_percent(kind, refinement):
    assert greatest_change(kind, refinement) < 0.03
