"""Volumetric water content and degree of saturation from gravimetric readings, for a soil that shrinks as it dries.

docs/properties.md has a worked example, and models_spec/methods/shrinkage.yaml the formulas.
"""

from ._analysis import Shrinkage, analyse
from ._conversion import convert
from ._curve import Curve, fit

__all__ = ["Curve", "Shrinkage", "analyse", "convert", "fit"]
