"""Soil-water characteristic curves and their air-entry value.

The public names are those in `__all__`, and the evaluators in `airentry.generated`. docs/api.md describes them.
"""

from . import area, conductivity, deformable, hysteresis, multimodal, shrinkage
from ._core import version
from ._core.catalogue import define, models
from ._core.errors import FitError, InputError
from ._core.estimate import Estimate
from ._core.results import Failure
from ._core.samples import Conductivity, Dataset, LeftOut, Sample
from ._core.tangents import ResidualPoint
from ._export.conversion import convert
from ._messages import Message
from ._properties.pore_sizes import PoreSizes
from ._properties.strength import Strength, strength
from ._properties.table import Properties, Property, properties
from ._reading import read
from ._retention.comparison import compare, compare_many
from ._retention.fitting import fit, fit_many
from ._retention.given import curve
from ._retention.many import Results, load
from ._retention.results import FitResult
from ._retention.verdict import Comparison

__version__ = version.VERSION

__all__ = [
    "Comparison",
    "Conductivity",
    "Dataset",
    "Estimate",
    "Failure",
    "FitError",
    "FitResult",
    "InputError",
    "LeftOut",
    "Message",
    "PoreSizes",
    "Properties",
    "Property",
    "ResidualPoint",
    "Results",
    "Sample",
    "Strength",
    "area",
    "compare",
    "compare_many",
    "conductivity",
    "convert",
    "curve",
    "define",
    "deformable",
    "fit",
    "fit_many",
    "hysteresis",
    "load",
    "models",
    "multimodal",
    "properties",
    "read",
    "shrinkage",
    "strength",
]
