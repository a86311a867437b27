"""A small synthetic curve, written in the layout of each format."""

import io
import json
import tarfile
from pathlib import Path

import numpy as np

from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.reader import read_content

CASES = Path(__file__).parent / "synthetic_cases"
FREQUENCY = np.array([2.5, 4.0, 6.25, 10.0, 16.0, 25.0, 40.0])
VELOCITY = np.array([1250.0, 800.0, 500.0, 320.0, 250.0, 200.0, 160.0])
STD = np.array([100.0, 48.0, 25.0, 16.0, 12.5, 8.0, 6.4])
RATIO = np.array([1.2, 1.4, 3.5, 5.0, 3.25, 1.1, 0.9])

SLOWNESS = 1 / VELOCITY
DINVER_LINEAR = (1 / (VELOCITY - STD) - 1 / (VELOCITY + STD)) / 2
DINVER_FACTOR = ((VELOCITY + STD) / VELOCITY + VELOCITY / (VELOCITY - STD)) / 2
ONES = np.ones(7)


def table(*columns, header=None, separator=",", end="\n"):
    rows = [
        separator.join(cell if isinstance(cell, str) else f"{cell:.12g}" for cell in row)
        for row in zip(*columns, strict=True)
    ]
    return end.join([header, *rows] if header else rows) + end


def read(content, name="site.txt", **options):
    content = content.encode() if isinstance(content, str) else content
    return read_content(name, content, ReadOptions(**options))


def assert_is_sample(reading, std=STD):
    (curve,) = reading.curves
    np.testing.assert_allclose(curve.frequency, FREQUENCY, rtol=1e-8)
    np.testing.assert_allclose(curve.value, VELOCITY, rtol=1e-8)
    if std is None:
        assert curve.std is None
    else:
        np.testing.assert_allclose(curve.std, std, rtol=1e-8)


def packed(xml, member="contents.xml"):
    content = xml.encode("utf-16") if isinstance(xml, str) else xml
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:gz", compresslevel=1) as tar:
        info = tarfile.TarInfo(member)
        info.size = len(content)
        tar.addfile(info, io.BytesIO(content))
    return archive.getvalue()


def modal_curve(modes=(("Phase", "Rayleigh", 0),), enabled="true", points=None):
    points = points or zip(FREQUENCY, SLOWNESS, DINVER_FACTOR, ["true"] * 7, strict=True)
    return (
        f"<ModalCurve><name>array</name><enabled>{enabled}</enabled>"
        + "".join(
            f"<Mode><slowness>{kind}</slowness><polarization>{wave}</polarization>"
            f"<index>{index}</index></Mode>"
            for kind, wave, index in modes
        )
        + "".join(
            f"<RealStatisticalPoint><x>{x}</x><mean>{mean}</mean><stddev>{spread}</stddev>"
            f"<weight>1</weight><valid>{valid}</valid></RealStatisticalPoint>"
            for x, mean, spread, valid in points
        )
        + "</ModalCurve>"
    )


def target_xml(*curves, other=""):
    return (
        '<Dinver><TargetList><DispersionTarget type="dispersion"><selected>true</selected>'
        f"{''.join(curves)}</DispersionTarget>{other}</TargetList></Dinver>"
    )


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def texts(frequency=FREQUENCY, velocity=VELOCITY, std=STD, ratio=RATIO):
    """A file of each text format, by name."""
    count = len(frequency)
    share, ones = std / velocity, np.ones(count)
    picks = {"frequency": list(frequency), "velocity": list(velocity), "valid": [True] * count}
    return {
        "plain.csv": table(frequency, velocity, std, header="Frequency (Hz),Velocity (m/s),Std"),
        "dinver.txt": table(
            *(frequency, 1 / velocity, (1 + share + 1 / (1 - share)) / 2, 28 * ones, ones),
            header="# | Frequency (Hz) | Slowness (s/m) | Stddev | Weight |",
            separator=" ",
        ),
        "gpdc.txt": table(
            *(frequency, 1 / velocity),
            header="# Layered model 7: value=0.5\n# 1 Love dispersion mode(s)\n# Mode 0",
            separator=" ",
        ),
        "surf96.dsp": table(
            ["SURF96 R C X 0"] * count, 1 / frequency, velocity / 1e3, std / 1e3, separator=" "
        ),
        "line.DC": table(
            *(["DATA"] * count, frequency, velocity, 0.9 * ones),
            header=f">>Start {count}",
            separator="  ",
        )
        + ">>End\nDistance Unit: meter\n",
        "picks.json": json.dumps({"-5.0": picks}),
        "geopsy.hv": table(
            *(frequency, ratio, ratio / 1.25, ratio * 1.25),
            header="# GEOPSY output version 1.1\n# f0 from windows\t9.5\t9\t10\n"
            "# Frequency\tAverage\tMin\tMax",
            separator="\t",
        ),
        "hvsrpy.csv": table(
            *(frequency, 1.1 * ratio, 0.9 * ratio, ratio, np.log(1.25) * ones),
            header='# {\n#   "hvsrpy_version": "2.1.0",\n'
            '#   "method_to_combine_horizontals": "total_horizontal_energy"\n# }\n'
            "# frequency (Hz),hvsr curve 1,hvsr curve 2,mean curve (lognormal),"
            "mean curve std (lognormal)",
        ),
        "tromino.asc": table(
            *(frequency, ratio, np.log(1.25) * ratio, 0 * ones, 1e-4 * ones),
            header="Site ID:\tschool\nSampling rate:\t128 Hz\n\n"
            "freq.     H/V     Std.Dev.     95%conf.int.   Vel.Ampl.Spec.\n     [Hz]",
            separator="\t",
        ),
    }
