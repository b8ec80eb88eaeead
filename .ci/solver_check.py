"""Run OpenGeoSys on exported soils: steady rain on a tall column.

Far above its base, gravity alone drives the flow. So the suction there is the one at which K equals the flux.
The argument is the folder of the ogs programs.
"""

import itertools
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import airentry
from airentry._cli import main

HERE = Path(__file__).parent
HEIGHT, CELLS = 10, 100  # m
SHARES = (0.3, 0.03, 0.003)  # of Ks
TOLERANCE = 0.01
# By the kind of export: an example, the options for `conductivity`, and the further ones for `export`
SOILS = {
    "ogs": ("evaporation.csv", ["--joint", "--fix", "tortuosity=0.5"], []),
    "ogs-table": ("bimodal.csv", ["--model", "durner", "--ks", "3e-6 m/s"], ["--porosity", "0.45"]),
}


def suction_at_the_top(programs, folder, flux):
    """In kPa, once the flow is steady."""
    duration = 0.5 * HEIGHT / flux  # in which the rain would fill every pore
    template = (HERE / "column.prj").read_text()
    project = ElementTree.fromstring(
        template.replace("FLUX", repr(flux)).replace("HEIGHT", str(HEIGHT)).replace("DURATION", repr(duration))
    )
    exported = ElementTree.parse(folder / "soil.xml")
    project.find("media/medium/properties").extend(exported.iter("property"))
    project.extend(exported.findall("curves"))
    ElementTree.ElementTree(project).write(folder / "column.prj")
    (folder / "column.gml").write_text((HERE / "column.gml").read_text().replace("HEIGHT", str(HEIGHT)))
    mesh = ["-e", "line", "--lx", str(HEIGHT), "--nx", str(CELLS), "-o", "column.vtu"]
    for program, *arguments in (["generateStructuredMesh", *mesh], ["ogs", "-l", "error", "column.prj"]):
        subprocess.run([programs / program, *arguments], cwd=folder, check=True)
    last = max(folder.glob("out_ts_*.vtu"), key=lambda path: int(re.findall(r"\d+", path.name)[0]))
    pressures = ElementTree.parse(last).find(".//PointData/DataArray[@Name='pressure']").text.split()
    return -float(pressures[-1]) / 1000


def check(programs):
    from scipy.optimize import brentq

    errors = []
    for target, share in itertools.product(SOILS, SHARES):
        example, for_fit, for_export = SOILS[target]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            saved, source = str(folder / "soil.json"), str(HERE.parent / "examples" / example)
            assert main(["conductivity", source, *for_fit, "--save", saved]) == 0
            assert main(["export", saved, "--to", target, *for_export, "--out", str(folder / "soil.xml")]) == 0
            [soil] = airentry.load(saved).values()
            flux = share * soil.parameters["k_s"]
            ours = brentq(lambda psi, soil=soil, flux=flux: soil.conductivity(psi) - flux, 1e-6, 1e4)
            theirs = suction_at_the_top(programs, folder, flux)
        errors.append(abs(theirs / ours - 1))
        print(f"{target} at {share} Ks: OpenGeoSys {theirs:.6g} kPa, airentry {ours:.6g}, apart by {errors[-1]:.1e}")
    return max(errors) < TOLERANCE


sys.exit(0 if check(Path(sys.argv[1]).resolve()) else "OpenGeoSys and airentry disagree")
