"""A fit of a mix under the UK and US codes, and of a record with a strain gauge. The records are synthetic."""

import json

import numpy as np
import pytest

from tests.cases import changed, probes, solve, wall
from tests.pour.test_laboratory import wall_of
from xlthermal import InputError
from xlthermal.files.case import read_tables
from xlthermal.files.logger import read_log
from xlthermal.pour.case.tables import Series
from xlthermal.report.fit_book import FitReport, fit_text
from xlthermal.study import calibration, parameters
from xlthermal.study.gauged_restraint import restraints_of


@pytest.mark.slow
@pytest.mark.parametrize("code", ["ciria", "aci"])
def test_the_heat_of_a_mix_is_fitted(code):
    def tables(cement):
        return changed(wall_of(code, [], cement=cement) | {"probes": probes(core=(0.5, 2))}, "analysis", duration=2.5)

    truth, layout = solve(tables(390)), read_tables(tables(330)).layout
    readings = {"core": Series(truth.days, truth.probes["core"].temperature)}
    found = calibration.calibrate(layout, readings, parameters.chosen(layout, ["heat"]))
    assert found.rms("before") > 3
    assert found.rms("after") < 1


@pytest.fixture(scope="module")
def measured():
    """The reference wall, with the temperature of its core."""
    tables = changed(wall(), "analysis", duration=10)
    result = solve(tables)
    return read_tables(tables), result.days, result.probes["core"].temperature


def record(folder, measured, heading, per_kelvin):
    _, days, temperatures = measured
    rows = [
        f"{24 * day:.3f},{t:.2f},{per_kelvin * t + 7 * per_kelvin:.6g}"
        for day, t in zip(days, temperatures, strict=True)
    ]
    (folder / "log.csv").write_text("\n".join([f"time_h,core,{heading}", *rows]), "utf-8")
    return read_log(folder / "log.csv", measured[0].case, {}, 0)


@pytest.mark.parametrize(
    ("heading", "direction", "scale"),
    [("core strain (µε)", "z", 1), ("coreひずみ", "z", 1), ("strain_core_x", "x", 1e-6)],
)
def test_a_gauge_is_no_thermometer(tmp_path, measured, heading, direction, scale):
    log = record(tmp_path, measured, heading, 6 * scale)
    (gauge,) = log.gauges
    assert (list(log.readings), gauge.probe, gauge.direction, log.warnings) == (["core"], "core", direction, [])
    assert np.ptp(gauge.strains.values) == pytest.approx(6e-6 * np.ptp(measured[2]), rel=1e-3)


def test_a_gauge_must_name_its_probe(tmp_path, measured):
    with pytest.raises(InputError, match="names no probe"):
        record(tmp_path, measured, "strain 3", 6)


def test_a_gauge_that_moves_a_tenth_of_the_free_strain_implies_nine_tenths(tmp_path, measured):
    read, per_kelvin = measured[0], 0.1e6 * measured[0].case.materials[-1].expansion
    log = record(tmp_path, measured, "core µε", per_kelvin)
    found = calibration.calibrate(read.layout, log.readings, parameters.chosen(read.layout, ["rise"]))
    (own,), doubts = restraints_of(found, log.gauges)
    assert own.measured == pytest.approx(0.9, abs=0.01)
    assert "more restraint than the case has" in doubts[0].cause
    result = solve(changed(wall(), "analysis", duration=10))
    as_computed = log.gauges[0]._replace(strains=Series(result.days, result.probes["core"].movements["strain_z"]))
    (same,), none = restraints_of(found, [as_computed])
    assert (same.measured, none) == (pytest.approx(own.computed, abs=0.01), [])
    report = FitReport(found, log.account, None, [own])
    assert "implies a restraint of 0.90" in fit_text(report, "en")
    assert json.loads(json.dumps(report.to_dict()))["gauges"][0]["direction"] == "z"
    _, (doubt,) = restraints_of(found, record(tmp_path, measured, "core µε", -5 * per_kelvin).gauges)
    assert "lengthening positive" in doubt.cause


def test_a_strain_that_cannot_be_read_is_told(tmp_path, measured):
    (tmp_path / "log.csv").write_text("time_h,core,core strain\n0,20,5\n1,21,\n2,22,99999\n3,23,9", "utf-8")
    (warning,) = read_log(tmp_path / "log.csv", measured[0].case, {}, 0).warnings
    assert warning.cause.startswith("2 rows have a missing or impossible strain")
