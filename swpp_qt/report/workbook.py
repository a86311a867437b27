"""results.xlsx, in SI units."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isfinite

from swpp_qt import __version__
from swpp_qt.report.design_tables import DESIGN_COLUMNS, design_rows
from swpp_qt.report.scene import Scene, result_flags
from swpp_qt.study.result import Result

Row = Sequence[str | float | None]

_NOT_IN_SUMMARY = ("conclusion", "responses")
_WIDEST, _LONGEST_TEXT = 60, 32_767


def workbook_of(result: Result) -> bytes:
    sheets = {
        "Summary": _summary(result),
        "Design profiles": _designs(result),
        "Curves": _curves(result),
        "Class probabilities": _classes(result),
    }
    return workbook_from(sheets, result_flags(result))


def workbook_from(sheets: Mapping[str, Iterable[Row]], flags: list[str], digits: int = 6) -> bytes:
    import xlsxwriter

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        bold, alarm = book.add_format({"bold": True}), book.add_format({"font_color": "#A33A00"})
        for title, lines in sheets.items():
            sheet, rows = book.add_worksheet(title), list(lines)
            for at, row in enumerate(rows):
                for column, value in enumerate(row):
                    # Only as a string is "=1+1" or "007" kept as it was typed.
                    if isinstance(value, str):
                        text = value.encode(errors="replace").decode()[:_LONGEST_TEXT]
                        sheet.write_string(at, column, text, None if at else bold)
                    elif value is not None and isfinite(value):
                        sheet.write_number(at, column, float(f"{value:.{digits}g}"))
            for column, cells in enumerate(zip(*rows, strict=True)):
                longest = max(len(cell) if isinstance(cell, str) else 8 for cell in cells)
                sheet.set_column(column, column, min(longest + 2, _WIDEST))
            # Beside the table, where sorting it or reading it by program does not meet them.
            sheet.write_column(0, len(rows[0]) + 1, flags, alarm)
            sheet.freeze_panes(1, 0)
    return saved.getvalue()


def _summary(result: Result) -> Iterator[Row]:
    site, vs30, shown = result.study.settings.site, result.vs30, result.assessment.classification
    yield "Quantity", "Value", "Unit"
    for name, field in type(site).model_fields.items():
        if name not in _NOT_IN_SUMMARY and getattr(site, name):
            yield field.title, getattr(site, name), None
    if shown.designation:
        yield f"Site designation, {shown.title}", shown.answer, None
    elif len(shown.touched) > 1:
        yield f"To be enveloped, {shown.title}", shown.answer, None
    yield f"{shown.term.capitalize()}, {shown.title}", shown.likeliest, None
    yield "Its probability", shown.probabilities[shown.likeliest], None
    yield "Vs30, median", vs30.median, "m/s"
    for percent, interval in ((95, vs30.hpd95), (66, vs30.hpd66)):
        for end, value in zip(("low", "high"), interval, strict=True):
            yield f"Vs30, {percent} % interval, {end}", value, "m/s"
    yield "Vs30, mean", vs30.mean, "m/s"
    yield "Vs30, standard deviation", vs30.std, "m/s"
    yield "Resolved depth", result.posterior.resolved_depth, "m"
    yield "Reservations", "; ".join(result.reservations) or "none", None
    yield "Converged", "yes" if result.converged else "no", None
    for warning in result.warnings:
        yield f"Warning: {warning.code}", warning.limitation, None
        if response := site.responses.get(warning.code, "").strip():
            yield "Response", response, None
    yield "Program", f"SWPP {__version__}", None


def _designs(result: Result) -> Iterator[Row]:
    yield "case", *DESIGN_COLUMNS
    for profile in result.design:
        for row in design_rows(profile, result.posterior.resolved_depth):
            yield profile.title, *row


def _curves(result: Result) -> Iterator[Row]:
    yield "curve", "measured", "frequency_hz", "value", "std", "unit", "used"
    for curve in Scene(result).inputs.active_curves:
        unit = "m/s" if curve.is_dispersion else "ratio"
        for at, frequency in enumerate(curve.frequency):
            std = None if curve.std is None else curve.std[at]
            is_used = "yes" if curve.used and curve.enabled[at] else "no"
            yield curve.name, curve.description, frequency, curve.value[at], std, unit, is_used


def _classes(result: Result) -> Iterator[Row]:
    yield "code", "class", "description", "probability"
    for each in result.assessment.classifications.values():
        for name, probability in each.probabilities.items():
            yield each.title, name, each.descriptions[name], probability
