"""How many random curves come out right: python -m benchmarks.formulas [FIRST_SEED [COUNT [JOBS]]]"""

import os
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.support.judging import judged
from tests.support.random_curves import random_curve


def timed(seed):
    start = time.process_time()
    return seed, judged(seed), time.process_time() - start


def main(first=1000, count=300, jobs=None):
    outcomes, seconds = Counter(), []
    with ProcessPoolExecutor(jobs) as pool:
        for seed, verdict, taken in pool.map(timed, range(first, first + count)):
            outcomes[verdict.outcome] += 1
            seconds.append(taken)
            print(f"seed {seed}: {verdict.outcome} in {taken:.0f} s", flush=True)
            if verdict.outcome != "right":
                curve = random_curve(seed)
                print(verdict.detail, curve.spec, curve.values, "", sep="\n", flush=True)
    print(", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common()), f"of {count}")
    print(f"The median curve took {sorted(seconds)[count // 2]:.1f} s to derive and to judge.")
    return int(bool(outcomes["wrong"] or outcomes["crashed"]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["AIRENTRY_CACHE"] = cache
        sys.exit(main(*map(int, sys.argv[1:])))
