"""Results: units, storage, plots and tables."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure

import airentry

from ..fitting.test_fit import SUCTION, gardner, noisy


def test_a_unit_converts_parameters_as_a_refit_would():
    from scipy.optimize import curve_fit

    record = airentry.fit(SUCTION, noisy(), "gardner").to_dict("cm")
    expected, covariance = curve_fit(gardner, SUCTION / 0.0980665, noisy(), [0.4, 0.05, 1e-3, 1.2], ftol=1e-14)
    assert list(record["parameters"].values()) == pytest.approx(expected, rel=1e-4)
    assert list(record["standard_errors"].values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert record["parameter_units"] == {"alpha": "cm**(-n)"}


def test_pf():
    result = airentry.fit(SUCTION, noisy())
    assert result.to_dict("pF")["air_entry_value"] == pytest.approx(np.log10(result.air_entry_value / 0.0980665))
    assert result.predict(2, unit="pF") == pytest.approx(result.predict(9.80665))


def test_results_load_whole(tmp_path, examples):
    samples = {
        ("site", 1): (SUCTION, noisy(), np.arange(1.0, 15)),
        "vague": (SUCTION, noisy()[::-1]),
        "few": ([1], [0.3]),
    }
    for model in ("fredlund_xing", examples / "my_specs" / "weibull.yaml"):
        results = airentry.fit_many(samples, model)
        results.save(tmp_path / "saved.json")
        json.loads((tmp_path / "saved.json").read_text(), parse_constant=pytest.fail)
        loaded = airentry.load(tmp_path / "saved.json")
        assert loaded == results
        assert loaded["site", 1].predict(12) == results["site", 1].predict(12)
        assert loaded["site", 1].to_dict("cm") == results["site", 1].to_dict("cm")


@pytest.mark.parametrize(
    ("content", "message"), [('{"format": "airentry-results", "version": 99}', "newer"), ("[1", "not a whole")]
)
def test_other_files_are_refused(tmp_path, content, message):
    (tmp_path / "saved.json").write_text(content)
    with pytest.raises(airentry.InputError, match=message):
        airentry.load(tmp_path / "saved.json")


def test_the_residual_point_of_a_logistic_curve():
    suction = np.geomspace(0.01, 1e5, 30)
    result = airentry.fit(suction, 0.1 + 0.3 / (1 + (suction / 10) ** 2), "brutsaert")
    point = result.residual_point(tangent_at=1e5)  # where the curve is flat, so the point mirrors the air entry
    assert (point.suction, point.water) == pytest.approx((10 * np.e, 0.1), rel=1e-5)


def test_the_second_tangent_touches_where_the_slope_is_a_tenth():
    suction = np.geomspace(0.01, 1e5, 30)
    point = airentry.fit(suction, 0.1 + 0.3 / (1 + (suction / 10) ** 2), "brutsaert").residual_point()
    # With u = (psi/10)**2 the slope is -2u/(1 + u)**2, which is a tenth of -1/2 where u**2 - 38u + 1 = 0.
    u = 19 + np.sqrt(360)
    x = (1 / 2 - 1 / (1 + u) - np.log(u) / 2 / 20) / (1 / 2 - 1 / 20)
    expected = (10 * np.sqrt(u), 10 * np.exp(x), 0.1 + 0.3 * (1 - x) / 2)
    assert (point.tangent_at, point.suction, point.water) == pytest.approx(expected, rel=1e-6)


def test_the_plot_is_drawn_on_the_given_axes():
    ax = Figure().subplots()
    result = airentry.fit_many({r"$\bad{": (SUCTION, noisy())})[r"$\bad{"]
    assert result.plot(ax, unit="cm") is ax
    ax.figure.draw_without_rendering()
    lines = {line.get_label(): line for line in ax.lines}
    assert ax.get_xlabel() == "Suction (cm)"
    assert lines["measured, at zero suction"].get_xdata()[0] == pytest.approx(ax.get_xlim()[0])
    assert lines["tangent construction"].get_xdata()[1] == pytest.approx(result.air_entry_value / 0.0980665)


def test_tables():
    results = airentry.fit_many({"<b>": (SUCTION, noisy()), "few": ([1], [0.3])})
    frame = results.to_dataframe("cm")
    assert frame["alpha (1/cm)"][0] == pytest.approx(results["<b>"].parameters["alpha"] * 0.0980665)
    assert "too few" in frame["error"][1]
    assert "&lt;b&gt;" in results._repr_html_()
