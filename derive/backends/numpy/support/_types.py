"""The names of the types that evaluators and kernels pass to each other."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = Any
"""A float where every argument is a scalar, and otherwise an array of their broadcast shape."""
Floats = Any
"""An array or a single float of numpy's. Python's own would not heed numpy's error flags."""
Outputs = tuple[Any, ...]
Kernel = Callable[..., Outputs]
"""Straight-line arithmetic, which checks nothing."""
