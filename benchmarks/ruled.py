"""Measured soils whose air-entry value is known without a model, read at any suctions. The noise is synthetic."""

import csv
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .common import DATA

NOISE = 0.003
_KILOPASCALS_PER_CM = 0.0980665


class Soil(NamedTuple):
    air_entry: float
    curve: np.ndarray
    """A row of suctions and a row of water contents, of a spline through the readings."""
    measured: np.ndarray
    """Likewise, of the dense readings themselves."""

    def water(self, suction):
        """The spline is level beyond its ends."""
        suctions, waters = self.curve
        return np.interp(np.log(np.maximum(suction, suctions[0])), np.log(suctions), waters)

    def read(self, suction, chance):
        return self.water(suction) + chance.normal(0, NOISE, len(suction))


def held_out():
    """Every second soil in the order of their names. The prior was tuned on the others."""
    entries = _by_sample("ruled_air_entry.csv", "sample", "air_entry_kPa")
    curves = _by_sample("ruled_curves.csv", "sample", "suction_kPa", "theta")
    readings = _by_sample("ruled_measured.csv", "Sample_ID", "pF", "theta")
    soils = []
    for name in sorted(entries)[1::2]:
        pf, water = readings[name]
        soils.append(Soil(entries[name].item(), curves[name], np.array([10**pf * _KILOPASCALS_PER_CM, water])))
    return soils


def _by_sample(file, key, *columns):
    rows = defaultdict(list)
    with (DATA / "hohenbrink" / file).open() as lines:
        for row in csv.DictReader(lines):
            rows[row[key]].append([float(row[column]) for column in columns])
    return {name: np.transpose(own) for name, own in rows.items()}
