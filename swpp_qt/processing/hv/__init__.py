"""Three-component noise to H/V curves."""
