"""Curves with several pore families.

After Yan, Birle and Cudmani (2021), "A new framework to determine general multimodal soil water characteristic
curves". docs/multimodal.md has a worked example, and models_spec/methods/multimodal.yaml the formulas.
"""

from ._analysis import analyse, analyse_many
from ._curve import Curve, Mode
from ._result import Multimodal
from ._segments import Segment

__all__ = ["Curve", "Mode", "Multimodal", "Segment", "analyse", "analyse_many"]
