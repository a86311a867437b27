"""What the words at the head of a table say about its columns and its curve."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any

from swpp_qt.formats.options import ErrorMeaning, Role
from swpp_qt.formats.tables.cells.table import Row, Table
from swpp_qt.formats.tables.columns.appearance import is_counter
from swpp_qt.formats.tables.columns.units import ABSCISSAS, measures
from swpp_qt.formats.tables.document import Column

_SECOND = r"(?:s|secs?|seconds?|seg|с)"
_PER = r"(?: ?/ ?| per | )"
_LENGTHS = {
    "km": r"(?:km|kilomet(?:er|re)s?|км)",
    "cm": "cm",
    "ft": r"(?:ft|feet|foot)",
    "m": r"(?:m|met(?:er|re)s?|м)",
}
_UNITS = {
    **{f"ms/{unit}": rf"(?:ms|msec){_PER}{_LENGTHS[unit]}" for unit in ("m", "ft")},
    "s/km": rf"{_SECOND}{_PER}{_LENGTHS['km']}|s ?km ?-1",
    "s/m": rf"{_SECOND}{_PER}{_LENGTHS['m']}|s ?m ?-1",
    "s/ft": rf"{_SECOND}{_PER}{_LENGTHS['ft']}",
    "km/s": rf"{_LENGTHS['km']}{_PER}{_SECOND}|km ?s ?-1|kms|kmps|m ?/ ?ms(?:ec)?",
    "cm/s": rf"cm{_PER}{_SECOND}|cms ?-1",
    "ft/s": rf"{_LENGTHS['ft']}{_PER}{_SECOND}|fts ?-1|fps|fts|ftps",
    "m/s": rf"{_LENGTHS['m']}{_PER}{_SECOND}|ms ?-1|mps",
    "rad/s": rf"rad{_PER}{_SECOND}|angular|omega|ω",
    "kHz": "khz",
    "Hz": r"hz|hertz|cps|1/s|гц",
    "ms": "ms|msec",
    "s": _SECOND,
    **_LENGTHS,
}
_ONLY_A_UNIT = re.compile(rf"\W*(?:{'|'.join(_UNITS.values())})\W*")
_QUALIFIER = "phase|group|rayleigh|love|standard|wave|mean|average|avg|lower|upper|min|max|angular"
# The first role whose words occur in a title is the title's role.
_ROLES: tuple[tuple[Role, str], ...] = (
    ("skip", r"weights?|snr|s/n|quality|coheren\w*|power|depths?|wave ?numbers?|azimuth|count"),
    ("skip", r"signal\W+to|half\W?wave ?len\w*|(?:wave ?len\w*|lambda|λ) ?/ ?\d"),
    ("error", r"\w*std\w*|\w*sigma|(?:[vc]|vel|hv)(?:err\w*|sd)"),
    (
        "error",
        r"st dev|sd|sigma\w*|σ\w?|err(?:ors?|eur|ore)?|uncert\w*|dev\w*|cov|cv",
    ),
    ("error", r"variance|coeff\w* of variation|conf\w*|ci|\w*abweichung|fehler|ecart|incert\w*"),
    ("error", r"desv\w*|dv|dc|δ ?[vc]|delta [vc]\w*|±|\+/-|误差|标准差|標準偏差"),
    ("error", r"mad|iqr|interquartile"),
    ("low", r"[vc]?(?:low|min)|lower|minimum|lo|lb"),
    ("high", r"[vc]?(?:up|high|max)|upper|maximum|hi|ub"),
    ("slowness", r"slow\w*|lenteur|lentezza|lentitud|langsamkeit"),
    ("wavelength", r"wave ?len\w*|lambda|λ|wl|wellenlange|longueur|lunghezza|longitud|波长|波長"),
    ("period", r"period\w*|periyot|周期|период"),
    ("frequency", r"fre[qck]\w*|frq|\w*频率|周波数|частота"),
    ("ratio", r"h ?/ ?v|hv|m?hvs?r|hvnsr|h v|ellip\w*|ell|ratio"),
    ("velocity", r"(?:phase|ph|group)?vel\w*|speed|vitesse|\w*geschwindigkeit|\w*速度|скорость"),
    ("velocity", r"[vc](?:r|l|ph|phase|g|obs|exp|mean|avg)?|u"),
    ("frequency", r"f|omega|ω"),
    ("period", r"t"),
    ("mode", r"(?:[rlni]|wave)?modes?(?:no|n[ur]m?|id|idx|index)?|modo|overtone|branch|harmonic"),
    ("valid", r"valid|enabled|used?|keep|include[d]?"),
    ("label", r"wave|type|kind|polari[sz]ation|site|station|curve|name"),
)
_ERRORS: tuple[tuple[ErrorMeaning, str], ...] = (
    ("mad", r"\bmad\b|median abs"),
    ("iqr", r"\biqr\b|interquartile"),
    ("ci95", r"95|\b(?:2|two)[ x×-]*(?:sigma|σ|std|sd)"),
    ("percent", r"%|percent|pct"),
    ("factor", r"factor|multipl|10\^"),
    ("log10", r"log 10"),
    ("fraction", r"\b(?:cov|cv|rel\w*|ln|lognormal|fraction\w*)\b|of variation"),
    ("variance", r"variance"),
)
_ORDINALS = {"first": 1, "1 st": 1, "second": 2, "2 nd": 2, "third": 3, "3 rd": 3, "fourth": 4}
_LONGEST_TITLE = 200


def plain(text: str) -> str:
    """Lower case, without accents, and with the words of names like phaseVel_m_s set apart."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)|(?<=\d)(?=[A-Za-z])", " ", text)
    text = unicodedata.normalize("NFKD", text.lower().replace("^-", "-"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.sub(r"[_.·*]", " ", text.replace("\u2212", "-")).split())


def has(words: str, text: str) -> bool:
    return bool(re.search(rf"(?<![^\W\d])(?:{words})(?![^\W\d])", text))


def unit_in(text: str) -> str | None:
    """The unit that plain text names."""
    return next((unit for unit, words in _UNITS.items() if has(words, text)), None)


def describe(title: str) -> Column:
    """What a column's title says of it."""
    title = title[:_LONGEST_TITLE]
    text = plain(title)
    unit = unit_in(text)
    role = next((role for role, words in _ROLES if has(words, text)), None)
    if role == "velocity" and unit == "ms":
        unit = "m/s"
    if role in (None, "mode", "label") and measures(unit) not in (None, "wavelength", "period"):
        role = measures(unit)
    error = next((meaning for meaning, words in _ERRORS if re.search(words, text)), None)
    if role in ("low", "high"):
        error = error if error == "ci95" else None
    elif role != "error":
        error = None
    if role in ("error", "low", "high"):
        unit = None if measures(unit) in ABSCISSAS else unit
    elif role and measures(unit) != role:
        # A slowness is often titled as a velocity, but its unit does not lie.
        swapped = {role, measures(unit)} == {"velocity", "slowness"}
        role, unit = (measures(unit), unit) if swapped else (role, None)
    return Column(role, unit, error, title)


def curve_facts(words: str) -> dict[str, Any]:
    """The kind, velocity type and mode that a title or a label states without contradiction."""
    text = plain(words[: 5 * _LONGEST_TITLE])
    facts: dict[str, Any] = {}
    choices = {
        "kind": {
            "ellipticity": r"ellip\w*|ell",
            "rayleigh": r"(?<!ellipticity )rayleigh(?!.*ellip)|^vr",
            "love": r"love|^vl",
        },
        "velocity_type": {"phase": r"phase\w*", "group": r"group(?:vel\w*)?|^vg|^u(?= ?[(\[]|$)"},
    }
    for key, spellings in choices.items():
        found = [value for value, pattern in spellings.items() if has(pattern, text)]
        if len(found) == 1:
            facts[key] = found[0]
    numbers = re.findall(r"(?:\bmode|\brayleigh|\blove)[ :=#-]*(\d{1,2})\b(?! [a-z])", text)
    numbers += re.findall(r"\bmode[ :=#-]*(\d{1,2})\b", text)
    modes = {int(number) for number in numbers}
    modes |= {n for word, n in _ORDINALS.items() if has(rf"{word} (?:higher|overtone)", text)}
    if has("fundamental", text) and len(modes) <= 1:
        modes = {0}
    if len(modes) == 1:
        facts["mode"] = modes.pop()
    return facts


def coded_facts(word: str) -> dict[str, Any]:
    """The same where R0, L1 or M2 names a mode. Elsewhere L1 is more often a survey line."""
    if found := re.fullmatch(r"([rlm]) ?([0-9]{1,2})?(?: ?[(\[].*)?", plain(word[:_LONGEST_TITLE])):
        kind = {"r": "rayleigh", "l": "love"}.get(found[1])
        return ({"kind": kind} if kind else {}) | ({"mode": int(found[2])} if found[2] else {})
    return curve_facts(word)


def prose_facts(line: str) -> dict[str, Any]:
    """The same for free text, where Love may be a street and Group a firm."""
    facts, text = curve_facts(line), plain(line[: 5 * _LONGEST_TITLE])
    if not has(r"(?:group|phase) ?(?:vel|slow|disp)\w*|(?:love|rayleigh|velocity)\W+group", text):
        facts.pop("velocity_type", None)
    seismic = has(r"waves?|modes?|disp\w*|vel\w*|phase|curves?|fundamental", text)
    if facts.get("kind") == "love" and not seismic and len(re.findall(r"[a-z]+", text)) > 1:
        del facts["kind"]
    return facts


def _names_curve_column(title: str) -> bool:
    column = describe(title)
    return column.role not in (None, "label") or column.unit is not None


def column_titles(
    table: Table, is_title: Callable[[str], bool] = _names_curve_column
) -> tuple[list[str], list[Row]]:
    """A title for each column (none, if no line names them), and the other lines above."""
    above = list(table.above)

    def titles_on(index: int) -> list[str]:
        row = above[index]
        # R names every column but the first, which numbers the rows.
        shifted = len(row.cells) == table.width - 1 > 1 and not row.is_comment
        if shifted and is_counter(table.values[:, 0]):
            row = row._replace(cells=["", *row.cells])
        return _titles(row, table.width, lambda title: is_title(title) or is_unit(title))

    for index in reversed(range(max(0, len(above) - 4), len(above))):
        titles = titles_on(index)
        if not titles:
            continue
        only_units = all(is_unit(title) or not any(map(str.isalpha, title)) for title in titles)
        if only_units and index and (upper := titles_on(index - 1)):
            merged = [f"{name} {unit}".strip() for name, unit in zip(upper, titles, strict=True)]
            return merged, above[: index - 1] + above[index + 1 :]
        return titles, above[:index] + above[index + 1 :]
    return [], above


def is_unit(title: str) -> bool:
    return bool(_ONLY_A_UNIT.fullmatch(plain(title[:_LONGEST_TITLE])))


def _titles(row: Row, width: int, is_title: Callable[[str], bool]) -> list[str]:
    """The first way of parting a line that names this many columns."""
    # One known word among others parted by spaces is a title such as "Velocity data".
    least = 1 if re.search(r"[\t;,|]|\S  +\S|\(|\[", row.text) else 2
    for titles in _partings(row):
        while len(titles) > width and not titles[-1]:
            titles.pop()
        if len(titles) == width and sum(map(is_title, titles[:50])) >= least:
            return titles
    # Columns may be named and empty, or filled and unnamed. Prose must not pass for either.
    for titles in _partings(row):
        named = [is_title(title) for title in titles[:50] if title]
        if sum(named) >= max(2, 0.7 * len(named)):
            return (titles + [""] * width)[:width]
    return []


def _partings(row: Row) -> Iterator[list[str]]:
    text = row.text.strip().lstrip("#%!/ \t")[: 100 * _LONGEST_TITLE]
    if len(row.cells) > 1 and row.cells != row.text.split():
        yield [row.cells[0].lstrip("#%!/ "), *row.cells[1:]]
    for separator in (r"\|", r"\t+", ";", r",(?![^(\[]{0,40}[)\]])", r"\s{2,}"):
        titles = [title.strip(' "') for title in re.split(separator, text.strip("| "))]
        if len(titles) > 1:
            yield titles
    if not re.search(r"[|;]", text):
        yield _by_meaning(text)
        if not re.search(r"\s[(\[]", text):
            yield text.split()


def _by_meaning(text: str) -> list[str]:
    """Part titles at spaces, but keep units and qualifiers with the word that they belong to."""
    titles: list[str] = []
    text = re.sub(r"(?i)^(columns?|fields?)\s*[:=]", "", text)
    for word in re.findall(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|[^\s(\[]+', text):
        last = plain(titles[-1]) if titles else ""
        trailing = word[0] in "([" or is_unit(word) or plain(word) == "in"
        second_half = has("dev\\w*|ratio|bound|number", plain(word)) and last[-1:] not in ")]"
        leading = has(rf"(?:{_QUALIFIER})$", last) and describe(last).role is None
        if titles and not is_unit(last) and (trailing or second_half or leading):
            titles[-1] += " " + word
        else:
            titles.append(word.strip('"'))
    return titles
