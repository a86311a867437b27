"""Changes to the candidates and to a hand-made model, each checked before it takes effect."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.candidates import parameterize, poisson_ratio
from swpp_qt.ground.model import THICKNESS, VP, VS, LayeredModel
from swpp_qt.ground.parameterization import WETTEST_VP
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import MOST_LAYERS, CandidateSettings, GroundSettings
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.study.inputs import Inputs

HAND_CANDIDATE = "From the hand model"
LOG_TOLERANCE = 10.0
"""In %: a borehole is a point, and an array averages over its width."""
_MOST_BOUNDARIES = 6
KNOWN_GROUND = ("water_table", "interfaces", "interface_tolerance", "top_vs", "vs_range")


def with_preset(inputs: Inputs, preset: str) -> Inputs:
    """Another method, but the same knowledge of the ground."""
    known = {name: getattr(inputs.settings.ground, name) for name in KNOWN_GROUND}
    settings = inputs.settings.with_preset(preset)
    return replace(inputs, settings=settings.changed(ground=settings.ground.changed(**known)))


def ground_with_boundaries(ground: GroundSettings, log: VsLog) -> GroundSettings:
    """As known interfaces. Where there are too many, those that lie closest together go."""
    depths = list(log.boundaries)
    while len(depths) > _MOST_BOUNDARIES:
        del depths[1 + int(np.diff(np.log(depths)).argmin())]
    tolerance = ground.interface_tolerance or LOG_TOLERANCE
    return ground.changed(interfaces=tuple(depths), interface_tolerance=tolerance)


def with_room_for_interfaces(inputs: Inputs) -> tuple[Inputs, str]:
    """Named candidates given the layers that the known interfaces need, and what was done."""
    try:
        scales = inputs.scales
    except InputError:
        return inputs, ""
    own, ground = inputs.settings.candidates, inputs.ground
    adapted = {at: _adapted(each, scales, ground) for at, each in enumerate(own)}
    if list(adapted.values()) == list(own):
        return inputs, ""
    kept: dict[str, CandidateSettings] = {}
    # Of two that have become alike, the one with the user's bounds stays.
    for each in filter(None, adapted.values()):
        name = parameterize(each, scales, ground)[0].name
        if name not in kept or len(each.bounds) > len(kept[name].bounds):
            kept[name] = each
    note = (
        "To fit the known interfaces, some candidates gained layers or were taken out. Your "
        "bounds are kept, but for those on a thickness."
    )
    return replace(inputs, settings=inputs.settings.changed(candidates=tuple(kept.values()))), note


def _adapted(
    candidate: CandidateSettings, scales: Scales, ground: GroundSettings
) -> CandidateSettings | None:
    others = {k: b for k, b in candidate.bounds.items() if not k.startswith(("thickness", "depth"))}
    counts = range(candidate.layers or 0, MOST_LAYERS + 1)
    for trial in (candidate, *(candidate.changed(layers=n, bounds=others) for n in counts)):
        with suppress(InputError):
            parameterize(trial, scales, ground)
            return trial
    return None


def with_candidates(inputs: Inputs, candidates: Sequence[CandidateSettings]) -> Inputs:
    """Raises InputError if one of them does not suit the data."""
    # An edit to the list must not change, unseen, what is assumed or where the result comes from.
    settings = inputs.settings.changed(candidates=tuple(candidates), ground=inputs.ground)
    if inputs.settings.uses_free_layering:
        settings = settings.changed(sampler=settings.sampler.changed(free_layering=True))
    changed = replace(inputs, settings=settings)
    _ = changed.priors
    return changed


def with_bounds(inputs: Inputs, candidate: int, key: str, bounds: Bounds | None) -> Inputs:
    """None returns the parameter to the bounds that follow from the data."""
    candidates = list(inputs.candidates)
    chosen = {**candidates[candidate].bounds, key: bounds}
    kept = {name: each for name, each in chosen.items() if each is not None}
    candidates[candidate] = candidates[candidate].changed(bounds=kept)
    return with_candidates(inputs, candidates)


def with_start_from(inputs: Inputs, model: LayeredModel) -> Inputs:
    """With a candidate whose search starts at this model, its bounds widened to hold it."""
    if not len(model.thickness):
        raise InputError("A candidate needs a layer above its half-space.")
    while len(model.thickness) > MOST_LAYERS:
        model = _with_likest_layers_merged(model)
    others = [each for each in inputs.candidates if each.name != HAND_CANDIDATE]
    candidate = CandidateSettings(layers=len(model.thickness), name=HAND_CANDIDATE)
    # The model's own Vp and density need parameters, which the typical relations do not have.
    ground = inputs.ground
    own = ground.changed(
        vp="poisson" if ground.vp == "typical" else ground.vp,
        density="fixed" if ground.density == "from-vs" else ground.density,
    )
    (prior,) = parameterize(candidate, inputs.scales, own)
    columns = {
        "thickness": model.thickness,
        "depth": model.tops[1:],
        "vs": model.vs,
        "vp": model.vp,
        "poisson": np.maximum([poisson_ratio(ratio) for ratio in model.vp / model.vs], 0.0),
        "density": model.density,
    }
    bounds = {}
    for parameter in prior.parameters:
        values, old = columns.get(parameter.quantity), parameter.bounds
        if values is None or parameter.layer >= len(values):
            continue
        start = float(f"{values[parameter.layer]:.4g}")
        if not old.fixed:
            bounds[parameter.key] = Bounds(
                low=min(old.low, start), high=max(old.high, start), start=start
            )
        elif parameter.quantity == "density":
            bounds[parameter.key] = Bounds(low=start, high=start)
    is_within = bool(np.all(model.vp <= np.maximum(WETTEST_VP, 3 * model.vs)))
    return with_candidates(inputs, [*others, candidate.changed(bounds=bounds, limit_vp=is_within)])


def _with_likest_layers_merged(model: LayeredModel) -> LayeredModel:
    """The travel times through the pair stay the same."""
    table = model.table()
    upper = int(np.abs(np.diff(np.log(model.vs[:-1]))).argmin())
    pair = table[upper : upper + 2]
    thickness = pair[:, THICKNESS]
    merged = 1 / np.average(1 / pair, axis=0, weights=thickness)
    merged[THICKNESS] = thickness.sum()
    table[upper] = merged
    return LayeredModel.from_table(np.delete(table, upper + 1, axis=0))


def with_vs(model: LayeredModel, layer: int, vs: float) -> LayeredModel:
    """Vp follows, so that Poisson's ratio stays."""
    table = model.table()
    table[layer, [VP, VS]] *= vs / table[layer, VS]
    return LayeredModel.from_table(table)


def with_interface(model: LayeredModel, layer: int, depth: float) -> LayeredModel:
    """The base of one layer moved, but not past its neighbours."""
    edges = np.append(model.tops, np.inf)
    gap = min(0.05, float(model.thickness[layer]) / 2)
    edges[layer + 1] = np.clip(depth, edges[layer] + gap, edges[layer + 2] - gap)
    return LayeredModel(np.diff(edges[:-1]), model.vp, model.vs, model.density)


def with_layer_split(model: LayeredModel, layer: int) -> LayeredModel:
    table = np.insert(model.table(), layer, model.table()[layer], axis=0)
    if layer < len(model.thickness):
        table[layer : layer + 2, THICKNESS] /= 2
    else:
        table[layer, THICKNESS] = max(model.tops[-1] / 2, 5.0)
    return LayeredModel.from_table(table)


def without_layer(model: LayeredModel, layer: int) -> LayeredModel:
    """The layer below takes its place."""
    if len(model.vs) == 1:
        raise InputError("The half-space is all that is left.")
    table = model.table()
    if layer + 1 < len(table):
        table[layer + 1, THICKNESS] += table[layer, THICKNESS]
    return LayeredModel.from_table(np.delete(table, layer, axis=0))
