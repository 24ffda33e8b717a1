"""A building case, with its weather record if it names one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from xlthermal.building.design import weather
from xlthermal.building.design.layout import layout_of, layout_warnings
from xlthermal.building.design.tables import TABLES, BuildingCase
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files.draft import Draft
from xlthermal.files.weather import Weather
from xlthermal.schema import checked_rows
from xlthermal.text import say

if TYPE_CHECKING:
    from xlthermal.building.design.result import BuildingResult


class ReadBuilding:
    """A checked building. Its weather record is read only when it is solved."""

    def __init__(self, draft: Draft, folder: Path | None) -> None:
        self._draft, self._folder = draft, folder
        faults = list(draft.faults)
        self.case = BuildingCase(**checked_rows(TABLES, ("analysis", "building", "storeys"), draft.tables, faults))
        with self.locating():
            self.layout = layout_of(self.case, faults)
        self.warnings = [*draft.doubts, *draft.locate(layout_warnings(self.layout))]

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Adds its cell to the place of each fault that is raised."""
        try:
            yield
        except InputError as error:
            places = {"station": ("climate", "station"), "element": ("climate", "file")}
            faults = (Fault(places.get(str(place), place), cause) for place, cause in error.faults)
            raise InputError(self._draft.locate(faults)) from None

    def solve(self, progress: object = None) -> BuildingResult:
        from xlthermal.building.design.result import BuildingResult  # here, so that checking a case loads no solver

        with self.locating():
            station, doubts = self._station()
            result = BuildingResult(self.layout, station)
        result.warnings = [*self._draft.doubts, *self._draft.locate([*doubts, *result.warnings])]
        return result

    def _station(self) -> tuple[weather.Station, list[Fault]]:
        climate = self.case.climate
        if not climate.file:
            return weather.of_city(self.case.building.city), []
        source = Weather.of_files(climate.file, self._folder, climate.station)
        first = np.datetime64(f"{climate.first_year or 1000}-01-01")
        last = np.datetime64(f"{climate.last_year or 9999}-12-31")
        records = {}
        for name in weather.ELEMENTS:
            record = source.record(name).between(first, last)
            if record.step != 24:
                raise refusal(
                    ("climate", "file"), say("{name} needs a value for each day of the chosen years", name=name)
                )
            records[name] = record._replace(span=np.clip(record.span, first, last))
        doubts = dict.fromkeys(doubt for name, record in records.items() for doubt in source.doubts(name, record))
        return weather.of_record(records), [Fault(("climate", "file"), doubt) for doubt in doubts]
