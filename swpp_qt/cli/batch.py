"""swpp batch: many sites at once."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli.read_options import with_read_options
from swpp_qt.cli.run_options import Out, Seed, SettingsFile, with_flags
from swpp_qt.cli.terminal import INTERRUPTED, progress_bar, say, stopping_gently
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.files import SETTINGS_NAME
from swpp_qt.formats.options import ReadOptions


@with_read_options
def batch(
    folder: Annotated[Path, typer.Argument(help="Each curve file or subfolder in it is a site.")],
    out: Out,
    read_options: ReadOptions,
    settings: SettingsFile = None,
    seed: Seed = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Sites at a time; one for each core if unset.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's cluster.")
    ] = None,
) -> None:
    """Invert many sites; write a project and a report for each, and summary.csv.

    Run again, it skips the sites that are done and resumes the others.
    """
    from swpp_qt.engine.batch.run import run_batch
    from swpp_qt.engine.batch.sites import TABLE_NAME
    from swpp_qt.engine.batch.table import DONE, Row
    from swpp_qt.study.settings import Settings

    if jobs is not None and jobs < 1:
        raise InputError("--jobs must be 1 or more.")
    if settings is None and (folder / SETTINGS_NAME).is_file():
        settings = folder / SETTINGS_NAME
        say(f"Using {settings} for all sites.")
    common = with_flags(Settings.load(settings) if settings else Settings(), read_options, seed)
    fresh: list[Row] = []

    def on_site(row: Row) -> None:
        if row["status"] == DONE:
            fresh.append(row)
            warnings = f" (warnings: {row['warnings']})" if row["warnings"] else ""
            say(f"{row['site']}: Vs30 {row['vs30_median_m_s']} m/s{warnings}")
        else:
            say(f"{row['site']} failed: {row['problem']}")

    try:
        with progress_bar() as progress, stopping_gently(progress):
            rows = run_batch(folder, out, common, progress, on_site, jobs, scheduler)
    except (StoppedError, KeyboardInterrupt):
        say("Stopped. Run the same command again to go on.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    failed = [row["site"] for row in rows if row["status"] != DONE]
    done = len(rows) - len(failed)
    if not done:
        raise InputError(f"No site gave a result. {out / TABLE_NAME} says why for each.")
    earlier = f", {done - len(fresh)} of them from before" if done > len(fresh) else ""
    say(f"{done} of {len(rows)} sites have a result{earlier}.")
    if failed:
        say(f"Failed: {', '.join(failed)}.")
    say(f"Wrote {out / TABLE_NAME}")
