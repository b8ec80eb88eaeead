"""How well the papers' methods do, on measured and on synthetic curves."""

import sys

import numpy as np

import airentry
from airentry import area, deformable, hysteresis, multimodal

from . import synthetic
from .common import DATA, row

# The nearest of Table 6's types to each UNSODA texture, model-labelled. The rock has none, and gets the middle one.
SOIL_TYPES = {"sand": "3341 4880 4890 4940", "silty_sand": "2151", "loam": "1270 1301 2021 2140 4690 4710 4920 4922"}


def measure_hysteresis():
    data = airentry.read(DATA / "unsoda" / "drying_wetting.csv")
    soils = {
        name: (soil, data[f"{name}/drying"], data[f"{name}/wetting"])
        for soil, names in SOIL_TYPES.items()
        for name in names.split()
    }
    soils["sl"] = (
        "silty_sand",
        *airentry.read([DATA / "lab_files" / f"sl_{name}.xlsx" for name in ("drying", "wetting")]).values(),
    )
    row("Soil", "Type", "Drying", "Wetting", "Wetting, own levels", "Eqs. 19 and 20", "Table 6", "Scaling")
    table = []
    for name, (soil, drying, wetting) in sorted(soils.items()):
        result, separate = (
            hysteresis.analyse(drying, wetting, soil=soil, levels=levels) for levels in ("shared", "separate")
        )
        table.append([one.r_squared if one else np.nan for one in (result.drying, result.wetting, separate.wetting)])
        table[-1] += result.r_squared.values()
        row(name, soil, *(f"{score:.3f}".replace("nan", "-") for score in table[-1]))
    row("Median", "", *(f"{score:.3f}" for score in np.nanmedian(table, axis=0)))


def measure_deformable():
    def report(name, trials):
        results = [
            (deformable.analyse(suction, water, synthetic.GRAVITY, net_stress=net), truth)
            for suction, water, truth, net in trials
        ]
        errors = np.array([abs(one.air_entry_value / truth - 1) for one, truth in results])
        covered = [
            one.reading.air_entry_interval[0] <= truth <= one.reading.air_entry_interval[1] for one, truth in results
        ]
        conventional = np.median([one.conventional.air_entry_value / truth for one, truth in results])
        row(
            name,
            f"{np.median(errors):.1%}",
            f"{np.mean(errors <= 0.25):.0%}",
            f"{np.mean(covered):.0%}",
            f"{conventional:.2f}",
        )

    chance, suction = np.random.default_rng(0), np.geomspace(1, 1e5, 24)
    row("Curves", "Median error", "Within 25%", "Interval covers", "Conventional AEV over the truth")
    for smooth in (False, True):
        for case in synthetic.KHALILI_CASES:
            report(case + ", rounded" * smooth, [synthetic.khalili(case, chance, smooth) for _ in range(200)])
    for name, soil in synthetic.KHALILI_SECTION_5.items():
        water = synthetic.gravimetric(suction, *soil)
        report(name, [(suction, water + chance.normal(0, 0.002, 24), soil[0], soil[-1]) for _ in range(100)])


def measure_multimodal():
    chance = np.random.default_rng(0)
    row("Curve, 100 draws", "N recovered", "Largest RMSE, paper's procedure", "Largest RMSE, refined")
    for name, modes in (synthetic.YAN | {"unimodal": None}).items():
        truths = [modes or [(1, 10 ** chance.uniform(0, 2.5), chance.uniform(0.15, 0.8))] for _ in range(100)]
        results = [multimodal.analyse(*synthetic.multimodal(truth, chance), refine=True) for truth in truths]
        worst = np.sqrt(np.max([(one.sse, one.refined_sse) for one in results], axis=0) / 40)
        row(name, sum(len(one.curve.modes) == len(truths[0]) for one in results), *(f"{rmse:.4f}" for rmse in worst))

    row("Measured curves", "Count", "With 1, 2, 3, 4 modes", "Median RMSE, paper's procedure", "Refined", "durner")
    lab = DATA / "lab_files"
    for name, files in {
        "UNSODA": DATA / "unsoda" / "drying.csv",
        "Montana": lab / "vwc_kpa_observations.csv",
        "HYPROP": sorted(lab.glob("*.xlsx")),
    }.items():
        data = airentry.read(files)
        results = [multimodal.analyse(*sample, refine=True) for sample in data.values() if len(sample.water) > 4]
        counts = np.bincount([len(one.curve.modes) for one in results], minlength=5)[1:]
        errors = [(one.sse / len(one.water), (one.refined_sse or one.sse) / len(one.water)) for one in results]
        peer = np.median(
            [one.rmse for one in airentry.fit_many(data, "durner", fixed={"residual": 0}).values() if not one.error]
        )
        row(
            name,
            len(results),
            ", ".join(map(str, counts)),
            *(f"{rmse:.4f}" for rmse in (*np.sqrt(np.median(errors, axis=0)), peer)),
        )


def measure_area():
    chance, clays = np.random.default_rng(0), (0, 5, 10, 15, 30, 60, 100)
    mixtures = {clay: (clay, area.analyse(*synthetic.mixture(clay, chance))) for clay in clays}
    row("Leave-one-out RMSE", *(f"{clay}%" for clay in clays))
    for basis in ("log", "linear"):
        row(basis, *(f"{error:.3f}" for error in area.series(mixtures, basis=basis).errors.values()))


if __name__ == "__main__":
    for method in sys.argv[1:] or ("hysteresis", "deformable", "multimodal", "area"):
        globals()[f"measure_{method}"]()
