"""The methods of the studies beside the posterior. The engine runs them."""
