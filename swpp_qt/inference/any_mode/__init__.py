"""The likelihood of a dispersion curve whose picks may lie on any mode, or between two."""
