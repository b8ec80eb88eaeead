"""Names for the types that pass between the layers."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
Range = tuple[float, float]
PathLike = str | os.PathLike[str]

Record = dict[str, Any]
"""A result as plain data: what --json prints."""

Advance = Callable[[int], None]
"""Told how many more things are done."""
Progress = Callable[[int, str], AbstractContextManager[Advance]]
"""Given how many things there are to do and what they are, it follows the work for as long as its context lasts."""
