"""The content of the PDF, one chapter a module."""
