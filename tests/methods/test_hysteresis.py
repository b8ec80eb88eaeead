"""Drying and wetting, on synthetic curves and the numbers of Satyanaga et al."""

import numpy as np
import pytest
from scipy import optimize

import airentry
from airentry import hysteresis

from ..support.logistic import CM, logistic
from ..support.outputs import axes, line, numbers, numbers_after, shaded, write_csv

SUCTION = np.geomspace(0.1, 1e4, 24)
ZIGZAG = 0.002 * (-1) ** np.arange(24)  # scatter that no smooth curve can follow


def satyanaga(psi, entry, end, saturated=0.407, residual=0.131):
    correction = 1 - np.log1p(psi / end) / np.log1p(1e6 / end)
    return correction * ((saturated - residual) * np.exp(np.minimum(0, -5 * (psi - entry) / (end - entry))) + residual)


@pytest.mark.parametrize(
    ("soil", "printed"),
    [((1.6, 18, 0.35, 1), (0.45, 0.45)), ((0.06, 0.61, 0.2, 2), (0.19, 1)), ((42, 617, 0.5, 1.5), (0.16, 0.62))],
)
def test_scaling_factors_give_table_4(soil, printed):
    assert hysteresis.scaling_factors(*soil) == pytest.approx(printed, abs=0.01)


@pytest.mark.parametrize(
    ("soil", "table_4", "table_6"),
    [
        ("sand", (0.20, 2.0), [(0.10, 0.40), (0.20, 0.60), (0.30, 0.80)]),
        ("silty_sand", (0.20, 2.0), [(0.20, 0.60), (0.35, 0.70), (0.50, 0.80)]),
        ("loam", (0.50, 1.5), [(0.20, 0.40), (0.30, 0.55), (0.40, 0.70)]),
        ("compacted_silt", (0.35, 1.0), [(0.40, 0.40), (0.50, 0.50), (0.60, 0.60)]),
    ],
)
def test_each_soil_type_predicts_with_the_papers_constants(soil, table_4, table_6):
    result = hysteresis.analyse((SUCTION, satyanaga(SUCTION, 6.2, 269)), soil=soil)
    assert tuple(result.predictions["scaling"].factors.values()) == table_4
    low, high = result.band
    for prediction, (chi_aev, chi_r) in zip((low, result.predictions["soil_type"], high), table_6, strict=True):
        assert prediction.predict(SUCTION) == pytest.approx(satyanaga(SUCTION, chi_aev * 6.2, chi_r * 269), abs=1e-6)


@pytest.mark.parametrize(
    ("own_levels", "asked", "chosen", "saturated"),
    [
        ((0.407, 0.131), "auto", "together", 0.407),
        ((0.33, 0.131), "auto", "trapped", 0.33),
        ((0.33, 0.08), "auto", "separate", 0.33),
        ((0.33, 0.131), "shared", "shared", 0.407),
        ((0.407, 0.131), "separate", "separate", 0.407),
    ],
)
def test_wetting_gets_its_own_levels_where_the_data_ask_for_them(own_levels, asked, chosen, saturated):
    wetting = satyanaga(SUCTION, 3.1, 134.5, *own_levels) + np.random.default_rng(0).normal(0, 0.002, 24)
    result = hysteresis.analyse((SUCTION, satyanaga(SUCTION, 6.2, 269) + ZIGZAG), (SUCTION, wetting), levels=asked)
    assert (result.levels, result.wetting.parameters["saturated"]) == (chosen, pytest.approx(saturated, abs=0.003))
    assert ("its own saturated" in " ".join(result.warnings)) == ((asked, chosen) == ("auto", "separate"))


def test_both_branches_are_recovered():
    result = hysteresis.analyse(
        (SUCTION, satyanaga(SUCTION, 6.2, 269)), (SUCTION, satyanaga(SUCTION, 3.1, 134.5)), soil="compacted_silt"
    )
    assert result.factors == pytest.approx((0.5, 0.5), rel=1e-4)
    assert result.r_squared["soil_type"] == pytest.approx(1)  # Table 6's typical factors are these
    assert result.drying.air_entry_value > 2 * result.drying.parameters["psi_aev"]
    assert (result.band[0].predict(SUCTION) <= result.band[1].predict(SUCTION)).all()


def test_the_fit_is_global_despite_the_corner():
    chance = np.random.default_rng(0)
    for entry, end in 10 ** np.sort(chance.uniform(-0.5, 3, (6, 2))) * [1, 2]:
        water = satyanaga(SUCTION, entry, end) + chance.normal(0, 0.01, 24)
        peer = min(
            optimize.least_squares(
                lambda p, w=water: satyanaga(SUCTION, np.exp(p[0]), np.exp(p[0]) + np.exp(p[1]), *p[2:]) - w,
                [start, start + 1, 0.4, 0.1],
                bounds=([-9, -9, 0, 0], [11, 13, 1, 1]),
            ).cost
            for start in np.log(SUCTION[:-1] * 1.2)
        )
        assert hysteresis.analyse((SUCTION, water)).drying.sse <= 2 * peer * 1.001


def test_the_scaling_method_moves_and_flattens_the_curve():
    drying = airentry.fit(SUCTION, 0.4 / (1 + (SUCTION / 20) ** 2), "brutsaert")
    assert hysteresis.scale(drying, 0.3, 2).predict(SUCTION) == pytest.approx(
        0.4 / (1 + SUCTION / (20 / 10**0.3)), abs=1e-7
    )


def test_wetting_above_drying_is_reported():
    warnings = hysteresis.analyse((SUCTION, satyanaga(SUCTION, 6.2, 269)), distance=0.05, slope_ratio=2).warnings
    assert any("above the drying curve" in warning for warning in warnings)


