"""Modal excitations, against closed forms and a wavenumber integration's compliance."""

import importlib.util

import numpy as np
import pytest

from swpp_qt import LayeredModel, group_velocity, phase_velocity
from swpp_qt.forward.modal import excitation


def excitations(model, frequency, wave="rayleigh"):
    """Slowness and A, as (frequency, mode), with every mode solved and nothing damped."""
    count, most = len(frequency), excitation.MOST_MODES
    facts = np.zeros((count, excitation.SURVEY_FACTS))
    facts[:, excitation.ALIASED] = np.inf
    options = np.array([wave == "love", most, 0.0, *facts.ravel()])
    found, scratch = np.zeros(2 * most * count), excitation.scratch_size(len(model.vs), count)
    memory = np.full(most * count, np.nan)
    excitation.predict_modes(model.table(), frequency, options, memory, found, np.zeros(scratch))
    slowness, amplitude = found.reshape(count, most, 2).transpose(2, 0, 1)
    return slowness, amplitude * np.sqrt(2 * np.pi * frequency[:, None] * slowness)


@pytest.mark.parametrize("ratio", [1.5, np.sqrt(3), 6.0])
def test_a_half_space_has_lambs_excitation(ratio):
    vs, density, frequency = 300.0, 2000.0, np.array([3.0, 20.0])
    model = LayeredModel([7.0], [ratio * vs] * 2, [vs] * 2, [density] * 2)
    slowness, found = excitations(model, frequency)
    k, ks = 2 * np.pi * frequency * slowness[:, 0], 2 * np.pi * frequency / vs
    a, b = np.sqrt(k**2 - (ks / ratio) ** 2), np.sqrt(k**2 - ks**2)
    slope = 8 * k * (2 * k**2 - ks**2) - 8 * k * a * b - 4 * k**3 * (a / b + b / a)
    assert found[:, 0] == pytest.approx(k * a * ks**2 / (density * vs**2 * np.abs(slope)), rel=1e-3)
    assert not slowness[:, 1].any()


def test_love_excitations_follow_the_energy_integral():
    model = LayeredModel([12.0], [500.0, 1400.0], [200.0, 650.0], [1800.0, 2200.0])
    frequency = np.array([25.0, 40.0])
    _, found = excitations(model, frequency, "love")
    for mode in range(3):
        c, u = (solve(model, frequency, "love", mode) for solve in (phase_velocity, group_velocity))
        omega = 2 * np.pi * frequency
        q, decay = omega * np.sqrt(200.0**-2 - c**-2), omega * np.sqrt(c**-2 - 650.0**-2)
        energy = 1800 * (6 + np.sin(24 * q) / (4 * q)) + 2200 * np.cos(12 * q) ** 2 / (2 * decay)
        assert found[:, mode] == pytest.approx(1 / (2 * c * u * energy), rel=2e-3)


def test_layered_excitations_are_the_residues_of_the_surveys_compliance(survey, monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    spec = importlib.util.spec_from_file_location("wavefield", survey / "wavefield.py")
    wavefield = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(wavefield)
    vp, vs = [900.0, 1500.0, 1700.0, 2600.0], [260.0, 170.0, 380.0, 900.0]
    model = LayeredModel([3.0, 6.0, 20.0], vp, vs, [1900.0, 1750.0, 1950.0, 2200.0])
    frequency = np.geomspace(4, 45, 7)
    slowness, found = excitations(model, frequency)
    layers = model.thickness.copy(), model.vp + 0j, model.vs + 0j, model.density.copy()
    compared = 0
    for at, mode in zip(*np.nonzero(slowness[:, :4]), strict=True):
        omega = 2 * np.pi * frequency[at]
        k = omega * slowness[at, mode]
        above, below = wavefield.compliance(*layers, omega, k * np.array([1 + 1e-4, 1 - 1e-4]))
        residue = abs((above - below).real) * 1e-4 * k / 2
        if residue < k * (k / omega) ** 2 / 1900:
            assert found[at, mode] == pytest.approx(residue, rel=0.02, abs=1e-3 * found[at].max())
            compared += 1
    assert compared > 15
