"""What is needed to repeat the run."""

from typing import Any

import tomli_w

from swpp_qt import __version__
from swpp_qt.report.chapters.blocks import Blocks, heading, listing, paragraph, table
from swpp_qt.report.scene import Scene


def repeating(scene: Scene) -> Blocks:
    settings, sources = scene.result.settings, scene.inputs.sources
    yield heading("Repeating this run")
    yield paragraph(
        f"This result comes from SWPP {__version__} with seed {settings.seed}. The same version, "
        "files and settings give the same result. Choices made on single curves and points, listed "
        "under Data and fit, are not among the settings: the project file holds them too.",
        leads=True,
    )
    if sources:
        files = dict.fromkeys(each for source in sources for each in source.records)
        rows = [(source.name, source.sha256) for source in sources]
        rows += [(file.name, file.sha256) for file in files]
        yield table("Ll", ("File", "SHA-256"), rows)
    yield paragraph(
        "The settings follow, in SI units. One that is not listed was automatic or not used.",
        leads=True,
    )
    values = settings.model_dump(mode="json", exclude_none=True, exclude={"site"})
    toml = tomli_w.dumps(_filled(values)).strip()
    yield listing(toml.replace("[\n    ", "[").replace(",\n]", "]").replace(",\n    ", ", "))


def _filled(values: dict[str, Any]) -> dict[str, Any]:
    """Without the empty lists and tables."""
    kept = {key: _filled(each) if isinstance(each, dict) else each for key, each in values.items()}
    return {key: each for key, each in kept.items() if each not in ([], {})}
