"""Damage files of every format at random. Anything but a curve or an InputError propagates."""

import io
import re
import zipfile
from collections import Counter
from typing import get_args

from swpp_qt import InputError, ReadOptions
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from swpp_qt.formats.ground_files.profiles import read_overlay
from swpp_qt.formats.options import AbscissaUnit, ErrorMeaning, Role, ValueUnit
from swpp_qt.formats.preview import preview_content
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.formats.records.traces import is_record
from tests.formats import samples
from tests.formats.models import read_models
from tests.formats.samples import CASES

_CASES = ("02-window-peaks.max", "03-modes-l.asc", "06-total-row.csv", "17-ellipticity-angle.txt")
_TEXT_RECORDS = ("08-shot-columns.dat", "08-noise-columns.csv", "08-noise.minishark")
_BINARY_RECORDS = ("15-polarity.sg2", "16-three-channel.sg2", "07-revision-2.sgy", "11-scalar.sgy")
_SEGY_BYTES = 11_088
_RECORD_OPTIONS = {"components": "Z,N,E", "rate": 100, "wave": "love", "reverse": [2]}
WORDS = [
    *'0,5 ;. "#%|{[(<&²٣\t\n\r\0',
    *["", "1", "-1", "2", "0.5", "1e308", "1e-320", "9e999", "nan", "inf", "9" * 400, "null"],
    *["Love", "DATA", "mode", "std", "Hz", "km/s", "wavelength", "valid", "H/V", "low", "high"],
    *["true", "\n# Mode 1\n", "\nLove wave\n"],
]
OPTIONS = {
    "abscissa_unit": get_args(AbscissaUnit),
    "value_unit": get_args(ValueUnit),
    "error": get_args(ErrorMeaning),
    "kind": ["rayleigh", "love", "hv", "ellipticity"],
    "mode": [0, 1],
    "modes_from": [0, 1],
    "decimal": ["point", "comma"],
    "encoding": ["utf-16", "ascii", "utf-8", "hex", "nonsense"],
    "sheet": ["1", "9"],
    "model_number": [1, 2],
}
PROFILES = [
    "# Layered model 1: value=0.5\n2\n5 400 160 1800\n0 900 400 2000\n",
    "Top (m),Bottom (m),Vs (m/s)\n0,5,160\n5,20,300\n",
    'From (m),To (m),Description,Vs\n0,2,Fill,150\n2,6,"Clay, soft",\n6,inf,Sand,300\n',
    "Depth;Soil\n(ft);\n3;Fill\n9,5;Clay\n",
    "5 160\n15 300\n0 800\n",
]


def damaged_text(rng, text):
    parts = re.split(rng.choice([r"(\n)", r"([\s,;<>]+)", r"([\s,;<>]+)"]), text)
    for _ in range(rng.choice([1, 1, 2, 4, 12])):
        at = rng.randrange(len(parts))
        match rng.randrange(6):
            case 0:
                parts[at] = rng.choice(parts)
            case 1:
                parts[at] += rng.choice(WORDS)
            case 2:
                parts = parts[: at + 1] if rng.random() < 0.5 else parts[at:]
            case 3:
                parts = [rng.choice(WORDS) if part == parts[at] else part for part in parts]
            case _:
                parts[at] = rng.choice(WORDS)
    return "".join(parts)


def damaged_bytes(rng, content):
    content = bytearray(content)
    for _ in range(rng.choice([1, 2, 8])):
        content[rng.randrange(len(content))] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(content[: rng.choice([None, None, rng.randrange(len(content))])])


def damaged_sheet(rng, content):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            target.writestr(name, damaged_text(rng, xml) if "sheet1" in name else xml)
    return copy.getvalue()


def random_options(rng):
    chosen = {key: rng.choice(values) for key, values in OPTIONS.items() if rng.random() < 0.04}
    if rng.random() < 0.1:
        columns = ["frequency", rng.choice(get_args(Role)[3:6]), *rng.choices(get_args(Role), k=2)]
        chosen["columns"] = columns[: rng.randrange(5)]
    return ReadOptions(**chosen)


def fuzz(rng, count, folder, binaries=()):
    curve = samples.FREQUENCY, samples.VELOCITY, samples.STD
    texts = [*samples.texts().values(), *(samples.table(*curve[:n]) for n in (2, 3))]
    texts.append(samples.table(*curve, [0, 1] * 3 + [0], ["Love"] * 7, header="f,v,sd,mode,wave"))
    texts.append("#1 potential descriptions:\n#love 1\n" + texts[0])
    texts.append(write_curves(samples.read(texts[0]).curves, ["A note"]))
    texts += [(CASES / name).read_text() for name in _CASES]
    xml = samples.target_xml(samples.modal_curve())
    book = samples.workbook(Data=[["f", "v", "std"], *zip(*curve, strict=True)])
    binaries = [book, samples.packed(xml), *binaries]
    makers = [
        *[lambda: damaged_text(rng, rng.choice(texts)).encode()] * 8,
        lambda: damaged_bytes(rng, rng.choice(texts).encode(rng.choice(["utf-8", "utf-16"]))),
        lambda: damaged_bytes(rng, rng.choice(binaries)),
        lambda: samples.packed(damaged_text(rng, xml)),
        lambda: damaged_sheet(rng, book),
    ]
    outcomes = Counter()
    for _ in range(count):
        preview = preview_content("fuzz.txt", rng.choice(makers)(), random_options(rng))
        outcomes["read" if preview.reading else "refused"] += 1
    path = folder / "fuzz.txt"
    for _ in range(count // 5):
        path.write_bytes(damaged_text(rng, rng.choice(PROFILES)).encode())
        try:
            rng.choice([read_models, read_overlay, read_overlay])(path)
            outcomes["read"] += 1
        except InputError:
            outcomes["refused"] += 1
    return outcomes


def fuzz_records(rng, count, folder):
    texts = [(CASES / name).read_text()[:9000] for name in _TEXT_RECORDS]
    binaries = [(CASES / name).read_bytes()[:50_000] for name in _BINARY_RECORDS]
    outcomes, path = Counter(), folder / "fuzz.dat"
    for _ in range(count):
        if rng.random() < 0.5:
            lines = rng.choice(texts).splitlines(keepends=True)[:-1]
            cut = rng.choice([6, len(lines)])
            content = (damaged_text(rng, "".join(lines[:cut])) + "".join(lines[cut:])).encode()
        else:
            whole = rng.choice(binaries)
            start = 3200 * (len(whole) == _SEGY_BYTES)
            spoilt = damaged_bytes(rng, whole[start : start + 700])
            content = whole[:start] + spoilt + whole[start + len(spoilt) :]
        path.write_bytes(content)
        chosen = {key: value for key, value in _RECORD_OPTIONS.items() if rng.random() < 0.1}
        is_record(path)
        for read in (read_line, read_survey):
            try:
                read([path], options=ReadOptions(**chosen))
                outcomes["read"] += 1
            except InputError:
                outcomes["refused"] += 1
    return outcomes
