"""The tables of the settings file that belong to no one method."""

from typing import Any, Literal, Self

from pydantic import PositiveFloat, model_validator

from swpp_qt.assessment.settings import CodeName
from swpp_qt.curves.curve import MOST_SUBSETS
from swpp_qt.ground.model import LayeredModel
from swpp_qt.settings_table import SettingsTable, setting


class DataSettings(SettingsTable):
    dispersion_band: tuple[PositiveFloat, PositiveFloat] | None = setting(
        None, "Dispersion band", "The lowest and highest frequency of dispersion to use.", "Hz"
    )
    hv_band: tuple[PositiveFloat, PositiveFloat] | None = setting(
        None, "H/V band", "The lowest and highest frequency of H/V or ellipticity to use.", "Hz"
    )
    automatic_hv_band: bool = setting(
        True,
        "Choose the H/V band from the curve",
        "Where no band is given, fit the peak and the trough after it, and leave out the rest.",
    )
    subset_edges: tuple[PositiveFloat, ...] = setting(
        (),
        "Split errors at",
        "Up to four frequencies that cut each dispersion curve into subsets with their own error "
        "level, such as where one array takes over from another.",
        "Hz",
        max_length=MOST_SUBSETS - 1,
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(band and band[0] >= band[1] for band in (self.dispersion_band, self.hv_band)):
            raise ValueError("a band is the lower frequency, then the higher")
        return self


class ExtraSettings(SettingsTable):
    """Studies beside the posterior. The switches are for commands; the wizard has buttons."""

    ensemble: bool = setting(
        False, "AICc ensemble", "Sweep four families, and collect the models under the ceiling."
    )
    ensemble_method: Literal["neighbourhood", "multistart", "vfsa", "annealing"] = setting(
        "neighbourhood", "Ensemble search", "The search that the sweep uses."
    )
    ensemble_layers: int = setting(
        9, "Layers at most", "The sweep tries each family with 1 to this many layers.", ge=1, le=9
    )
    ensemble_seeds: int = setting(
        4, "Seeds", "Independent searches of each parameterization.", ge=1, le=100
    )
    ensemble_models: int = setting(
        20_000, "Models for each seed", "How many models one search tries.", ge=100, le=10**8
    )
    repeats: bool = setting(
        False, "Repeated annealing", "Anneal many times near the winner's best model."
    )
    repeat_runs: int = setting(30, "Runs", "How many times to anneal.", ge=2, le=100)
    repeat_range: float = setting(
        20.0, "Range", "How far each parameter may move from the best model.", "%", gt=0, lt=100
    )
    repeat_models: int = setting(
        10_000, "Models for each run", "How many models one annealing tries.", ge=200, le=10**8
    )
    comparison: bool = setting(
        False,
        "Compare data sets",
        "Sample the winner from dispersion alone and from H/V alone, beside the joint result.",
    )


class HandModel(SettingsTable):
    """A model that the user made, shown with its fit beside the results."""

    thickness: tuple[float, ...] = setting(
        (), "Thickness", "Without the half-space.", "m", max_length=200
    )
    vp: tuple[float, ...] = setting(
        (), "Vp", "Of each layer and the half-space.", "m/s", max_length=200
    )
    vs: tuple[float, ...] = setting(
        (), "Vs", "Of each layer and the half-space.", "m/s", max_length=200
    )
    density: tuple[float, ...] = setting(
        (), "Density", "Of each and the half-space.", "kg/m³", max_length=200
    )

    @classmethod
    def of(cls, model: LayeredModel) -> "HandModel":
        return cls.checked({name: getattr(model, name).tolist() for name in cls.model_fields})

    @property
    def model(self) -> LayeredModel | None:
        columns = (self.thickness, self.vp, self.vs, self.density)
        return LayeredModel(*columns) if any(columns) else None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ = self.model
        return self


class LineSettings(SettingsTable):
    """How shots along a line become soundings. Without a window, each spread is one."""

    window: float | None = setting(
        None,
        "Window length",
        "Cuts long spreads into soundings of this length. A longer one sees deeper, and blurs "
        "more along the line.",
        "m",
        gt=0,
        le=10_000,
    )
    step: float | None = setting(
        None, "Window step", "From one window to the next; half of one if unset.", "m", gt=0, le=1e4
    )
    move: float | None = setting(
        None,
        "Move between records",
        "How far the spread and the shot were moved on, where the headers do not say.",
        "m",
        ge=-10_000,
        le=10_000,
    )
    spacing: float | None = setting(
        None, "Geophone spacing", "In place of the headers'.", "m", gt=0, le=1000
    )
    offset: float | None = setting(
        None,
        "Shot before geophone 1",
        "In place of the headers' shot position. It is negative for a shot beyond the far end.",
        "m",
        ge=-10_000,
        le=10_000,
    )


def _appendix(subject: str) -> Any:
    return setting(True, f"Appendix: {subject}", "Whether the report has it.")


class ReportSettings(SettingsTable):
    paper: Literal["A4", "Letter"] = setting("A4", "Paper", "The page size of the report.")
    units: Literal["metres", "feet"] = setting(
        "metres", "Units", "Of depths and velocities in the report and its figures."
    )
    profiles: int = setting(
        100,
        "Profiles to export",
        "How many posterior profiles to write as layered models, for a site response program.",
        ge=1,
        le=10_000,
    )
    other_codes: tuple[CodeName, ...] = setting(
        (),
        "Other codes",
        "Such as EC8. Their conventions are printed beside those of the code that is shown first.",
        max_length=30,
    )
    captions: bool = setting(
        True,
        "Captions on exported figures",
        "Without them, a PNG has only its legend and warnings.",
    )
    appendix_classes: bool = _appendix("classes and averages")
    appendix_data: bool = _appendix("the data in detail")
    appendix_inversion: bool = _appendix("the inversion")
    appendix_shaking: bool = _appendix("ground shaking")
    appendix_studies: bool = _appendix("further studies")
    appendix_method: bool = _appendix("method and settings")
    appendix_soundings: bool = _appendix("each sounding of a site")
