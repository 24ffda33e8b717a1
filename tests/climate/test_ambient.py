from datetime import datetime

import numpy as np
import pytest

from xlthermal.climate import ambient


@pytest.mark.parametrize(("month", "hour"), [(8, 14.1), (2, 15.2), (5, 14.65), (11, 14.65)])
def test_warmest_hour_is_six_hours_after_the_papers_phase(month, hour):
    swing = ambient.air_temperature(35, 0, month, hour, 7) - ambient.daily_mean(35, 0, month)
    assert swing == pytest.approx(7)


def test_mean_runs_on_over_the_new_year():
    assert ambient.daily_mean(40, 0, 13 - 1e-9) == pytest.approx(ambient.daily_mean(40, 0, 1))


def test_calendar_knows_leap_years():
    months, hours = ambient.calendar(datetime(2028, 2, 15, 6), np.array([0.25, 14.75]))
    assert months == pytest.approx([2.5, 3.0])
    assert hours == pytest.approx([12, 0])
