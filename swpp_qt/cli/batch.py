"""swpp batch: many sites at once."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt.cli.read_options import with_read_options
from swpp_qt.cli.run_options import (
    CodeChoice,
    Jobs,
    Out,
    Scheduler,
    Seed,
    SettingsFile,
    settings_for_all,
    with_code,
)
from swpp_qt.cli.terminal import progress_bar, resumable, say
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions


@with_read_options
def batch(
    folder: Annotated[Path, typer.Argument(help="Each curve file or subfolder in it is a site.")],
    out: Out,
    read_options: ReadOptions,
    settings: SettingsFile = None,
    code: CodeChoice = None,
    seed: Seed = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Invert many sites; write a project and a report for each, and summary.csv.

    Run again, it skips the sites that are done and resumes the others.
    """
    from swpp_qt.engine.batch.entries import TABLE_NAME
    from swpp_qt.engine.batch.run import run_batch
    from swpp_qt.engine.batch.table import DONE, Row

    common = with_code(settings_for_all(folder, settings, read_options, seed, jobs), code)
    fresh: list[Row] = []

    def on_site(row: Row) -> None:
        if row["status"] == DONE:
            fresh.append(row)
            warnings = f" (warnings: {row['warnings']})" if row["warnings"] else ""
            say(f"{row['site']}: {row['answer']}, Vs30 {row['vs30_median_m_s']} m/s{warnings}")
            say(*(f"  {line}" for line in filter(None, [row["assumptions"]])))
        else:
            say(f"{row['site']} failed: {row['problem']}")

    with progress_bar() as progress, resumable(progress):
        rows = run_batch(folder, out, common, progress, on_site, jobs, scheduler)
    failed = [row["site"] for row in rows if row["status"] != DONE]
    done = len(rows) - len(failed)
    if not done:
        raise InputError(f"No site gave a result. {out / TABLE_NAME} says why for each.")
    earlier = f", {done - len(fresh)} of them from before" if done > len(fresh) else ""
    say(f"{done} of {len(rows)} sites have a result{earlier}.")
    if failed:
        say(f"Failed: {', '.join(failed)}.")
    say(f"Wrote {out / TABLE_NAME}")
