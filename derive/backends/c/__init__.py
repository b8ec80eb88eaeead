"""A header of C99 for each model."""
