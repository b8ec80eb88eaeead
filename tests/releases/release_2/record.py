"""Run with release 2 installed, this wrote surface.json, records.json, saved/ and old_models/.

All the data are synthetic.
"""

import os
from pathlib import Path

import airentry
from airentry._cli import main

from ..surface import EXAMPLES, as_records, records, surface, write

HERE = Path(__file__).parent
SPECS = HERE / "specs"
SAVED_BY = {
    "fit": "fit loam.csv --model {specs}/stretched.yaml --omit 10,0.3564 --residual-point",
    "conductivity": "conductivity evaporation.csv --joint --report-k-unit cm/d --report-unit cm",
    "predicted": "conductivity loam.csv --model {specs}/stretched.yaml --ks 1e-6",
    "compare": "compare bimodal.csv",
    "hysteresis": "hysteresis hysteresis.csv --soil sand",
    "deformable": "deformable clay.csv --gs 2.7",
    "multimodal": "multimodal bimodal.csv --refine",
    "area": "area mixtures.csv --predict 20 --leave-out 30",
}
COMMANDS = [
    *SAVED_BY.values(),
    "conductivity evaporation.csv --model kosugi --theory burdine --cutoff 0.5",
    "fit mixtures.csv --model brooks_corey --bootstrap 50 --report-unit pF",
    "compare loam.csv --fix residual=0.05",
]


def saved_from_python():
    """What no command saves: single results, a failure, and a converted curve."""
    loam = airentry.read(EXAMPLES / "loam.csv")["loam"]
    sparse = ([0, 10, 33, 100, 1500], [0.45, 0.36, 0.25, 0.17, 0.09])
    return {
        "one_comparison": airentry.compare(*sparse, ["kosugi", "vgm", "fredlund_xing"]),
        "many_comparisons": airentry.compare_many({("site", 1): loam, "short": ([1], [0.3])}, ["kosugi", "tani"]),
        "converted": airentry.convert(airentry.conductivity.analyse(*loam, ks=1e-6), "kosugi"),
    }


if __name__ == "__main__":
    os.chdir(HERE)
    write(HERE / "surface.json", surface())
    main(["generate", "specs", "--out", "old_models"])
    for name, command in SAVED_BY.items():
        records(f"{command} --save {HERE}/saved/{name}.json", SPECS)
    for name, result in saved_from_python().items():
        result.save(f"saved/{name}.json")
    saved = {f"saved/{path.name}": as_records(airentry.load(path)) for path in sorted(HERE.glob("saved/*.json"))}
    printed = {command: records(command, SPECS) for command in COMMANDS}
    write(HERE / "records.json", {"commands": printed, "saved": saved})
