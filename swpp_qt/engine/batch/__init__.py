"""Many sites, on local cores or a cluster."""
