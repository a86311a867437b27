"""The table of all sites."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from swpp_qt.assessment.classes.catalogue import building_codes
from swpp_qt.errors import InputError
from swpp_qt.files import replacing
from swpp_qt.formats.tables.cells.text import spreadsheet_text
from swpp_qt.study.result import Result

Row = dict[str, str]
"""Cells by heading."""

DONE, FAILED, WAITING = "done", "failed", "not run"
_FIRST_CODES = ("NBCC2010", "NBCC2015", "NBCC2020", "ASCE7-16", "ASCE7-22", "EC8")
_VS30 = tuple(f"vs30_{name}_m_s" for name in ("median", "mean", "std", "hpd95_low", "hpd95_high"))


def row_of(result: Result) -> Row:
    vs30 = result.vs30
    values = (vs30.median, vs30.mean, vs30.std, *vs30.hpd95)
    row = {"status": DONE} | {name: f"{v:.1f}" for name, v in zip(_VS30, values, strict=True)}
    for code, each in result.assessment.classifications.items():
        row[f"{code}_class"] = each.likeliest
        if each.designation:
            row[f"{code}_designation"] = each.designation.label
        probability = f"{each.probabilities[each.likeliest]:.3f}"
        row[f"{code}_probability"] = "declared" if each.is_declared else probability
    shown = result.assessment.classification
    return row | {
        "code": shown.title,
        "answer": result.qualified(shown.answer),
        "assumptions": " ".join(result.study.inputs.assumptions),
        "resolved_depth_m": f"{result.posterior.resolved_depth:.1f}",
        "selected": result.competition.winner.name,
        "converged": "yes" if result.converged else "no",
        "warnings": " ".join(dict.fromkeys(warning.code for warning in result.warnings)),
    }


def failure_of(error: Exception) -> Row:
    expected = isinstance(error, InputError)
    problem = str(error) if expected else f"Unexpected {type(error).__name__}: {error}"
    return {"status": FAILED, "problem": problem}


def write_table(rows: Sequence[Row], path: Path) -> None:
    def of_codes(codes: Iterable[str]) -> list[str]:
        return [f"{code}_{part}" for code in codes for part in ("class", "probability")]

    # Later columns go after the first release's, for readers that count them.
    headings = ["site", "status", *_VS30, "converged", "warnings", *of_codes(_FIRST_CODES)]
    headings += ["resolved_depth_m", "selected", "problem", "code", "answer", "assumptions"]
    headings += [*of_codes(building_codes()), *(heading for row in rows for heading in row)]
    headings = list(dict.fromkeys(headings))
    lines = io.StringIO()
    writer = csv.writer(lines)
    writer.writerow(headings)
    for row in rows:
        # A spreadsheet that splits at semicolons would start a cell in the middle of a name.
        writer.writerow(spreadsheet_text(row.get(h, "").replace(";", ",")) for h in headings)
    table = lines.getvalue()
    with replacing(path) as draft:
        # Excel garbles accents without the byte-order mark; simpler readers trip over it.
        draft.write(table.encode("ascii" if table.isascii() else "utf-8-sig", errors="replace"))
