"""Seeded synthetic sites that no parameterization fits exactly."""

import numpy as np

from swpp_qt import Curve, LayeredModel, phase_velocity


def ground(generator):
    """A power-law gradient with random scatter, a water table, and rock."""
    rock_depth = np.exp(generator.uniform(np.log(8), np.log(150)))
    edges = np.append(0, np.geomspace(0.8, rock_depth, 18))
    middle = (edges[1:] + edges[:-1]) / 2
    surface = np.exp(generator.uniform(np.log(80), np.log(320)))
    trend = surface * (1 + middle) ** generator.uniform(0.05, 0.3)
    vs = trend * np.exp(serial_noise(generator, len(middle), 0.12, 0.7))
    vs = np.append(vs, vs.max() * generator.uniform(1.2, 3))
    vp = vs * generator.uniform(1.6, 2.3, len(vs))
    water_table = np.exp(generator.uniform(0, np.log(40)))
    vp = np.where(edges >= water_table, np.maximum(vp, generator.uniform(1450, 1800)), vp)
    density = 1750 + 250 * np.log10(vs / 100) + generator.normal(0, 50, len(vs))
    return LayeredModel(np.diff(edges), vp, vs, density)


def serial_noise(generator, count, level, lag):
    noise = generator.normal(0, level, count)
    for index in range(1, count):
        noise[index] = lag * noise[index - 1] + np.sqrt(1 - lag**2) * noise[index]
    return noise


def measured_dispersion(generator, model):
    """Over a random band of wavelengths, with 1.5-5 % serially correlated noise."""
    grid = np.geomspace(0.3, 150, 300)
    wavelength = phase_velocity(model, grid) / grid
    inside = grid[
        (wavelength < generator.uniform(60, 200)) & (wavelength > generator.uniform(3, 7))
    ]
    frequency = np.geomspace(inside[0], inside[-1], generator.integers(25, 46))
    level, lag = generator.uniform(0.015, 0.05), generator.uniform(0, 0.8)
    noise = serial_noise(generator, len(frequency), level, lag)
    return Curve(frequency, phase_velocity(model, frequency) * np.exp(noise))
