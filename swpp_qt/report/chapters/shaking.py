"""Amplification and design spectra."""

from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.assessment.spectra.hazard import HAZARD_TABLES
from swpp_qt.assessment.spectra.spectrum import ClassSpectrum
from swpp_qt.ground.distribution import Distribution
from swpp_qt.report.chapters.blocks import (
    SPREAD_HEADINGS,
    Blocks,
    figure,
    heading,
    paragraph,
    points,
    spread_cells,
    table,
)
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units, number
from swpp_qt.report.wording import FACTORS

_MOST_COLUMNS = 9


def amplification(scene: Scene) -> Blocks:
    assessment = scene.result.assessment
    models = assessment.amplification.values()
    yield heading("Amplification")
    yield table(
        "Llrrrr",
        ("Model", "Factor", *SPREAD_HEADINGS),
        (
            (model.title, title, *spread_cells(Distribution.of(getattr(model, name))))
            for model in models
            for name, title in FACTORS.items()
        ),
    )
    yield points(scene.glossed(f"{model.meaning} {model.warning}".strip()) for model in models)
    yield figure("amplification")
    function = assessment.transfer_function
    yield heading("Response of the layers", 2)
    yield paragraph(function.sentence, function.definition)
    yield figure("transfer-function")


def design_spectra(scene: Scene) -> Blocks:
    assessment = scene.result.assessment
    if not assessment.design_spectra:
        return
    yield heading("Design spectra")
    yield figure("design-spectra")
    for design in assessment.design_spectra.values():
        site = assessment.classifications[design.code]
        yield heading(design.title, 2)
        yield paragraph(design.sentence, _entered(scene, design.code), leads=bool(design.spectra))
        # The conditions come first, so that no page shows the numbers ahead of them.
        yield points(
            dict.fromkeys(note for each in design.spectra for note in each.notes), leads=True
        )
        classes = {
            _named(each.site_class, site): _entries(each, scene.units) for each in design.spectra
        }
        names = list(dict.fromkeys(name for entries in classes.values() for name in entries))
        count = -(-len(names) // _MOST_COLUMNS)
        for index in range(count):
            some = names[index * len(names) // count : (index + 1) * len(names) // count]
            rows = ([key, *(row.get(name, "–") for name in some)] for key, row in classes.items())
            yield table("L" + "r" * len(some), ("Class", *some), rows)


def _named(name: str, site: Classification) -> str:
    return f"{name} ({site.probability_text(name)})" if name in site.probabilities else name


def _entered(scene: Scene, code: str) -> str:
    hazard = getattr(scene.study.settings.hazard, HAZARD_TABLES[code])
    entries = []
    for key, field in type(hazard).model_fields.items():
        if isinstance(value := getattr(hazard, key), float):
            entries.append(f"{field.title} = {value:g} {field.json_schema_extra['unit']}".strip())
        elif key in ("designation", "site_class", "spectrum") and value:
            entries.append(f"{field.title.lower()} {value}")
    return scene.glossed(f"Entered: {', '.join(entries)}.")


def _entries(spectrum: ClassSpectrum, units: Units) -> dict[str, str]:
    entries = {name: number(value) for name, value in spectrum.coefficients.items()}
    for name, (value, si_unit) in spectrum.values.items():
        scale, unit = units.converted(si_unit)
        entries[f"{name}, {unit}"] = number(value * scale)
    return entries
