"""All settings of a study, and the TOML file that holds them."""

import tomllib
from pathlib import Path
from typing import Any, Self

import tomli_w
from pydantic import Field, model_validator

from swpp_qt.assessment.classes.catalogue import read_code
from swpp_qt.assessment.settings import CodeSettings, SiteDetails
from swpp_qt.assessment.spectra.hazard import HazardSettings
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.tables.cells.text import decode
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from swpp_qt.inference.settings import (
    ErrorSettings,
    HvTargetSettings,
    SamplerSettings,
    SearchSettings,
)
from swpp_qt.settings_table import SettingsTable, setting
from swpp_qt.study.settings_tables import (
    DataSettings,
    ExtraSettings,
    HandModel,
    LineSettings,
    ReportSettings,
)

PRESETS: dict[str, dict[str, Any]] = {
    "default": {},
    # The procedure of Molnar, Ventura, Finn and Taiebat (2014).
    "classic": {
        "candidates": [
            {"family": "uniform", "layers": 2},
            {"family": "power-law"},
            {"family": "linear"},
        ],
        "ground": {
            "prior": "uniform",
            "vp": "velocity",
            "density": "free",
            "max_decrease": 40,
            "hidden_layer": False,
        },
        "errors": {
            "space": "velocity",
            "deviations": "estimated",
            "correlated": False,
            "floor": 0,
            "resample": 0,
            "free_modes": "none",
        },
        "sampler": {
            "pool": False,
            "convergence": "marginals",
            "chains": 2,
            "temperatures": 1,
            "burn_in": 15_000,
            "max_samples": 100_000,
        },
    },
}


class Settings(SettingsTable):
    """Everything that can be chosen. `preset="classic"` starts from the 2014 procedure."""

    seed: int = setting(
        1, "Seed", "The same seed, data and settings give the same result.", ge=0, lt=2**63
    )
    site: SiteDetails = Field(default_factory=SiteDetails)
    read: ReadOptions = Field(default_factory=ReadOptions)
    data: DataSettings = Field(default_factory=DataSettings)
    errors: ErrorSettings = Field(default_factory=ErrorSettings)
    hv: HvTargetSettings = Field(default_factory=HvTargetSettings)
    ground: GroundSettings = Field(default_factory=GroundSettings)
    candidates: tuple[CandidateSettings, ...] = setting(
        (), "Candidates", "With none, they are chosen to suit the data.", max_length=100
    )
    search: SearchSettings = Field(default_factory=SearchSettings)
    sampler: SamplerSettings = Field(default_factory=SamplerSettings)
    extras: ExtraSettings = Field(default_factory=ExtraSettings)
    hand_model: HandModel = Field(default_factory=HandModel)
    codes: CodeSettings = Field(default_factory=CodeSettings)
    hazard: HazardSettings = Field(default_factory=HazardSettings)
    report: ReportSettings = Field(default_factory=ReportSettings)
    line: LineSettings = Field(default_factory=LineSettings)

    @classmethod
    def load(cls, path: str | Path) -> "Settings":
        """Read a TOML settings file."""
        name = Path(path).name
        text, guesses = decode(name, read_bytes(path))
        if guesses:
            raise InputError(
                f"{name} is not UTF-8 text, so its names could be misread. Save it as UTF-8."
            )
        try:
            return cls.checked(_with_code_files(tomllib.loads(text), Path(path).parent))
        except (tomllib.TOMLDecodeError, InputError) as error:
            raise InputError(f"{name}: {error}") from error

    def to_toml(self, *, complete: bool = False) -> str:
        """Only what differs from the defaults, unless `complete`."""
        values = self.model_dump(mode="json", exclude_none=True, exclude_defaults=not complete)
        return tomli_w.dumps(values)

    def with_preset(self, preset: str) -> "Settings":
        """The method set to a preset; what concerns the site and the report is kept."""
        method = ("errors", "ground", "candidates", "search", "sampler")
        chosen = Settings.checked({"preset": preset})
        tables = {name: getattr(chosen, name) for name in method}
        hv = self.hv.changed(
            most_correlation=chosen.hv.most_correlation,
            allow_for_smoothing=chosen.hv.allow_for_smoothing,
        )
        data = self.data.changed(automatic_hv_band=chosen.data.automatic_hv_band)
        return self.changed(**tables, hv=hv, data=data)

    @property
    def uses_free_layering(self) -> bool:
        return self.sampler.frees_layering(named=bool(self.candidates))

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in self.report.other_codes:
            self.codes.require("report.other_codes", name)
        return self

    @model_validator(mode="before")
    @classmethod
    def _over_preset(cls, values: Any) -> Any:
        if not isinstance(values, dict) or "preset" not in values:
            return values
        values = dict(values)
        preset = values.pop("preset")
        if not isinstance(preset, str) or preset not in PRESETS:
            raise ValueError(f"preset is one of {', '.join(PRESETS)}, not {preset!r}")
        for name, table in PRESETS[preset].items():
            own = values.setdefault(name, table)
            if isinstance(own, dict) and isinstance(table, dict):
                values[name] = table | own
        return values


def _with_code_files(values: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The codes themselves take the place of `codes.files`, so that a project needs no file."""
    codes = values.get("codes")
    if isinstance(codes, dict) and "files" in codes:
        files, own = codes.pop("files"), codes.get("own", [])
        if not (isinstance(files, list) and all(isinstance(each, str) for each in files)):
            raise InputError('codes.files: give a list of paths, such as ["annex.toml"].')
        codes["own"] = [
            *(own if isinstance(own, list) else [own]),
            *(read_code(folder / each) for each in files),
        ]
    return values
