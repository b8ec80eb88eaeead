"""How often the interval of each property holds the truth, on synthetic van Genuchten curves read at eight suctions."""

import numpy as np

import airentry

from .common import row

SUCTIONS = np.array([0, 1, 3, 6, 10, 33, 100, 1500])
NOISE, SOILS = 0.003, 100


def estimates(result):
    found = dict(airentry.properties(result, dry_density=1.5))
    for method in ("bishop", "vanapalli", "khalili"):
        found[f"strength at 60 kPa, {method}"] = airentry.strength(
            result, 60, cohesion=5, friction_angle=30, method=method
        )
    return found


def measure():
    chance = np.random.default_rng(24)
    holds = {"fit": {}, "compare": {}}
    for _ in range(SOILS):
        parameters = {
            "alpha": np.exp(chance.uniform(np.log(0.03), np.log(0.5))),
            "n": chance.uniform(1.25, 2.5),
            "saturated": chance.uniform(0.35, 0.55),
            "residual": chance.uniform(0.02, 0.12),
        }
        soil = airentry.curve("van_genuchten_mualem", parameters)
        truths = estimates(soil)
        water = soil.predict(SUCTIONS) + chance.normal(0, NOISE, len(SUCTIONS))
        for command, own in holds.items():
            for name, found in estimates(getattr(airentry, command)(SUCTIONS, water)).items():
                low, high = found.interval
                own.setdefault(name, []).append(low <= truths[name].value <= high)
    row("Holds the truth", *holds)
    for name in holds["fit"]:
        row(name, *(f"{np.mean(own[name]):.0%} of {len(own[name])}" for own in holds.values()))


if __name__ == "__main__":
    measure()
