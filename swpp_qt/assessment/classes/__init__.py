"""Site classes under each building code."""
