"""The sun, as irradiance and as an equivalent air temperature."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values

ORIENTATIONS = {
    "horizontal": (0, 180, 1.0),
    "south": (90, 180, 1.0),
    "southwest": (90, 225, 0.9),
    "west": (90, 270, 0.9),
    "southeast": (90, 135, 0.8),
    "northwest": (90, 315, 0.8),
    "east": (90, 90, 0.7),
    "northeast": (90, 45, 0.7),
    "north": (90, 0, 1.0),
}
"""Tilt, azimuth, and the factor on the daily amplitude from ISO/TR 9492. That gives none for north, so none is taken."""
_ALBEDO = 0.2


def sol_air(
    air: Values,
    irradiance: Values,
    absorptance: Values,
    film: Values,
    emissivity: Values = 0.9,
    night_radiation: Values = 0.0,
) -> Values:
    """The air temperature that would heat a face as much as air and radiation together do.

    >>> round(sol_air(34.2, 344, 0.8, 23.26), 2)
    46.03
    """
    return air + (absorptance * irradiance - emissivity * night_radiation) / film


class Sunshine(NamedTuple):
    """At some instants: the sun's place in degrees, and its irradiance in W/m²."""

    zenith: Array
    azimuth: Array
    direct: Array
    """Square to the beam."""
    diffuse: Array
    level: Array
    """All that falls on level ground."""

    def on(self, tilt: float, facing: float) -> Array:
        """The irradiance on a face, under an isotropic sky."""
        from pvlib import irradiance

        parts = irradiance.get_total_irradiance(
            tilt, facing, self.zenith, self.azimuth, self.direct, self.level, self.diffuse, albedo=_ALBEDO
        )
        return np.asarray(parts["poa_global"])


def _position(latitude: float, day_of_year: Values, solar_hour: Array) -> tuple[Array, Array]:
    from pvlib import solarposition

    hour_angle = np.pi * (solar_hour % 24 / 12 - 1)
    angles = np.radians(latitude), hour_angle, solarposition.declination_spencer71(day_of_year)
    zenith = solarposition.solar_zenith_analytical(*angles)
    # The azimuth has no value at exactly noon, so it is taken a moment later.
    later = angles[0], hour_angle + 1e-4, angles[2]
    azimuth = solarposition.solar_azimuth_analytical(*later, solarposition.solar_zenith_analytical(*later))
    return np.degrees(zenith), np.degrees(azimuth)


def solar_lead(day_of_year: Values, longitude: float, utc_offset: float) -> Values:
    """The hours by which the sun is ahead of the clock."""
    from pvlib import solarposition

    return longitude / 15 - utc_offset + solarposition.equation_of_time_spencer71(day_of_year) / 60


def clear_sunshine(
    latitude: float, day_of_year: Values, solar_hour: Array, turbidity: float, elevation: float
) -> Sunshine:
    """Return the sunshine under a clear sky, by the Ineichen and Perez model."""
    from pvlib import atmosphere, clearsky, irradiance

    zenith, azimuth = _position(latitude, day_of_year, solar_hour)
    is_up = zenith < 90
    by_day = np.where(is_up, zenith, 0.0)
    air_mass = atmosphere.get_absolute_airmass(atmosphere.get_relative_airmass(by_day), atmosphere.alt2pres(elevation))
    sky = clearsky.ineichen(by_day, air_mass, turbidity, elevation, irradiance.get_extra_radiation(day_of_year))
    return Sunshine(zenith, azimuth, *(is_up * sky[part] for part in ("dni", "dhi", "ghi")))


def measured_sunshine(latitude: float, day_of_year: Array, solar_hour: Array, level: Array) -> Sunshine:
    """From the irradiance on level ground, divided into direct and diffuse as by Erbs, Klein and Duffie."""
    from pvlib import irradiance

    zenith, azimuth = _position(latitude, day_of_year, solar_hour)
    parts = irradiance.erbs(level, zenith, day_of_year)
    return Sunshine(zenith, azimuth, parts["dni"], parts["dhi"], level)


def clear_sky(
    latitude: float, day_of_year: int, orientation: str, turbidity: float, elevation: float
) -> tuple[float, float]:
    """The daily mean and the peak of the irradiance in W/m²."""
    sunshine = clear_sunshine(latitude, day_of_year, np.arange(1440) / 60, turbidity, elevation)
    on_face = sunshine.on(*ORIENTATIONS[orientation][:2])
    return float(on_face.mean()), float(on_face.max())
