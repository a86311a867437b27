"""What the long commands share: the progress bar, Ctrl-C, and printing."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from swpp_qt.errors import InputError, StoppedError
from swpp_qt.progress import Progress

if TYPE_CHECKING:
    from swpp_qt.site.result import SiteResult
    from swpp_qt.study.posterior import Part
    from swpp_qt.study.result import Result

INTERRUPTED = 130


def say(*lines: str, err: bool = False) -> None:
    for line in lines:
        # Names come from the user's files, and must not steer the terminal.
        typer.echo(_printable(line), sys.stderr if err else sys.stdout)


def refuse_to_overwrite(inputs: Sequence[Path], out: Path) -> None:
    if out.resolve() in {path.resolve() for path in inputs}:
        raise InputError(f"--out {out} would overwrite one of the input files.")


def say_result(result: "Result", folder: Path) -> None:
    from swpp_qt.report.fonts import font_warning
    from swpp_qt.study.mode_checks import mode_sentences
    from swpp_qt.study.outlook import hv_bands

    vs30, chosen = result.vs30, result.assessment.classification
    classes = f"{chosen.declared}, as declared" if chosen.is_declared else chosen.spread_text()
    verdict = f"{chosen.term}: {classes}"
    if chosen.designation:
        verdict = f"site designation: {chosen.answer}; {verdict}"
    elif len(chosen.touched) > 1:
        verdict = f"{chosen.term} {chosen.answer}, enveloped; {verdict}"
    say(
        result.qualified(f"{chosen.title} {verdict}"),
        f"Vs30: {vs30.median:.0f} m/s (95 % interval {vs30.hpd95[0]:.0f} to {vs30.hpd95[1]:.0f})",
        *([_own_result(result.posterior.parts[0])] if result.posterior.is_free else []),
        *([result.assessment.site_period.sentence()] if result.measured_f0 else []),
        *mode_sentences(result.posterior),
        *hv_bands(result.competition.inputs),
        *result.competition.inputs.assumptions,
        *(f"Warning ({warning.code}): {warning.message}" for warning in result.warnings),
        *filter(None, [font_warning(result.study)]),
        f"Wrote {folder / 'report.pdf'}, with report.docx, results.xlsx, figures and tables.",
    )


def say_site(result: "SiteResult", folder: Path) -> None:
    from swpp_qt.report.fonts import font_warning
    from swpp_qt.report.site.wording import conclusion, spread
    from swpp_qt.report.units import Units

    say(
        *(f"{name} has no result. {cause}" for name, cause in result.failed.items()),
        conclusion(result),
        spread(result, Units()),
        *filter(None, [font_warning(result.site)]),
        f"Wrote {folder / 'report.pdf'}, with report.docx, results.xlsx, figures and tables.",
    )


def _own_result(part: "Part") -> str:
    (low, high), doubt = part.vs30.hpd95, "" if part.run.converged else ", not converged"
    pooled = f", with {100 * part.weight:.0f} % from the winner" if part.weight else ""
    return (
        f"That is from free layering{pooled}. The winner alone, {part.run.name}, gives "
        f"{part.vs30.median:.0f} m/s ({low:.0f} to {high:.0f}{doubt})."
    )


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Drawn on standard error, if that is a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    if not console.is_terminal:
        yield Progress()
        return
    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    # Lines printed meanwhile go above the bar, unless they are bound for a file.
    shared = sys.stdout.isatty()
    with Bar(*columns, console=console, transient=True, redirect_stdout=shared) as bar:
        # A total that is never reached keeps the clock going through later stages.
        task = bar.add_task("Starting", total=1.001)
        yield Progress(
            lambda share, text: bar.update(task, completed=share, description=_printable(text))
        )


@contextmanager
def stopping_gently(progress: Progress) -> Iterator[None]:
    """The first Ctrl-C, or a request to terminate, asks the job to stop. A second one insists."""

    def ask(_number: int, _frame: object) -> None:
        if progress.stop.is_set():
            raise KeyboardInterrupt
        progress.stop.set()

    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    before = [signal.signal(number, ask) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


@contextmanager
def resumable(progress: Progress) -> Iterator[None]:
    """For a command that goes on from where it stopped."""
    try:
        with stopping_gently(progress):
            yield
    except (StoppedError, KeyboardInterrupt):
        say("Stopped. Run the same command again to go on.", err=True)
        raise typer.Exit(INTERRUPTED) from None


def _printable(line: str) -> str:
    return "".join(each if each.isprintable() else " " for each in line)
