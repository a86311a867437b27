"""The swpp command: its subcommands and its exit status."""

import atexit
import gc
import io
import sys

import typer

from swpp_qt.cli.batch import batch
from swpp_qt.cli.examples import examples
from swpp_qt.cli.hv import hv
from swpp_qt.cli.inspect import inspect
from swpp_qt.cli.invert import invert
from swpp_qt.cli.masw import masw
from swpp_qt.cli.noise_array import fk, spac
from swpp_qt.cli.report import report
from swpp_qt.cli.site import site
from swpp_qt.cli.wizard import open_in_wizard, wizard
from swpp_qt.errors import InputError

REFUSED = 2
_OBJECTS_BETWEEN_COLLECTIONS = 20_000

app = typer.Typer(
    help="Vs30 and site class probabilities from surface-wave dispersion and H/V data.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.callback(invoke_without_command=True)(wizard)
app.command("open")(open_in_wizard)
app.command()(invert)
app.command()(report)
app.command()(site)
app.command()(batch)
app.command()(inspect)
app.command()(hv)
app.command()(fk)
app.command()(spac)
app.command()(masw)
app.command()(examples)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows writes redirected output in a code page, which lacks most of the world's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    # Libraries bring many objects that stay, and scanning them costs a second in all.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # Workers need the GIL between kernels, and would wait 5 ms each time for a thread that draws.
    sys.setswitchinterval(2e-4)
    try:
        app(prog_name="swpp")
    except InputError as error:
        print(f"swpp: {error}", file=sys.stderr)
        sys.exit(REFUSED)
