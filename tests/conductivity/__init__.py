"""Conductivity, and the files for flow codes."""
