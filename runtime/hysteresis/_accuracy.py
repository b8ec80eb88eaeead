"""How well each prediction does on measured soils. `python -m benchmarks.methods hysteresis` gives these medians."""

from typing import NamedTuple


class Accuracy(NamedTuple):
    r_squared: float
    relative_rmse: float
    """Over the range of the drying water contents."""


EXPLANATION = '"usual" is the median on 13 measured soils of UNSODA, with the RMSE scaled to this soil'

MEASURED = {
    "proposed": Accuracy(0.75, 0.117),
    "soil_type": Accuracy(0.65, 0.166),
    "scaling": Accuracy(0.64, 0.199),
    "kool_parker": Accuracy(0.57, 0.170),
    "one point": Accuracy(0.91, 0.069),
    "two points": Accuracy(0.93, 0.073),
}


def usual(method: str, wetting_points: int) -> Accuracy:
    if method == "calibrated":
        return MEASURED["one point" if wetting_points == 1 else "two points"]
    return MEASURED[method]
