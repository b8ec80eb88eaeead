"""Fitted soils as input for flow codes, with a file for each code. What one cannot represent is refused."""
