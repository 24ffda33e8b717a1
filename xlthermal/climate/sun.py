"""The sun, as irradiance and as an equivalent air temperature."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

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


def clear_sky(
    latitude: float, day_of_year: int, orientation: str, turbidity: float, elevation: float
) -> tuple[float, float]:
    """The daily mean and the peak of the irradiance in W/m², by the Ineichen and Perez model and an isotropic sky."""
    from pvlib import atmosphere, clearsky, irradiance, solarposition

    hour_angle = np.linspace(-np.pi, np.pi, 1440, endpoint=False)
    angles = np.radians(latitude), hour_angle, solarposition.declination_spencer71(day_of_year)
    zenith = solarposition.solar_zenith_analytical(*angles)
    is_up = zenith < np.pi / 2
    if not is_up.any():
        return 0.0, 0.0
    # The azimuth has no value at exactly noon, so it is taken a moment later.
    later = angles[0], hour_angle + 1e-4, angles[2]
    azimuth = np.degrees(solarposition.solar_azimuth_analytical(*later, solarposition.solar_zenith_analytical(*later)))[
        is_up
    ]
    zenith = np.degrees(zenith[is_up])
    air_mass = atmosphere.get_absolute_airmass(atmosphere.get_relative_airmass(zenith), atmosphere.alt2pres(elevation))
    sky = clearsky.ineichen(zenith, air_mass, turbidity, elevation, irradiance.get_extra_radiation(day_of_year))
    tilt, facing, _ = ORIENTATIONS[orientation]
    parts = irradiance.get_total_irradiance(
        tilt, facing, zenith, azimuth, sky["dni"], sky["ghi"], sky["dhi"], albedo=_ALBEDO
    )
    return float(parts["poa_global"].sum() / len(hour_angle)), float(parts["poa_global"].max())
