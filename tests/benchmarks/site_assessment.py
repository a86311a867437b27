"""Time the site assessment, and its transfer function against pyStrata's."""

import time

import numpy as np

from swpp_qt.assessment.assess import assess
from swpp_qt.assessment.shaking.transfer import sh_amplitude
from swpp_qt.ground.profiles import Profiles
from tests.assessment.grounds import random_profiles
from tests.assessment.peer import pystrata_amplitude


def best_time(job):
    times = []
    for _ in range(5):
        start = time.thread_time()
        job()
        times.append(time.thread_time() - start)
    return min(times)


def main():
    tables = random_profiles(20_000, 20).tables
    few, frequency = Profiles(tables[:100]), np.geomspace(0.1, 50, 400)

    def parts(*names):
        assessment = assess(Profiles(tables), 50)
        return [getattr(assessment, name) for name in names]

    def ours():
        return sh_amplitude(few, frequency, 0.02)

    def theirs():
        return pystrata_amplitude(few, frequency, 0.02)

    jobs = {
        "all codes, 20,000 profiles of 20 layers": lambda: parts("classifications"),
        "all but the transfer function": lambda: parts(
            "warnings", "average_velocities", "depths_to_velocity", "site_period"
        ),
        "transfer function with bands": lambda: parts("transfer_function"),
    }
    for name, job in jobs.items():
        print(f"{name:42}{1000 * best_time(job):7.0f} ms")
    print(f"{'pyStrata time / ours':42}{best_time(theirs) / best_time(ours):7.1f}")
    print(f"{'largest relative difference':42}{np.max(np.abs(ours() / theirs() - 1)):7.0e}")


if __name__ == "__main__":
    main()
