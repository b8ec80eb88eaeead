"""Hydraulic conductivity from a retention curve: predicted, or fitted to measurements.

docs/conductivity.md has a worked example, and models_spec/conductivity/ the theories.
"""

from ._analysis import analyse, analyse_many
from ._result import ConductivityResult

__all__ = ["ConductivityResult", "analyse", "analyse_many"]