DRYING = SUCTION, satyanaga(SUCTION, 6.2, 269)
WETTING = SUCTION, satyanaga(SUCTION, 0.4 * 6.2, 0.7 * 269)


@pytest.fixture(scope="module")
def loop():
    return hysteresis.analyse(DRYING, WETTING, soil="compacted_silt")


def r_squared(predicted, measured):
    return 1 - np.sum((predicted - measured) ** 2) / np.sum((measured - measured.mean()) ** 2)


def test_the_record_has_the_corner_and_the_fitted_factors(loop):
    record = loop.to_dict("cm")
    assert (record["psi_aev"], record["chi_aev"], record["chi_r"]) == pytest.approx((6.2 / CM, 0.4, 0.7), rel=1e-5)
    assert record["wetting"]["parameters"]["psi_w"] == pytest.approx(0.7 * 269 / CM, rel=1e-5)
    assert numbers_after("fitted", repr(loop)) == [0.4, 0.7]


def test_a_prediction_is_scored_against_the_wetting_points(loop):
    expected = r_squared(satyanaga(SUCTION, 0.5 * 6.2, 0.5 * 269), WETTING[1])
    assert loop.to_dict()["predictions"]["soil_type"]["r_squared"] == pytest.approx(expected)
    assert numbers_after("soil_type", repr(loop))[:3] == [0.5, 0.5, round(expected, 4)]


def test_the_plot_has_both_branches_and_the_range_of_table_6(loop):
    ax = loop.plot(axes())
    suction, low, high = shaded(ax)
    assert line(ax, "drying fit")[1] == pytest.approx(satyanaga(suction, 6.2, 269), abs=1e-6)
    assert line(ax, "wetting fit")[1] == pytest.approx(satyanaga(suction, 0.4 * 6.2, 0.7 * 269), abs=1e-6)
    assert line(ax, "predicted by soil type")[1] == pytest.approx(satyanaga(suction, 0.5 * 6.2, 0.5 * 269), abs=1e-6)
    assert low == pytest.approx(satyanaga(suction, 0.4 * 6.2, 0.4 * 269), abs=1e-6)
    assert high == pytest.approx(satyanaga(suction, 0.6 * 6.2, 0.6 * 269), abs=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {"distance": 0.5, "slope_ratio": 1.5},
        {"soil": "sand", "distance": 0.5, "slope_ratio": 1.5},
        {"soil": "loam"},
    ],
)
def test_the_proposed_curve_follows_equations_19_and_20(options):
    decades = np.log10(269 / 6.2)
    chi_aev, chi_r = 10 ** (-0.5 - decades * (1.5 - 1) / 2), 10 ** (-0.5 + decades * (1.5 - 1) / 2)
    proposed = hysteresis.analyse(DRYING, **options).predictions["proposed"]
    expected = satyanaga(SUCTION, chi_aev * 6.2, chi_r * 269)
    assert proposed.predict(SUCTION / CM, unit="cm") == pytest.approx(expected, abs=1e-6)


def test_without_its_cap_the_residual_factor_passes_one():
    assert hysteresis.scaling_factors(1, 100, 0.2, 2, cap=False) == pytest.approx((10**-1.2, 10**0.8))


def test_the_scaled_model_is_the_one_asked_for_and_its_excess_is_measured():
    result = hysteresis.analyse((SUCTION, logistic(SUCTION)), distance=0.3, slope_ratio=2, model="brutsaert")

    def wetting(psi):
        return logistic(psi, alpha=20 / 10**0.3, n=1.5 / 2)

    dense = np.geomspace(1, 1e6, 5000)
    [warning] = [warning for warning in result.warnings if "scaling method" in warning]
    start, _, excess = numbers(warning)
    assert result.predictions["scaling"].predict(SUCTION) == pytest.approx(wetting(SUCTION), abs=1e-6)
    assert start == pytest.approx(20 * 10**0.3, rel=0.04)  # where the two curves cross, at 60 suctions a decade
    assert excess == pytest.approx(np.max(wetting(dense) - logistic(dense)), abs=5e-4)


@pytest.mark.parametrize(("saturated", "least_gain", "most_gain"), [(0.4046, 2, 4), (0.4042, 4, 7)])
def test_trapped_air_must_gain_four_in_aicc(saturated, least_gain, most_gain):
    measured = np.array([DRYING[1], satyanaga(SUCTION, 3.1, 134.5, saturated)]) + ZIGZAG

    def aicc(start):
        def misfit(p):
            both = [satyanaga(SUCTION, p[0], p[1], p[5], p[4]), satyanaga(SUCTION, p[2], p[3], p[-1], p[4])]
            return np.ravel(both - measured)

        peer = optimize.least_squares(misfit, start, x_scale="jac")
        return 48 * np.log(peer.cost) + 2 * len(start) * 48 / (48 - len(start) - 1)

    start = [6.2, 269, 3.1, 134.5, 0.131, 0.407]
    gain = aicc(start) - aicc([*start, 0.4])
    assert least_gain < gain < most_gain
    assert hysteresis.analyse(*((SUCTION, own) for own in measured)).levels == ("trapped" if gain > 4 else "together")


def test_swapped_branches_are_noticed(loop):
    assert "not swapped" in hysteresis.analyse(WETTING, DRYING).warnings[0]
    assert "not swapped" not in " ".join(loop.warnings)


def test_the_first_of_two_unnamed_files_is_drying(run, tmp_path):
    first = write_csv(tmp_path / "one.csv", "suction (kPa),theta", *DRYING)
    second = write_csv(tmp_path / "two.csv", "suction (kPa),theta", *WETTING)
    [record] = run("hysteresis", first, second, "--report-unit", "cm", "--json").records
    assert record["psi_aev"] == pytest.approx(6.2 / CM, rel=1e-5)
