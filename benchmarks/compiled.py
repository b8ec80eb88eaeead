"""The C of `prepare` and `at` beside routines written by hand, at -O2. A folder of headers may be given."""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from airentry._cli import main as airentry

from .common import row

HERE = Path(__file__).parent
LEVELS = (0.05, 0.45)


def modes(*each):
    """The last fields of a soil in by_hand.h, from the share, alpha and n of each of van Genuchten's modes."""
    shares, alphas, ns = zip(*each, strict=True)
    whole = sum(share * alpha for share, alpha, _ in each)
    return alphas, ns, [1 - 1 / n for n in ns], shares, whole


LOAM = ("van_genuchten_mualem", modes((1, 0.37, 1.56)))
# The arguments of `prepare` up to k_s, the cut-off, and the hand-written routine with its parameters
CASES = {
    "van_genuchten_mualem": ((*LEVELS, 0.37, 1.56), 0, LOAM),
    "brooks_corey": ((*LEVELS, 1.1, 0.41), 0, ("brooks_corey", ([1 / 1.1], [0.41], [0], [0], 0))),
    "kosugi": ((*LEVELS, 9, 1.6), 0, ("kosugi", ([1 / 9], [1.6], [0], [0], math.exp(1.6**2 / 2)))),
    "durner": ((*LEVELS, 0.3, 2, 2.1, 0.02, 1.4), 0, ("durner", modes((0.3, 2, 2.1), (0.7, 0.02, 1.4)))),
    "pdi": ((*LEVELS, 0.37, 1.56), 0, LOAM),
    "van_genuchten": ((*LEVELS, 0.37, 1.56, 0.5), 0, LOAM),
    "fredlund_xing": ((*LEVELS, 5, 1.7, 0.8), 0, LOAM),
    "fredlund_xing_corrected": ((*LEVELS, 5, 1.7, 0.8, 1500), 0.588, LOAM),
}


def in_c(values):
    return ", ".join(f"{{{in_c(value)}}}" if isinstance(value, list | tuple) else repr(value) for value in values)


def measure(model, headers, scratch):
    parameters, cutoff, (peer, peer_parameters) = CASES[model]
    macros = {"MODEL": model, "HEADER": f'"{model}.h"', "PARAMETERS": in_c(parameters), "CUTOFF": cutoff}
    macros |= {"PEER": peer, "PEER_PARAMETERS": in_c(peer_parameters)}
    defined = [f"-D{name}={value}" for name, value in macros.items()]
    program = scratch / model
    subprocess.run(["gcc", "-O2", f"-I{headers}", *defined, HERE / "compiled.c", "-lm", "-o", program], check=True)
    preparing, ours, theirs, apart = map(float, subprocess.check_output(program).split())
    assert peer != model or apart < 1e-9, f"the two routines for {model} differ by {apart}"
    lines = (headers / f"{model}.h").read_text("utf-8").count("\n")
    row(model, lines, preparing / 1e6, ours, peer, theirs, ours / theirs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        headers = Path(sys.argv[1]) if sys.argv[1:] else scratch
        if not sys.argv[1:]:
            airentry(["generate", *(f"--model={model}" for model in CASES), "--language", "c", "--out", name])
        row("Model", "Lines", "prepare (ms)", "at (ns)", "Beside", "By hand (ns)", "Times as long")
        for model in CASES:
            measure(model, headers, scratch)
