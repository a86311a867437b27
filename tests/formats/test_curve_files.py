"""Each format, on synthetic files."""

import gzip
import io
import zipfile
from dataclasses import fields

import numpy as np
import pytest

from swpp_qt import Curve, InputError, read_curves
from swpp_qt.formats import limits
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from swpp_qt.formats.options import AmbiguousInputError
from swpp_qt.formats.reader import read_content
from swpp_qt.formats.tables.cells.text import sample_rows, split_rows, spreadsheet_text
from tests.formats.samples import (
    FREQUENCY,
    RATIO,
    STD,
    VELOCITY,
    assert_is_sample,
    modal_curve,
    packed,
    read,
    table,
    target_xml,
    texts,
    workbook,
)

TEXTS = texts()
ROWS = np.column_stack([FREQUENCY, VELOCITY, STD]).tolist()


@pytest.mark.parametrize("name", ["plain.csv", "dinver.txt", "surf96.dsp"])
def test_dispersion_with_errors(name):
    assert_is_sample(read(TEXTS[name]))


@pytest.mark.parametrize("name", ["gpdc.txt", "line.DC", "picks.json"])
def test_dispersion_without_errors(name):
    assert_is_sample(read(TEXTS[name]), std=None)


@pytest.mark.parametrize(
    ("name", "horizontal", "peak"),
    [
        ("geopsy.hv", "quadratic-mean", (9.5, 0.5)),
        ("hvsrpy.csv", "total-energy", None),
        ("tromino.asc", "quadratic-mean", None),
    ],
)
def test_hv(name, horizontal, peak):
    (curve,) = read(TEXTS[name]).curves
    assert (curve.kind, curve.horizontal, curve.peak) == ("hv", horizontal, peak)
    np.testing.assert_allclose(curve.value, RATIO)
    np.testing.assert_allclose(curve.std, RATIO * np.log(1.25))


def test_a_first_row_at_95_hz_is_no_part_of_a_tromino_header():
    (curve,) = read("freq.\tH/V\tStd.Dev.\n95\t1.2\t0.1\n90\t2.5\t0.1\n85\t1.1\t0.1\n").curves
    assert curve.kind == "hv"
    assert curve.frequency.tolist() == [85, 90, 95]


def test_hvsrpy_with_a_normal_distribution():
    (curve,) = read(TEXTS["hvsrpy.csv"].replace("lognormal", "normal")).curves
    np.testing.assert_allclose(curve.std, np.log(1.25))


def test_dinver_text_switches_invalid_points_off():
    (curve,) = read(TEXTS["dinver.txt"].replace("28 1\n", "28 0\n", 1)).curves
    assert curve.enabled.tolist() == [False] + [True] * 6


def test_dc_in_feet_and_cut_short():
    (curve,) = read(TEXTS["line.DC"].replace("meter", "feet")).curves
    np.testing.assert_allclose(curve.value, 0.3048 * VELOCITY)
    with pytest.raises(InputError, match="announces 7 points but holds 6"):
        read("\n".join(TEXTS["line.DC"].splitlines()[:7]))


def test_gpdc_models_are_kept_apart():
    second = table(
        FREQUENCY, 2 / VELOCITY, header=TEXTS["gpdc.txt"].split("\n2.5")[0], separator=" "
    )
    text = TEXTS["gpdc.txt"] + second
    assert_is_sample(read(text), std=None)
    (curve,) = read(text, model_number=2).curves
    assert (curve.kind, curve.value[0]) == ("love", 625)
    with pytest.raises(InputError, match="2 models, so no model 3"):
        read(text, model_number=3)


