import csv
import time
from pathlib import Path

DATA = Path(__file__).parents[2] / "shared" / "data"


def best_times(*works, repeats=7, clock=time.perf_counter):
    """The shortest time of each, taken in turns so that a busy moment hits them all alike."""
    times = [[] for _ in works]
    for _ in range(repeats):
        for work, own in zip(works, times, strict=True):
            start = clock()
            work()
            own.append(clock() - start)
    return [min(own) for own in times]


def best_known():
    known = {}
    with (DATA / "unsoda" / "best_known.csv").open() as file:
        for row in csv.DictReader(file):
            known.setdefault(row["model"], {})[row["sample"]] = float(row["sse"])
    return known


def row(*cells):
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )
