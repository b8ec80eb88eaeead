"""How often the air-entry intervals hold the truth, how wide they are, and how far the value depends on the model."""

import sys
from functools import partial

import numpy as np

import airentry

from . import designs
from .common import DATA, best_times, row

SEED = 7  # not that of the curves on which the comparison's constants were calibrated
OTHER_PLACES = (0.1, 1, 5, 12, 45, 200, 1e4)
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


def measure_compare():
    row("True shape", "Laboratory (300 curves)", "Dense (150 curves)")
    for name, shape in (designs.STRANGERS | designs.TWO_MODES).items():
        trials = (designs.curves(shape, *design, SEED) for design in ((designs.LABORATORY, 300), (designs.DENSE, 150)))
        row(name, *(held(compare_many(samples), truths) for samples, truths in trials))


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


def measure_advice():
    row("Median ratio of the ends", "Weak curves", "As they are", "Advised", *(f"{psi:g} kPa" for psi in OTHER_PLACES))
    with_one_more_point("starts too dry", np.array([15, 20, 33, 60, 100, 300, 500, 1000, 1500.0]))
    with_one_more_point("has a gap", np.array([0.1, 0.2, 60, 100, 200, 300, 500, 1000, 1500]))


def with_one_more_point(design, start):
    """In turn where it is advised, and at other suctions."""
    shape, chance = designs.STRANGERS["arctangent"], np.random.default_rng(SEED)
    places = np.concatenate([start, np.geomspace(0.1, 1e5, 200)])
    exact, _ = designs.curves(shape, places, 120, SEED, deviation=0)
    samples = {
        name: (start, water[: len(start)] + chance.normal(0, 0.005, len(start))) for name, (_, water) in exact.items()
    }
    before = {name: result for name, result in compare_many(samples).items() if result.next_suction}

    def widths(results):
        return np.array([np.divide(*result.air_entry_interval[::-1]) for result in results.values()])

    def with_a_point(where):
        extended = {}
        for name, result in before.items():
            psi = where or result.next_suction
            water = np.interp(np.log(psi), np.log(places[len(start) :]), exact[name][1][len(start) :])
            extended[name] = np.append(start, psi), np.append(samples[name][1], water + chance.normal(0, 0.005))
        return np.median(widths(compare_many(extended)))

    row(design, len(before), np.median(widths(before)), *map(with_a_point, (None, *OTHER_PLACES)))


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
    for part in sys.argv[1:] or ("fit", "compare", "thinned", "advice", "speed", "models"):
        globals()[f"measure_{part}"]()
