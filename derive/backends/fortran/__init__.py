"""A module of Fortran 2008 for each model."""
