"""Each warning of a fit comes just past the threshold in docs/fitting.md, and not just before. Data are synthetic."""

import re

import numpy as np
import pytest
from scipy import stats

import airentry

from ..support.logistic import SUCTION, TRUTH, WATER, air_entry, jacobian, logistic
from ..support.outputs import write_csv

EITHER_SIDE = pytest.mark.parametrize(("factor", "warns"), [(0.9, False), (1.1, True)])


def warnings(suction, water, **options):
    return "; ".join(airentry.fit(suction, water, "brutsaert", **options).warnings)


def everything_said(suction, water, **options):
    result = airentry.fit(suction, water, "brutsaert", **options)
    return "; ".join(result.warnings + result.remarks)


def vague(suction, water):
    """The parameters that are said not to be determined."""
    found = re.search(r"([\w, ]+) (is|are) not determined by the data(;|$)", everything_said(suction, water))
    return found[1].strip().split(", ") if found else []


def scattered(suction, quantity, error):
    """Points whose best fit is the true curve, with the scatter that gives `quantity` this standard error."""
    rows = jacobian(lambda *values: logistic(suction, *values), TRUTH)
    scatter = (-1.0) ** np.arange(len(suction))
    scatter -= rows @ np.linalg.lstsq(rows, scatter)[0]
    covariance = np.linalg.inv(rows.T @ rows) * (scatter @ scatter) / (len(suction) - 4)
    gradient = jacobian(quantity, TRUTH)
    return logistic(suction) + scatter * error / np.sqrt(gradient @ covariance @ gradient)


@EITHER_SIDE
def test_a_scale_is_not_determined_beyond_a_factor_of_e(factor, warns):
    suction = np.geomspace(0.5, 10, 12)
    water = scattered(suction, lambda saturated, residual, alpha, n: np.log(alpha), factor)
    assert ("alpha" in vague(suction, water)) == warns


@EITHER_SIDE
def test_a_level_is_not_determined_beyond_half_of_saturation(factor, warns):
    suction = np.geomspace(0.5, 10, 12)
    water = scattered(suction, lambda saturated, residual, alpha, n: residual, factor * 0.42 / 2)
    assert ("residual" in vague(suction, water)) == warns


@EITHER_SIDE
def test_the_air_entry_value_is_not_determined_beyond_a_factor_of_ten(factor, warns):
    suction = np.geomspace(40, 1000, 12)
    error = factor * np.log(10) / stats.t.ppf(0.975, 12 - 4)
    water = scattered(suction, lambda *values: np.log(air_entry(*values)), error)
    assert ("within a factor of ten" in warnings(suction, water)) == warns


@EITHER_SIDE
def test_air_entry_before_the_first_positive_suction_is_extrapolated(factor, warns):
    suction = np.append(0, np.geomspace(factor * air_entry(*TRUTH), 1e4, 12))
    assert (f"below the first positive one ({suction[1]:.3g} kPa)" in warnings(suction, logistic(suction))) == warns


@EITHER_SIDE
def test_air_entry_beyond_the_last_suction_is_extrapolated(factor, warns):
    suction = np.geomspace(0.1, air_entry(*TRUTH) / factor, 12)
    assert (f"above the last ({suction[-1]:.3g} kPa)" in warnings(suction, logistic(suction))) == warns


@EITHER_SIDE
def test_a_rise_counts_from_a_tenth_of_the_range(factor, warns):
    water = logistic(SUCTION)
    rise = factor * (0.42 - 0.08) / 10
    water[-1] = water[-2] + rise
    assert (f"rises with suction, by up to {rise:.2g};" in warnings(SUCTION, water)) == warns


def test_the_scatter_of_a_dense_curve_is_no_rise():
    suction = np.geomspace(0.1, 1e4, 2000)
    assert warnings(suction, logistic(suction) + np.random.default_rng(0).normal(0, 0.01, 2000)) == ""


def test_a_parameter_on_its_lower_bound_is_named():
    assert "n ended on its lower bound, 2" in warnings(SUCTION, WATER, bounds={"n": (2, None)})


def test_no_residual_water_is_only_a_remark():
    result = airentry.fit(SUCTION[:11], logistic(SUCTION[:11], residual=-0.002), "brutsaert")
    assert (result.warnings, result.remarks) == ([], ["residual ended on its lower bound, 0"])


def test_rising_data_have_no_meaningful_air_entry_value():
    said = warnings(SUCTION, logistic(SUCTION)[::-1], bounds={"alpha": (10, 100)})
    assert "the air-entry value means nothing" in said


@pytest.mark.parametrize(("samples", "lines", "counted"), [(25, 25, False), (26, 1, True)])
def test_more_than_a_screenful_of_warnings_is_counted(run, tmp_path, samples, lines, counted):
    columns = np.repeat([f"s{number}" for number in range(samples)], 16), [*SUCTION] * samples, [*WATER] * samples
    path = write_csv(tmp_path / "many.csv", "sample,suction (kPa),w (g/g)", *columns)
    said = run("fit", path, "--model", "brutsaert").err
    assert said.count("the data are gravimetric") == lines
    assert ("(and likewise 25 more)" in said) == counted
