"""The text exports, in SI units."""

import json
from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

import numpy as np

from swpp_qt import __version__
from swpp_qt.formats.ground_files.profiles import write_models
from swpp_qt.formats.tables.cells.text import spreadsheet_text
from swpp_qt.ground.distribution import highest_density
from swpp_qt.ground.model import DENSITY, VP, VS, LayeredModel
from swpp_qt.ground.profiles import VS30_DEPTH, Profiles, evenly_spaced
from swpp_qt.numpy_types import Floats
from swpp_qt.report.scene import result_flags
from swpp_qt.study.interfaces import Interfaces
from swpp_qt.study.result import Result

PERCENTILES = (2.5, 16.0, 50.0, 84.0, 97.5)
INTERFACE_TABLE = "interface-probability.csv"
"""The only table that not every result has."""
_SLICES = 100
_SAMPLED_PROFILES = 2000
_SUFFIXES = {"m": "_m", "m/s": "_m_s", "kg/m³": "_kg_m3", "%": "", "": ""}

Cell = str | float | None


def text_exports(result: Result) -> dict[str, str]:
    """The content of every table, by file name."""
    posterior = result.posterior
    edges = slice_edges(posterior.bottom)
    depth = np.append((edges[1:] + edges[:-1]) / 2, edges[-1])
    vs, vp, density = (
        _sorted_at(posterior.profiles, depth, column) for column in (VS, VP, DENSITY)
    )
    levels = [_percentiles(column) for column in (vp, vs, density)]
    percentiles = [LayeredModel(np.diff(edges), *row) for row in zip(*levels, strict=True)]
    names = [f"{percent:g}" for percent in PERCENTILES]
    chosen = posterior.profiles.thinned(result.study.settings.report.profiles)
    models = chosen.models()

    by_depth = "taken at each depth on its own: smoother than any profile that fits the data"
    in_turn = f"Percentiles {' / '.join(names)} in turn; {by_depth}"
    drawn = f"{len(models)} equally probable profiles from the posterior"
    files = {
        "vs30-summary.csv": ("Vs30 and site class probabilities", _summary(result)),
        "sampled-parameters.csv": ("Equally probable samples", _parameters(result)),
        "sampled-profiles.csv": ("Vs in m/s of equally probable samples", _sampled(result, depth)),
        "profile-statistics.csv": (f"Vs {by_depth}", _statistics(depth, vs, levels[1])),
        "median-profile.txt": (f"The median {by_depth}", write_models([percentiles[2]])),
        "percentile-profiles.txt": (in_turn, write_models(percentiles)),
        "percentile-profiles.csv": (in_turn, _layers("percentile", PERCENTILES, percentiles)),
        "posterior-profiles.txt": (drawn, write_models(models)),
        "posterior-profiles.csv": (drawn, _layers("profile", range(1, len(models) + 1), models)),
    }
    if (found := posterior.interfaces) is not None:
        about = "The share of profiles with an interface between two depths"
        files[INTERFACE_TABLE] = (about, _interfaces(found))
    notes = [*result_flags(result), f"Resolved depth: {posterior.resolved_depth:.1f} m"]
    return {
        name: "".join(f"# {line}\n" for line in (f"SWPP {__version__}. {about}", *notes)) + body
        for name, (about, body) in files.items()
    }


def slice_edges(bottom: float) -> Floats:
    """Boundaries of slices that thicken with depth, as resolution fades. One lies at 30 m."""
    edges = np.round(np.geomspace(5.0, bottom + 5.0, _SLICES + 1) - 5.0, 2)
    edges[np.abs(edges - VS30_DEPTH).argmin()] = VS30_DEPTH
    return edges


def _sorted_at(profiles: Profiles, depth: Floats, column: int) -> Floats:
    """(depth, profile), in order at each depth."""
    values = np.ascontiguousarray(profiles.at_depths(depth, column).T)
    values.sort(axis=1)
    return values


def _percentiles(ordered: Floats) -> Floats:
    place = np.array(PERCENTILES) / 100 * (ordered.shape[1] - 1)
    below, above = (ordered[:, ends(place).astype(int)] for ends in (np.floor, np.ceil))
    return np.round(below + (above - below) * (place % 1), 2).T


def _summary(result: Result) -> str:
    vs30, site = result.vs30, result.study.settings.site
    rows: list[Sequence[Cell]] = [
        ("quantity", "item", "value", "unit"),
        ("site", "name", site.name, None),
        ("convergence", "converged", "yes" if result.converged else "no", None),
        *(("vs30", name, getattr(vs30, name), "m/s") for name in ("mean", "std", "median")),
    ]
    for name, (low, high) in (("hpd66", vs30.hpd66), ("hpd95", vs30.hpd95)):
        rows += [("vs30", f"{name}_low", low, "m/s"), ("vs30", f"{name}_high", high, "m/s")]
    rows.append(("depth", "resolved", result.posterior.resolved_depth, "m"))
    every = result.assessment.classifications.values()
    for each in every:
        rows += [(each.code, name, p, "probability") for name, p in each.probabilities.items()]
    rows += [("designation", c.code, c.answer, None) for c in every if c.designation]
    rows += [("answer", each.title, each.answer, None) for each in every]
    rows += [("warning", warning.code, warning.message, None) for warning in result.warnings]
    return csv_of(rows)


