import pytest

from tests.cases import changed, solve, wall
from xlthermal.pour.model import solver_mesh
from xlthermal.report import terminal
from xlthermal.study import error_check
from xlthermal.study.error_check import with_errors


def test_the_estimated_error_is_near_the_true_one():
    """The separate finite-volume calculation has a peak of 54.56 °C, and agrees with quadratic elements within 0.02 K."""
    result = with_errors(solve(wall()))
    assert result.to_dict()["errors"]["peak_temperature"] == pytest.approx(abs(result.peak.value - 54.56), abs=0.02)
    assert 0 < result.errors["temperature"] < 0.1
    assert "Estimated error" in terminal.verdict(result, "en")


def test_a_verdict_within_the_error_and_a_refused_check_are_flagged(monkeypatch):
    result = solve(wall())
    close = with_errors(solve(changed(wall(), "analysis", temperature_limit=result.peak.value + 1e-4)))
    assert "within its estimated error" in str(close.warnings[0])
    monkeypatch.setattr(solver_mesh, "MOST_NODES", result.mesh.nodes)
    assert "the finer solve was refused" in str(with_errors(result).warnings[0])


def test_the_smaller_step_for_a_large_solid_estimates_the_same_error(monkeypatch):
    """Against the same finite-volume peak."""
    monkeypatch.setattr(error_check, "_fineness", lambda _: 1.5)
    result = with_errors(solve(wall()))
    assert result.errors["peak_temperature"] == pytest.approx(abs(result.peak.value - 54.56), abs=0.02)
