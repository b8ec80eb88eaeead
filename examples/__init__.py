"""Synthetic files, for the manual and for `airentry app`."""
