"""Weights, standard errors and bounds of conductivity, against dense least squares on the textbook formulas."""

import numpy as np
import pytest
from scipy import optimize

import airentry
from airentry.conductivity import analyse, analyse_many
from airentry.generated import pdi

from ..support.dense_scatter import by_dense_matrices, drift
from ..support.mualem import K_SUCTION, K_WATER, NAMES, SUCTION, TRUTH, WATER, K, k_at, k_at_water, water_at

WEIGHTS = np.array([9, 1, 0.2, 3, 1, 5, 0.5, 1, 2, 7, 0.1, 4])
CM_PER_DAY = 100 * 86400  # in one m/s
PLACES = {"suction": {"k_suction": K_SUCTION}, "water": {"k_water": K_WATER}}


def in_water(soil):
    return water_at(SUCTION, *soil) - WATER


def in_k(soil, against):
    k = k_at(K_SUCTION, *soil) if against == "suction" else k_at_water(K_WATER, *soil)
    return np.sqrt(WEIGHTS) * np.log10(k / K)


def jacobian(misfit, soil):
    """By complex steps."""
    return np.transpose([misfit(soil + step * 1e-30j).imag / 1e-30 for step in np.eye(len(soil))])


def soil_of(result):
    return np.array([result.parameters[name] for name in NAMES])


def covariance_of(result):
    order = [result.free.index(name) for name in NAMES]
    return result.covariance[np.ix_(order, order)]


@pytest.mark.parametrize("against", PLACES)
def test_two_steps_are_a_weighted_regression_that_inherits_the_errors_of_the_curve(against):
    result = analyse(SUCTION, WATER, k=K, k_weights=WEIGHTS, **PLACES[against])
    soil = soil_of(result)
    best = optimize.least_squares(lambda x: in_k([*soil[:4], 10 ** x[0], x[1]], against), [-5, 0], method="lm")
    assert soil[4:] == pytest.approx([10 ** best.x[0], best.x[1]], rel=1e-6)
    assert result.sse_log10_k == pytest.approx(2 * best.cost)
    assert result.rmse_log10_k == pytest.approx(np.sqrt(2 * best.cost / WEIGHTS.sum()))
    assert (result.k_weights.tolist(), result.k.tolist()) == (WEIGHTS.tolist(), K.tolist())
    assert (result.joint_weight, result.cutoff, result.k_unit) == (None, 0, "m/s")

    of_water, of_k = jacobian(in_water, soil), jacobian(lambda soil: in_k(soil, against), soil)
    first, second = np.linalg.pinv(of_water[:, :4]), np.linalg.pinv(of_k[:, 4:])
    by_water = np.vstack([first, -second @ of_k[:, :4] @ first])
    by_k = np.vstack([np.zeros((4, 12)), second])
    expected = by_water @ by_water.T * sum(in_water(soil) ** 2) / (14 - 4) + by_k @ by_k.T * 2 * best.cost / (12 - 2)
    assert covariance_of(result) == pytest.approx(expected, rel=2e-3, abs=0)


@pytest.mark.parametrize("against", PLACES)
def test_a_joint_fit_heeds_the_weights_and_gives_each_kind_of_data_its_own_scatter(against):
    def misfit(soil):
        return np.concatenate([in_water(soil), np.sqrt(0.002) * in_k(soil, against)])

    result = analyse(SUCTION, WATER, k=K, k_weights=WEIGHTS, joint=True, joint_weight=0.002, **PLACES[against])
    soil = soil_of(result)
    best = optimize.least_squares(lambda x: misfit(x * TRUTH), np.ones(6), ftol=1e-14, xtol=1e-14)
    assert soil == pytest.approx(best.x * TRUTH, rel=2e-3)
    assert result.objective == pytest.approx(2 * best.cost, rel=1e-6)
    assert result.rmse_log10_k == pytest.approx(np.sqrt(sum(in_k(soil, against) ** 2) / WEIGHTS.sum()))
    assert result.bic == pytest.approx(14 * np.log(np.mean(in_water(soil) ** 2)) + 4 * np.log(14))

    estimator = np.linalg.pinv(jacobian(misfit, soil))
    spare = 1 - np.diag(jacobian(misfit, soil) @ estimator)
    variances = [sum(misfit(soil)[rows] ** 2) / sum(spare[rows]) for rows in (slice(14), slice(14, None))]
    expected = estimator * np.repeat(variances, [14, 12]) @ estimator.T
    assert covariance_of(result) == pytest.approx(expected, rel=2e-3, abs=0)


