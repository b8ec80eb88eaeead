"""Coverage of the air-entry interval, and how far the value depends on the model."""

import numpy as np

import airentry
from airentry import generated

from .common import DATA, row

SHAPES = {
    "van_genuchten_mualem": lambda scale, chance: (1 / scale, chance.uniform(1.3, 4)),
    "kosugi": lambda scale, chance: (scale, chance.uniform(0.6, 2)),
    "fredlund_xing": lambda scale, chance: (scale, chance.uniform(1.2, 3), chance.uniform(0.6, 1.5)),
    "brooks_corey": lambda scale, chance: (scale, chance.uniform(0.3, 1.5)),
}


def coverage(model, count, bootstrap):
    module, chance, covered = getattr(generated, model), np.random.default_rng(0), []
    suction = np.geomspace(0.1, 1e4, 16)
    for seed in range(count):
        shape = SHAPES[model](10 ** chance.uniform(0.5, 2), chance)
        water = 0.06 + 0.36 * module.effective_saturation(suction, *shape) + chance.normal(0, 0.005, len(suction))
        low, high = airentry.fit(suction, water, model, bootstrap=bootstrap, seed=seed).air_entry_interval
        covered.append(low <= module.air_entry_value(*shape) <= high)
    return f"{np.mean(covered):.1%}"


def quantiles(values):
    return np.nanquantile(values, [0.1, 0.5, 0.9]).tolist()


def model_dependence():
    curves = [sample for sample in airentry.read(DATA / "unsoda" / "drying.csv").values() if len(sample.water) >= 8]
    comparisons = [airentry.compare(*sample) for sample in curves]
    row(f"Model, on {len(curves)} curves", "Best by AICc", "AEV over the weighted AEV: 10%", "Median", "90%")
    by_model = {}
    for comparison in comparisons:
        for one in comparison.results:
            by_model.setdefault(one.model, []).append((one, comparison))
    for model, pairs in sorted(by_model.items()):
        wins = sum(one is comparison.results[0] for one, comparison in pairs)
        row(model, wins, *quantiles([one.air_entry_value / comparison.air_entry_value for one, comparison in pairs]))
    spreads = np.array([one.spread for one in comparisons])
    inside = np.array(
        [
            one.air_entry_value > sample.suction[sample.suction > 0].min()
            for one, sample in zip(comparisons, curves, strict=True)
        ]
    )
    row("spread among plausible models", len(spreads), *quantiles(spreads))
    row("where the AEV is within the data", inside.sum(), *quantiles(spreads[inside]))
    row("where it is below them", (~inside).sum(), *quantiles(spreads[~inside]))
    ratios = np.array(
        [one.to_dict()["approximate_air_entry_value"] / one.air_entry_value for one, _ in by_model["fredlund_xing"]]
    )
    row("Eq. 81 over the exact value", f"{np.mean(abs(ratios - 1) > 0.25):.0%} beyond 25%", *quantiles(ratios))


if __name__ == "__main__":
    row("Model", "Linearised (2000 curves)", "Bootstrap of 500 (500 curves)")
    for name in SHAPES:
        row(name, coverage(name, 2000, 0), coverage(name, 500, 500))
    model_dependence()
