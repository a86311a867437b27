"""Records of lines and two-dimensional arrays to dispersion curves."""
