"""swpp report: the report of a saved project."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli.run_options import Logo, Out, SettingsFile, SitePlan, Template, with_attachments
from swpp_qt.cli.terminal import progress_bar, say, say_result

_REPLACEABLE = ("site", "codes", "hazard", "hand_model", "report")


def report(
    project: Annotated[Path, typer.Argument(metavar="PROJECT.h5", help="A project with a result.")],
    out: Out,
    settings: SettingsFile = None,
    logo: Logo = None,
    site_plan: SitePlan = None,
    template: Template = None,
) -> None:
    """Write the report, figures and tables of a saved project.

    --settings may change its site, codes, hazard, hand_model and report tables. That, the logo,
    the site plan and the template hold for this report only. The project is left as it is.
    """
    from swpp_qt.engine.api import open_project
    from swpp_qt.engine.new_study import settings_over
    from swpp_qt.report.folder import write_report
    from swpp_qt.study.result import Result
    from swpp_qt.study.settings import Settings

    result, ignored = open_project(project), []
    if settings is not None:
        wanted = settings_over(result.settings, Settings.load(settings))
        differing = [name for name, table in wanted if table != getattr(result.settings, name)]
        ignored = [name for name in differing if name not in _REPLACEABLE]
        tables = {name: getattr(wanted, name) for name in _REPLACEABLE}
        result = Result.of(result.study.with_settings(**tables))
    result = Result(with_attachments(result.study, logo, site_plan, template), result.posterior)
    with progress_bar() as progress:
        write_report(result, out, progress)
    if ignored:
        say(
            f"Not applied, as they need a new inversion: {', '.join(ignored)} in {settings}.",
            err=True,
        )
    say_result(result, out)
