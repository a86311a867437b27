"""How noise records become H/V curves."""

from typing import Self

from pydantic import model_validator

from swpp_qt.curves.curve import Horizontal
from swpp_qt.curves.hv import SURFACE_HZ
from swpp_qt.settings_table import SettingsTable, setting


class HvSettings(SettingsTable):
    window: float = setting(
        60.0,
        "Window length",
        "Each window gives one H/V curve. It should hold at least ten cycles of the peak, so "
        "lengthen it for a peak under 0.3 Hz.",
        "s",
        ge=1,
        le=3600,
    )
    taper: float = setting(
        10.0,
        "Taper",
        "The share of each window that a cosine fades in and out, both ends together.",
        "%",
        ge=0,
        le=100,
    )
    smoothing: float = setting(
        40.0,
        "Smoothing b",
        "The Konno-Ohmachi constant. A smaller one smooths more.",
        ge=5,
        le=200,
    )
    horizontal: Horizontal = setting(
        "quadratic-mean",
        "Horizontals",
        "How north and east are combined. Total energy is √2 times the quadratic mean. The curve "
        "remembers the choice, and is converted before a model is compared with it.",
    )
    smooth_energy: bool = setting(
        False,
        "Smooth energies, not amplitudes",
        "Off, as in Geopsy, the horizontal amplitudes are combined and then smoothed. On, each "
        "component's energy is smoothed first, as diffuse-field theory assumes. A quadratic-mean "
        "curve then comes out about 5 % lower.",
    )
    reject_transients: bool = setting(
        True,
        "Reject transients",
        "Leave out windows that hold a footstep, a passing vehicle or another burst.",
    )
    transient_ratio: float = setting(
        5.0,
        "STA/LTA limit",
        "A window is rejected if, on any component, its loudest second is this many times as "
        "strong as its average second. A lower limit rejects more.",
        gt=1,
    )
    lowest: float | None = setting(
        None,
        "Curve from",
        "The curve's lowest frequency. If unset, 12 cycles to a window: 0.2 Hz for 60 s.",
        "Hz",
        gt=0,
    )
    highest: float | None = setting(
        None,
        "Curve to",
        "The curve's highest frequency. If unset, 40 Hz or 0.4 times the sampling rate, "
        "whichever is lower.",
        "Hz",
        gt=0,
    )
    peak_lowest: float | None = setting(
        None,
        "f0 from",
        "Look for the peak only above this frequency, to pass over wind or tilt.",
        "Hz",
        gt=0,
    )
    peak_highest: float | None = setting(
        None,
        "f0 to",
        "Look for the peak only below this frequency, to pass over machinery or a thin top "
        f"layer. If unset, a distinct peak under {SURFACE_HZ:g} Hz goes before any above.",
        "Hz",
        gt=0,
    )

    @model_validator(mode="after")
    def _bands_rise(self) -> Self:
        bands = {"curve": (self.lowest, self.highest), "f0": (self.peak_lowest, self.peak_highest)}
        for name, (low, high) in bands.items():
            if low is not None and high is not None and low >= high:
                raise ValueError(f"the {name} band must rise, but runs from {low:g} to {high:g} Hz")
        return self

    @property
    def description(self) -> str:
        """The settings as a sentence for the report."""
        rejection = f"STA/LTA above {self.transient_ratio:g}" if self.reject_transients else "none"
        low = "" if self.peak_lowest is None else f" from {self.peak_lowest:g} Hz"
        high = "" if self.peak_highest is None else f" up to {self.peak_highest:g} Hz"
        return (
            f"H/V settings: {self.window:g} s windows with a {self.taper:g} % cosine taper; "
            f"Konno-Ohmachi smoothing of {'energies' if self.smooth_energy else 'amplitudes'}, "
            f"b = {self.smoothing:g}; {self.horizontal} horizontals; rejection of transients: "
            f"{rejection}; f0 sought{low + high or f' under {SURFACE_HZ:g} Hz first'}. "
            "The mean and spread over windows are lognormal."
        )
