"""How well the papers' methods do, on measured and on synthetic curves."""

import itertools
import sys
import timeit
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import airentry
from airentry import area, deformable, hysteresis, multimodal

from . import synthetic
from .common import DATA, row

# The nearest of Table 6's types to each UNSODA texture, model-labelled. The rock has none, and gets the middle one.
SOIL_TYPES = {"sand": "3341 4880 4890 4940", "silty_sand": "2151", "loam": "1270 1301 2021 2140 4690 4710 4920 4922"}


def measured_loops():
    data = airentry.read(DATA / "unsoda" / "drying_wetting.csv")
    return {
        name: (soil, data[f"{name}/drying"], data[f"{name}/wetting"])
        for soil, names in SOIL_TYPES.items()
        for name in names.split()
    }


def prediction_errors():
    """For each way to predict wetting, the median over the soils of R², and of the RMSE over the drying range.

    One point is the one nearest to the middle of the drying range, and the second is the wettest. A calibrated curve is
    judged at the other points, and so is Kool and Parker's beside it.
    """
    errors = defaultdict(list)
    for soil, drying, (suction, water) in measured_loops().values():
        every = np.arange(len(water))
        middle = np.abs(water - (drying.water.max() + drying.water.min()) / 2).argmin()
        wettest = np.where(every == middle, np.inf, suction).argmin()
        curves = {name: (own, every) for name, own in hysteresis.analyse(drying, soil=soil).predictions.items()}
        for name, used in (("one point", [middle]), ("two points", [middle, wettest])):
            predictions = hysteresis.analyse(drying, (suction[used], water[used])).predictions
            curves[name] = predictions["calibrated"], np.setdiff1d(every, used)
            curves[f"kool_parker beside {name}"] = predictions["kool_parker"], np.setdiff1d(every, used)
        for name, (curve, judged) in curves.items():
            squared = np.mean((curve.predict(suction[judged]) - water[judged]) ** 2)
            errors[name].append((1 - squared / water.var(), np.sqrt(squared) / np.ptp(drying.water)))
    return {name: np.median(own, axis=0) for name, own in errors.items()}


def measure_hysteresis():
    loops = [hysteresis.analyse(drying, wetting) for _, drying, wetting in measured_loops().values()]
    row("Levels", *(f"{name}: {count}" for name, count in Counter(loop.levels for loop in loops).items()))
    scores = np.median([(loop.drying.r_squared, loop.wetting.r_squared) for loop in loops], axis=0)
    row("Median R² of the drying and the wetting fit", *(f"{score:.3f}" for score in scores))
    row("Prediction", "Median R²", "Median RMSE over the drying range")
    for name, (r_squared, rmse) in prediction_errors().items():
        row(name, f"{r_squared:.2f}", f"{rmse:.3f}")
    [record] = airentry.read(DATA / "lab_files" / "hostun_sand.dat", unit="kPa").values()
    for scan in hysteresis.analyse(record).scans:
        row(f"Hostun sand, {scan.direction} scan", f"RMSE {scan.rmse:.3f}")


def measure_deformable():
    def report(name, trials, pool):
        truth, value, low, high, conventional = np.transpose(list(pool.map(_deformable, trials)))
        covered = np.mean((low <= truth) & (truth <= high))
        error = np.median(np.abs(value / truth - 1))
        row(
            name,
            f"{error:.1%}",
            f"{covered:.0%}",
            f"{np.median(high / low):.2f}",
            f"{np.median(conventional / truth):.2f}",
        )

    chance, suction = np.random.default_rng(0), np.geomspace(1, 1e5, 24)
    row("Curves", "Median error", "Interval covers", "Upper end over lower", "Conventional AEV over the truth")
    with ProcessPoolExecutor() as pool:
        for rounding, case in itertools.product(synthetic.ROUNDINGS, synthetic.KHALILI_CASES):
            report(f"{rounding}: {case}", [synthetic.khalili(case, chance, rounding) for _ in range(100)], pool)
        for name, soil in synthetic.KHALILI_SECTION_5.items():
            water = synthetic.gravimetric(suction, *soil)
            report(name, [(suction, water + chance.normal(0, 0.002, 24), soil[0], soil[-1]) for _ in range(50)], pool)


