"""What C and Fortran share: a model as scalar routines, in no particular language.

`source` writes the model's kernels and public functions in a small subset of Python, in which `library` is written
too. `lowering` turns that into the typed `statements` that a backend prints.
"""
