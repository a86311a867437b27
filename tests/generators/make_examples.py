"""Writes the bundled synthetic curves: python -m tests.generators.make_examples"""

import numpy as np

from swpp_qt import Curve, diffuse_hv, phase_velocity
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from swpp_qt.study.examples import EXAMPLES

BANDS = ((3.0, 45.0), (2.5, 25.0), (6.0, 70.0))
NOISE, HV_NOISE = 0.025, 0.05


def main():
    generator = np.random.default_rng(2014)
    for example, band in zip(EXAMPLES, BANDS, strict=True):
        model, frequency = example.truth, np.geomspace(*band, 36).round(3)
        value = phase_velocity(model, frequency) * np.exp(generator.normal(0, NOISE, 36))
        curves = [Curve(frequency, value.round(1), (NOISE * value).round(1), name="Synthetic")]
        if len(example.files) > 1:
            frequency = np.geomspace(2, 40, 36).round(3)
            ratio = diffuse_hv(model, frequency) / np.sqrt(2)
            ratio *= np.exp(generator.normal(0, HV_NOISE, 36))
            curves.append(Curve(frequency, ratio.round(3), kind="hv", name="Synthetic"))
        for path, curve in zip(example.paths, curves, strict=True):
            noise = NOISE if curve.is_dispersion else HV_NOISE
            pairs = zip(model.thickness, model.vs[:-1], strict=True)
            layers = " and ".join(f"{thickness:g} m at {vs:g} m/s" for thickness, vs in pairs)
            note = (
                f"Synthetic data with {100 * noise:g} % noise, from {layers} over "
                f"{model.vs[-1]:g} m/s. The true Vs30 is {model.average_vs():.0f} m/s."
            )
            path.write_text(write_curves([curve], [note]), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
