"""One curve's log-likelihood, summed over every way of giving its picks their modes.

A curve of unknown origin may also be the fundamental throughout, traced by someone who knew it
for that, or computed. That reading is one more term of the sum.

The curve's memory holds the solver's, then each pick's likeliest mode, then whether that reading
of the fundamental alone was the likelier.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.forward.modal.excitation import BY_FREQUENCY, MOST_MODES, SURVEY_FACTS
from swpp_qt.forward.predictor import call_predictor
from swpp_qt.inference.any_mode.paths import (
    AFTER_MODE,
    CHOICE_ROW,
    COUNT,
    FIRST,
    MODE,
    ODDS,
    RESIDUAL,
    STAYING,
    STRAY,
    STRAY_DENSITY,
    best_path,
    sum_paths,
)
from swpp_qt.inference.any_mode.ridges import fill_odds, mode_count, ridge_slowness
from swpp_qt.inference.likelihood import in_space
from swpp_qt.inference.target import (
    ADDRESS,
    END,
    GROUP_END,
    GROUP_START,
    KEEP_WEIGHTS,
    MEMORY_END,
    MEMORY_START,
    MODELS_END,
    MODELS_START,
    OPTIONS_END,
    OPTIONS_START,
    SPACE,
    START,
    WEIGHT,
    Data,
)
from swpp_qt.inference.visibility import log_visibility
from swpp_qt.numpy_types import Floats, Ints

TRACED_ODDS, RELATIVE_BLUR, BY_POINT = range(3)
"""Places in the options, after the solver's."""
BLUR, STRAY_PICK, NEARER, FARTHER, FACTS = range(5)
"""Each pick's: the blur in slowness, the density of a stray, and two margins of the residual
beyond which a ridge adds nothing to the sum."""

MODE_ROW = 2 * MOST_MODES
_WEAK = 0.02


@kernel
def curve_likelihood(
    table: Floats, flags: int, data: Data, curve: Ints, state: Floats, scratch: Floats
) -> float:
    points, count = curve[END] - curve[START], len(data.frequency)
    memory = state[curve[MEMORY_START] : curve[MEMORY_END]]
    options = data.options[curve[OPTIONS_START] : curve[OPTIONS_END]]
    frequency = data.frequency[curve[START] : curve[END]]
    own = options[BY_FREQUENCY + SURVEY_FACTS * points :]
    modes, rest = scratch[: MODE_ROW * points], scratch[MODE_ROW * points :]
    call_predictor(curve[ADDRESS], (table, frequency, options, memory, modes, rest))
    for point in range(points):
        if not modes[MODE_ROW * point] > 0:
            return -math.inf

    labels, total = memory[MOST_MODES * points :], 0.0
    if not flags & KEEP_WEIGHTS:
        choices, rest = rest[: 2 * CHOICE_ROW * points], rest[2 * CHOICE_ROW * points :]
        levels, rest = rest[: 4 * len(data.groups)], rest[4 * len(data.groups) :]
        traced_odds = own[TRACED_ODDS]
        total = _reading(data, curve, own, modes, False, (choices, levels, rest))
        traced = -math.inf
        if traced_odds > 0:
            room = choices[CHOICE_ROW * points :], levels[2 * len(data.groups) :], rest
            traced = _reading(data, curve, own, modes, True, room) + math.log(traced_odds)
            traced += log_visibility(table, frequency[-1], 1 / modes[MODE_ROW * (points - 1)])
            total += math.log(1 - traced_odds)
            if traced > total:
                choices, levels = room[0], room[1]
        labels[points] = traced > total
        total = max(total, traced) + math.log1p(math.exp(-abs(total - traced)))

    weight = 1.0
    for index, group in enumerate(data.groups):
        if not curve[START] <= group[GROUP_START] < curve[END]:
            continue
        first, last = group[GROUP_START] - curve[START], group[GROUP_END] - curve[START]
        fitted, weight = state[2 * (count + index) :], data.group_limits[index, WEIGHT]
        if not flags & KEEP_WEIGHTS:
            fitted[0], fitted[1] = levels[2 * index], levels[2 * index + 1]
            part = choices[first * CHOICE_ROW : last * CHOICE_ROW]
            best_path(part, fitted[0], fitted[1], rest[: last - first], rest[points:])
            for at in range(group[GROUP_START], group[GROUP_END]):
                labels[data.grouped[at] - curve[START]] = rest[at - group[GROUP_START]]
        level = fitted[0] / math.sqrt(weight)
        if not _follow(data, curve, group, (own, modes, labels), level, fitted[1], state):
            return -math.inf
    return weight * total


