"""The one report of a site with several soundings."""