def test_target_honours_modes_and_switches():
    points = [(1, 0, 0, "false"), (2, 0.002, 1.05, "false"), (4, 0.004, 1.05, "true")]
    ellipticity = (
        f'<ModalCurveTarget type="ellipticity"><selected>true</selected>{modal_curve()}'
        "</ModalCurveTarget>"
    )
    xml = target_xml(
        modal_curve(enabled="false"),
        modal_curve([("Group", "Love", 1), ("Group", "Love", 2)], points=points),
        other=ellipticity,
    )
    reading = read(packed(xml))
    (curve,) = reading.curves
    assert curve.description == "Love group velocity, mode 1"
    assert (curve.value.tolist(), curve.enabled.tolist()) == ([500, 250], [False, True])
    notes = " ".join(reading.source.notes)
    assert all(words in notes for words in ("switched off in Dinver", "ellipticity", "2 possible"))
    assert read(packed(xml), mode=2).curves[0].mode == 2


@pytest.mark.parametrize("version", ["2.10.1", "3.4.2"])
@pytest.mark.filterwarnings("ignore")
def test_target_written_by_swprepost(version, tmp_path):
    import swprepost

    target = swprepost.ModalTarget(FREQUENCY, VELOCITY, STD, description=(("love", 1),))
    target.to_target(str(tmp_path / "site"), version=version)
    target.to_csv(str(tmp_path / "site.csv"))
    for name in ("site.target", "site.csv"):
        reading = read_curves(tmp_path / name)
        assert_is_sample(reading)
        assert reading.curves[0].description == "Love phase velocity, mode 1"


def test_target_is_never_unpacked_to_disk(tmp_path, monkeypatch):
    inside = tmp_path / "inside"
    inside.mkdir()
    monkeypatch.chdir(inside)
    assert_is_sample(read(packed(target_xml(modal_curve()))))
    with pytest.raises(InputError, match="no Dinver target"):
        read(packed(target_xml(modal_curve()), "../contents.xml"))
    assert list(tmp_path.rglob("*")) == [inside]


def test_target_entities_are_not_expanded():
    xml = '<!DOCTYPE Dinver [<!ENTITY e "array">]>' + target_xml(modal_curve())
    with pytest.raises(InputError, match="declares entities"):
        read(packed(xml.replace(">array<", ">&e;<")))


def test_workbook_with_a_title_a_margin_and_notes_on_another_sheet():
    rows = [["Survey"], [], [None, "f (Hz)", "v (m/s)", "std"], *([None, *row] for row in ROWS)]
    assert_is_sample(read(workbook(Notes=[["Crew", "two"]], Data=rows)))


def test_workbook_with_numbers_as_text():
    rows = [[str(cell).replace(".", ",") for cell in row] for row in ROWS]
    assert_is_sample(read(workbook(Data=rows)))
    assert_is_sample(read(workbook(Data=[[line] for line in TEXTS["plain.csv"].splitlines()])))


def test_workbook_of_several_tables_asks():
    content = workbook(Rayleigh=ROWS[:3], Love=ROWS)
    with pytest.raises(AmbiguousInputError, match="--sheet Love"):
        read(content)
    for sheet in ("love", 2):
        reading = read(content, sheet=sheet)
        assert_is_sample(reading)
        assert reading.curves[0].kind == "love"
    with pytest.raises(InputError, match="no sheet “x”"):
        read(content, sheet="x")


OWN = [
    Curve(
        *(FREQUENCY, VELOCITY / 3, STD / 7, "love", 1, "group"),
        name='=SUM(1,2); "é"',
        weight=0.5,
        enabled=VELOCITY > 200,
        subset=np.arange(7) // 3,
    ),
    Curve(FREQUENCY, RATIO, kind="hv", horizontal="geometric-mean", peak=(9.5, 0.25), used=False),
    Curve([3.0], [1.5], kind="ellipticity", name="'12"),
]


@pytest.mark.parametrize("count", [0, 2, 30])
def test_own_table_reads_back_every_field(count):
    notes = [f"-{index} dB, or 1.5; “so”" for index in range(count)]
    reading = read(write_curves(OWN, notes))
    assert list(reading.source.notes[:count]) == notes
    for written, found in zip(OWN, reading.curves, strict=True):
        for field in fields(Curve):
            if field.name != "source":
                np.testing.assert_equal(getattr(found, field.name), getattr(written, field.name))


