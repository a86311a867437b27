from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import InputError
from swpp_qt.engine.new_site import checked_positions
from swpp_qt.site.position import Position, on_globe, on_plane
from swpp_qt.site.result import SiteResult
from swpp_qt.site.section import Section
from swpp_qt.site.sounding import Sounding
from tests.cli.sites import write
from tests.site.sites import solved_site


def edited(site, index, /, **tables):
    before = site.study(index)
    changes = {name: getattr(before.settings, name).changed(**own) for name, own in tables.items()}
    return site.with_edit(index, before, before.with_settings(**changes))


def test_the_softest_class_governs():
    result = SiteResult.of(solved_site())
    assert [each.digest.likeliest["ASCE7-16"] for each in result.findings] == ["D", "D", "E"]
    chosen = result.under("ASCE7-16")
    assert (chosen.name, chosen.at, chosen.others) == ("E", ("Soft",), ("D",))
    assert result.governing["EC8"] == "D"
    assert result.differs
    assert result.result("Soft").vs30 == result.findings[2].digest.vs30


def test_a_softer_class_that_is_only_possible_is_named():
    result = SiteResult.of(solved_site())
    north = result.findings[0]
    shares = {"ASCE7-16": dict.fromkeys("ABCF", 0.0) | {"D": 0.8, "E": 0.2}}
    doubtful = replace(north, digest=replace(north.digest, site_class=shares))
    chosen = replace(result, findings=(doubtful, result.findings[1])).under("ASCE7-16")
    assert (chosen.name, chosen.rivals) == ("D", {"E": ("North", 0.2)})


def test_settings_are_shared_unless_a_sounding_has_its_own():
    site = solved_site().with_sounding(1, own={})
    site = edited(site, 1, codes={"class_f_soil": True, "code": "EC8"}, site={"firm": "Ours"})
    assert site.soundings[1].own == {"codes": {"class_f_soil": True}}
    site = edited(site, 0, codes={"foundation_depth": 2})
    every = [site.settings_of(at) for at in range(3)]
    assert [each.codes.class_f_soil for each in every] == [False, True, False]
    assert {(s.codes.code, s.codes.foundation_depth, s.site.firm) for s in every} == {
        ("EC8", 2, "Ours")
    }
    assert SiteResult.of(site).under("ASCE7-16").at == ("Middle",)
    assert all(
        a.work is b.work for a, b in zip(site.soundings, solved_site().soundings, strict=True)
    )


def test_a_new_method_makes_every_result_stale_and_keeps_it():
    site = edited(solved_site(), 0, ground={"water_table": 3})
    assert [each.digest.current for each in SiteResult.of(site).findings] == [False] * 3
    assert [each.digest.current for each in SiteResult.of(solved_site()).findings] == [True] * 3


def test_names_stay_distinct_and_a_sounding_without_a_result_is_named():
    site = solved_site().spliced(3, [Sounding("North", problem="Unreadable.")])
    assert SiteResult.of(site).failed == {"North (2)": "Unreadable."}
    with pytest.raises(InputError, match=r"has a result\. North"):
        SiteResult.of(replace(site, soundings=site.soundings[3:])).under()


def test_map_positions_become_degrees():
    # A zone's central meridian has the easting 500 km, and the arc to 45° is 4,984,944.4 m.
    on_meridian = Position(x=500_000, y=0.9996 * 4_984_944.4)
    found = on_globe([on_meridian, Position(), Position(latitude=1, longitude=350)], 32610)
    np.testing.assert_allclose(found, [[-123, 45], [np.nan] * 2, [-10, 1]], atol=1e-6)
    assert np.isnan(on_globe([on_meridian], None)).all()
    for code, words in ((4326, "not a map projection"), (1025, "no map projection")):
        with pytest.raises(InputError, match=words):
            on_globe([on_meridian], code)


def test_degrees_become_metres():
    # At 45°, a degree is 111,132 m northwards and 78,847 m eastwards.
    places = [Position(latitude=45 + step, longitude=7 + step) for step in (0, 0.001)]
    np.testing.assert_allclose(on_plane(places, None), [[0, 0], [78.847, 111.132]], atol=0.01)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Line 1,10,20,5\nB,1,2,3\n", {"x": 10, "y": 20, "elevation": 5}),
        (
            "name;north (ft);east (ft);z\nLine 1;100;10;50\n",
            {"x": 3.048, "y": 30.48, "elevation": 15.24},
        ),
        ("sounding,lat,lon\nLine 1,49.25,-123.1\n", {"latitude": 49.25, "longitude": -123.1}),
        ("name,x,y,elevation\nB,1,2,3\nLine 1,4,5,\n", {"x": 4, "y": 5}),
    ],
)
def test_a_table_of_positions(tmp_path, text, wanted):
    found = checked_positions(write(tmp_path / "positions.csv", text))["Line 1"]
    assert found.model_dump(exclude_none=True) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A,1,2\nA,3,4\n", "two positions"),
        ("name,lat,lon\nA,123,49\n", "position of A: latitude"),
        ("name,x (yd),y (yd)\nA,1,2\n", "the unit"),
    ],
)
def test_a_bad_table_of_positions(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        checked_positions(write(tmp_path / "positions.csv", text))


def uniform(vs, reach, rock=(np.inf,) * 3):
    template = SiteResult.of(solved_site()).findings[0].digest
    profile = np.array([[depth, vs, 0.8 * vs, 1.2 * vs] for depth in (0, 100)])
    return replace(template, profile=profile, resolved_depth=reach, rock_depth=rock)


def test_a_section_interpolates_and_blanks_what_is_not_resolved():
    digests = [uniform(400, 20, (12, 15, 40)), uniform(900, 5), uniform(100, 10, (9, 12, 14))]
    places = np.array([[30.0, 40.0], [np.nan, np.nan], [0.0, 0.0]])
    found = Section.of(digests, places, np.array([12.0, np.nan, 2.0]))
    assert found.members.tolist() == [0, 2]
    assert found.stations == pytest.approx([0, 50])
    share = found.distance / 50
    assert found.median[0] == pytest.approx(400 / 4**share, rel=1e-4)
    assert found.uncertainty[0] == pytest.approx(20)
    assert found.surface == pytest.approx(12 - 10 * share, abs=1e-3)
    deep = found.median[np.searchsorted(found.depth, 15)]
    assert deep[share < 0.5] == pytest.approx(400)
    assert np.isnan(deep[share > 0.5]).all()
    np.testing.assert_array_equal(found.rock, [[12, 15, 20], [9, np.nan, 10]])
    assert found.line.at(found.stations) == pytest.approx(places[[0, 2]], abs=1e-9)


def test_a_section_needs_two_places():
    digests, heights = [uniform(100, 10), uniform(400, 10), uniform(300, 10)], np.full(3, np.nan)
    assert Section.of(digests, np.ones((3, 2)), heights) is None
    found = Section.of(digests, np.array([[5.0, 0], [5, 0], [9, 0]]), heights)
    assert (found.distance[0], found.median[0, 0], found.surface) == (5, pytest.approx(200), None)
