"""swpp report: the report of a saved project."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli.run_options import (
    CodeChoice,
    Logo,
    Out,
    SettingsFile,
    SitePlan,
    Template,
    with_attachments,
    with_code,
)
from swpp_qt.cli.terminal import progress_bar, say, say_result, say_site

_REPLACEABLE = ("site", "codes", "hazard", "hand_model", "report")


def report(
    project: Annotated[Path, typer.Argument(metavar="PROJECT.h5", help="A project with a result.")],
    out: Out,
    settings: SettingsFile = None,
    code: CodeChoice = None,
    logo: Logo = None,
    site_plan: SitePlan = None,
    template: Template = None,
    sounding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a site: report this sounding in full.")
    ] = None,
) -> None:
    """Write the report, figures and tables of a saved project.

    --settings may change its site, codes, hazard, hand_model and report tables. That, the logo,
    the site plan and the template hold for this report only. The project is left as it is.
    """
    from swpp_qt.engine.api import result_in
    from swpp_qt.engine.new_study import settings_over
    from swpp_qt.project.file import open_site
    from swpp_qt.report.folder import write_report
    from swpp_qt.site.result import SiteResult
    from swpp_qt.study.result import Result
    from swpp_qt.study.settings import Settings

    site = open_site(project)
    site = replace(site, shared=with_attachments(site.shared, logo, site_plan, template))
    is_whole = sounding is None and len(site.soundings) > 1
    study = site.shared
    if not is_whole:
        index = 0 if sounding is None else site.index_of(sounding)
        study = site.titled(index, site.study(index))
    was, ignored = study.settings if is_whole else result_in(study, project).settings, []
    if settings is not None:
        wanted = settings_over(was, Settings.load(settings))
        differing = [name for name, table in wanted if table != getattr(was, name)]
        ignored = [name for name in differing if name not in _REPLACEABLE]
        study = study.with_settings(**{name: getattr(wanted, name) for name in _REPLACEABLE})
    study = study.with_settings(with_code(study.settings, code))
    with progress_bar() as progress:
        whole = replace(site, shared=study)
        result = SiteResult.of(whole, progress) if is_whole else Result.of(study)
        write_report(result, out, progress)
    if ignored:
        say(
            f"Not applied, as they need a new inversion: {', '.join(ignored)} in {settings}.",
            err=True,
        )
    if isinstance(result, SiteResult):
        say_site(result, out)
    else:
        say_result(result, out)
