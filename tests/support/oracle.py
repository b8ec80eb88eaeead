"""The tangent construction in plain mpmath. It imports nothing of ours, and takes a curve typed from its paper."""

import mpmath
from mpmath import mpf


def construction(curve, level=1, start=1e-6, end=1e6):
    """The inflection and the air-entry value: walk up the log axis until the slope stops growing, then zoom in."""
    with mpmath.workdps(60):
        step, grid = mpf(10) ** -25, mpf(1) / 20

        def steepness(x):
            return (curve(mpmath.exp(x - step)) - curve(mpmath.exp(x + step))) / (2 * step)

        x = mpmath.log(start)
        here, following = steepness(x), steepness(x + grid)
        while following >= here - 1e-30:
            x += grid
            here, following = following, steepness(x + grid)
            assert x < mpmath.log(end), "the curve has no steepest point"
        while grid > 1e-15:  # the best point so far stays among those tried, so a corner cannot be lost
            grid /= 2
            x = max((x, x - grid, x + grid), key=steepness)
        air_entry = mpmath.exp(x - (level - curve(mpmath.exp(x))) / steepness(x))
        return float(mpmath.exp(x)), float(air_entry)
