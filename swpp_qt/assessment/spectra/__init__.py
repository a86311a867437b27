"""The building codes' design spectra."""
