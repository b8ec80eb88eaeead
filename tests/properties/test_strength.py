"""Shear strength against suction."""

import math

import numpy as np
import pytest

import airentry
from benchmarks.strength import errors

from .conftest import LOAM

SOIL = {"cohesion": 5, "friction_angle": 30, "net_stress": 50}


@pytest.mark.parametrize(
    ("method", "chi", "tau"),
    [
        ("bishop", 0.3657062, 54.98157),
        ("vanapalli", 0.2488626, 48.23560),
        ("khalili", 0.1789668, 44.20017),
        ("fredlund", 0.1206384, 40.83258),
    ],
)
def test_the_worked_values(soil, method, chi, tau):
    found = airentry.strength(soil, 100, **SOIL, method=method, plasticity_index=15)
    assert (found.chi.value, found.value, found.suction_stress.value) == pytest.approx((chi, tau, -100 * chi), rel=1e-6)
    assert isinstance(found, airentry.Estimate)
    assert isinstance(found.value, float)


@pytest.mark.parametrize("result", ["fitted", "compared"])
def test_an_array_keeps_its_shape_and_has_intervals(request, result):
    suction = np.array([[0, 20], [100, 3000]])
    found = airentry.strength(request.getfixturevalue(result), suction, **SOIL, method="bishop")
    for estimate in (found, found.chi, found.suction_stress):
        low, high = estimate.interval
        assert ((low < estimate.value) & (estimate.value < high)).tolist() == [[False, True], [True, True]]
    assert found.value[0, 0] == pytest.approx(5 + 50 * math.tan(math.pi / 6))
    assert found.extrapolated.tolist() == [[False, False], [False, True]]


@pytest.mark.parametrize("result", ["fitted", "compared"])
def test_khalilis_interval_allows_for_an_earlier_air_entry(request, result):
    """Just below the air-entry value chi is 1, and has no gradient."""
    result = request.getfixturevalue(result)
    suction = 0.99 * result.air_entry_value
    chi = airentry.strength(result, suction, **SOIL, method="khalili").chi
    assert chi.value == 1
    assert chi.interval == pytest.approx(((suction / result.air_entry_interval[0]) ** -0.55, 1), rel=1e-3)


def test_a_gravimetric_curve_is_refused_with_the_way_out():
    by_mass = airentry.curve("van_genuchten_mualem", LOAM, kind="gravimetric")
    for method in ("bishop", "vanapalli", "fredlund"):
        with pytest.raises(airentry.InputError, match=r"airentry\.shrinkage\.convert"):
            airentry.strength(by_mass, 100, **SOIL, method=method, kappa=2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"method": "fredlund"}, "needs `plasticity_index` or `kappa`"),
        ({"method": "fredlund", "plasticity_index": 75}, "`kappa` must be above 0"),
        ({"method": "lu"}, "'lu' is not one of"),
        ({"friction_angle": 90}, "below 90"),
        ({"cohesion": None}, "needs `cohesion`"),
        ({"suction": -1}, "not negative"),
        ({"suction": []}, "finite"),
    ],
)
def test_an_unusable_argument_is_refused(soil, arguments, words):
    with pytest.raises(airentry.InputError, match=words):
        airentry.strength(soil, **{"suction": 100} | SOIL | arguments)


def test_the_plot_has_every_method_with_its_band(compared):
    ax = airentry.strength(compared, 200, **SOIL, kappa=2).plot()
    assert ax.get_legend_handles_labels()[1] == ["Bishop", "Fredlund", "Khalili", "Vanapalli", "95% band"]
    assert (len(ax.collections), ax.get_xlim()) == (5, (0, 200))


def test_the_errors_on_tangs_triaxial_stages(shared):
    """The expected figures came from a script that uses none of this package."""
    expected = {"bishop": (10.1, -1.9), "vanapalli": (11.7, -5.7), "khalili": (16.5, -10.9), "fredlund": (15.1, -9.9)}
    for method, figures in expected.items():
        misses = 100 * errors(shared / "tang", method)
        assert (len(misses), abs(misses).mean(), misses.mean()) == pytest.approx((22, *figures), abs=0.05)
