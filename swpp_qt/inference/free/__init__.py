"""Reversible-jump sampling of free layering."""