def _deformable(trial):
    suction, water, truth, net_stress = trial
    result = deformable.analyse(suction, water, synthetic.GRAVITY, net_stress=net_stress)
    return truth, result.air_entry_value, *result.air_entry_interval, result.conventional.air_entry_value


def measure_multimodal():
    chance = np.random.default_rng(0)
    row("Curve, 100 draws", "N recovered", "Largest RMSE, from segments", "Largest RMSE, refined")
    for name, modes in (synthetic.YAN | {"unimodal": None}).items():
        truths = [modes or [(1, 10 ** chance.uniform(0, 2.5), chance.uniform(0.15, 0.8))] for _ in range(100)]
        results = _modes_of([synthetic.multimodal(truth, chance) for truth in truths])
        worst = np.sqrt(np.max([(one.sse, one.refined_sse) for one in results], axis=0) / 40)
        row(name, sum(len(one.curve.modes) == len(truths[0]) for one in results), *(f"{rmse:.4f}" for rmse in worst))

    row("True modes, 100 dense curves", "Found with 1, 2, 3, 4", "Interval covers", "Upper end over lower")
    for count in (1, 2, 3):
        curves = [synthetic.dense_modes(count, chance) for _ in range(100)]
        results, truths = _modes_of([curve[:2] for curve in curves]), np.array([curve[2] for curve in curves])
        low, high = np.transpose([one.air_entry_interval for one in results])
        row(
            count, _tally(results), f"{np.mean((low <= truths) & (truths <= high)):.0%}", f"{np.median(high / low):.2f}"
        )

    row("Measured curves", "Count", "With 1, 2, 3, 4 modes", "Median RMSE, from segments", "Refined", "durner")
    lab = DATA / "lab_files"
    unsoda = airentry.read(DATA / "unsoda" / "drying.csv")
    for name, data in {
        "UNSODA": unsoda,
        "Montana": airentry.read(lab / "vwc_kpa_observations.csv"),
        "HYPROP": airentry.read(sorted(lab.glob("*[0-9].xlsx"))),
    }.items():
        results = _modes_of(data.values())
        errors = [(one.sse / len(one.water), (one.refined_sse or one.sse) / len(one.water)) for one in results]
        peers = airentry.fit_many(data, "durner", fixed={"residual": 0}).values()
        rmses = (*np.sqrt(np.median(errors, axis=0)), np.median([one.rmse for one in peers if not one.error]))
        row(name, len(results), _tally(results), *(f"{rmse:.4f}" for rmse in rmses))

    together = timeit.timeit(lambda: _modes_of(unsoda.values()), number=1)
    singly = timeit.timeit(lambda: [_modes_of([sample]) for sample in unsoda.values()], number=1)
    row("UNSODA at once", f"{together:.1f} s", f"{singly / together:.1f} times as fast as one by one")


def _modes_of(curves):
    results = multimodal.analyse_many(dict(enumerate(curves)), refine=True, progress=False)
    return [one for one in results.values() if not one.error]


def _tally(results):
    return ", ".join(map(str, np.bincount([len(one.curve.modes) for one in results], minlength=5)[1:]))


def measure_area():
    chance, clays = np.random.default_rng(0), (0, 5, 10, 15, 30, 60, 100)
    mixtures = {clay: (clay, area.analyse(*synthetic.mixture(clay, chance))) for clay in clays}
    row("Leave-one-out RMSE", *(f"{clay}%" for clay in clays))
    for basis in ("log", "linear"):
        row(basis, *(f"{error:.3f}" for error in area.series(mixtures, basis=basis).errors.values()))


if __name__ == "__main__":
    for method in sys.argv[1:] or ("hysteresis", "deformable", "multimodal", "area"):
        globals()[f"measure_{method}"]()
