"""The H/V dialog and its views."""
