"""A load combination case, with its weather record."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import numpy as np

from xlthermal.building import site
from xlthermal.building.case import TABLES, LoadCase
from xlthermal.building.case import Source as WeatherSource
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files.draft import Draft
from xlthermal.files.table import Grid
from xlthermal.files.weather import Weather
from xlthermal.files.weather_table import WeatherTable
from xlthermal.schema import checked_rows
from xlthermal.text import Name, say

WEATHER_SHEET = Name("Weather", "気象")


class ReadLoads:
    """A checked load combination case. Its weather record is read only when it is solved."""

    warnings = ()

    def __init__(self, draft: Draft, folder: Path | None, record: Callable[[], Grid] | None) -> None:
        """`record` gives the cells of the sheet Weather, if there is one."""
        faults = list(draft.faults)
        self.case = LoadCase(**checked_rows(TABLES, ("analysis",), draft.tables, faults))
        names = [getattr(row, "name", None) for row in self.case.stresses]
        for number, name in enumerate(names):
            if name and name in names[:number]:
                faults.append(Fault(("stresses", number, "name"), say("'{name}' is used twice", name=name)))
        if faults:
            raise InputError(draft.locate(fault for fault in faults if fault.cause))
        self._draft = draft
        self._folder = folder
        self._record = record

    def solve(self, progress: object = None) -> site.SiteLoads:
        try:
            result = self._solve(self.case.weather or WeatherSource())
        except InputError as error:
            places = {"station": ("weather", "station"), "element": ("weather",)}
            faults = (Fault(places.get(str(place), place), cause) for place, cause in error.faults)
            raise InputError(self._draft.locate(faults)) from None
        result.warnings = [*self._draft.doubts, *self._draft.locate(result.warnings)]
        return result

    def _solve(self, source: WeatherSource) -> site.SiteLoads:
        if source.file:
            weather = Weather.of_files(source.file, self._folder, source.station)
        elif self._record:
            weather = Weather([WeatherTable(WEATHER_SHEET(), self._record())], source.station)
        else:
            cause = say("a value is needed, since no sheet Weather can be read from here")
            raise refusal(("weather", "file"), cause)
        first = np.datetime64(f"{source.first_year or 1000}-01-01")
        last = np.datetime64(f"{source.last_year or 9999}-12-31")
        records = {}
        for name in (*site.NEEDED, *filter(weather.has, site.OPTIONAL)):
            record = weather.record(name).between(first, last)
            if record.step == 24:
                records[name] = record._replace(span=np.clip(record.span, first, last))
            elif name in site.NEEDED or len(record.times):
                cause = say("{name} needs a value for each day of the chosen years", name=name)
                raise refusal(("weather",), cause)
        result = site.SiteLoads(self.case, records)
        doubts = dict.fromkeys(doubt for name, record in records.items() for doubt in weather.doubts(name, record))
        result.warnings = [*(Fault(("weather",), doubt) for doubt in doubts), *result.warnings]
        return result
