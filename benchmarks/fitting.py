"""Quality and speed of the fits beside unsatfit, on UNSODA and on dense curves."""

import contextlib
import warnings
from functools import partial

import numpy as np
import unsatfit
from scipy.special import erfc

import airentry

from .common import DATA, best_known, best_times, row


def mualem(head, alpha, m):
    return (1 + (alpha * head) ** (1 / (1 - m))) ** -m


def scaled(shape):
    return lambda head, saturated, residual, *rest: residual + (saturated - residual) * shape(head, *rest)


# unsatfit's name for each model, and the curve of the parameters that it returns
PEER = {
    "van_genuchten_mualem": ("vg", scaled(lambda head, alpha, m, _: mualem(head, alpha, m))),
    "kosugi": ("ln", scaled(lambda head, median, sigma: erfc(np.log(head / median) / sigma / np.sqrt(2)) / 2)),
    "brooks_corey": ("bc", scaled(lambda head, entry, index: np.minimum(1, (head / entry) ** -index))),
    "fredlund_xing": ("fx", scaled(lambda head, a, m, n: np.log(np.e + (head / a) ** n) ** -m)),
    "durner": (
        "vg2",
        scaled(lambda head, w, a1, m1, a2, m2, _: w * mualem(head, a1, m1) + (1 - w) * mualem(head, a2, m2)),
    ),
}


def peer_sse(model, head, water):
    name, curve = PEER[model]
    fit = unsatfit.Fit()
    fit.swrc = (head, water)
    with contextlib.suppress(Exception):  # it raises on a few curves, which count as misses
        return np.sum((curve(head, *getattr(fit, f"get_wrf_{name}")()) - water) ** 2)
    return np.inf


def measure(model, curves, known=None):
    options = {"model": model, "unit": "cm", "fixed": {"residual": 0} if model == "durner" else None}
    batch, singles, peer, theirs = [], 0, 0, []
    # In turns, since the machine's speed drifts over the half minute that the peer takes.
    for part in np.array_split(list(curves), 6):
        batch += best_times(partial(airentry.fit_many, curves, progress=False, **options), repeats=1)
        for name in part:
            times = best_times(
                partial(airentry.fit, *curves[name], **options),
                lambda name=name: theirs.append(peer_sse(model, *curves[name])),
                repeats=1,
            )
            singles, peer = singles + times[0], peer + times[1]
    ours = np.array([result.sse for result in airentry.fit_many(curves, progress=False, **options).values()])
    best = np.array([known[name] for name in curves]) if known else np.fmin(ours, theirs)
    shares = [
        np.mean(ours <= 1.01 * best + 1e-15),
        np.mean(theirs <= 1.01 * best + 1e-15),
        np.mean(theirs < best / 1.01),
    ]
    batch = np.median(batch)
    row(
        model,
        len(curves),
        *(f"{share:.1%}" for share in shares),
        batch / len(curves) * 1e3,
        peer / len(curves) * 1e3,
        peer / batch,
        peer / singles,
    )


def in_centimetres(path):
    return {name: (sample.suction / 0.0980665, sample.water) for name, sample in airentry.read(path).items()}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    row(
        "Model",
        "Curves",
        "Within 1%",
        "unsatfit within 1%",
        "unsatfit below",
        "ms a curve",
        "unsatfit ms",
        "Times, batch",
        "Times, single",
    )
    sparse = in_centimetres(DATA / "unsoda" / "drying.csv")
    for model, known in best_known().items():
        measure(model, {name: sparse[name] for name in known}, known)
    print("dense curves, against the better of the two")
    dense = in_centimetres(DATA / "lab_files" / "vwc_kpa_observations.csv")
    for model in PEER:
        measure(model, dense)
