"""Measurements behind docs/figures.md. Run one from the project's root: python -m benchmarks.evaluators"""

import os

# One thread, which must be set before numpy is imported.
for _library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"
