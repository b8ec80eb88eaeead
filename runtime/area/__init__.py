"""The area under the curve, and curves predicted from it for untested clay contents.

After Dafalla, Al-Mahbashi, Almajed and Al-Shamrani (2020), "Predicting soil-water characteristic curves of clayey
sand soils using area computation". docs/area.md has a worked example, and the steps that the paper leaves open.
"""

from ._analysis import analyse, areas
from ._control_points import ControlPoints
from ._prediction import Prediction
from ._result import Area
from ._series import Series, series

__all__ = ["Area", "ControlPoints", "Prediction", "Series", "analyse", "areas", "series"]
