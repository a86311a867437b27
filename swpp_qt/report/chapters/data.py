"""The data, their error model and the fit."""

from collections import defaultdict

import numpy as np

from swpp_qt.assessment.wording import listed
from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv_stations import station_table
from swpp_qt.ground.vs_log import MOST_STRATA_DRAWN
from swpp_qt.inference.fit import CurveFit, relative_rms
from swpp_qt.inference.observations import Observation
from swpp_qt.report.chapters.blocks import Blocks, figure, heading, paragraph, points, table
from swpp_qt.report.chapters.evidence import MOST_STATIONS, stations_table
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import counted, fixed, number
from swpp_qt.report.wording import capital
from swpp_qt.study.caution import without_advice
from swpp_qt.study.mode_checks import mode_sentences
from swpp_qt.study.outlook import hv_bands

_DEVIATIONS = {
    "given": "The file’s, as given",
    "at-least-given": "The file’s, or larger",
    "scaled": "The file’s, scaled",
    "estimated": "Estimated",
}
_MOST_LISTED = 8


def data_and_fit(scene: Scene) -> Blocks:
    units, curves = scene.units, scene.inputs.active_curves
    yield heading("Data and fit")
    yield table(
        "LLrrr",
        ("Curve", "File", "Points used", "Frequency (Hz)", f"Wavelength ({units.length})"),
        (_curve_row(curve, units.scale) for curve in curves),
    )
    yield points(_switched_off(c) for c in curves if c.used and not c.enabled.all())
    if notes := _note_rows(scene):
        yield table("tL", ("File or station", "How it was read"), notes)
    if len(station_table(scene.ratios)) > MOST_STATIONS:
        yield stations_table(scene)
    yield figure("dispersion")

    competition = scene.competition
    best = scene.posterior.best
    pairs = list(zip(competition.observations, best.curves, strict=True))
    yield heading("Fit", 2)
    yield figure("fit")
    yield table(
        "Lrrrrrr",
        (
            "Curve",
            "RMS miss",
            "Residual RMS",
            "Normal, p",
            "Lag left",
            "Uncorrelated, p",
            "Second solver",
        ),
        (_check_row(*pair) for pair in pairs),
    )
    yield paragraph(
        "The residual RMS is near 1 where the errors match the scatter, and lower where they were "
        "set wider than it. A p-value under 0.01 speaks against the error model. The last column "
        "is the largest difference when the likeliest model is recomputed: by disba for "
        "dispersion and ellipticity, and at full accuracy for diffuse-field H/V. A dash means no "
        "check."
    )
    if any(scene.posterior.pick_modes):
        yield heading("Modes", 2)
        found = mode_sentences(scene.posterior)
        yield paragraph(*found or ["No pick is likelier to lie on a higher mode."], leads=True)
        yield figure("modes")
    yield heading("Error model", 2)
    yield table(
        "Lrrlrrr",
        ("Curve", "Frequency (Hz)", "Points", "Errors", "Floor", "Level used", "Lag"),
        (row for pair in pairs for row in _error_rows(*pair)),
    )
    yield paragraph(
        "The level is the mean standard deviation of a point, and the lag is the correlation "
        "between neighbouring errors, both for the likeliest model.",
        *hv_bands(competition.inputs),
        *(_preparation(observation) for observation in competition.observations),
    )


def _note_rows(scene: Scene) -> list[tuple[str, str]]:
    """A row for each file, and for each station that its notes speak of."""
    inputs = scene.inputs
    notes: dict[str, list[str]] = defaultdict(list)
    notes["The folder"] = [use.sentence for use in inputs.files]
    for source in inputs.sources:
        stations = {curve.name for curve in inputs.curves if curve.source == source.name}
        for note in source.notes:
            subject, _, text = note.removeprefix("Warning: ").partition(": ")
            if subject in stations:
                notes[subject].append(text if text.startswith("f0") else capital(text))
            else:
                notes[source.name].append(note)
    for log in scene.study.overlays:
        depth = scene.units.depth
        soils = [f"From {depth(each.top)}: {each.description}" for each in log.strata]
        notes[f"Overlay {log.name}"] += [*log.notes, *soils[:MOST_STRATA_DRAWN]]
    return [(name, "\n".join(map(without_advice, own))) for name, own in notes.items() if own]


def _curve_row(curve: Curve, scale: float) -> tuple[str, ...]:
    on = curve.enabled if curve.enabled.any() else ~curve.enabled
    used = int(curve.enabled.sum()) if curve.used else 0
    lengths = _span(curve.wavelength[on] * scale) if curve.is_dispersion else "–"
    count = f"{used} of {len(on)}"
    return curve.label, curve.source or "–", count, _span(curve.frequency[on]), lengths


def _span(values: np.ndarray) -> str:
    return " to ".join(dict.fromkeys([number(values.min()), number(values.max())]))


def _switched_off(curve: Curve) -> str:
    off = np.flatnonzero(~curve.enabled)
    runs = np.split(off, np.flatnonzero(np.diff(off) > 1) + 1)
    where = f"in {len(runs)} stretches"
    if len(runs) <= _MOST_LISTED:
        where = f"at {listed([_span(curve.frequency[run]) for run in runs])} Hz"
    return f"{curve.label}: {counted(len(off), 'point')} switched off, {where}."


def _check_row(observation: Observation, fitted: CurveFit) -> tuple[str, ...]:
    check, tests = fitted.check, ["–"] * 4
    if check is not None:
        chances = [
            f"{p:.2f}" if p >= 0.01 else "< 0.01" for p in (check.normal_p, check.uncorrelated_p)
        ]
        tests = [fixed(check.rms, 2), chances[0], fixed(check.lag, 2), chances[1]]
    second = 100 * fitted.second_opinion
    agreement = "–" if np.isnan(second) else "< 0.01 %" if second < 0.01 else f"{second:.2f} %"
    missed = f"{100 * relative_rms(observation, fitted):.1f} %"
    return observation.curve.label, missed, *tests, agreement


def _error_rows(observation: Observation, fitted: CurveFit) -> list[tuple[str, ...]]:
    curve, several = observation.curve, len(observation.groups) > 1
    return [
        (
            f"{curve.label}, subset {group.subset + 1}" if several else curve.label,
            _span(curve.frequency[group.points]),
            str(len(group.points)),
            "The peak’s width" if observation.theory == "peak" else _DEVIATIONS[group.deviations],
            f"{100 * observation.floor:.1f} %",
            f"{100 * np.mean((fitted.std / curve.value)[group.points]):.1f} %",
            fixed(lag, 2) if group.correlated and len(group.points) > 1 else "–",
        )
        for group, lag in zip(observation.groups, fitted.lags, strict=True)
    ]


def _preparation(observation: Observation) -> str:
    curve, done = observation.curve, []
    before, after = len(observation.measured.value), len(curve.value)
    if observation.theory == "peak":
        done.append(f"fitted by its peak frequency alone, {number(curve.value[0])} Hz")
    elif before != after:
        how = "in even steps of log wavelength" if curve.is_dispersion else "that keep its peaks"
        done.append(f"reduced from {before} points to {after} {how}")
    if curve.kind == "hv" and observation.theory != "peak":
        done.append(f"compared as the {curve.horizontal.replace('-', ' ')} of the horizontals")
    if observation.smoothing_bias != 1:
        done.append(f"divided by {observation.smoothing_bias:g} for the bias of its smoothing")
    if observation.weight != 1:
        done.append(f"given a weight of {observation.weight:g}")
    return f"{curve.label} was {listed(done)}." if done else ""
