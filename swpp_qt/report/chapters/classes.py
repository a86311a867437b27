"""The site class under every code."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import isinf

from swpp_qt.assessment.classes.classification import PROBABLE, Classification
from swpp_qt.assessment.wording import format_probability, listed
from swpp_qt.report.chapters.blocks import Blocks, figure, heading, paragraph, points, table
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units
from swpp_qt.report.wording import capital


def site_class(scene: Scene) -> Blocks:
    assessment, units = scene.result.assessment, scene.units
    shown = assessment.classification
    yield heading("Site class")
    yield paragraph(
        "Every sampled profile is classified, and the probability of a class is the share of "
        f"profiles that fall in it. This table follows {shown.edition}.",
        leads=True,
    )
    yield table(
        "lLrr",
        (capital(shown.term), "Ground", f"Average Vs ({units.speed})", "Probability"),
        (
            (name, capital(words), _range(shown, name, units), shown.probability_text(name))
            for name, words in shown.descriptions.items()
        ),
        bold=[list(shown.descriptions).index(shown.likeliest)],
    )
    yield paragraph(scene.glossed(shown.rule_sentence), scene.glossed(shown.soil_caveat))
    yield figure("vs30")

    every = list(assessment.classifications.values())
    yield heading("Under each code", 2)
    yield table(
        "LlLL",
        ("Code", "Answer", "Probabilities", "Remark"),
        map(_code_row, every),
        bold=[every.index(shown)],
    )
    yield paragraph(
        "A class that is not listed has a probability under 1 %, or needs soil data. Words in "
        "brackets after a code mark a table that rests on weak sources.",
        *(_designation(scene, each) for each in scene.chosen_codes),
    )
    caveats = {
        each.title: [
            text for text in (each.rule_sentence, each.soil_caveat) if text != shown.soil_caveat
        ]
        for each in scene.chosen_codes
        if each is not shown
    }
    yield points(f"{codes}: {scene.glossed(text)}" for codes, text in _shared(caveats).items())


def conventions(scene: Scene) -> Blocks:
    every = scene.chosen_codes
    shared = _shared({each.title: (f"{each.edition}.", *each.conventions) for each in every})
    yield heading("Conventions of the codes")
    yield paragraph("Where a code leaves a choice open, it was made as follows.", leads=True)
    rows = ((codes, scene.glossed(text)) for codes, text in shared.items())
    yield table("tL", ("Code", "Edition and conventions"), rows)


def _range(shown: Classification, name: str, units: Units) -> str:
    if name not in shown.limits:
        return "–"
    low, high = (end * units.scale for end in shown.limits[name])
    if isinf(high):
        return f"over {low:.0f}"
    return f"{low:.0f} to {high:.0f}" if low > 0 else f"up to {high:.0f}"


def _code_row(each: Classification) -> tuple[str, ...]:
    remarks = [
        "Bedrock not reached" if each.is_unreached else "",
        f"On another reading: {each.spread_text(each.other_reading)}" if each.other_reading else "",
    ]
    shares = "declared" if each.is_declared else each.spread_text()
    return each.title, each.answer, shares, ". ".join(filter(None, remarks)) or "–"


def _designation(scene: Scene, each: Classification) -> str:
    if each.designation is None:
        return ""
    shares = each.designation.probabilities.items()
    kinds = [f"{kind} ({format_probability(share)})" for kind, share in shares if share >= PROBABLE]
    choice = f" The profiles give {listed(kinds)}." if len(kinds) > 1 else ""
    return f"{each.title}: {scene.glossed(each.designation.sentence)}{choice}"


def _shared(sentences_of: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Each sentence once, under the codes that share it."""
    codes_of = defaultdict(list)
    for title, sentences in sentences_of.items():
        for sentence in filter(None, sentences):
            codes_of[sentence].append(title)
    shared = defaultdict(list)
    for sentence, titles in codes_of.items():
        shared[listed(titles)].append(sentence)
    return {titles: " ".join(sentences) for titles, sentences in shared.items()}
