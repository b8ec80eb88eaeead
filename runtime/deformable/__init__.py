"""The air-entry value of a shrinking soil, from gravimetric water content alone.

After Khalili, Pasha and Khoshghalb, "On the interpretation of gravimetric soil water retention curve for deformable
porous media". docs/deformable.md has a worked example, and models_spec/methods/deformable.yaml the formulas.
"""

from ._analysis import analyse
from ._reading import Reading
from ._result import Deformable

__all__ = ["Deformable", "Reading", "analyse"]
