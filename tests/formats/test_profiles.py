import numpy as np
import pytest
from numpy.testing import assert_allclose

from swpp_qt import InputError, LayeredModel
from swpp_qt.formats.ground_files.profiles import read_overlay, write_models
from tests.formats.models import read_models
from tests.formats.samples import workbook

MODELS = [
    LayeredModel([5, 20.125], [400, 1500, 2000], [160, 300, 800], [1800, 1900, 2100]),
    LayeredModel([2e-5], [500, 900], [200.5, 400], [1700, 2000]),
]
STEPS = [0, 5, 5, 20, 20, 25]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "log.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.filterwarnings("ignore")
def test_swprepost_and_we_read_back_what_is_written(saved):
    import swprepost

    path = saved(write_models(MODELS, [1e-7, 12.5]))
    suite = swprepost.GroundModelSuite.from_geopsy(str(path))
    assert suite.misfits == [1e-7, 12.5]
    for model, theirs, ours in zip(MODELS, suite.gms, read_models(path), strict=True):
        assert_allclose(np.transpose([theirs.tk, theirs.vp, theirs.vs, theirs.rh]), model.table())
        assert_allclose(ours.table(), model.table())


def test_geopsys_own_models(field):
    assert len(read_models(field / "swprepost/tar12_ln7_v342_m100_gm.txt")) == 100
    (model,) = read_models(field / "swprepost/from_geopsy_gm.txt")
    assert model.table()[0].tolist() == [0.68, 196.7, 120.3, 2000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2\n5 400 160 1800\n", "line 1: the model has 1 of its 2 layers"),
        ("2\n5 400 160\n0 900 400 2000\n", "line 2: .* is not a layer"),
        ("2\n5 160 400 1800\n0 900 400 2000\n", "line 1: Layer 1: Vp = 160"),
        ("2\n5 400 160 1.8\n0 900 400 2.0\n", "line 2: .*kg/m³"),
        ("5 400 160 1800\n", "line 1: .* the number of layers"),
        ("10001\n", "more than 10,000 layers"),
    ],
)
def test_bad_models(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_models(saved(text))


@pytest.mark.parametrize(
    "content",
    [
        "Thickness (m),Vp (m/s),Vs (m/s)\n5,400,160\n15,1500,300\n0,2000,800\n",
        "5 160\n15 300\n0 800\n",
        "Vs (km/s);Top (m)\n0,16;0\n0,3;5\n0,8;20\n",
        "From To Vs\n0 5 160\n5 20 300\n20 25 800\n",
        "Depth to bottom (m),Vs\n5,160\n20,300\n25,800\n",
        "Depth (m),Thickness (m),Vs (m/s)\n0,5,160\n5,15,300\n20,,800\n",
        workbook(Log=[["Thickness", "Vs"], [5, 160], [15, 300], [5, 800]]),
    ],
    ids=range(7),
)
def test_layered_logs(saved, content):
    log = read_overlay(saved(content))
    assert_allclose(log.depth, STEPS)
    assert_allclose(log.vs, [160, 160, 300, 300, 800, 800])


def test_point_log_in_feet_from_the_bottom_up(saved):
    log = read_overlay(saved("Depth (ft)\tVs\n30\t1000\n20\t\n10\t500\n"))
    assert_allclose([log.depth, log.vs], [[3.048, 9.144], [152.4, 304.8]])
    assert any("Assumed: Vs is in ft/s" in note for note in log.notes)


def test_overlay_of_the_first_geopsy_model(saved):
    log = read_overlay(saved(write_models(MODELS)))
    assert log.depth[:5].tolist() == [0, 5, 5, 25.125, 25.125]
    assert log.vs.tolist() == [160, 160, 300, 300, 800, 800]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Frequency,Velocity\n5,300\n10,200\n", "head its columns"),
        ("5 400 160\n10 900 300\n", "head its columns"),
        ("Depth,Vs\n1,200\n9,250\n4,300\n", "line 4: depths must run down"),
        ("Depth,Vs\n1,200\n9,-250\n12,300\n", "line 3: “-250” is no shear-wave velocity"),
    ],
)
def test_bad_logs(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_overlay(saved(text))
