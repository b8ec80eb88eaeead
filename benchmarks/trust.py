"""How often the air-entry intervals hold the truth, how wide they are, and how far the value depends on the model."""

import sys
from functools import partial

import numpy as np

import airentry

from . import designs
from .common import DATA, best_times, row

SEED = 7
fit_many = partial(airentry.fit_many, progress=False)
compare_many = partial(airentry.compare_many, progress=False)


def held(results, truths):
    """The share of the intervals that hold the truth, and the median ratio of their ends."""
    low, high = np.transpose([result.air_entry_interval for result in results.values()])
    return f"{np.mean((low <= truths) & (truths <= high)):.1%}, {np.median(high / low):.2f}"


def measure_fit():
    row("The right model", "Laboratory", "Dense, independent", "Dense, correlated", "The same, bootstrap of 200")
    for model, shape in designs.CATALOGUE.items():
        sparse = designs.curves(shape, designs.LABORATORY, 1000, SEED)
        white, wavy = (designs.curves(shape, designs.DENSE, 500, SEED, correlation=own) for own in (0, 0.95))
        cells = [held(fit_many(samples, model), truths) for samples, truths in (sparse, white, wavy)]
        samples, truths = designs.curves(shape, designs.DENSE, 150, SEED)
        row(model, *cells, held(fit_many(samples, model, bootstrap=200), truths))


def measure_thinned():
    files = (DATA / "lab_files" / "vwc_kpa_observations.csv", DATA / "hohenbrink" / "RetMeas.csv")
    dense = {(file.name, name): tuple(sample) for file in files for name, sample in airentry.read(file).items()}
    values = np.array([result.air_entry_value for result in compare_many(dense).values()])
    sparse = compare_many({name: designs.thinned(*curve) for name, curve in dense.items()})
    errors = [abs(result.air_entry_value / value - 1) for result, value in zip(sparse.values(), values, strict=True)]
    row(
        f"{len(dense)} thinned curves hold the dense value",
        held(sparse, values),
        "Median error",
        f"{np.median(errors):.1%}",
    )


def measure_speed():
    data = airentry.read(DATA / "unsoda" / "drying.csv")
    one, many = best_times(partial(fit_many, data), partial(compare_many, data), repeats=2)
    fits = [result for result in fit_many(data).values() if not result.error]
    row(
        "compare_many over fit_many on UNSODA",
        many / one,
        "Fits with a warning",
        f"{np.mean([bool(fit.warnings) for fit in fits]):.0%}",
    )


def quantiles(values):
    return np.nanquantile(values, [0.1, 0.5, 0.9]).tolist()


def measure_models():
    curves = [sample for sample in airentry.read(DATA / "unsoda" / "drying.csv").values() if len(sample.water) >= 8]
    comparisons = list(compare_many(dict(enumerate(curves))).values())
    row(f"Model, on {len(curves)} curves", "Best by AICc", "AEV over that of compare: 10%", "Median", "90%")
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
    for part in sys.argv[1:] or ("fit", "thinned", "speed", "models"):
        globals()[f"measure_{part}"]()
