"""Where soundings are: on a local plane, and on the globe."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.settings_table import SettingsTable, setting

_WGS84 = 4326


class Position(SettingsTable):
    """Any part may be unknown."""

    x: float | None = setting(None, "x", "East, or along the line.", "m", ge=-1e8, le=1e8)
    y: float | None = setting(None, "y", "North; 0 if unset.", "m", ge=-1e8, le=1e8)
    elevation: float | None = setting(None, "Elevation", "Of the ground.", "m", ge=-11e3, le=9e3)
    latitude: float | None = setting(None, "Latitude", "WGS 84, north.", "°", ge=-90, le=90)
    longitude: float | None = setting(None, "Longitude", "WGS 84, east.", "°", ge=-180, le=360)

    @property
    def text(self) -> str:
        if self.latitude is not None and self.longitude is not None:
            return f"{self.latitude:.6f}°, {self.longitude:.6f}° (WGS 84)"
        return "" if self.x is None else f"x {self.x:.1f} m, y {self.y or 0:.1f} m"


def on_globe(positions: Sequence[Position], epsg: int | None) -> Floats:
    """Rows of longitude and latitude; NaN where they are not known."""
    degrees, metres = _given(positions)
    if epsg is not None:
        converted = np.column_stack(_to_degrees(epsg)(*metres.T))
        degrees = np.where(np.isnan(degrees), converted, degrees)
    degrees[~np.isfinite(degrees).all(axis=1)] = np.nan
    degrees[:, 0] -= 360 * (degrees[:, 0] > 180)
    return degrees


def on_plane(positions: Sequence[Position], epsg: int | None) -> Floats:
    """Rows of x and y in m; NaN where they are not known. Degrees serve if they place more."""
    degrees, metres = _given(positions)
    if np.isfinite(degrees).any():
        degrees = on_globe(positions, epsg)
    is_known = np.isfinite(degrees[:, 0])
    if is_known.sum() <= np.isfinite(metres[:, 0]).sum():
        return metres
    from pyproj import Proj

    longitude, latitude = degrees[is_known][0]
    plane = Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84")
    return np.where(is_known[:, None], np.column_stack(plane(*degrees.T)), np.nan)


def _given(positions: Sequence[Position]) -> tuple[Floats, Floats]:
    rows = [(p.longitude, p.latitude, p.x, p.y or 0.0) for p in positions]
    pairs = np.array(rows, np.float64).reshape(-1, 2, 2)
    pairs[np.isnan(pairs).any(axis=2)] = np.nan
    return pairs[:, 0], pairs[:, 1]


def _to_degrees(epsg: int) -> Any:
    from pyproj import CRS, Transformer
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_epsg(epsg)
    except CRSError as error:
        raise InputError(f"There is no map projection with the EPSG code {epsg}.") from error
    if not system.is_projected:
        raise InputError(
            f"EPSG {epsg} ({system.name}) is not a map projection, so it cannot place x and y. "
            "Give degrees as latitude and longitude."
        )
    transform = Transformer.from_crs(system, _WGS84, always_xy=True).transform
    unit = system.axis_info[0].unit_conversion_factor
    return lambda x, y: transform((x / unit).tolist(), (y / unit).tolist())
