"""Tools for every stage: exact algebra, high-precision numbers, and a limit on open-ended work."""
