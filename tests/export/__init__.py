"""Files for flow codes."""
