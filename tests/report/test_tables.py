import csv

import numpy as np
import pytest
import swprepost

from swpp_qt.report.tables import PERCENTILES
from tests.formats.models import read_models
from tests.report.conftest import CANDIDATE, SITE


def rows_of(path):
    lines = path.read_text("utf-8-sig").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def test_swprepost_reads_the_posterior_profiles(result, report):
    suite = swprepost.GroundModelSuite.from_geopsy(report / "posterior-profiles.txt")
    assert suite.vs30() == pytest.approx(result.posterior.profiles.thinned(7).average_vs())
    rows = rows_of(report / "posterior-profiles.csv")
    assert column(rows, "vs_m_s") == pytest.approx(np.concatenate([model.vs for model in suite]))


def test_percentile_profiles_are_numpys_percentiles(result, report):
    statistics = rows_of(report / "profile-statistics.csv")
    vs = result.posterior.profiles.at_depths(column(statistics, "depth_m"))
    expected = np.percentile(vs, PERCENTILES, axis=0)
    suite = swprepost.GroundModelSuite.from_geopsy(report / "percentile-profiles.txt")
    assert np.array([model.vs for model in suite]) == pytest.approx(expected, abs=0.01)
    assert column(statistics, "median_m_s") == pytest.approx(expected[2], abs=0.01)
    assert column(statistics, "mean_m_s") == pytest.approx(vs.mean(axis=0), abs=0.01)
    low, high = (column(statistics, f"hpd95_{end}_m_s") for end in ("low", "high"))
    assert np.mean((vs > low - 0.01) & (vs < high + 0.01), axis=0) == pytest.approx(0.95, abs=0.01)
    (median,) = read_models(report / "median-profile.txt")
    assert median.average_vs() == pytest.approx(result.vs30.median, rel=0.02)


def test_each_samples_parameters_give_its_vs30(result, report):
    rows = rows_of(report / "sampled-parameters.csv")
    assert column(rows, "vs30_m_s").mean() == pytest.approx(result.vs30.mean, rel=1e-5)
    assert {row["candidate"] for row in rows} == {"1 uniform layer", f"'{CANDIDATE}"}
    for row in rows[::97]:
        left, time = 30.0, 0.0
        for layer in (1, 2):
            if row[f"thickness{layer}_m"]:
                inside = min(float(row[f"thickness{layer}_m"]), left)
                left, time = left - inside, time + inside / float(row[f"vs{layer}_m_s"])
        time += left / float(row["vs_halfspace_m_s"])
        assert float(row["vs30_m_s"]) == pytest.approx(30 / time, rel=1e-4)
    for profile in rows_of(report / "sampled-profiles.csv")[::97]:
        row, (sample, vs30, top, *_) = rows[int(profile["sample"]) - 1], profile.values()
        assert (sample, vs30) == (row["sample"], row["vs30_m_s"])
        assert float(top) == pytest.approx(float(row["vs1_m_s"]), abs=0.06)


def test_the_summary_is_in_si_whatever_the_report_is_in(full_result, full_report):
    rows = rows_of(full_report / "vs30-summary.csv")
    values = {(row["quantity"], row["item"]): row["value"] for row in rows}
    assert float(values["vs30", "median"]) == pytest.approx(full_result.vs30.median, rel=1e-5)
    for code, shares in full_result.site_class.items():
        assert {name: float(values[code, name]) for name in shares} == pytest.approx(shares)


def test_a_site_name_is_no_formula(report):
    assert rows_of(report / "vs30-summary.csv")[0]["value"] == f"'{SITE}"


def test_every_table_of_an_unconverged_result_says_so(report, full_report):
    tables = [path.name for path in report.iterdir() if path.suffix in (".csv", ".txt")]
    assert len(tables) == 15
    for name in tables:
        assert "# NOT CONVERGED" in (full_report / name).read_text("utf-8")
        assert "NOT CONVERGED" not in (report / name).read_text("utf-8")
    assert len(swprepost.GroundModelSuite.from_geopsy(full_report / "median-profile.txt")) == 1
