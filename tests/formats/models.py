"""Every model of a Geopsy file, where the program takes only the first."""

from pathlib import Path

from swpp_qt import ReadOptions
from swpp_qt.formats.ground_files.geopsy_models import parse_models
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.tables.document import Document


def read_models(path):
    document = Document(Path(path).name, read_bytes(path), ReadOptions())
    return list(parse_models(document.name, document.lines))
