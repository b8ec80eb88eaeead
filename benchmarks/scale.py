"""Start-up, and how time and memory grow."""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas

import airentry

from .common import best_times, row

EXAMPLES = Path(__file__).parents[1] / "examples"


def python(*arguments):
    return partial(subprocess.run, [sys.executable, *map(str, arguments)], check=True, capture_output=True)


def curves(count, longest=12, others=12):
    chance = np.random.default_rng(0)
    for number in range(count):
        suction = np.geomspace(0.1, 1500, others if number else longest)
        saturation = (1 + (suction * 10 ** chance.uniform(-2, 0)) ** 1.7) ** -0.41
        yield number, (suction, 0.05 + 0.35 * saturation + chance.normal(0, 0.004, len(suction)))


def measured(work):
    """Seconds, and the peak of memory beyond what is returned, in MB."""
    [seconds] = best_times(work, repeats=1)
    tracemalloc.start()
    result = work()
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, (peak - kept) / 1e6, result


if __name__ == "__main__":
    bare, small = best_times(
        python("-c", "import numpy, scipy.special"), python("-m", "airentry", "fit", EXAMPLES / "loam.csv")
    )
    print(f"a small fit takes {small / bare:.2f} times as long as importing numpy and scipy.special")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        row("Curves", "Points of the longest", "Seconds", "Working memory (MB)")
        for count, longest in ((1000, 12), (10_000, 12), (100_000, 12), (10_000, 100_000)):
            row(count, longest, *measured(partial(airentry.fit_many, dict(curves(count, longest)), progress=False))[:2])

        row("Rows read", "Rows a sample", "Seconds", "Working memory (MB)", "Times pandas.read_csv")
        for length in (12, 100):
            lines = (
                f"S{name},{psi:.5g},{theta:.4f}\n"
                for name, curve in curves(1_000_000 // length, length, length)
                for psi, theta in zip(*curve, strict=True)
            )
            (folder / "rows.csv").write_text("".join(["sample,suction (kPa),theta\n", *lines]))
            read = partial(airentry.read, folder / "rows.csv")
            ours, theirs = best_times(
                read, partial(pandas.read_csv, folder / "rows.csv"), repeats=5, clock=time.process_time
            )
            row("a million", length, ours, measured(read)[1], ours / theirs)
