"""Write the synthetic example files. Run it from the project's root: python -m benchmarks.make_examples"""

from pathlib import Path

import numpy as np

from . import synthetic

EXAMPLES = Path(__file__).parents[1] / "examples"


def write(name, origin, header, rows):
    lines = [",".join(cell if isinstance(cell, str) else f"{cell:.4g}" for cell in row) for row in rows]
    text = "\n".join([f"# Synthetic data: {origin}", header, *lines, ""])
    (EXAMPLES / name).write_text(text, encoding="utf-8", newline="\n")


def van_genuchten(suction, alpha, n):
    return 0.06 + 0.37 * (1 + (alpha * suction) ** n) ** (1 / n - 1)


chance = np.random.default_rng(1)
suction = np.array([0, 0.5, 1, 2, 4, 6, 10, 20, 33, 60, 100, 200, 500, 1500])
rows = zip(suction, van_genuchten(suction, 0.08, 1.7) + chance.normal(0, 0.004, 14), strict=True)
write(
    "loam.csv",
    "van Genuchten-Mualem with alpha 0.08/kPa and n 1.7 and noise 0.004",
    "suction (kPa),theta (m3/m3)",
    rows,
)

rows = [
    (branch, psi, van_genuchten(psi, alpha, n) + chance.normal(0, 0.003))
    for branch, alpha, n in (("drying", 0.1, 3.2), ("wetting", 0.2, 2.7))
    for psi in np.geomspace(0.3, 1000, 16)
]
write("hysteresis.csv", "two van Genuchten-Mualem curves with noise 0.003", "branch,suction (kPa),theta (m3/m3)", rows)

suction = np.geomspace(1, 1e5, 24)
water = synthetic.gravimetric(suction, 900, 0.02, 0.16, 0.5, 80, 0)
void_ratio = synthetic.GRAVITY * synthetic.gravimetric(np.minimum(suction, 900), 900, 0.02, 0.16, 0.5, 80, 0)
rows = zip(suction, 100 * (water + chance.normal(0, 0.002, 24)), void_ratio, strict=True)
origin = "air entry 900 kPa; yield 80 kPa; kappa 0.02; lambda 0.16; lambda_p 0.5; Gs 2.7; noise 0.2%"
write("clay.csv", origin, "suction (kPa),gravimetric water content (%),void ratio", rows)

rows = zip(*synthetic.multimodal(synthetic.YAN["w = 3%"], chance), strict=True)
write(
    "bimodal.csv",
    "the first row of Table 3 of Yan et al. (2021) with noise 0.003",
    "suction (kPa),degree of saturation (-)",
    rows,
)

rows = [
    (f"M{clay}", clay, *point)
    for clay in (0, 5, 10, 15, 30, 60)
    for point in zip(*synthetic.mixture(clay, chance), strict=True)
]
write("mixtures.csv", "invented sand-clay mixtures with noise 0.002", "sample,clay (%),suction (kPa),w (g/g)", rows)

suction = np.concatenate([np.geomspace(0.2, 90, 36), [1000, 5000, 30000]])
saturation = (1 + (0.2 * suction) ** 1.5) ** (-1 / 3)
k = 25 / saturation * (1 - (1 - saturation**3) ** (1 / 3)) ** 2 * 10 ** chance.normal(0, 0.1, len(suction))
water = van_genuchten(suction, 0.2, 1.5) + chance.normal(0, 0.002, len(suction))
rows = [
    (psi / 0.0980665, theta, own if 1 < psi < 100 else "") for psi, theta, own in zip(suction, water, k, strict=True)
]
origin = "van Genuchten-Mualem with alpha 0.2/kPa; n 1.5; Ks 25 cm/d; tortuosity -1; noise 0.002 and 0.1 in log10 K"
write("evaporation.csv", origin, "suction (cm),theta (m3/m3),K (cm/d)", rows)
