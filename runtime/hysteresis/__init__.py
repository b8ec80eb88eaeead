"""Drying and wetting curves, the scanning curves between them, and wetting predicted from drying.

After Satyanaga, Kim, Moon and Wijaya, "Exponential functions for modelling hysteresis of soil-water characteristic
curves". docs/hysteresis.md has a worked example, and models_spec/methods/hysteresis.yaml the formulas.
"""

from ..generated._method_hysteresis import SOILS
from ._analysis import analyse
from ._predictions import Prediction, predict_wetting, scale, scaling_factors
from ._result import Hysteresis
from ._time_record import Scan

__all__ = ["SOILS", "Hysteresis", "Prediction", "Scan", "analyse", "predict_wetting", "scale", "scaling_factors"]
