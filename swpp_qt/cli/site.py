"""swpp site: the soundings of one site, in one project and one report."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from swpp_qt.cli.read_options import with_read_options
from swpp_qt.cli.run_options import (
    CodeChoice,
    Jobs,
    Logo,
    Out,
    Scheduler,
    Seed,
    SettingsFile,
    SitePlan,
    Template,
    settings_for_all,
    with_attachments,
    with_code,
)
from swpp_qt.cli.terminal import progress_bar, resumable, say, say_site
from swpp_qt.formats.options import ReadOptions

if TYPE_CHECKING:
    from swpp_qt.site.site import Site


def _metres(explanation: str) -> Any:
    return typer.Option(metavar="M", help=explanation)


@with_read_options
def site(
    folder: Annotated[
        Path, typer.Argument(help="Each curve file, subfolder or spread of shots is a sounding.")
    ],
    out: Out,
    read_options: ReadOptions,
    settings: SettingsFile = None,
    code: CodeChoice = None,
    seed: Seed = None,
    positions: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Names with x, y and elevation, or with degrees."),
    ] = None,
    window: Annotated[
        float | None, _metres("Cut the shots' spreads into windows this long.")
    ] = None,
    step: Annotated[float | None, _metres("From one window to the next.")] = None,
    move: Annotated[float | None, _metres("Of the spread and shot between records.")] = None,
    spacing: Annotated[
        float | None, _metres("Between geophones, in place of the headers'.")
    ] = None,
    offset: Annotated[float | None, _metres("From the shot to geophone 1, likewise.")] = None,
    logo: Logo = None,
    site_plan: SitePlan = None,
    template: Template = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace a project that something else saved.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Invert each sounding of a site; write one project, and a report with the governing class.

    Run again, it skips the soundings that are done and resumes the others.
    """
    from swpp_qt.engine.new_site import read_site
    from swpp_qt.engine.site_run import run_site_into
    from swpp_qt.report.site.folder import write_site_report

    common = with_code(settings_for_all(folder, settings, read_options, seed, jobs), code)
    flags = {"window": window, "step": step, "move": move, "spacing": spacing, "offset": offset}
    line = common.line.changed(**{name: v for name, v in flags.items() if v is not None})
    with progress_bar() as progress, resumable(progress):
        found, notes = read_site(folder, common.changed(line=line), progress, positions, out)
        found = replace(found, shared=with_attachments(found.shared, logo, site_plan, template))
        say(*notes, *found.assumptions)
        result = run_site_into(out, found, progress, _tell, jobs, scheduler, overwrite=overwrite)
        write_site_report(result, out, progress)
    say_site(result, out)


def _tell(site: "Site", index: int) -> None:
    if (digest := site.soundings[index].work.digest) is not None:
        codes = " ".join(dict.fromkeys(warning.code for warning in digest.warnings))
        warnings = f" (warnings: {codes})" if codes else ""
        say(f"{site.names[index]}: Vs30 {digest.vs30.median:.0f} m/s{warnings}")
