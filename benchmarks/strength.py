"""The methods of strength against the triaxial tests of Tang, Borden and Gabr (2019). Nothing is fitted."""

import csv
import math

import numpy as np

import airentry

from .common import DATA, row

_KILOPASCALS_PER_PSI = 6.894757
METHODS = ("bishop", "vanapalli", "khalili", "fredlund")


def errors(folder, method):
    """The predicted peak deviator stress over the measured one, less 1, for each stage."""
    tubes = {own["tube"]: own for own in _rows(folder / "retention.csv")}
    groups = {own["group"]: own for own in _rows(folder / "groups.csv")}
    stages = _rows(folder / "triaxial.csv")
    predicted = [_deviator(stage, tubes[stage["tube"]], groups[stage["group"]], method) for stage in stages]
    return np.array(predicted) / [float(stage["peak_deviator_kPa"]) for stage in stages] - 1


def _deviator(stage, tube, group, method):
    parameters = {"saturated": tube["theta_s"], "a": tube["a_kPa"], "n": tube["n"], "m": tube["m"], "h_r": 3000}
    angle = float(group["phi_deg"])
    at_confining_stress = airentry.strength(
        airentry.curve("fredlund_xing_published", parameters),
        float(stage["suction_kPa"]),
        cohesion=float(group["c_psi"]) * _KILOPASCALS_PER_PSI,
        friction_angle=angle,
        net_stress=float(stage["net_confining_kPa"]),
        method=method,
        plasticity_index=float(tube["PI"]),
    )
    # The diameter of Mohr's circle that starts at the confining stress and touches the envelope
    return 2 * at_confining_stress.value * math.cos(math.radians(angle)) / (1 - math.sin(math.radians(angle)))


def _rows(path):
    with path.open() as lines:
        return list(csv.DictReader(lines))


if __name__ == "__main__":
    row("Method", "Mean error", "Bias")
    for name in METHODS:
        misses = errors(DATA / "tang", name)
        row(name, f"{abs(misses).mean():.1%}", f"{misses.mean():+.1%}")
