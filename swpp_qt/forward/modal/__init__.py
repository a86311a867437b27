"""Rayleigh and Love modes: velocities, ellipticity and sensitivity."""
