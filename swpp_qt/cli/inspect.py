"""swpp inspect: what was read from a curve file."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from swpp_qt.cli.read_options import with_read_options
from swpp_qt.cli.terminal import say
from swpp_qt.curves.curve import Curve
from swpp_qt.formats.options import ReadOptions

if TYPE_CHECKING:
    from swpp_qt.curves.source import Reading

_MOST_ROWS = 100


@with_read_options
def inspect(
    file: Annotated[Path, typer.Argument(help="A dispersion or H/V curve file.")],
    read_options: ReadOptions,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with every point.")] = False,
) -> None:
    """Show the curves in a file, and each assumption made in reading it."""
    from swpp_qt.formats.reader import read_curves

    reading = read_curves(file, read_options)
    if as_json:
        curves = [_as_data(curve) for curve in reading.curves]
        print(json.dumps({"curves": curves, "notes": reading.source.notes}))
    else:
        say(*_as_lines(reading))


def _as_data(curve: Curve) -> dict[str, Any]:
    on = curve.enabled
    return {
        "kind": curve.kind,
        "mode": curve.mode,
        "frequency_hz": curve.frequency[on].tolist(),
        "value": curve.value[on].tolist(),
        "std": None if curve.std is None else curve.std[on].tolist(),
        "name": curve.name,
        "velocity_type": curve.velocity_type if curve.is_dispersion else None,
        "horizontal": curve.horizontal if curve.kind == "hv" else None,
        "peak_hz": curve.peak and {"mean": curve.peak[0], "std": curve.peak[1]},
        "used": curve.used,
        "any_mode": curve.any_mode,
    }


def _as_lines(reading: "Reading") -> list[str]:
    lines = [line for curve in reading.curves for line in (*_curve_lines(curve), "")]
    if reading.source.notes:
        lines += ["Notes", *(f"- {note}" for note in reading.source.notes)]
    return lines


def _curve_lines(curve: Curve) -> list[str]:
    count = len(curve.frequency)
    span = f"{curve.frequency[0]:.4g} to {curve.frequency[-1]:.4g} Hz"
    lines = [curve.label, f"{count} point{'s' * (count > 1)}, {span}"]
    if curve.peak:
        lines.append(f"f0 over windows: {curve.peak[0]:.3g} +/- {curve.peak[1]:.2g} Hz")
    if not curve.used:
        lines.append("Shown, but not inverted")
    step = -(-count // _MOST_ROWS)
    if step > 1:
        lines.append(f"One point in {step} is listed; --json lists all")
    unit = " (m/s)" if curve.is_dispersion else ""
    columns = {
        "Frequency (Hz)": curve.frequency,
        "Velocity (m/s)" if curve.is_dispersion else "Ratio": curve.value,
    }
    if curve.std is not None:
        columns[f"Std{unit}"] = curve.std
    if curve.is_dispersion:
        columns["Wavelength (m)"] = curve.wavelength
    lines.append("".join(f"{title:>16}" for title in columns))
    for row in range(0, count, step):
        cells = "".join(f"{values[row]:>16.5g}" for values in columns.values())
        lines.append(cells if curve.enabled[row] else f"{cells}  off")
    return lines
