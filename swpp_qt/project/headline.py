"""The conclusions, written for other programs to read. SWPP works them out afresh."""

import logging
from typing import Any

import numpy as np

from swpp_qt.project.writing import as_json, put_array, put_label
from swpp_qt.site.digest import Digest
from swpp_qt.study.result import Result

_PROFILE = ("mean", "median", "hpd66_low", "hpd66_high", "hpd95_low", "hpd95_high")


def write_headline(file: Any, result: Result) -> Digest | None:
    """Returns the digest that a site needs of the result."""
    try:
        summary, bands, digest = result.summary(), result.posterior.bands, Digest.of(result)
    except Exception:
        # The work is saved whatever goes wrong in summing it up.
        logging.getLogger(__name__).exception("The project was saved without its /result group.")
        return None
    group = file.create_group("result")
    group.attrs["summary"] = as_json(summary)
    put_label(put_array(group, "vs30", result.posterior.vs30_samples), "m/s")
    table = np.column_stack([bands.depth, bands.mean, bands.median, *bands.hpd66, *bands.hpd95])
    columns = [("depth", "m"), *((f"vs_{name}", "m/s") for name in _PROFILE)]
    put_label(put_array(group, "profile", table), columns)
    return digest
