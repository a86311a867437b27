"""What `swpp fk`, `spac` and `masw` share: flags, progress and writing the curve."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from swpp_qt.cli.terminal import progress_bar, refuse_to_overwrite, say
from swpp_qt.curves.array_picks import Picking
from swpp_qt.curves.assumptions import in_brief
from swpp_qt.files import make_folder, write_files
from swpp_qt.progress import Progress

Out = Annotated[Path, typer.Option("--out", metavar="FILE.csv", help="Where to write the curve.")]
Frequencies = Annotated[
    tuple[float, float] | None,
    typer.Option("--frequencies", metavar="LOW HIGH", help="The range of the image, in Hz."),
]
Velocities = Annotated[
    tuple[float, float] | None,
    typer.Option("--velocities", metavar="LOW HIGH", help="The range of the image, in m/s."),
]
LeastError = Annotated[
    float | None,
    typer.Option("--least-error", metavar="PERCENT", help="The smallest error of a pick."),
]


def typed_settings(
    frequencies: tuple[float, float] | None, velocities: tuple[float, float] | None, **others: Any
) -> dict[str, Any]:
    """The settings that were given on the command line."""
    for name, span in (("frequency", frequencies), ("velocity", velocities)):
        if span is not None:
            others[f"lowest_{name}"], others[f"highest_{name}"] = span
    return {name: value for name, value in others.items() if value is not None}


def pick_and_write(job: Callable[[Progress], Picking], inputs: Sequence[Path], out: Path) -> None:
    from swpp_qt.formats.records.readings import picked_reading

    refuse_to_overwrite(inputs, out)
    with progress_bar() as progress:
        picking = job(progress)
    reading = picked_reading(picking, out.name)
    make_folder(out.parent)
    write_files({out: reading.source.content})
    lines = [*in_brief(picking.notes), *(f"Warning: {warning}" for warning in picking.warnings)]
    for curve in reading.curves:
        on = curve.frequency[curve.enabled]
        lines.append(
            f"{curve.label}: {len(on)} picks from {on[0]:.3g} to {on[-1]:.3g} Hz, and "
            f"{len(curve.frequency) - len(on)} outside the array's limits, switched off."
        )
    say(*lines, f"Wrote {out}")
