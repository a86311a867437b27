"""swpp fk: a dispersion curve from ambient noise on a two-dimensional array."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli import picking
from swpp_qt.curves.array_picks import Picking
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress


def fk(
    records: Annotated[list[Path], typer.Argument(help="The stations' records.")],
    coordinates: Annotated[
        list[Path],
        typer.Option(metavar="FILE", help="Station names, x and y in m. Repeat for each aperture."),
    ],
    out: picking.Out,
    beam: Annotated[str | None, typer.Option(help="capon (the default) or conventional.")] = None,
    window_periods: Annotated[
        float | None, typer.Option(help="The length of a window, in periods.")
    ] = None,
    frequencies: picking.Frequencies = None,
    velocities: picking.Velocities = None,
    least_error: picking.LeastError = None,
) -> None:
    """Make a dispersion curve from ambient noise on an array of stations."""
    from swpp_qt.formats.records.stations import read_array
    from swpp_qt.processing.arrays.fk import process_fk

    others = {"beam": beam and beam.lower(), "window_periods": window_periods}
    settings = FkSettings.checked(
        picking.typed_settings(frequencies, velocities, least_error=least_error, **others)
    )
    # A shell pattern for a whole folder also matches its coordinates file.
    tables = {path.resolve() for path in coordinates}
    stations = [path for path in records if path.resolve() not in tables]

    def job(progress: Progress) -> Picking:
        return process_fk(read_array(stations, coordinates, progress), settings, progress)

    picking.pick_and_write(job, [*records, *coordinates], out)
