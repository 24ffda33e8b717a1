"""However a record is laid out, it gives the same readings, or a refusal that names the cause."""

import re
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.files.layouts import SITE, layout
from tests.files.test_fit import plate
from xlthermal import InputError
from xlthermal.files.logger import Told, read_log
from xlthermal.udfs import XT_WEATHER


@pytest.mark.slow
def test_a_loggers_record_in_mixed_layouts(tmp_path):
    case, path, refused = plate(), tmp_path / "log.csv", 0
    for seed in range(400):
        written = layout(seed, "core")
        path.write_bytes(written.data)
        dated = replace(case, analysis=case.analysis.model_copy(update={"start": written.start}))
        try:
            days, found = read_log(
                path, dated, {written.sensor: "core"} if written.sensor else {}, 0, Told(utc_offset=SITE)
            ).readings["core"]
        except InputError as error:
            assert written.may_be_refused and re.search(f"--(date-)?({written.may_be_refused})", str(error)), seed
            refused += 1
            continue
        assert [*(24 * days), *found] == pytest.approx([*written.hours, *written.celsius], abs=1e-3), seed
    assert refused < 80


def test_a_weather_record_in_mixed_layouts(tmp_path):
    read = 0
    for seed in range(400, 600):
        written = layout(seed, "temp")
        (path := tmp_path / f"{seed}.csv").write_bytes(written.data)
        found = XT_WEATHER(str(path), "temp", written.sensor, utc_offset=SITE)
        if isinstance(found, str):
            assert re.search(written.may_be_refused or "(?!)" if written.is_dated else "no column has dates", found), (
                seed
            )
            continue
        assert [when for when, _ in found] == [written.start + timedelta(hours=h) for h in written.hours], seed
        assert [value for _, value in found] == pytest.approx(written.celsius, abs=1e-3), seed
        read += 1
    assert read > 120
