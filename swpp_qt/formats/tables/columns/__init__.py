"""Second stage: the role and the unit of every column."""
