"""The soundings of a site: their list, running them all, and the view of the whole."""
