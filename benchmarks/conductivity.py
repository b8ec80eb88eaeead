"""Quality and speed of the fits of conductivity on UNSODA, beside unsatfit."""

import contextlib
import csv
import warnings
from functools import partial

import numpy as np

import airentry
from airentry.conductivity import analyse_many

from .common import DATA, best_times, row


def soils():
    """By name: (suction, water, k_suction, k) in cm and cm/d, and the lowest known joint objective."""
    data = airentry.read([DATA / "unsoda" / name for name in ("drying.csv", "conductivity_head.csv")])
    with (DATA / "unsoda" / "best_known_joint.csv").open() as file:
        known = {line["sample"]: float(line["objective"]) for line in csv.DictReader(file)}
    samples = {}
    for name in known:
        sample, measured = data[name], data[name].conductivity
        positive = measured.k > 0
        heads = sample.suction / 0.0980665, measured.suction[positive] / 0.0980665
        samples[name] = (heads[0], sample.water, heads[1], measured.k[positive] * 8.64e6)
    return samples, known


def peer_two_steps(head, water, k_head, k):
    import unsatfit

    fit = unsatfit.Fit()
    fit.swrc, fit.unsat = (head, water), (k_head, k)
    with contextlib.suppress(Exception):  # it raises on a few soils
        fit.set_model("VG", const=[fit.get_wrf_vg(), "r=2"])
        fit.ini, fit.b_p, fit.b_ks = (k.max(), 0.5), (-10, 10), (0, np.inf)
        fit.optimize()


def main():
    samples, known = soils()
    ours = partial(analyse_many, samples, unit="cm", k_unit="cm/d", progress=False)
    ratios = np.array([result.objective / known[name] for name, result in ours(joint=True).items()])
    row(
        "Joint fits",
        len(ratios),
        "Within 1% of the best known",
        f"{np.mean(ratios <= 1.01):.1%}",
        "Worst",
        ratios.max(),
    )

    [own] = best_times(ours)
    [peer] = best_times(lambda: [peer_two_steps(*sample) for sample in samples.values()], repeats=1)
    row("Two steps, ms a soil", own / len(samples) * 1e3, "unsatfit", peer / len(samples) * 1e3, "Times", peer / own)

    curves = {name: sample[:2] for name, sample in samples.items()}
    row("Model", "Integral", "Retention, ms a soil", "Joint", "Times as long")
    closed = ("van_genuchten_mualem", "van_genuchten", "kosugi", "brooks_corey", "durner")
    for model in (*closed, "fredlund_xing", "fredlund_xing_corrected", "pdi"):
        retention = partial(airentry.fit_many, curves, model, "cm", progress=False)
        alone, joint = best_times(
            retention, partial(ours, model=model, joint=True), repeats=3 if model in closed else 1
        )
        per_soil = 1e3 / len(samples)
        row(model, "quadrature" if "fredlund" in model else "closed", alone * per_soil, joint * per_soil, joint / alone)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
