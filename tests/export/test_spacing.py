"""The rows of a table, on curves whose best straight lines are known."""

import numpy as np
import pytest

from airentry._export import spacing

from .soils import CM, with_n

WET, DRY = CM, 15000 * CM


def in_field_range(rows):
    return rows[(rows > 0.999 * WET) & (rows < 1.001 * DRY)]


def test_a_parabola_gets_the_least_error_that_its_rows_allow():
    """Chords of c*x**2 over steps of h miss by c*h**2/4, so even steps are best. The grid costs a little."""

    def curves(psi):
        return np.array([0.4 * (1 - np.minimum(psi / DRY, 1)) ** 2, np.ones_like(psi)])

    rows = spacing.row_suctions(curves)
    least = 0.4 / (len(in_field_range(rows)) - 1) ** 2 / 4
    assert 95 <= len(rows) <= 100
    assert 0.9 * least < spacing.errors(curves, rows, curves(rows)).water < 1.5 * least


@pytest.mark.parametrize("column", [0, 1], ids=["water", "k"])
@pytest.mark.parametrize("start", [0.7, 10.03, 555])
def test_a_sudden_drop_gets_a_row_at_each_corner(column, start):
    def curves(psi):
        values = np.full((2, len(psi)), 0.4)
        values[column] = np.interp(psi, [start, 1.002 * start], [0.4, 0.1])
        return values

    rows, near = spacing.row_suctions(curves), start * np.linspace(0.98, 1.02, 20001)
    water, k = (np.interp(near, rows, tabled) for tabled in curves(rows))
    assert abs(water - curves(near)[0]).max() < 0.001
    assert abs(k / curves(near)[1] - 1).max() < 0.1


def test_the_errors_of_given_rows():
    """Between 100 and 400 kPa the table lies above the curve: by up to 0.02 in water, and up to 30% in K."""
    rows = np.array([WET, 100, 250, 400, DRY])
    tabled = np.array([[0.3, 0.3, 0.32, 0.3, 0.3], [2, 2, 2.6, 2, 2]])
    water, k, holds_to = spacing.errors(lambda psi: np.outer([0.3, 2], np.ones_like(psi)), rows, tabled)
    assert (water, k) == pytest.approx((0.02, 0.3), rel=0.01)
    assert 148.5 < holds_to <= 150


@pytest.mark.parametrize("n", [5, 8, 16])
def test_a_steep_sand_gives_up_only_a_negligible_k(n):
    sand = with_n(n)

    def curves(psi):
        return np.array([sand.water(psi), 7 * np.maximum(sand.relative_k(psi), 1e-37)])

    rows, psi = spacing.row_suctions(curves), np.geomspace(WET, DRY, 20001)
    psi = psi[sand.relative_k(psi) > 1e-12]
    assert abs(np.interp(psi, rows, curves(rows)[1]) / curves(psi)[1] - 1).max() < 0.1


def test_a_curve_that_no_rows_can_follow_still_has_some_outside_the_field_range():
    def curves(psi):
        return np.array([0.2 + 0.1 * np.sin(8 * np.log(psi)), np.ones_like(psi)])

    rows = spacing.row_suctions(curves)
    assert spacing.errors(curves, rows, curves(rows)).water > 0.001
    assert [rows[0], rows[-1]] == pytest.approx([0.001 * CM, 6e6 * CM])
    wet, dry = rows[rows < 1.001 * WET], rows[rows > 0.999 * DRY]
    assert len(rows) <= 100 and (len(wet), len(dry)) == (5, 6)
    assert (wet[1:] / wet[:-1]).max() < 10.001 and (dry[1:] / dry[:-1]).max() < 5.001
