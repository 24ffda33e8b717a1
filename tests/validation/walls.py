from functools import cache

from tests.cases import solve, wall
from tests.validation.rows import Row

DAYS = (1, 3, 7, 28)


def probe_rows(result, name, temperatures, stresses, index, kelvin, peak_stress):
    history = result.probes[name]
    rows = [
        Row(f"{name}: °C on day {day}", value, history.temperature[24 * day], kelvin)
        for day, value in zip(DAYS, temperatures, strict=True)
    ]
    rows += [
        Row(f"{name}: N/mm² on day {day}", value, history.stress[24 * day], 0.02 * peak_stress, 3)
        for day, value in zip(DAYS, stresses, strict=True)
    ]
    return [*rows, Row(f"{name}: lowest index", index, history.crack_index.min(), 0.02 * index, 3)]


@cache
def conventional():
    """The wall

    The `wall` template at default settings, beside a separate finite-volume calculation on 12.5 mm cells.
    The paper's own figures were not at hand.
    """
    result = solve(wall())
    reference = {
        "core": ((50.02, 47.15, 24.25, 18.02), (-1.268, -0.987, 1.843, 2.619), 0.829),
        "cover": ((43.11, 35.71, 21.71, 18.01), (-0.856, -0.128, 1.168, 1.387), 1.485),
        "top": ((45.05, 34.91, 20.46, 18.00), (-0.944, 0.073, 1.382, 1.326), 1.405),
    }
    rows = [Row("Peak temperature, °C", 54.56, result.peak.value, 0.1)]
    for name, values in reference.items():
        rows += probe_rows(result, name, *values, 0.1, 2.619)
    return rows
