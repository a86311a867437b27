"""swpp hv: H/V curves from three-component noise records."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli.read_options import with_record_options
from swpp_qt.cli.terminal import progress_bar, refuse_to_overwrite, say
from swpp_qt.curves.curve import Horizontal
from swpp_qt.curves.hv_stations import STATION_HEADINGS, station_table
from swpp_qt.files import make_folder, write_files
from swpp_qt.formats.options import ReadOptions
from swpp_qt.processing.hv.settings import HvSettings

Band = tuple[float, float] | None


@with_record_options("components", "rate")
def hv(
    read_options: ReadOptions,
    records: Annotated[
        list[Path], typer.Argument(help="miniSEED, SAC, SEG-2 or text; one station or more.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="Where to write the curves.")],
    window: Annotated[float | None, typer.Option(help="Window length in s; 60 if unset.")] = None,
    taper: Annotated[
        float | None, typer.Option(help="Percent of a window that is tapered; 10 if unset.")
    ] = None,
    smoothing: Annotated[float | None, typer.Option(help="Konno-Ohmachi b; 40 if unset.")] = None,
    horizontal: Annotated[
        Horizontal, typer.Option(help="How north and east are combined.")
    ] = "quadratic-mean",
    smooth_energy: Annotated[
        bool, typer.Option("--smooth-energy", help="Smooth energies instead of amplitudes.")
    ] = False,
    keep_transients: Annotated[
        bool, typer.Option("--keep-transients", help="Reject no window for its STA/LTA.")
    ] = False,
    transient_ratio: Annotated[
        float | None, typer.Option(help="STA/LTA above which a window is rejected; 5 if unset.")
    ] = None,
    frequencies: Annotated[
        Band, typer.Option(metavar="LOW HIGH", help="The range of the curve, in Hz.")
    ] = None,
    peak_band: Annotated[
        Band, typer.Option(metavar="LOW HIGH", help="Where to look for f0, in Hz.")
    ] = None,
) -> None:
    """Make H/V curves from three-component noise records."""
    from swpp_qt.formats.curve_files.swpp_csv import write_curves
    from swpp_qt.formats.records.three_component import read_survey
    from swpp_qt.processing.hv.survey import process_hv

    typed = {
        "window": window,
        "taper": taper,
        "smoothing": smoothing,
        "horizontal": horizontal,
        "smooth_energy": smooth_energy,
        "reject_transients": not keep_transients,
        "transient_ratio": transient_ratio,
        **dict(zip(("lowest", "highest"), frequencies or (), strict=False)),
        **dict(zip(("peak_lowest", "peak_highest"), peak_band or (), strict=False)),
    }
    settings = HvSettings.checked({key: value for key, value in typed.items() if value is not None})
    refuse_to_overwrite(records, out)
    with progress_bar() as progress:
        result = process_hv(read_survey(records, None, read_options), settings, progress)
    make_folder(out.parent)
    write_files({out: write_curves(result.curves, result.notes).encode()})

    lines = list(result.notes)
    if len(result.curves) > 1:
        rows = [STATION_HEADINGS, *(row.cells for row in station_table(result.curves))]
        width = max(len(row[0]) for row in rows)
        lines += [name.ljust(width) + "".join(f"{c:>12}" for c in cells) for name, *cells in rows]
    say(*lines, f"Wrote {out}")