def _parameters(result: Result) -> str:
    """Candidates share the columns that they have in common, and leave the others empty."""
    posterior = result.posterior
    units = {
        each.key: each.unit for part in posterior.parts if part.weight for each in part.prior.free
    }
    columns = [f"{key}{_SUFFIXES[unit]}" for key, unit in units.items()]
    lines, start = [csv_of([("sample", "candidate", "vs30_m_s", "log_likelihood", *columns)])], 0
    for part, kept in zip(posterior.parts, posterior.pooled, strict=True):
        if not part.weight:
            continue
        own = [parameter.key for parameter in part.prior.free]
        values = part.shown[kept][:, [own.index(key) for key in units if key in own]]
        name = _cell(part.run.name).replace("%", "%%")
        form = ",".join(["%d", name, "%.6g", "%.6g", *("%.6g" * (key in own) for key in units)])
        sample = start + np.arange(len(kept))
        known = (sample + 1, posterior.vs30_samples[sample], part.log_likelihood[kept])
        lines.append(_formatted(form, np.column_stack([*known, values])))
        start += len(kept)
    return "".join(lines)


def _sampled(result: Result, depth: Floats) -> str:
    posterior = result.posterior
    kept = evenly_spaced(len(posterior.profiles), _SAMPLED_PROFILES)
    vs = Profiles(posterior.profiles.tables[kept]).at_depths(depth)
    heading = csv_of([("sample", "vs30_m_s", *(f"vs_at_{each:g}_m" for each in depth))])
    table = np.column_stack([kept + 1, posterior.vs30_samples[kept], vs])
    return heading + _formatted("%d,%.6g" + ",%.1f" * len(depth), table)


def _statistics(depth: Floats, ordered: Floats, percentiles: Floats) -> str:
    columns = {"mean": ordered.mean(axis=1), "std": ordered.std(axis=1)}
    for percent, values in zip(PERCENTILES, percentiles, strict=True):
        columns["median" if percent == 50 else f"p{percent:g}"] = values
    for percent in (66, 95):
        low, high = highest_density(ordered.T, percent / 100)
        columns |= {f"hpd{percent}_low": low, f"hpd{percent}_high": high}
    heading = csv_of([("depth_m", *(f"{name}_m_s" for name in columns))])
    table = np.column_stack([depth, *columns.values()])
    return heading + _formatted("%g" + ",%.2f" * len(columns), table)


def _interfaces(found: Interfaces) -> str:
    heading = csv_of([("top_m", "base_m", "any", "strong", "any_without_data")])
    columns = found.edges[:-1], found.edges[1:], found.any_size, found.strong, found.prior
    return heading + _formatted("%g,%g" + ",%.4f" * 3, np.column_stack(columns))


def _layers(title: str, labels: Iterable[float], models: Sequence[LayeredModel]) -> str:
    heading = (title, "layer", "top_m", "thickness_m", "vp_m_s", "vs_m_s", "density_kg_m3")
    tables = [
        np.column_stack([np.full(len(m.vs), name), np.arange(len(m.vs)) + 1, m.tops, m.table()])
        for name, m in zip(labels, models, strict=True)
    ]
    return csv_of([heading]) + _formatted("%g,%d" + ",%.7g" * 5, np.concatenate(tables))


def _formatted(form: str, table: Floats) -> str:
    return (f"{form}\n" * len(table)) % tuple(table.ravel().tolist())


def csv_of(rows: Iterable[Sequence[Cell]], digits: int = 6) -> str:
    return "".join(",".join(_cell(each, digits) for each in row) + "\n" for row in rows)


def _cell(value: Cell, digits: int = 6) -> str:
    if not isinstance(value, str):
        return "" if value is None else f"{value:.{digits}g}"
    text = spreadsheet_text(value)
    # Some readers split at a semicolon, and some drop whatever follows a bare #.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"#') else text


def encoded(table: str) -> bytes:
    # Excel garbles accents without the byte-order mark; simpler readers trip over it.
    return table.encode("ascii" if table.isascii() else "utf-8-sig", errors="replace")


def json_of(summary: dict[str, Any]) -> bytes:
    return f"{json.dumps(_finite(summary), indent=2, allow_nan=False)}\n".encode()


def _finite(value: Any) -> Any:
    """With null for every number that JSON cannot hold."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not isfinite(value) else value
