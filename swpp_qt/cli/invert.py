"""swpp invert: from curve files or field records to a project and a report."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from swpp_qt.cli.read_options import with_read_options
from swpp_qt.cli.run_options import (
    CodeChoice,
    Logo,
    Out,
    Seed,
    SettingsFile,
    SitePlan,
    Template,
    with_attachments,
    with_code,
    with_flags,
)
from swpp_qt.cli.terminal import INTERRUPTED, progress_bar, say, say_result, stopping_gently
from swpp_qt.curves.assumptions import in_brief
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.ground.settings import MOST_LAYERS

if TYPE_CHECKING:
    from swpp_qt.study.study import Study

Files = list[Path] | None


@with_read_options
def invert(
    out: Out,
    read_options: ReadOptions,
    curve_files: Annotated[
        Files,
        typer.Argument(
            metavar="CURVE_FILE",
            help="Dispersion curves of one site, or its folder of field records and curves.",
        ),
    ] = None,
    hv: Annotated[
        Files, typer.Option(metavar="FILE", help="An H/V curve. Repeat it to average stations.")
    ] = None,
    settings: SettingsFile = None,
    code: CodeChoice = None,
    seed: Seed = None,
    overlay: Annotated[
        Files, typer.Option(metavar="FILE", help="A borehole log or model to draw. Repeatable.")
    ] = None,
    logo: Logo = None,
    site_plan: SitePlan = None,
    template: Template = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the project that is in DIR.")
    ] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Continue the project that is in DIR.")
    ] = False,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="One for each core if unset.")
    ] = None,
) -> None:
    """Invert curves or field records for Vs30 and the site class; write a project and a report."""
    from swpp_qt.engine.folder_run import PROJECT_NAME, claimed, run_into
    from swpp_qt.engine.new_study import check_ready, folder_settings, new_study
    from swpp_qt.engine.threads import core_count
    from swpp_qt.engine.warm_up import warm_up
    from swpp_qt.project.file import open_project
    from swpp_qt.study.settings import Settings

    project = out / PROJECT_NAME
    if overwrite and resume:
        raise InputError("Give --overwrite or --resume, not both.")
    if threads is not None and threads < 1:
        raise InputError("--threads must be 1 or more.")
    with claimed(out):
        if os.path.lexists(project) and not (overwrite or resume):
            raise InputError(
                f"{project} already exists. Add --overwrite to replace it or --resume to continue "
                "it, or choose another --out."
            )
        saved = open_project(project) if resume and os.path.lexists(project) else None

        if settings:
            chosen = Settings.load(settings)
        else:
            chosen = saved.settings if saved else folder_settings(curve_files or ())
        chosen = with_code(with_flags(chosen, read_options, seed), code)
        if curve_files or hv:
            with progress_bar() as progress:
                study = new_study(curve_files or (), hv or (), chosen, progress, threads)
            for use in study.inputs.files:
                say(use.sentence, *(f"  Check: {doubt}" for doubt in use.doubts))
        elif saved is not None:
            name = chosen.site.name or saved.settings.site.name
            study = saved.with_settings(chosen, site=chosen.site.changed(name=name))
        elif resume:
            raise InputError(f"There is no project to resume at {project}.")
        else:
            raise InputError(
                "There are no data to invert: name a curve file or a folder, or give --hv FILE."
            )
        study = with_attachments(_with_overlays(study, overlay or []), logo, site_plan, template)
        if saved is not None:
            study = _resumed(saved, study, project)
        check_ready(study)
        earlier = _written_at(project) if overwrite else None
        try:
            with progress_bar() as progress, stopping_gently(progress):
                if (threads or core_count()) > 1:
                    # After a stop, the run saves the inputs and raises it again.
                    with suppress(StoppedError):
                        warm_up((), progress)
                result = run_into(out, study, progress, threads)
        except (StoppedError, KeyboardInterrupt):
            if earlier is not None and earlier == _written_at(project):
                say(f"Stopped with nothing yet to save. {project} is still the old one.", err=True)
            else:
                say(f'Stopped and saved. To go on: swpp invert --resume --out "{out}"', err=True)
            raise typer.Exit(INTERRUPTED) from None
    say_result(result, out)


def _written_at(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


def _with_overlays(study: "Study", overlays: list[Path]) -> "Study":
    from swpp_qt.formats.ground_files.profiles import read_overlay

    logs = tuple(map(read_overlay, overlays))
    for log in logs:
        say(*in_brief(f"{log.name}: {note}" for note in log.notes))
        if log.boundaries and not study.settings.ground.interfaces:
            say(
                f"{log.name} is only drawn. To make the layers follow it, add to the settings: "
                f"[ground] interfaces = {list(log.boundaries[:MOST_LAYERS])}"
            )
    return replace(study, overlays=logs or study.overlays)


def _resumed(saved: "Study", wanted: "Study", project: Path) -> "Study":
    from swpp_qt.engine.folder_run import carried_over

    study = carried_over(saved, wanted)
    if study is None:
        raise InputError(
            f"{project} was begun with other data or settings. Give only --resume and --out to "
            "continue it as it was, or --overwrite to start again."
        )
    return study
