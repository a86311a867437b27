"""swpp fk and swpp spac: a dispersion curve from ambient noise on an array."""

from pathlib import Path
from typing import Annotated, Any

import typer

from swpp_qt.cli import picking
from swpp_qt.cli.read_options import with_record_options
from swpp_qt.curves.array_picks import Picking
from swpp_qt.formats.options import ReadOptions
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress

Records = Annotated[list[Path], typer.Argument(help="The stations' records.")]
Coordinates = Annotated[
    list[Path],
    typer.Option(metavar="FILE", help="Station names, x and y in m. Repeat for each aperture."),
]
WindowPeriods = Annotated[float | None, typer.Option(help="The length of a window, in periods.")]


@with_record_options("components", "rate")
def fk(
    read_options: ReadOptions,
    records: Records,
    coordinates: Coordinates,
    out: picking.Out,
    beam: Annotated[str | None, typer.Option(help="capon (the default) or conventional.")] = None,
    window_periods: WindowPeriods = None,
    frequencies: picking.Frequencies = None,
    velocities: picking.Velocities = None,
    least_error: picking.LeastError = None,
) -> None:
    """Make a dispersion curve from ambient noise on an array of stations."""
    others = {"beam": beam and beam.lower(), "window_periods": window_periods}
    typed = picking.typed_settings(frequencies, velocities, least_error=least_error, **others)
    _run(records, coordinates, out, typed, read_options)


@with_record_options("components", "rate")
def spac(
    read_options: ReadOptions,
    records: Records,
    coordinates: Coordinates,
    out: picking.Out,
    window_periods: WindowPeriods = None,
    frequencies: picking.Frequencies = None,
    velocities: picking.Velocities = None,
    least_error: picking.LeastError = None,
) -> None:
    """Make a dispersion curve by SPAC, from noise on a ring, a triangle, an L, a line or a pair."""
    others = {"method": "SPAC", "window_periods": window_periods}
    typed = picking.typed_settings(frequencies, velocities, least_error=least_error, **others)
    _run(records, coordinates, out, typed, read_options)


def _run(
    records: list[Path],
    coordinates: list[Path],
    out: Path,
    typed: dict[str, Any],
    options: ReadOptions,
) -> None:
    from swpp_qt.formats.records.stations import read_array
    from swpp_qt.processing.arrays.noise import least_stations, process_noise

    settings = FkSettings.checked(typed)
    # A shell pattern for a whole folder also matches its coordinates file.
    tables = {path.resolve() for path in coordinates}
    stations = [path for path in records if path.resolve() not in tables]

    def job(progress: Progress) -> Picking:
        survey = read_array(stations, coordinates, progress, least_stations(settings), options)
        return process_noise(survey, settings, progress)

    picking.pick_and_write(job, [*records, *coordinates], out)