def test_the_error_of_ks_is_that_of_a_mean_in_the_unit_that_is_asked_for():
    exact = water_at(SUCTION, *TRUTH)
    result = analyse(SUCTION, exact, K_SUCTION, K * CM_PER_DAY, k_unit="cm/d", fixed={"tortuosity": -1})
    logs = np.log(K / k_at(K_SUCTION, *TRUTH[:4], 1, -1))
    k_s = np.exp(logs.mean())
    error = k_s * logs.std(ddof=1) / np.sqrt(12)
    assert result.standard_errors["k_s"] == pytest.approx(error, rel=1e-5)
    for k_unit, factor in {"m/s": 1, "cm/d": CM_PER_DAY, "mm/h": 1000 * 3600}.items():
        record = result.to_dict("cm", k_unit)
        assert record["parameters"]["k_s"] == pytest.approx(k_s * factor, rel=1e-5)
        assert record["standard_errors"]["k_s"] == pytest.approx(error * factor, rel=1e-5)
        assert record["parameter_units"]["k_s"] == k_unit


@pytest.mark.parametrize("bounds", [{"k_s": (1e-5, 1e-4)}, {"k_s": (1e-7, 1e-6)}, {"tortuosity": (-5, -2)}])
def test_the_second_step_keeps_to_its_bounds(bounds):
    soil = soil_of(analyse(SUCTION, WATER, K_SUCTION, K, k_weights=WEIGHTS, bounds=bounds))
    limits = np.transpose([np.log10(bounds.get("k_s", (1e-9, 1))), bounds.get("tortuosity", (-10, 10))])
    best = optimize.least_squares(
        lambda x: in_k([*soil[:4], 10 ** x[0], x[1]], "suction"), limits.mean(axis=0), bounds=limits, ftol=1e-14
    )
    assert soil[4:] == pytest.approx([10 ** best.x[0], best.x[1]], rel=1e-5)


def test_points_without_weight_or_place_are_left_out_and_the_order_does_not_matter():
    k_suction, k = np.append(K_SUCTION, [3, np.nan, 5])[::-1], np.append(K, [1, 1, np.nan])[::-1]
    result = analyse(SUCTION, WATER, k_suction, k, k_weights=np.append(WEIGHTS, [0, 1, 1])[::-1])
    assert result == analyse(SUCTION, WATER, K_SUCTION, K, k_weights=WEIGHTS)


def test_a_known_ks_makes_relative_measurements_absolute():
    result = analyse(SUCTION, WATER, K_SUCTION, K / 3e-6, k_unit="relative", ks=3e-6)
    assert result.k == pytest.approx(K, rel=1e-12, abs=0)
    assert (result.k_unit, result.parameters["k_s"]) == ("m/s", 3e-6)


def test_a_joint_fit_keeps_the_residual_level_below_the_driest_conductivity():
    k_water = np.append(K_WATER[:-1], 0.03)
    result = analyse(SUCTION, WATER, k=K, k_water=k_water, joint=True, joint_weight=1e-9)
    assert result.parameters["residual"] == pytest.approx(0.999 * 0.03)
    assert len(result.k) == 12
    assert analyse(SUCTION, WATER, k=K, k_water=k_water).k_water.tolist() == K_WATER[:-1].tolist()


@pytest.mark.parametrize("joint", [False, True])
def test_each_sample_of_a_mixed_batch_is_fitted_as_it_is_alone(joint):
    samples = {
        "short": (SUCTION, WATER, K_SUCTION[3:], K[3:]),
        "few": ([1, 2], [0.4, 0.3], K_SUCTION, K),
        "water": (SUCTION, WATER, None, K, K_WATER),
        "whole": (SUCTION * 2, WATER, K_SUCTION, K * 5),
    }
    results = analyse_many(samples, joint=joint)
    assert results["few"].error.kind == "too_few_points"
    for name in ("short", "whole"):
        alone = analyse(*samples[name], joint=joint)
        assert (results[name].sample, results[name].parameters) == (name, alone.parameters)
        assert results[name].k_suction.tolist() == samples[name][2].tolist()
    assert results["water"].k_water.tolist() == K_WATER.tolist()


