"""Third stage: from settled columns to curves in SI units."""