@inlined
def _ridge(own: Floats, modes: Floats, point: int, mode: int, is_traced: bool) -> float:
    """Its velocity."""
    row = modes[MODE_ROW * point :]
    blur = own[BY_POINT + FACTS * point + BLUR] + own[RELATIVE_BLUR] * row[0]
    return 1 / ridge_slowness(row, 1 if is_traced else mode_count(row), mode, blur)


@kernel
def _reading(
    data: Data,
    curve: Ints,
    own: Floats,
    modes: Floats,
    is_traced: bool,
    room: tuple[Floats, Floats, Floats],
) -> float:
    """Fills the choices, and each group's error level and lag."""
    choices, levels, scratch = room
    for at in range(curve[START], curve[END]):
        point, row = data.grouped[at] - curve[START], choices[(at - curve[START]) * CHOICE_ROW :]
        count, odds, residual = 1, scratch, scratch[MOST_MODES:]
        odds[0], nearest, likeliest = 1.0, math.inf, 0
        if not is_traced:
            count = mode_count(modes[MODE_ROW * point :])
            fill_odds(modes[MODE_ROW * point :], count, odds)
        for mode in range(count):
            residual[mode] = math.inf
            if odds[mode] > 0:
                ridge = in_space(_ridge(own, modes, point, mode, is_traced), curve[SPACE])
                residual[mode] = (data.observed[data.grouped[at]] - ridge) * data.inverse_shape[at]
                nearest = min(nearest, abs(residual[mode]))
                likeliest = mode if odds[mode] > odds[likeliest] else likeliest
        for mode in range(MOST_MODES):
            row[AFTER_MODE + mode] = 1 / (1 + STAYING * odds[mode]) if mode < count else 1.0
        kept, facts = 0, own[BY_POINT + FACTS * point :]
        for mode in range(count):
            # A far weaker ridge counts only where it is clearly the nearer.
            is_weak = odds[mode] < _WEAK * odds[likeliest]
            limit = abs(residual[likeliest]) - facts[NEARER] if is_weak else math.inf
            if abs(residual[mode]) <= min(limit, nearest + facts[FARTHER]):
                ridge_row = row[FIRST + 3 * kept :]
                ridge_row[MODE], ridge_row[ODDS] = mode, odds[mode]
                ridge_row[RESIDUAL] = residual[mode]
                kept += 1
        row[COUNT], row[STRAY_DENSITY] = kept, facts[STRAY_PICK]

    total = 0.0
    for index, group in enumerate(data.groups):
        if curve[START] <= group[GROUP_START] < curve[END]:
            first, last = group[GROUP_START] - curve[START], group[GROUP_END] - curve[START]
            value, levels[2 * index], levels[2 * index + 1] = sum_paths(
                choices[first * CHOICE_ROW : last * CHOICE_ROW],
                data.options[group[MODELS_START] : group[MODELS_END]],
                scratch,
            )
            total += value
    return total


@inlined
def _follow(
    data: Data,
    curve: Ints,
    group: Ints,
    reading: tuple[Floats, Floats, Floats],
    level: float,
    lag: float,
    state: Floats,
) -> bool:
    """The predictions and whitened residuals along a path. False if it needs a missing mode.

    A stray pulls on nothing, and is predicted by the ridge of the pick before.
    """
    own, modes, labels = reading
    predicted, is_traced = state[len(data.frequency) :], labels[-1] > 0
    fresh, before, mode = 1 / (level * math.sqrt(1 - lag * lag)), math.nan, 0
    for at in range(group[GROUP_START], group[GROUP_END]):
        datum = data.grouped[at]
        point = datum - curve[START]
        count, is_stray = mode_count(modes[MODE_ROW * point :]), labels[point] == STRAY
        mode = min(mode, count - 1) if is_stray else int(labels[point])
        if not 0 <= mode < count:
            return False
        predicted[datum] = _ridge(own, modes, point, mode, is_traced)
        residual = data.observed[datum] - in_space(predicted[datum], curve[SPACE])
        residual *= data.inverse_shape[at]
        whitened = residual / level if math.isnan(before) else (residual - lag * before) * fresh
        state[at], before = (0.0, math.nan) if is_stray else (whitened, residual)
    return True
