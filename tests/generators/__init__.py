"""Scripts that write the examples, fixtures, screenshots and the page of settings."""
