"""First stage: from bytes to tables of cells and numbers."""
