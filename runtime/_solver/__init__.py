"""Bounded least squares on many small problems at once. It knows nothing of what they are about.

A caller describes its `Problems`, which give `Block`s of residuals. `minimise` returns a `Solution` that says why
each problem stopped. The last axis of every array runs over the problems, or over their rows laid end to end.
"""
