"""The solver, and one model or several fitted to a curve."""
