"""Everything about one site: what a project file holds."""

from dataclasses import dataclass, field, replace
from typing import Any

from swpp_qt.ground.vs_log import VsLog
from swpp_qt.study.competition import Competition
from swpp_qt.study.extras import Comparison, Ensemble, Repeats
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.settings import Settings


@dataclass(frozen=True, eq=False)
class Study:
    """Immutable, so a worker can save or draw one while the window makes the next.

    Each result keeps the inputs that it came from. Changing `inputs` discards none of them:
    they only stop being current.
    """

    inputs: Inputs = field(default_factory=Inputs)
    competition: Competition | None = None
    inversion: Inversion | None = None
    ensemble: Ensemble | None = None
    repeats: Repeats | None = None
    comparison: Comparison | None = None
    overlays: tuple[VsLog, ...] = ()
    logo: bytes = b""
    """A PNG, JPEG or SVG picture for the report."""
    page: int = 0
    """Where the wizard was left, from 0."""
    site_plan: bytes = b""
    """Another picture."""
    template: bytes = b""
    """A .docx that gives the Word report its styles, header and footer."""

    @property
    def settings(self) -> Settings:
        return self.inputs.settings

    @property
    def has_result(self) -> bool:
        return self.inversion is not None and bool(self.inversion.sampled)

    def with_settings(self, settings: Settings | None = None, **tables: Any) -> "Study":
        """With other settings, or with some of their tables replaced."""
        chosen = (settings or self.settings).changed(**tables)
        return replace(self, inputs=replace(self.inputs, settings=chosen))
