import numpy as np
import pytest

from tests.benchmarks.skfem_wall import Settings, solve_wall
from tests.cases import solve, wall


def test_wall_agrees_with_scikit_fem_at_every_hour():
    temperatures, stresses, peak, index = solve_wall(Settings(2, 0.02, 1.25, 0.125, 16))
    result = solve(wall())
    assert np.array([history.temperature for history in result.probes.values()]) == pytest.approx(temperatures, abs=0.1)
    assert np.array([history.stress for history in result.probes.values()]) == pytest.approx(stresses, abs=0.02)
    assert (result.peak.value, result.index.value) == pytest.approx((peak, index), rel=0.002)
