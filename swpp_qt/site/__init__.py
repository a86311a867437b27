"""A site of many soundings, and what they conclude together."""
