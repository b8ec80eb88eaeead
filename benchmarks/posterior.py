"""How honest the soil's air-entry value is, beside release 2's: python -m benchmarks.posterior [PART...]

A cell gives the share of the 95% intervals that hold the truth, the median error, and the score. That is the mean width
of the interval in ln(suction), plus 40 times any miss; lower is better.
"""

import pickle
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import numpy as np
from scipy import special

import airentry

from . import designs, ruled
from .common import DATA, row
from .generation import ROOT, checked_out

RELEASE_2 = "bb595e0"
SEED = 7  # not that of the noise or the curves on which the prior was tuned
REPEATS = 2  # of each soil, with other noise
MISS_PENALTY = 40  # 2/0.05, which makes the true 95% interval score best

EIGHT = np.array([0, 1, 3, 6, 10, 33, 100, 1500.0])
DESIGNS = (
    (6, 10, 33, 1500),
    (0, 1, 10, 33, 1500),
    (0, 10, 33, 100, 1500),
    (10, 33, 100, 500, 1500),
    (0, 6, 10, 33, 100, 500, 1500),
    EIGHT,
    designs.USUAL,
)
FOR_CLAYS = np.array([1, 100, 500, 1500, 40000.0])
HARD_DESIGNS = ((0, 33, 1500), (0, 1, 2, 4, 6), (100, 300, 500, 1500), (1000, 3000, 10000, 100000))
UNMEASURED = np.array([0.3, 2, 4.5, 20, 60, 300, 800])
# Synthetic shapes that played no part in the tuning. Each takes suction over a scale, and a steepness from 0 to 1.
UNSEEN_SHAPES = {
    "algebraic sigmoid": lambda u, s: 1 - np.sqrt(1 / (1 + u ** -(1.5 + 3 * s))),
    "error function": lambda u, s: special.erf(u ** -(0.4 + 0.8 * s)),
    "three modes": lambda u, s: sum(
        share / (1 + (u / scale) ** (1.5 + s)) for share, scale in ((0.5, 1), (0.3, 25), (0.2, 600))
    ),
}

_IN_RELEASE_2 = """
import pickle, sys, time
import airentry
samples = pickle.load(sys.stdin.buffer)
start = time.process_time()
results = airentry.compare_many(dict(enumerate(samples)), progress=False).values()
seconds = time.process_time() - start
ends = [[float("nan")] * 3 if one.error else [one.air_entry_value, *one.air_entry_interval] for one in results]
pickle.dump((ends, seconds), sys.stdout.buffer)
"""
_FIRST_CALL = """
import time
import airentry
suction, water = airentry.read("examples/loam.csv")["loam"]
for _ in range(2):
    start = time.process_time()
    airentry.compare(suction, water)
    print(time.process_time() - start)
"""


def compared(samples, **options):
    return list(airentry.compare_many(dict(enumerate(samples)), progress=False, **options).values())


def ends_of(results):
    """For each, the value and the ends of its interval."""
    return [[np.nan] * 3 if one.error else [one.air_entry_value, *one.air_entry_interval] for one in results]


def now(samples, **options):
    return ends_of(compared(samples, **options))


@cache
def _release_2_folder():
    scratch = tempfile.TemporaryDirectory()  # which is removed when the cache lets go of it
    return checked_out(RELEASE_2, Path(scratch.name)), scratch


def in_release_2(samples):
    """As `now`, and the seconds that it took. Python takes the package from the folder that it runs in."""
    folder, _ = _release_2_folder()
    command = [sys.executable, "-c", _IN_RELEASE_2]
    return pickle.loads(subprocess.check_output(command, input=pickle.dumps(samples), cwd=folder))


def judged(ends, truths, with_ratio=False):
    """A sample with no answer is a miss, and is left out of the error and the score."""
    value, low, high = np.log(ends).T - np.log(truths)
    miss = np.maximum(low, 0) + np.maximum(-high, 0)
    coverage = np.mean(miss == 0)
    if np.isnan(value).all():
        return "no answer"
    if with_ratio:
        return f"{coverage:.1%}, {np.exp(np.nanmedian(high - low)):.2f}"
    return (
        f"{coverage:.0%}, {np.nanmedian(abs(np.expm1(value))):.1%}, {np.nanmean(high - low + MISS_PENALTY * miss):.2f}"
    )


def both(samples, truths, with_ratio=False, **options):
    """Release 2's cell, and today's."""
    before, _ = in_release_2(samples)
    return [judged(ends, truths, with_ratio) for ends in (before, now(samples, **options))]


def read_at(suction, times=1):
    """The held-out soils' samples and true values, with every suction multiplied by `times`."""
    chance, soils = np.random.default_rng(SEED), ruled.held_out() * REPEATS
    suction = np.array(suction, dtype=float)
    samples = [(suction * times, soil.read(suction, chance)) for soil in soils]
    return samples, np.array([soil.air_entry * times for soil in soils])


