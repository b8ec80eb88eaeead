"""Hysteresis, deformable soils, multimodal curves and the area method, on synthetic curves and the papers' numbers."""

import numpy as np
import pytest
from scipy import optimize, stats

import airentry
from airentry import area, deformable, hysteresis, multimodal
from airentry._core.catalogue import find
from airentry.multimodal._shapes import from_slopes
from benchmarks import synthetic

SUCTION = np.geomspace(0.1, 1e4, 24)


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
    ("saturated", "levels", "has_its_own"),
    [(0.33, "auto", True), (0.407, "auto", False), (0.33, "shared", False), (0.407, "separate", True)],
)
def test_wetting_gets_its_own_levels_where_the_data_ask_for_them(saturated, levels, has_its_own):
    wetting = satyanaga(SUCTION, 3.1, 134.5, saturated) + np.random.default_rng(0).normal(0, 0.002, 24)
    result = hysteresis.analyse((SUCTION, satyanaga(SUCTION, 6.2, 269)), (SUCTION, wetting), levels=levels)
    assert ("saturated" in result.wetting.free) == has_its_own
    assert result.wetting.parameters["saturated"] == pytest.approx(saturated if has_its_own else 0.407, abs=0.003)
    assert ("its own saturated" in " ".join(result.warnings)) == (has_its_own and levels == "auto")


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


@pytest.mark.parametrize("case", synthetic.KHALILI_CASES)
def test_deformable_air_entry(case):
    chance, errors, cases = np.random.default_rng(7), [], []
    for suction, water, truth, net_stress in (synthetic.khalili(case, chance) for _ in range(20)):
        result = deformable.analyse(suction, water, synthetic.GRAVITY, net_stress=net_stress)
        errors.append(abs(result.air_entry_value / truth - 1))
        cases.append(result.case)
    assert np.median(errors) <= 0.06
    assert np.mean(np.less(errors, 0.25)) >= 0.85
    assert cases.count(case) >= 17


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(("name", "case"), list(zip(synthetic.KHALILI_SECTION_5, synthetic.KHALILI_CASES, strict=True)))
def test_the_soils_of_section_5(name, case, given):
    truth = air_entry, kappa, lam, lambda_p, pressure, net_stress = synthetic.KHALILI_SECTION_5[name]
    suction = np.geomspace(1, 1e5, 24)
    result = deformable.analyse(
        suction,
        synthetic.gravimetric(suction, *truth),
        synthetic.GRAVITY,
        net_stress=net_stress,
        preconsolidation=pressure if given else None,
    )
    found = result.reading.parameters
    assert (result.case, result.air_entry_value, found["lambda_p"]) == (
        case,
        pytest.approx(air_entry),
        pytest.approx(lambda_p),
    )
    assert (found.get("kappa", kappa), found.get("lambda", lam)) == pytest.approx((kappa, lam), rel=1e-4)
    if case == "overconsolidated_yielding":
        assert result.preconsolidation == pytest.approx(pressure, rel=1e-4)
    else:
        assert bool(result.alternatives) == ("one break" in " ".join(result.warnings)) == (not given)


def test_the_deformable_interval_is_the_profile_likelihood():
    suction = np.geomspace(1, 1e5, 24)
    water = synthetic.gravimetric(suction, 400, 0.02, 0.15, 0.7, 0.5, 0) + np.random.default_rng(3).normal(0, 0.003, 24)

    def least_sum(air_entry):
        def misfit(p):
            return synthetic.gravimetric(suction, air_entry, p[0], p[0], p[1], 0.5, 0, p[2]) - water

        return 2 * optimize.least_squares(misfit, [0.1, 0.5, 0.25], ftol=1e-12).cost

    reading = deformable.analyse(suction, water, synthetic.GRAVITY, preconsolidation=0.5).reading
    best = reading.air_entry_value
    limit = least_sum(best) * (1 + stats.f.ppf(0.95, 1, 20) / 20)
    ends = [optimize.brentq(lambda psi: least_sum(psi) - limit, best, best * far) for far in (0.5, 2)]
    assert np.log(np.divide(reading.air_entry_interval, best)) == pytest.approx(np.log(np.divide(ends, best)), rel=0.17)


def test_the_horizontal_tangent_errs_and_void_ratios_confirm(examples):
    [clay] = airentry.read(examples / "clay.csv").values()
    result = deformable.analyse(*clay, 2.7, void_ratio=clay.void_ratio)
    assert result.conventional.air_entry_value < 900 / 5
    assert result.saturation.air_entry_value == pytest.approx(900, rel=0.05)


def test_equation_41():
    n = from_slopes(find("van_genuchten_mualem"), np.array([0.62, 0.04, 0.19]), np.array([0.47, 0.13, 1]))["n"]
    assert 1 - 1 / n == pytest.approx([0.771, 0.404, 0.160], abs=5e-4)


@pytest.mark.parametrize("name", synthetic.YAN)
def test_the_papers_bimodal_curves_come_back(name):
    suction, saturation = synthetic.multimodal(synthetic.YAN[name], np.random.default_rng(1))
    result = multimodal.analyse(suction, saturation, refine=True)
    assert len(result.curve.modes) == 2
    assert np.sqrt(np.mean((result.curve.predict(suction) - saturation) ** 2)) < 0.02
    assert result.refined_sse <= min(result.sse, 40 * 0.005**2)
    assert multimodal.analyse(suction[::-1], saturation[::-1]).curve == result.curve


def test_a_knee_is_not_a_second_mode():
    chance = np.random.default_rng(2)
    curves = [
        synthetic.multimodal([(1, 10 ** chance.uniform(0, 2.5), chance.uniform(0.15, 0.8))], chance) for _ in range(20)
    ]
    assert sum(len(multimodal.analyse(*curve).curve.modes) == 1 for curve in curves) >= 18


