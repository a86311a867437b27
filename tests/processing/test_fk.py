from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from swpp_qt.curves.array_records import Aperture, ArraySurvey, Segment
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.processing.arrays.beam import Beamformer
from swpp_qt.processing.arrays.fk import process_fk
from swpp_qt.processing.arrays.response import array_limits
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress
from tests.processing.synthetic_arrays import aperture, misses, ring, soil

BAND = FkSettings(lowest_frequency=5, highest_frequency=12)
RING = aperture(ring(20), seconds=200)


def process(*apertures, settings=BAND, progress=None):
    return process_fk(ArraySurvey(apertures), settings, progress)


def with_segments(index, *segments, base=RING):
    stations = list(base.stations)
    stations[index] = replace(stations[index], segments=segments)
    return Aperture("Array", tuple(stations))


def test_limits_of_a_square_have_a_closed_form():
    limits = array_limits(10.0 * np.array([[0, 0], [0, 1], [1, 0], [1, 1]]))
    # Along a diagonal, the widest direction, the response is cos(k d / (2 sqrt 2)) ** 4.
    half_power = brentq(lambda k: np.cos(k * 10 / 8**0.5) ** 4 - 0.5, 0, 0.3)
    assert limits.resolution == pytest.approx(half_power, rel=0.03)
    assert limits.aliasing == pytest.approx(np.pi / 10, rel=0.02)


def test_capon_parts_two_waves_that_the_conventional_beam_blurs():
    positions = ring(20)
    limits = array_limits(positions)
    waves = 1.3 * limits.resolution * np.array([[1, 0], [0, 1]])
    steering = np.exp(-1j * waves @ positions.T)
    coherence = (steering.T @ steering.conj() / 2)[None]
    found = {
        capon: np.hypot(*Beamformer(positions, limits, capon).peaks(coherence, 0.5)[0])
        for capon in (True, False)
    }
    assert found[True] == pytest.approx(waves.max(), rel=0.03)
    assert found[False] < 0.8 * waves.max()


@pytest.mark.parametrize("beam", ["capon", "conventional"])
def test_a_known_curve_is_recovered(beam):
    picking = process(RING, settings=BAND.changed(beam=beam))
    error, deviations = misses(picking.picks)
    assert len(error) >= 9
    assert np.abs(error).max() < 0.06
    assert np.abs(deviations).max() < 2
    assert picking.warnings == ()
    assert f"beam {beam}" in " ".join(picking.notes)


def test_rates_starts_gains_and_gaps_may_differ():
    fine = aperture(ring(20), seconds=200, rate=200, curve=soil, noise=0.1)
    stations = []
    for index, station in enumerate(fine.stations):
        spectrum = np.fft.rfft(station.segments[0].samples)
        samples = 10.0**index * np.fft.irfft(spectrum * (np.arange(len(spectrum)) < 3800)) + 1e4
        stride, late = (2, 4, 5)[index % 3], 101 * index
        segment = Segment(samples[late::stride], 200 / stride, late / 200)
        stations.append(replace(station, segments=(segment,)))
    whole = stations[0].segments[0].samples
    parts = Segment(whole[:9000], 100), Segment(whole[10000:], 100, 100.0)
    error, _ = misses(process(with_segments(0, *parts, base=Aperture("", tuple(stations)))).picks)
    assert len(error) >= 9
    assert np.abs(error).max() < 0.05


def test_a_station_that_stopped_or_is_reversed_is_named():
    short = Segment(RING.stations[2].segments[0].samples[:500], 50)
    reversed_ = Segment(-RING.stations[5].segments[0].samples, 50)
    faulty = with_segments(5, reversed_, base=with_segments(2, short))
    warnings = process(faulty).warnings
    assert [text[:15] for text in warnings[:2]] == ["S2 was left out", "S5 hardly follo"]


def test_a_station_that_records_only_its_own_noise_is_named():
    hiss = Segment(np.random.default_rng(1).normal(size=10_000), 50)
    (warning,) = process(with_segments(3, hiss)).warnings
    assert warning.startswith("S3 hardly follows")


def test_apertures_merge_as_error_subsets_within_their_limits():
    picking = process(aperture(ring(8), 200, noise=0.1), aperture(ring(50), 200))
    (curve,) = picking.curves()
    assert set(curve.subset[curve.enabled]) == {0, 1}
    assert not curve.enabled.all()
    assert picking.warnings == ()
    for subset, image in enumerate(picking.images):
        wavelength = curve.wavelength[curve.enabled & (curve.subset == subset)]
        assert image.shortest <= wavelength.min() <= wavelength.max() <= image.longest


def test_apertures_that_disagree_are_named():
    other = aperture(ring(20), 200, name="Other", curve=lambda frequency: 0.7 * soil(frequency))
    assert "Array and Other disagree" in process(RING, other).warnings[0]


def test_incoherent_noise_gives_no_curve():
    with pytest.raises(InputError, match="no ridge"):
        process(aperture(ring(20), 200, noise=1e3)).curves()


@pytest.mark.parametrize(
    ("apertures", "cause"),
    [
        ([RING] * 6, "1 to 5 apertures"),
        ([aperture(ring(20) * [1, 0.01], 20)], "one line"),
        ([aperture(ring(20), 20)], "share 20 s"),
        ([Aperture("A", RING.stations[:2])], "3 to 100 stations"),
    ],
)
def test_refusals(apertures, cause):
    with pytest.raises(InputError, match=cause):
        process(*apertures)


def test_stop():
    progress = Progress(lambda share, _: share > 0.1 and progress.stop.set())
    with pytest.raises(StoppedError):
        process(RING, progress=progress)
