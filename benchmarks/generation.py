"""Generating and auditing, beside an earlier commit and with its models and claims: python -m benchmarks.generation"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from .common import best_times, row

ROOT = Path(__file__).parents[1]
RELEASE_1 = "1e074f0"
NEW_FORMULA = ROOT / "examples" / "my_specs" / "weibull.yaml"


def checked_out(commit, folder):
    """As one package, the way that it is installed."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    for name in ("derive", "generated", "models_spec"):
        (folder / name).rename(folder / "airentry" / name)
    return folder


def airentry(folder, *arguments):
    """Python takes the package from `folder` if one is there, and otherwise today's."""
    command = [sys.executable, "-m", "airentry", *map(str, arguments)]
    environment = os.environ | {"AIRENTRY_CACHE": str(folder / "cache")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return partial(subprocess.run, command, cwd=folder, env=environment, check=True, capture_output=True)


def main(commit, scratch):
    old = checked_out(commit, scratch / "old")
    specs = shutil.copytree(old / "airentry" / "models_spec", scratch / "specs")
    for folder in (old, scratch):
        airentry(folder, "models")()  # which compiles the runtime

    row(f"{len(list(specs.glob('*.yaml')))} models", f"{commit} (s)", "Now (s)", "Times as fast")
    generate = airentry(scratch, "generate", specs, "--out", "now")
    afresh = (
        airentry(old, "generate", specs, "--out", "then"),
        airentry(scratch, "generate", specs, "--out", "now", "--fresh"),
    )
    for name, works in (
        ("generate", afresh),
        ("audit", [airentry(folder, "audit", specs) for folder in (old, scratch)]),
    ):
        before, now = best_times(*works, repeats=2)
        row(name, before, now, before / now)

    def with_a_new_formula():
        shutil.copy(NEW_FORMULA, specs)
        with (specs / NEW_FORMULA.name).open("a") as file:
            file.write(f"# {os.urandom(4).hex()}\n")
        generate()

    alone = airentry(scratch, "generate", NEW_FORMULA.parent, "--out", "alone", "--fresh")
    times = best_times(alone, with_a_new_formula, generate, repeats=3)
    row("One formula alone (s)", times[0], "added to the folder", times[1], "the folder up to date", times[2])

    fit = airentry(scratch, "fit", ROOT / "examples" / "loam.csv", "--model", NEW_FORMULA)
    row("Fitting a YAML model, first (s)", *best_times(fit, repeats=1), "from the cache", *best_times(fit, repeats=3))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(sys.argv[1] if len(sys.argv) > 1 else RELEASE_1, Path(name))
