"""The numbers of one fit to synthetic points, against scipy and closed forms."""

import numpy as np
import pytest
from scipy import optimize

import airentry

from ..support.logistic import CM, SUCTION, WATER, Peer, logistic

WEIGHTS = np.geomspace(2, 50, len(SUCTION))


@pytest.mark.parametrize("weights", [None, WEIGHTS])
def test_the_interval_and_the_scores_match_scipy(weights):
    peer = Peer(weights=weights)
    result = airentry.fit(SUCTION, WATER, "brutsaert", weights=weights)
    assert result.air_entry_interval == pytest.approx(peer.interval, rel=1e-4)
    assert (result.rmse, result.r_squared) == pytest.approx((peer.rmse, peer.r_squared))


@pytest.mark.parametrize("weights", [None, WEIGHTS])
def test_the_bootstrap_agrees_with_theory_where_the_fit_is_nearly_linear(weights):
    water = logistic(SUCTION) + (WATER - logistic(SUCTION)) / 10
    result = airentry.fit(SUCTION, water, "brutsaert", weights=weights, bootstrap=4000)
    low, high = result.air_entry_interval
    assert np.log(high / low) / 2 == pytest.approx(Peer(water=water, weights=weights).reach, rel=0.05)
    assert result.interval_method == "bootstrap"


def test_the_bootstrap_does_not_hide_what_the_data_leave_open():
    # Every point is on the power-law tail, which a wetter soil with an earlier air entry would follow as well.
    water = 0.2 * SUCTION[4:] ** -0.3 + (WATER - logistic(SUCTION))[4:] / 100
    result = airentry.fit(SUCTION[4:], water, "brooks_corey", bounds={"alpha": (0.01, 1)}, bootstrap=50)
    assert result.standard_errors["saturated"] == result.standard_errors["alpha"] == np.inf
    assert result.standard_errors["lambda"] < 0.1
    assert result.interval_method == "linearised"


@pytest.mark.parametrize("saturated", [(0.3, 0.38), (0.41, 0.425), (0.46, 0.6)])
@pytest.mark.parametrize("residual", [(0, 0.04), (0.07, 0.085), (0.12, 0.2)])
def test_bounded_levels_match_scipy(saturated, residual):
    wet = logistic(SUCTION, saturated=1, residual=0)
    peer = optimize.lsq_linear(np.transpose([wet, 1 - wet]), WATER, np.transpose([saturated, residual]), "bvls")
    bounds = {"saturated": saturated, "residual": residual}
    found = airentry.fit(SUCTION, WATER, "brutsaert", fixed={"alpha": 20, "n": 1.5}, bounds=bounds).parameters
    assert [found["saturated"], found["residual"]] == pytest.approx(peer.x)


def test_a_point_of_zero_weight_is_left_out():
    result = airentry.fit([*SUCTION, 50], [*WATER, 0.9], "brutsaert", weights=[1] * 16 + [0])
    assert (result.n_points, result.aicc) == (16, pytest.approx(Peer().aicc))


def test_water_may_pass_one_by_scatter_but_not_by_far():
    results = airentry.fit_many({top: (SUCTION, WATER / WATER.max() * top) for top in (1.15, 1.25)})
    assert results[1.15].error is None
    assert "far above 1" in results[1.25].error


@pytest.mark.parametrize(
    ("unit", "kilopascals"),
    [
        ("Pa", 0.001),
        ("hPa", 0.1),
        ("mbar", 0.1),
        ("cbar", 1),
        ("J/kg", 1),
        ("bar", 100),
        ("MPa", 1000),
        ("atm", 101.325),
        ("psi", 0.45359237 * 9.80665 / 0.0254**2 / 1000),
        ("mm", 0.00980665),
        ("cm", 0.0980665),
        ("m", 9.80665),
    ],
)
def test_a_record_is_in_the_unit_asked_for(unit, kilopascals):
    peer = Peer()
    record = airentry.fit(SUCTION, WATER, "brutsaert").to_dict(unit)
    assert record["air_entry_value"] * kilopascals == pytest.approx(peer.air_entry, rel=1e-5)
    assert np.multiply(record["air_entry_interval"], kilopascals) == pytest.approx(peer.interval, rel=1e-4)
    assert record["standard_errors"]["alpha"] * kilopascals == pytest.approx(peer.errors[2], rel=1e-4)


def test_the_confidence_band_takes_a_unit():
    band = airentry.fit(SUCTION, WATER, "brutsaert").confidence_band(SUCTION / CM, unit="cm")
    assert np.array(band) == pytest.approx(np.array(Peer().band(SUCTION)), abs=1e-6)


def test_the_approximate_air_entry_value_is_equation_81_of_soltani():
    alpha, n, m = 30, 2, 0.8
    water = 0.4 / np.log(np.e + (SUCTION / alpha) ** n) ** m
    expected = alpha * np.exp((np.e + 1) * np.log(np.e + 1) * (1 - np.log(np.e + 1) ** m) / (n * m))
    record = airentry.fit(SUCTION, water, "fredlund_xing").to_dict("cm")
    assert record["approximate_air_entry_value"] == pytest.approx(expected / CM, rel=1e-5)


def test_the_published_fredlund_xing_gives_a_report_s_parameters_and_zhai_and_rahardjo_s_value():
    """Tube ST-47 of Tang et al. (2019). Both air-entry values are from mpmath."""
    published = {"saturated": 0.615, "a": 38.5, "n": 2.04, "m": 0.3, "h_r": 3000}
    correction = 1 - np.log1p(SUCTION / 3000) / np.log1p(1e6 / 3000)
    water = 0.615 * correction / np.log(np.e + (SUCTION / 38.5) ** 2.04) ** 0.3
    record = airentry.fit(SUCTION, water, "fredlund_xing_published").to_dict()
    assert record["parameters"] == pytest.approx(published, rel=1e-4)
    assert record["air_entry_value"] == pytest.approx(24.85087, rel=1e-5)
    assert record["approximate_air_entry_value"] == pytest.approx(19.37297, rel=1e-5)


def test_a_curve_that_never_flattens_gets_its_second_tangent_at_a_million_kilopascals():
    result = airentry.fit(SUCTION, logistic(SUCTION, n=0.3), "brutsaert")
    assert result.residual_point().tangent_at == pytest.approx(1e6)


def test_a_curve_that_steepens_again_gets_its_second_tangent_where_it_is_flattest():
    def curve(psi):
        correction = 1 - np.log1p(psi / 3000) / np.log1p(1e6 / 3000)
        return 0.4 * correction / np.log(np.e + (psi / 5) ** 2) ** 0.4

    flattest = optimize.minimize_scalar(lambda x: -curve(np.exp(x + 1e-20j)).imag * 1e20, bounds=(3, 8))
    suction = np.geomspace(0.1, 5e5, 30)
    result = airentry.fit(suction, curve(suction), "fredlund_xing_corrected", fixed={"residual": 0})
    assert result.residual_point().tangent_at == pytest.approx(np.exp(flattest.x), rel=1e-4)


def test_tangents_that_cross_before_the_inflection_give_no_residual_point():
    # The second tangent touches a later mode that is nearly as steep, so the two meet far to the wet side.
    suction = np.geomspace(0.1, 1e5, 40)
    water = sum(share * (1 + (suction / scale) ** 3) ** (-2 / 3) for share, scale in ((0.25, 1), (0.2, 1000)))
    with pytest.raises(airentry.FitError, match="does not meet the steepest one"):
        airentry.fit(suction, water, "durner").residual_point(tangent_at=1100)
