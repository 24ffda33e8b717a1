"""Nakajima's chapter 4 for one station: design temperatures, load factors and combinations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.building.case import LoadCase
from xlthermal.climate import extremes, loads
from xlthermal.climate.record import Record, aligned, half_corrected, spans
from xlthermal.errors import Fault, refusal
from xlthermal.text import say

NEEDED, OPTIONAL = ("mean_temp", "max_temp", "min_temp"), ("snow_depth", "max_wind")
RATIOS = (0.1, 0.2, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 3.0, 5.0, 10.0)
CONFIDENCE = 0.9
_SNOWY = 0.3  # m: a site whose return value of depth is less has no snow load to combine
_PLACE = ("weather",)


class SiteLoads:
    """A solved case. Only `to_dict` is public."""

    def __init__(self, case: LoadCase, records: Mapping[str, Record]) -> None:
        self.case, self._years = case, case.analysis.years
        self.summary: dict[str, float | None] = {}
        self.annual: dict[str, dict[int, float]] = {}
        self.factors: dict[str, list[float]] = {}
        self.warnings = [
            Fault(_PLACE, f"{name}: {line}") for name, record in records.items() for line in record.remarks()
        ]
        try:
            reference = self._temperatures(records)
        except ValueError as error:
            raise refusal(_PLACE, str(error)) from None
        self.summary.update(dict.fromkeys(("snow_load", "wind", "snow_factor", "wind_factor", "three_load_ratio")))
        try:
            self._companions(dict(records), reference)
        except ValueError as error:
            self.warnings.append(Fault(_PLACE, say("some load factors are not found: {error}", error=error)))
        if cause := loads.too_short(self._years):
            self.warnings.append(Fault(("analysis", "years"), cause))
        for name, usual in (("snow", 0.8), ("wind", 0.7)):
            if (found := self.summary[f"{name}_factor"] or 0) > usual:
                cause = say(
                    "this record gives {name}_factor {found:.2f}, above the {usual} of the combinations",
                    name=name,
                    found=found,
                    usual=usual,
                )
                self.warnings.append(Fault(_PLACE, cause))

    def _extreme(self, name: str, times: Array, values: Array, sign: int = 1) -> float:
        found = extremes.annual(times, sign * values)
        if found.left_out:
            listed = spans(found.left_out)
            cause = say("{name}: too little of the season in {listed}, which is left out", name=name, listed=listed)
            self.warnings.append(Fault(_PLACE, cause))
        self.summary[name] = value = sign * float(extremes.gumbel(sign * values[found.rows]).at(self._years))
        self.annual[name] = dict(zip(found.years.tolist(), values[found.rows].tolist(), strict=True))
        return value

    def _temperatures(self, records: Mapping[str, Record]) -> float:
        days, means = records["mean_temp"][:2]
        for name, season, sign in (("max_temp", "summer", 1), ("min_temp", "winter", -1)):
            value = self._extreme(name, *records[name][:2], sign)
            ends = extremes.interval(sign * np.array(list(self.annual[name].values())), self._years, CONFIDENCE)
            self.summary[f"{name}_low"], self.summary[f"{name}_high"] = sorted(sign * end for end in ends)
            mean = sign * extremes.return_value(days, sign * means, self._years)
            self.summary.update({f"{season}_day_mean": mean, f"{season}_day_amplitude": sign * (value - mean)})
        levels = dict(zip(("annual", "summer", "winter"), extremes.reference_temperatures(days, means), strict=True))
        self.summary.update({f"{name}_mean": level for name, level in levels.items()})
        given = self.case.analysis.reference
        reference = levels[given] if isinstance(given, str) else given
        design = float(
            loads.temperature_load(self.summary["max_temp"] or 0.0, self.summary["min_temp"] or 0.0, reference)
        )
        _, (high, low) = aligned([records["max_temp"], records["min_temp"]])
        daily = np.asarray(loads.temperature_load(high, low, reference))
        limit = loads.fatigue_limit(daily, design, 100, 100, 3)
        self.summary.update(reference=reference, temperature_load=design, fatigue_limit=limit)
        return reference

    def _companions(self, records: dict[str, Record], reference: float) -> None:
        """Snow is combined over January to March, as in Nakajima."""
        daily = {}
        if "snow_depth" in records and records["snow_depth"].values.max() >= _SNOWY:
            snow = daily["snow"] = records["snow_depth"]._replace(
                values=np.asarray(loads.snow_load(records["snow_depth"].values))
            )
            self._extreme("snow_load", snow.times, snow.values)
        if wind := records.get("max_wind"):
            if self.case.weather and self.case.weather.wind_correction == "jma":
                wind = wind._replace(values=loads.corrected_wind(wind.times, wind.values, wind.breaks))
                if cause := half_corrected(wind.times, wind.breaks):
                    self.warnings.append(Fault(("weather", "wind_correction"), cause))
            self._extreme("wind", wind.times, wind.values)
            daily["wind"] = wind

        def together(*names: str) -> tuple[Array, list[Array]]:
            days, (high, low, *others) = aligned(
                [records["max_temp"], records["min_temp"], *(daily[name] for name in names)]
            )
            kept = extremes.calendar(days)[1] <= (3 if "snow" in names else 12)
            if not kept.any():
                raise ValueError(say("the elements have no days in common"))
            return days[kept], [
                series[kept] for series in (*others, np.asarray(loads.temperature_load(high, low, reference)))
            ]

        for name in daily:
            days, (main, heat) = together(name)
            self.factors[name] = [
                loads.load_factor(days, main, heat, ratio, self._years, power=2 if name == "wind" else 1)
                for ratio in RATIOS
            ]
            self.summary[f"{name}_factor"] = self.factors[name][RATIOS.index(1.0)]
        if len(daily) == 2:
            self.summary["three_load_ratio"] = loads.combined(
                *together("snow", "wind"), (1, 1, 1), self._years, (1, 2, 1)
            ) / (1 + 0.35 + 0.7)

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, as ``xlthermal run --json`` prints them."""
        return {
            "summary": self.summary,
            "annual": {name: {"years": list(own), "values": list(own.values())} for name, own in self.annual.items()},
            "factors": {"ratios": list(RATIOS), **self.factors},
            "combinations": {
                name: {"values": {row[0]: row[1] for row in rows}, "governing": max(rows, key=lambda row: row[1])[0]}
                for name, rows in self.case.combinations().items()
            },
            "warnings": [str(warning) for warning in self.warnings],
        }

    def table(self, output: str) -> list[list[Any]]:
        """A result as rows of cells. Its size does not depend on the record, so that a chart's range stays right."""
        if output == "summary":
            return [["–" if value is None else value, name] for name, value in self.summary.items()]
        if output == "factors":
            return [
                [ratio, *(self.factors[n][i] if n in self.factors else "#N/A" for n in ("snow", "wind"))]
                for i, ratio in enumerate(RATIOS)
            ]
        sign = 1 if output == "max_temp" else -1
        values = np.sort(sign * np.array(list(self.annual[output].values())))
        line, variates = extremes.gumbel(values), extremes.positions(len(values))
        points = np.column_stack([variates, sign * values, sign * (line.intercept + line.slope * variates)])[-150:]
        return np.pad(points, ((0, 150 - len(points)), (0, 0)), mode="edge").tolist()
