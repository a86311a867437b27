"""Borehole logs and layered models."""
