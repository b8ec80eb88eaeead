"""A soil's air-entry value and curve, averaged over all the curves that its readings allow. See docs/posterior.md."""

from .curves import Curves, Family
from .inference import infer
from .result import Posterior

__all__ = ["Curves", "Family", "Posterior", "infer"]