@pytest.mark.parametrize(
    "options",
    [{}, {"modes": 3}, {"delimiters": [10, 600]}, {"model": "kosugi", "modes": 3}, {"model": "gardner", "modes": 3}],
)
def test_three_modes(options):
    curve = synthetic.multimodal([(0.35, 1, 0.75), (0.35, 60, 0.75), (0.3, 4000, 0.6)], np.random.default_rng(3))
    result = multimodal.analyse(*curve, refine=True, **options)
    assert [mode.share for mode in result.refined.modes] == pytest.approx([0.35, 0.35, 0.3], abs=0.03)
    assert len(result.refined.inflections) == 5


def test_the_threshold_reduces_the_modes():
    curve = synthetic.multimodal([(0.06, 1, 0.8), (0.94, 500, 0.6)], np.random.default_rng(4))
    assert [len(multimodal.analyse(*curve, threshold=threshold).curve.modes) for threshold in (0.1, 0.03)] == [1, 2]


def test_composed_curves_match_the_generated_ones():
    curve = multimodal.Curve(
        [multimodal.Mode(0.3, {"alpha": 1, "n": 3}), multimodal.Mode(0.7, {"alpha": 0.01, "n": 1.5})]
    )
    same, generated = (0.3, 1, 3, 0.01, 1.5), airentry.generated
    assert curve.effective_saturation(SUCTION) == pytest.approx(generated.durner.effective_saturation(SUCTION, *same))
    assert curve.discrete(SUCTION, [8]) == pytest.approx(
        generated.burger_shackelford.effective_saturation(SUCTION, *same, 8)
    )
    assert curve.air_entry_value == pytest.approx(generated.durner.air_entry_value(*same), rel=1e-9)
    radius = np.geomspace(1e-12, 1e6, 4000)
    assert np.trapezoid(curve.pore_size_distribution(radius), np.log10(radius)) == pytest.approx(1, abs=1e-5)


def test_pore_radii_follow_young_and_laplace():
    # Kosugi's pores are lognormal, and a suction of 10 kPa drains those of 2 * 0.0728 N/m / 10 kPa = 14.56 µm.
    curve = multimodal.Curve([multimodal.Mode(1, {"alpha": 10, "n": 0.8})], "kosugi")
    radius = np.geomspace(0.5, 400, 9)
    expected = stats.norm.pdf(np.log10(radius), np.log10(14.56), 0.8 / np.log(10))
    assert curve.pore_size_distribution(radius) == pytest.approx(expected)


@pytest.mark.parametrize("entry", [2, 3, 5, 7])
def test_a_corner_is_the_first_inflection_of_a_sum(entry):
    modes = [multimodal.Mode(0.4, {"alpha": entry, "lambda": 2}), multimodal.Mode(0.6, {"alpha": 300, "lambda": 1})]
    curve = multimodal.Curve(modes, "brooks_corey")
    assert (curve.inflections[0], curve.air_entry_value) == pytest.approx((entry, entry))


def test_the_area_of_the_worked_example():
    suction = np.geomspace(0.1, 5e5, 40)
    correction = 1 - np.log1p(suction / 12014.65) / np.log1p(1e6 / 12014.65)
    result = area.analyse(suction, 0.225 * correction / np.log(np.e + (suction / 8233.479) ** 0.7669) ** 7.2059)
    assert area.areas(result.fit, end=1905.46) == pytest.approx((27488.83, 109.924), rel=1e-5)
    assert result.points.air_entry_value == pytest.approx(213.13, abs=0.005)


@pytest.fixture(scope="module")
def mixtures():
    chance = np.random.default_rng(5)
    return {clay: (clay, area.analyse(*synthetic.mixture(clay, chance))) for clay in (0, 5, 10, 15, 30, 45, 60)}


def test_a_mixture_that_was_left_out_is_predicted(mixtures):
    series = area.series(mixtures, leave_out=[30])
    suction, truth = synthetic.mixture(30, np.random.default_rng(0), noise=0)
    assert series.predict(30).predict(suction) == pytest.approx(truth, abs=0.03)
    assert series.errors[30] < 0.015
    assert series.predict(30).warnings == series.warnings == []
    assert "extrapolated" in series.predict(90).warnings[0]


@pytest.mark.parametrize("basis", ["log", "linear"])
def test_predictions_are_physical_even_from_a_bad_trend(mixtures, basis):
    jumbled = {clay: (abs(clay * 37 % 61), one) for clay, (_, one) in mixtures.items()}
    for series in (area.series(mixtures, basis=basis), area.series(jumbled, basis=basis)):
        for clay in range(0, 101, 10):
            water = series.predict(clay).predict(np.append(0, np.geomspace(1e-3, 1e7, 200)))
            assert 1 >= water[0] > water[-1] >= 0
            assert (np.diff(water) <= 1e-12).all()


def test_a_trend_that_turns_is_reported(mixtures):
    folded = {clay: (clay, mixtures[source][1]) for clay, source in ((0, 0), (20, 30), (40, 45), (60, 5))}
    assert "not monotone" in area.series(folded).warnings[0]


def test_void_ratios_reveal_a_soil_that_never_drained(examples):
    [clay] = airentry.read(examples / "clay.csv").values()
    result = deformable.analyse(clay.suction[:12], clay.water[:12], 2.7, void_ratio=clay.void_ratio[:12])
    assert result.saturation is None
    assert "no air has entered" in result.warnings[-1]


def test_control_points_do_not_turn_back(mixtures):
    series = area.series(mixtures)
    assert (np.diff([series.predict(clay).points.air_entry_value for clay in range(0, 101, 5)]) > 0).all()
