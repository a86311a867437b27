from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import InputError
from swpp_qt.curves.array_records import LineSurvey
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.spreads import parts_of, placed
from tests.formats.records.array_files import write_segy
from tests.processing.synthetic_arrays import misses, shot, soil

SPREAD = 2.0 * np.arange(24)


def rolled(moves):
    return [shot(SPREAD + move, move - 10, seed=number) for number, move in enumerate(moves)]


def test_each_spread_is_a_part_with_its_own_shots_and_notes():
    notes = ("shot0, shot1: no unit.", "For all.")
    parts = parts_of(LineSurvey(tuple(rolled([20, 0, 20])), notes), None, None)
    assert [part.middle for part in parts] == [23, 43]
    assert [[g.name for g in part.survey.gathers] for part in parts] == [
        ["shot1"],
        ["shot0", "shot2"],
    ]
    assert parts[1].survey.notes == ("shot0: no unit.", "For all.")


def test_map_coordinates_keep_the_spreads_apart(tmp_path):
    survey = read_line([write_segy(tmp_path / "line.sgy", rolled([0, 10, 30]), bearing=0.5)])
    parts = parts_of(survey, None, None)
    along = np.array([23, 33, 53])
    assert [part.middle for part in parts] == pytest.approx(along, abs=0.02)
    wanted = np.outer(along, [np.sin(0.5), np.cos(0.5)]) + np.array([5e5, 4e6])
    assert np.array([part.place[:2] for part in parts]) == pytest.approx(wanted, abs=0.02)
    assert np.abs(misses(process_line(parts[2].survey).picks)[0]).max() < 0.05


def test_headers_that_do_not_move():
    survey = placed(LineSurvey(tuple(rolled([0, 0, 0]))), 1.0, 4.0, 5.0)
    assert [(g.source, g.receivers[0], g.receivers[-1]) for g in survey.gathers] == [
        (-4, 0, 23),
        (1, 5, 28),
        (6, 10, 33),
    ]


def test_windows_of_a_long_spread_each_see_their_own_ground():
    def slow(frequency):
        return 0.7 * soil(frequency)

    receivers, gathers = 2.0 * np.arange(48), []
    for seed, source in enumerate((-9.0, 47.0, 103.0)):
        left, right = (shot(receivers, source, ((c, 1.0),), seed=seed) for c in (soil, slow))
        samples = np.where(receivers[:, None] < 47, left.samples, right.samples)
        gathers.append(replace(left, samples=samples))
    first, middle, last = parts_of(LineSurvey(tuple(gathers)), 46, 24)
    assert [part.middle for part in (first, middle, last)] == [23, 47, 71]
    assert [g.source for g in first.survey.gathers] == [-9, 47]
    assert [g.source for g in middle.survey.gathers] == [-9, 103]
    for part, curve in ((first, soil), (last, slow)):
        assert np.median(np.abs(misses(process_line(part.survey).picks, curve)[0])) < 0.01


@pytest.mark.parametrize(
    ("window", "step", "words"),
    [(60, None, "longer than the spread"), (5, None, "No window"), (20, 0.001, "over 1000")],
)
def test_impossible_windows(window, step, words):
    with pytest.raises(InputError, match=words):
        parts_of(LineSurvey(tuple(rolled([0]))), window, step)
