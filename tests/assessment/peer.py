"""The transfer function as pyStrata computes it."""

import numpy as np
from pystrata import motion, propagation, site


def pystrata_amplitude(profiles, frequency, damping):
    amplitudes = []
    for table in profiles.tables:
        column = site.Profile(
            [
                site.Layer(site.SoilType("", density * 9.81e-3, None, damping if h else 0.0), h, vs)
                for h, _, vs, density in table
            ]
        )
        base, top = column.location("outcrop", index=-1), column.location("outcrop", index=0)
        calculator = propagation.LinearElasticCalculator()
        calculator(motion.Motion(frequency), column, base)
        amplitudes.append(np.abs(calculator.calc_accel_tf(base, top)))
    return np.array(amplitudes)
