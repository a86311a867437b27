"""Write the synthetic projects, in the present format, that every later version must open.

Once that format is released, the files must never be made again.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from swpp_qt.engine.new_study import new_study
from swpp_qt.engine.pipeline import complete
from swpp_qt.formats.reader import read_content
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.progress import Progress
from swpp_qt.project.access import FORMAT_VERSION
from swpp_qt.project.file import save_project, save_site
from swpp_qt.site.result import SiteResult
from swpp_qt.study.settings_tables import HandModel
from tests.project.studies import GROUND, curve_text, hv_text, sampler_with
from tests.site.sites import solved_site

LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>'
KEPT = 30


def thinned(extra):
    """The extras hold thousands of models, and a fixture must be small."""
    step = len(extra.values) // KEPT or 1
    return replace(extra, values=extra.values[::step], profiles=extra.profiles.thinned(KEPT))


def main():
    settings = sampler_with(
        temperatures=2, free_layering=True, min_samples=100, max_samples=100
    ).changed(
        seed=7,
        site={"name": "Synthetic site", "location": "Montréal"},
        hv={"theory": "body-wave"},
        hand_model=HandModel.of(GROUND),
        extras={
            "ensemble": True,
            "ensemble_method": "multistart",
            "ensemble_layers": 2,
            "ensemble_seeds": 1,
            "ensemble_models": 300,
            "repeats": True,
            "repeat_runs": 2,
            "repeat_models": 200,
            "comparison": True,
        },
    )
    waves = read_content("synthetic.csv", curve_text().encode())
    ratios = read_content("synthetic-hv.csv", hv_text().encode())
    study = complete(new_study([waves], [ratios], settings), Progress())
    inversion, ensemble, comparison = study.inversion, study.ensemble, study.comparison
    study = replace(
        study,
        inversion=replace(
            inversion,
            prior_draws=inversion.prior_draws[::20],
            free_prior_draws=inversion.free_prior_draws[::50],
        ),
        ensemble=replace(ensemble, profiles=ensemble.profiles.thinned(KEPT)),
        repeats=thinned(study.repeats),
        comparison=replace(comparison, branches=tuple(map(thinned, comparison.branches))),
        overlays=(VsLog("Synthetic log", np.array([0, 14, 14, 30]), np.repeat(GROUND.vs, 2)),),
        logo=LOGO,
    )
    path = Path(__file__).parents[1] / "project" / f"format-{FORMAT_VERSION}.h5"
    save_project(study, path)
    site = solved_site()
    site = replace(site, soundings=site.soundings[::2])
    save_site(SiteResult.of(site).site, other := path.with_name(f"site-{path.name}"))
    for each in (path, other):
        print(f"Wrote {each.name}, {each.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