def listed(suction):
    return ", ".join(f"{psi:g}" for psi in suction)


def measure_table():
    for times in (1, 30, 100):
        row(f"Suctions (kPa), soil and design times {times}", "Release 2", "Now")
        for suction in DESIGNS:
            row(listed(suction), *both(*read_at(suction, times)))
    row(f"{listed(FOR_CLAYS)}, the soil alone times 100", *both(*read_at(FOR_CLAYS / 100, 100)))


def measure_hard():
    row("Suctions (kPa)", "Release 2", "Now")
    for suction in HARD_DESIGNS:
        row(listed(suction), *both(*read_at(suction)))


def measure_errors():
    row("Readings", "Release 2", "Now")
    soils = ruled.held_out()
    row("Dense, as measured", *both([tuple(soil.measured) for soil in soils], [soil.air_entry for soil in soils]))

    chance = np.random.default_rng(SEED + 1)
    samples, truths = read_at(designs.USUAL)
    for _, water in samples:
        water[chance.integers(len(water))] += chance.choice([-0.04, 0.04])
    row("One of twelve off by 0.04", *both(samples, truths))

    samples, truths = read_at(designs.USUAL)
    samples = [(suction * chance.lognormal(0, 0.25, len(suction)), water) for suction, water in samples]
    row("Twelve, with 25% error in suction, undeclared", *both(samples, truths))
    row("The same with suction_error=0.25", "", judged(now(samples, suction_error=0.25), truths))


def measure_synthetic():
    row("Synthetic shape: coverage, upper end over lower", "12 points, release 2", "Now", "Dense, release 2", "Now")
    for name, shape in (designs.STRANGERS | designs.TWO_MODES | UNSEEN_SHAPES).items():
        cells = []
        for suction, count in ((designs.LABORATORY, 150), (designs.DENSE, 50)):
            samples, truths = designs.curves(shape, suction, count, SEED)
            cells += both(list(samples.values()), truths, with_ratio=True)
        row(name, *cells)


def measure_band():
    samples, _ = read_at(EIGHT)
    low, high = np.array([one.confidence_band(UNMEASURED) for one in compared(samples)]).transpose(1, 0, 2)
    truths = np.array([soil.water(UNMEASURED) for soil in ruled.held_out() * REPEATS])
    holds, width = (low <= truths) & (truths <= high), high - low
    row("The band from eight points, at (kPa)", *(f"{psi:g}" for psi in UNMEASURED), "All")
    row("Holds the truth", *(f"{share:.0%}" for share in (*holds.mean(axis=0), holds.mean())))
    row("Median width", *(f"{own:.3f}" for own in (*np.median(width, axis=0), np.median(width))))


def measure_advice():
    """Only for the soils that get advice, which are those with weak support or none."""
    row("Suctions (kPa)", "Advised", "As they are", "One more, at random from 0.1 to 1500 kPa", "One more, as advised")
    chance, soils = np.random.default_rng(SEED + 2), ruled.held_out() * REPEATS

    def with_one_more(place, psi):
        suction, water = samples[place]
        return np.append(suction, psi), np.append(water, soils[place].read([psi], chance))

    for suction in DESIGNS[:4]:
        samples, truths = read_at(suction)
        advised = {place: one for place, one in enumerate(compared(samples)) if one.next_suction}
        at_random = [with_one_more(place, np.exp(chance.uniform(np.log(0.1), np.log(1500)))) for place in advised]
        as_advised = [with_one_more(place, one.next_suction) for place, one in advised.items()]
        trials = ends_of(advised.values()), now(at_random), now(as_advised)
        row(listed(suction), len(advised), *(judged(ends, truths[list(advised)]) for ends in trials))


def measure_speed():
    samples = [tuple(sample) for sample in airentry.read(DATA / "unsoda" / "drying.csv").values()]
    before, today = [], []
    for _ in range(2):  # in turns, so that a busy moment hits both alike
        before.append(in_release_2(samples)[1])
        start = time.process_time()
        compared(samples)
        today.append(time.process_time() - start)
    row("UNSODA (s), release 2", min(before), "Now", min(today), "Ratio", min(today) / min(before))
    first, again = map(float, subprocess.check_output([sys.executable, "-c", _FIRST_CALL], cwd=ROOT).split())
    row("One soil (s), first in a process", first, "Again", again)


PARTS = {
    "table": measure_table,
    "hard": measure_hard,
    "errors": measure_errors,
    "synthetic": measure_synthetic,
    "band": measure_band,
    "advice": measure_advice,
    "speed": measure_speed,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
