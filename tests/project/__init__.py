"""The layout, the docstrings and the manual."""
