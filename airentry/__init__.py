"""Soil-water characteristic curves and their air-entry value.

The public names are those in `__all__`, and the evaluators in `airentry.generated`. docs/api.md describes them.
"""

from . import area, deformable, hysteresis, multimodal
from ._catalogue import models
from ._compare import Comparison, compare
from ._errors import FitError, InputError
from ._fit import fit, fit_many
from ._reading.data import Dataset, Sample
from ._reading.sources import read
from ._residual import ResidualPoint
from ._result import Failure, FitResult, Results
from ._storage import load

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "Dataset",
    "Failure",
    "FitError",
    "FitResult",
    "InputError",
    "ResidualPoint",
    "Results",
    "Sample",
    "area",
    "compare",
    "deformable",
    "fit",
    "fit_many",
    "hysteresis",
    "load",
    "models",
    "multimodal",
    "read",
]
