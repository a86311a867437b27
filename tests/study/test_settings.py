from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import Curve, InputError, LayeredModel, Settings
from swpp_qt.ground.layout import lay_out
from swpp_qt.ground.realise import free_values, profiles_of
from swpp_qt.inference.fitting import starting_point
from swpp_qt.settings_table import SettingsTable
from swpp_qt.study import editing
from swpp_qt.study.checks import wavelength_rule
from swpp_qt.study.inputs import Inputs
from tests.synthetic import rayleigh, study_of


def loaded(tmp_path, text, encoding="utf-8"):
    (tmp_path / "s.toml").write_bytes(text.encode(encoding))
    return Settings.load(tmp_path / "s.toml")


def all_fields(section=Settings):
    for field in section.model_fields.values():
        if isinstance(field.annotation, type) and issubclass(field.annotation, SettingsTable):
            yield from all_fields(field.annotation)
        else:
            yield field


@pytest.mark.parametrize("complete", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_survive_their_file(tmp_path, complete, encoding):
    settings = Settings(preset="classic").changed(
        site={"name": 'École "北" #1'},
        ground={"water_table": [1, 4], "interfaces": [3, 9]},
        candidates=[{"layers": 2, "bounds": {"vs1": [100, 200, 150], "thickness2": 4}}, {}],
    )
    assert loaded(tmp_path, settings.to_toml(complete=complete), encoding) == settings


def test_a_file_may_adjust_a_preset(tmp_path):
    settings = loaded(tmp_path, 'preset = "classic"\n[sampler]\nchains = 3')
    assert (settings.sampler.chains, settings.sampler.pool) == (3, False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[sampler]\nchain = 3", "s.toml: sampler.chain: there is no such setting"),
        ("seed = 1\nseed 2", "line 2"),
        ("[errors]\nfloor = nan", "errors.floor"),
        ('preset = "new"', "preset is one of"),
        ("[ground]\ninterfaces = [9, 3]", "from the top down"),
        ("[hand_model]\nvs = [100]", "one value for each layer"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, text)


def test_every_setting_has_a_title_and_an_explanation():
    fields = list(all_fields())
    assert len(fields) > 80
    assert all(field.title and field.description for field in fields)


def test_default_candidates_grow_with_the_band_and_include_the_papers_three():
    def names(band):
        inputs = Inputs(curves=(rayleigh(band=band, points=40),))
        return {prior.name for group in inputs.priors for prior in group}

    assert {"2 uniform layers", "Power law", "Linear"} <= names((5, 20)) < names((1, 80))


def test_too_few_points_are_refused():
    with pytest.raises(InputError, match="at least 3 points"):
        _ = study_of(replace(rayleigh(), enabled=np.arange(25) < 2)).inputs.observations


def test_the_36_m_rule_reads_the_curve_at_that_wavelength():
    wavelength = np.geomspace(5, 90, 30)
    velocity = 100 * wavelength**0.3
    curve = Curve(velocity / wavelength, velocity)
    assert wavelength_rule(study_of(curve).inputs.observations) == pytest.approx(107.6 * 36**0.3)
    short = replace(curve, enabled=curve.wavelength < 30)
    assert wavelength_rule(study_of(short).inputs.observations) is None


def test_a_hand_model_becomes_a_starting_point_even_outside_the_default_bounds():
    model = LayeredModel([0.5, 9], [150, 640, 1290], [70, 320, 645], [1600, 1800, 2000])
    (prior,) = editing.with_start_from(study_of().inputs, model).priors[-1]
    values = free_values(lay_out(prior), starting_point(prior)[np.newaxis])
    assert profiles_of(prior, values).model(0).table() == pytest.approx(model.table(), rel=1e-3)


def test_a_legacy_code_page_is_refused_rather_than_guessed(tmp_path):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        loaded(tmp_path, '[site]\nname = "École"', "cp1252")


def test_a_hand_model_keeps_the_limit_on_vp_unless_it_breaks_it():
    def limits_vp(vp):
        model = LayeredModel([9], [vp, 3000], [200, 1200], [1800, 2000])
        return editing.with_start_from(study_of().inputs, model).priors[-1][0].limits_vp

    assert (limits_vp(1600), limits_vp(2800)) == (True, False)


def test_every_list_in_the_settings_has_a_limit():
    schema, lists = Settings.model_json_schema(), []

    def visit(node):
        for each in node.values() if isinstance(node, dict) else node:
            if isinstance(each, dict | list):
                visit(each)
        if isinstance(node, dict) and node.get("type") == "array":
            lists.append(node)

    visit(schema)
    assert len(lists) > 10
    assert [each for each in lists if "maxItems" not in each] == []
    with pytest.raises(InputError, match=r"average_depths.*at most 30"):
        Settings.checked({"codes": {"average_depths": range(1, 10_000)}})
