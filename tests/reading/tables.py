"""Synthetic curves, and text tables of them."""

import io

import numpy as np
import pytest

import airentry

PSI = np.array([1, 3, 6, 10, 20, 33, 60, 100, 300, 700, 1500.0])
ROW = np.arange(1, len(PSI) + 1)


def saturation(suction, alpha=0.1, n=1.6):
    return (1 + (alpha * suction) ** n) ** (1 / n - 1)


S = saturation(PSI)
THETA, FINER = 0.08 + 0.37 * S, 0.1 + 0.3 * saturation(PSI, 0.02)
SLOPE = -np.gradient(THETA, np.log(PSI))


def table(header, *columns, delimiter=","):
    """A single value fills its column, and NaN is a blank."""

    def text(cell):
        return cell if isinstance(cell, str) else "" if np.isnan(cell) else f"{cell:.9g}"

    length = max(len(column) for column in columns if not np.isscalar(column))
    full = [[column] * length if np.isscalar(column) else column for column in columns]
    rows = [delimiter.join(map(text, row)) for row in zip(*full, strict=True)]
    return "".join(f"{line}\n" for line in ([header] if header else []) + rows)


def read(text, **options):
    return airentry.read(io.StringIO(text), **options)


def refusal(text, **options):
    with pytest.raises(airentry.InputError) as caught:
        read(text, **options)
    return caught.value.message


def assert_curves(dataset, *curves, rtol=1e-6):
    """Each is (suction, water), in the order of the file."""
    assert len(dataset) == len(curves)
    for sample, curve in zip(dataset.values(), curves, strict=True):
        np.testing.assert_allclose(list(sample), curve, rtol=rtol)


def warned(dataset):
    return [warning.kind for warning in dataset.warnings]