def test_own_table_is_a_rectangle_without_formulas():
    rows, _ = split_rows("own.csv", write_curves(OWN, ["=1+1", "@x"]).splitlines())
    assert len({len(row.cells) for row in rows}) == 1
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row.cells)
    assert spreadsheet_text("\t=cmd\r\nx") == "'=cmd x"


def test_own_table_after_a_trip_through_excel():
    rows, _ = split_rows("own.csv", write_curves(OWN[:2]).splitlines())
    cells = [row.cells for row in rows]
    numbers = [[float(cell) if cell[:1].isdigit() else cell for cell in row] for row in cells]
    first, second = read(workbook(Data=numbers)).curves
    assert (first.description, second.peak) == (OWN[0].description, OWN[1].peak)
    np.testing.assert_allclose(first.std, OWN[0].std)


def test_sample_rows_names_the_bad_line():
    assert sample_rows("a.saf", ["1,5 2", "", "3 4"]).tolist() == [[1.5, 2], [3, 4]]
    with pytest.raises(InputError, match=r"a.saf, line 12: “3 x”"):
        sample_rows("a.saf", ["1 2", "", "3 x"], first_line=10)


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0", "a picture"),
        (b"%PDF-1.7\n1 0 obj\n2 0 obj\n", "a PDF"),
        (b"\x89HDF\r\n\x1a\n\0", "swpp open"),
        (b"U:\x01\0\x80\x10", "swpp masw"),
        (b"\x01\x02\0\x04" * 9, "binary"),
        (b"SESAME ASCII data format (saf) v. 1\n1 2 3\n", "swpp hv"),
        (b"2\n5 400 200 1800\n0 1500 600 2000\n", "layered model"),
        (b"5 400 200 1.8\n9 1500 600 2.0\n", "layered model"),
        (b"Depth (m),Vs (m/s)\n1,200\n5,300\n", "borehole log"),
        (b"A 0 0\nB -10 5\nC 10 -5\n", "station coordinates"),
        (b'{"vs30": {"mean": 250}}', "is JSON, but not"),
        (packed("<Dinver><ParamGroundModel/></Dinver>"), "no target in it"),
        (packed(target_xml(modal_curve()))[:200], "damaged or incomplete"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(content, what):
    with pytest.raises(InputError, match=f"^site.txt.*{what}"):
        read(content)


def test_paths_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_curves(tmp_path / "absent.txt")
    with pytest.raises(InputError, match="is a folder"):
        read_curves(tmp_path)
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than 64 MB"):
        read_curves(tmp_path / "huge.txt")


def test_too_many_points():
    with pytest.raises(InputError, match="more than 100,000 rows"):
        read("5 300\n" * (3 * limits.MOST_POINTS))


def test_too_much_once_unpacked():
    filler = bytes(limits.MOST_UNPACKED_BYTES + 1)
    book = io.BytesIO()
    with zipfile.ZipFile(book, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", filler)
    for content in (gzip.compress(filler, 1), book.getvalue()):
        with pytest.raises(InputError, match=r"Unpacked, site\.txt is larger than 64 MB"):
            read(content)


def test_a_stray_cell_far_from_the_table():
    rows = [*ROWS, *[[]] * 1000, {"XFD": 1}]
    with pytest.raises(InputError, match="more than 3,000,000 cells"):
        read(workbook(Data=rows))


def test_an_hv_table_keeps_what_was_smoothed_in_any_case_of_letters():
    curve = Curve([1, 2, 3], [1.5, 4.0, 1.2], kind="hv", smoothing="energy")
    text = write_curves([curve]).replace(",energy,", ",Energy,", 1).replace(",hv,", ",HV,", 1)
    (again,) = read_content("hv.csv", text.encode()).curves
    assert (again.smoothing, len(again.value)) == ("energy", 3)
