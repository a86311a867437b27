"""Use a copy of dist/swpp, made by build_app.py, through the wizard and the commands.

python packaging/check_app.py
"""

import shutil
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from trial import CURVE, Trial, require, require_pdf

BUILT = Path(__file__).resolve().parents[1] / "dist" / "swpp"


def main() -> None:
    require(BUILT.is_dir(), "build the program first: python packaging/build_app.py")
    with TemporaryDirectory(prefix="swpp-app-") as name:
        # A space and an accent, as in many users' folders.
        folder = Path(shutil.copytree(BUILT, Path(name, "Mes géodonnées"), symlinks=True))
        trial = Trial(folder / "swpp", Path(name, "home"))
        trial.swpp("examples", "--out", "examples")

        through_the_wizard(trial, "first")
        trial.invert_example("result")
        _other_commands(trial)

        shipped = _kernels(folder / "_internal" / "kernels")
        used = _kernels(trial.home / ".cache" / "swpp" / "kernels")
        require(used, "the cache has no kernels")
        require(used <= shipped, f"compiled here: {sorted(name for name, _ in used - shipped)}")
        print(f"All {len(used)} kernels in the cache are the shipped ones.")
    print("The standalone program works.")


def through_the_wizard(trial: Trial, name: str, spell: Callable[[Path], str] = str) -> None:
    """Data > Add an example, Next three times, export, save and quit, all by keyboard."""
    pdf, project = trial.home / f"{name}.pdf", trial.home / f"{name}.h5"
    started = time.monotonic()
    with trial.wizard() as wizard:
        wizard.press("alt+d", "e", "Return")
        wizard.focus(r"\* .* SWPP$")
        wizard.press("alt+n", "alt+n", "alt+n")

        def export_is_offered() -> str:
            wizard.press("ctrl+e")
            return wizard.find("Export the report")

        def give_name(dialog: str, path: Path) -> None:
            wizard.focus(dialog)
            wizard.press("ctrl+a")
            wizard.type(spell(path))
            wizard.press("Return")
            wizard.wait(path.exists, path.name, 60)
            wizard.focus("SWPP$")

        wizard.wait(export_is_offered, "the result")
        give_name("Export the report", pdf)
        require_pdf(pdf)
        print(f"{time.monotonic() - started:6.1f} s  until the PDF is written", flush=True)
        wizard.press("ctrl+s")
        give_name("^Save", project)
        wizard.focus(rf"^{project.name} .* SWPP$")
        wizard.quit()


def _other_commands(trial: Trial) -> None:
    home = trial.home
    trial.swpp("report", "first.h5", "--out", "reopened")
    require_pdf(home / "reopened" / "report.pdf")
    trial.swpp("hv", "examples/bayasi-synthetic-noise.mseed", "--out", "hv.csv")
    trial.swpp("inspect", "hv.csv", "--json")
    (home / "sites").mkdir()
    for site in ("north", "south"):
        shutil.copy(home / CURVE, home / "sites" / f"{site}.csv")
    trial.swpp("batch", "sites", "--out", "batch")
    for site in ("north", "south"):
        require_pdf(home / "batch" / site / "report.pdf")


def _kernels(folder: Path) -> set[tuple[str, int]]:
    return {(path.name, zlib.crc32(path.read_bytes())) for path in folder.rglob("*.nbc")}


if __name__ == "__main__":
    main()