def test_a_cutoff_is_used_as_given_or_is_six_centimetres():
    curve = (SUCTION, WATER)
    assert analyse(*curve, cutoff=0).cutoff == 0
    assert analyse(*curve, model="mckee_bumb_exponential").cutoff == pytest.approx(6 * 0.0980665)
    given = analyse(*curve, K_SUCTION, K, "mckee_bumb_exponential", cutoff=2)
    assert given.cutoff == 2
    assert "cutoff_assumed" not in [warning.kind for warning in given.warnings]
    assert given.sse_log10_k == pytest.approx(sum(np.log10(given.conductivity(K_SUCTION) / K) ** 2))


def test_gravimetric_water_may_pass_one_beside_a_conductivity():
    result = analyse(SUCTION, 8 * WATER, k=K, k_water=8 * K_WATER, kind="gravimetric")
    volumetric = analyse(SUCTION, WATER, k=K, k_water=K_WATER)
    assert soil_of(result) == pytest.approx(soil_of(volumetric) * [8, 8, 1, 1, 1, 1], rel=1e-4)


@pytest.mark.parametrize("against", PLACES)
def test_the_errors_allow_for_a_drift_in_a_dense_record_of_conductivity(against):
    suction = np.append(np.geomspace(2, 20, 99), 3000)
    water = water_at(suction, *TRUTH)
    k = k_at(suction, *TRUTH) * 10 ** (0.02 * drift(np.random.default_rng(0), 100, 0.9))
    places = {"k_suction": suction} if against == "suction" else {"k_water": water}
    result = analyse(SUCTION, water_at(SUCTION, *TRUTH), k=k, **places)

    def misfit(scale):
        return np.log10(k_at(suction, *TRUTH[:4], *scale) / k)

    scale, order = soil_of(result)[4:], suction if against == "suction" else np.exp(-water)
    expected = by_dense_matrices(order, jacobian(misfit, scale), misfit(scale))
    assert expected.correlation > 0
    assert covariance_of(result)[4:, 4:] == pytest.approx(expected.covariance, rel=1e-4, abs=0)


def test_film_flow_is_fitted_to_the_curve_as_it_stands():
    def misfit(x):
        relative = pdi.relative_conductivity(suction, *curve.values(), tortuosity=x[1], omega=10 ** x[2])
        return x[0] + np.log10(relative / k)

    suction, chance = np.append(0, np.geomspace(0.3, 1e4, 19)), np.random.default_rng(0)
    water = pdi.water_content(suction, 0.08, 0.43, 0.2, 2) + chance.normal(0, 0.004, 20)
    k = 1e-5 * pdi.relative_conductivity(suction, 0.08, 0.43, 0.25, 2.2, omega=3e-4) * 10 ** chance.normal(0, 0.1, 20)
    found = analyse(suction, water, suction, k, "pdi").parameters
    curve = {own.name: airentry.fit(suction, water, "pdi").parameters[own.name] for own in pdi.MODEL.parameters}
    log_k_s, tortuosity, log_omega = optimize.least_squares(misfit, [-5, 0.5, -3.5], ftol=1e-14).x
    assert found == pytest.approx(
        curve | {"k_s": 10**log_k_s, "tortuosity": tortuosity, "omega": 10**log_omega}, rel=1e-3
    )


def test_a_prediction_takes_the_usual_values_of_its_theory():
    assert analyse(SUCTION, WATER, model="pdi").parameters["omega"] == 0
    for theory, tortuosity in {"mualem": 0.5, "burdine": 2, "fxh": 0}.items():
        assert analyse(SUCTION, WATER, model="brooks_corey", theory=theory).parameters["tortuosity"] == tortuosity


def test_a_formula_with_levels_of_its_own_is_fitted_against_water_content():
    soil, suction = (0.08, 0.43, 0.2, 2.0), np.geomspace(0.3, 1e4, 20)
    water, k = pdi.water_content(suction, *soil), 1e-5 * pdi.relative_conductivity(suction, *soil, tortuosity=1)
    result = analyse(suction, water, k=k[:9], k_water=water[:9], model="pdi", fixed={"omega": 0})
    assert [result.parameters[name] for name in ("k_s", "tortuosity")] == pytest.approx([1e-5, 1], rel=1e-4)


def test_a_volumetric_saturated_level_stops_at_one():
    result = analyse(SUCTION, WATER + 0.59, k=K, k_water=K_WATER + 0.59, joint=True)
    assert result.parameters["saturated"] == 1
