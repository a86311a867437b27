"""swpp masw: a dispersion curve from a line of geophones."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli import picking
from swpp_qt.cli.read_options import with_record_options
from swpp_qt.curves.array_picks import Picking
from swpp_qt.formats.options import RECORD_OPTIONS, ReadOptions
from swpp_qt.processing.arrays.settings import MaswSettings
from swpp_qt.progress import Progress


@with_record_options(*RECORD_OPTIONS)
def masw(
    read_options: ReadOptions,
    records: Annotated[
        list[Path],
        typer.Argument(
            help="SEG-2, SEG-Y or text records of one line, or a file for each geophone."
        ),
    ],
    out: picking.Out,
    passive: Annotated[
        bool, typer.Option("--passive", help="The records are ambient noise: use ReMi.")
    ] = False,
    spacing: Annotated[
        float | None, typer.Option(help="Between geophones, in m, in place of the headers'.")
    ] = None,
    first_geophone: Annotated[
        float | None, typer.Option(help="Position of channel 1 along the line, in m.")
    ] = None,
    source: Annotated[
        list[float] | None,
        typer.Option(help="Position of the shot along the line, in m: once, or once a record."),
    ] = None,
    frequencies: picking.Frequencies = None,
    velocities: picking.Velocities = None,
    least_error: picking.LeastError = None,
) -> None:
    """Make a dispersion curve from shots (MASW) or noise (ReMi) on a line of geophones."""
    from swpp_qt.formats.records.gathers import read_line
    from swpp_qt.processing.arrays.line_geometry import with_geometry
    from swpp_qt.processing.arrays.masw import process_line

    method = "ReMi" if passive else "MASW"
    settings = MaswSettings.checked(
        picking.typed_settings(frequencies, velocities, least_error=least_error, method=method)
    )

    def job(progress: Progress) -> Picking:
        survey = read_line(records, progress, read_options)
        survey = with_geometry(survey, spacing, first_geophone, source or ())
        return process_line(survey, settings, progress)

    picking.pick_and_write(job, records, out)
