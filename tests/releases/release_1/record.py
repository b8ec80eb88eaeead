"""Run with release 1 installed, this wrote surface.json, records.json, the saved results and old_models/.

All the data are synthetic.
"""

import os
from pathlib import Path

import airentry
from airentry._cli import main

from ..surface import EXAMPLES, records, surface, write

HERE = Path(__file__).parent
SPECS = HERE / "specs"
COMMANDS = [
    "fit loam.csv --residual-point --report-unit cm",
    "fit loam.csv --model fredlund_xing --fix residual=0 --bound n=1:5",
    "fit bimodal.csv --model {specs}/two_pores.yaml",
    "fit clay.csv --model {specs}/levelled.yaml",
    "fit clay.csv --model {specs}/sloping.yaml",
    "fit loam.csv --model {specs}/related.yaml --report-unit pF",
    "compare loam.csv --model kosugi --model vgm",
    "hysteresis hysteresis.csv --soil sand",
    "deformable clay.csv --gs 2.7",
    "multimodal bimodal.csv --refine",
    "multimodal bimodal.csv --model {specs}/related.yaml --modes 2",
    "area mixtures.csv --predict 20 --leave-out 30",
    "audit {specs}",
]


if __name__ == "__main__":
    os.chdir(HERE)
    write(HERE / "surface.json", surface())
    main(["generate", "specs", "--out", "old_models"])
    loam = airentry.read(EXAMPLES / "loam.csv")["loam"]
    airentry.fit(*loam, "fredlund_xing", bootstrap=50).save("one_result.json")
    samples = {("site", 1): (*loam, range(1, 15)), "short": ([1], [0.3])}
    airentry.fit_many(samples, SPECS / "levelled.yaml").save("many_results.json")
    saved = {
        "one_result.json": [airentry.load("one_result.json").to_dict("cm")],
        "many_results.json": [result.to_dict("cm") for result in airentry.load("many_results.json").values()],
    }
    printed = {command: records(command, SPECS) for command in COMMANDS}
    write(HERE / "records.json", {"commands": printed, "saved": saved})
