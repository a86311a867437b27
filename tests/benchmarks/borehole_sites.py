"""Synthetic curves over the layering of borehole logs, from ../shared/survey."""

import json
import zlib
from dataclasses import dataclass

import numpy as np

from swpp_qt import Curve, LayeredModel, diffuse_hv
from tests.benchmarks.shared import shared
from tests.benchmarks.synthetic_sites import serial_noise

ROCK_VS = 760.0
TUNING = {"sites": 100, "steep-sites": 30}
"""So many sites at the start of each list were in view when the defaults were chosen."""


@dataclass(frozen=True)
class Site:
    name: str
    truth: LayeredModel
    curves: tuple[Curve, ...]
    logged: float = 0.0

    @property
    def rock_depth(self):
        is_rock = self.truth.vs >= ROCK_VS
        return self.truth.tops[is_rock.argmax()] if is_rock.any() else np.inf

    @property
    def generator(self):
        return np.random.default_rng(zlib.crc32(self.name.encode()))


def listed(name, tuning=False):
    rows = json.loads(shared("survey", f"{name}.json").read_text(encoding="utf-8"))
    return [
        Site(
            row["id"],
            LayeredModel(row["thickness_m"], row["vp"], row["vs"], row["density"]),
            (Curve(row["frequency_hz"], row["velocity_m_s"]),),
            row["logged_m"],
        )
        for row in (rows[: TUNING[name]] if tuning else rows[TUNING[name] :])
    ]


def cut_short(site):
    """Without the wavelengths over a limit of 20 to 45 m."""
    (curve,) = site.curves
    too_long = np.flatnonzero(curve.wavelength > site.generator.uniform(20, 45))
    kept = slice(too_long[-1] + 1, None)
    return Site(site.name, site.truth, (Curve(curve.frequency[kept], curve.value[kept]),))


def reaches_rock(site):
    return 0 < site.rock_depth < site.logged


def with_hv(site):
    """Diffuse-field H/V from 0.3 to 30 Hz, with 10 % of serially correlated noise."""
    frequency = np.geomspace(0.3, 30, 48)
    noise = np.exp(serial_noise(site.generator, len(frequency), 0.1, 0.5))
    ratio = diffuse_hv(site.truth, frequency) * noise
    curve = Curve(frequency, ratio, kind="hv", horizontal="total-energy")
    return Site(site.name, site.truth, (*site.curves, curve), site.logged)
