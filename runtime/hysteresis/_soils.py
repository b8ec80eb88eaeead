"""The paper's constants by soil type."""

from typing import NamedTuple


class Soil(NamedTuple):
    distance: float
    """D_SL of Table 4, in decades."""
    slope_ratio: float
    """R_SL of Table 4."""
    chi_aev: tuple[float, float, float]
    """The lowest, the typical and the highest value of Table 6."""
    chi_r: tuple[float, float, float]


SOILS = {
    "sand": Soil(0.20, 2.0, (0.10, 0.20, 0.30), (0.40, 0.60, 0.80)),
    "silty_sand": Soil(0.20, 2.0, (0.20, 0.35, 0.50), (0.60, 0.70, 0.80)),
    "loam": Soil(0.50, 1.5, (0.20, 0.30, 0.40), (0.40, 0.55, 0.70)),
    "compacted_silt": Soil(0.35, 1.0, (0.40, 0.50, 0.60), (0.40, 0.50, 0.60)),
}
