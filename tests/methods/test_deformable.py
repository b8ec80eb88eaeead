"""Shrinking soils, on synthetic curves and the numbers of Khalili et al."""

import numpy as np
import pytest
from mpmath import e, log
from scipy import optimize, stats

import airentry
from airentry import deformable
from benchmarks import synthetic

from ..support.logistic import CM
from ..support.oracle import construction
from ..support.outputs import axes, line, numbers_after

SUCTION = np.geomspace(1, 1e5, 24)
ZIGZAG = (-1) ** np.arange(24)  # scatter that no smooth curve can follow


@pytest.mark.parametrize("case", synthetic.KHALILI_CASES)
def test_deformable_air_entry(case):
    chance, errors, cases = np.random.default_rng(7), [], []
    for suction, water, truth, net_stress in (synthetic.khalili(case, chance) for _ in range(8)):
        result = deformable.analyse(suction, water, synthetic.GRAVITY, net_stress=net_stress)
        errors.append(abs(result.air_entry_value / truth - 1))
        cases.append(result.case)
    assert np.median(errors) <= 0.06
    assert np.mean(np.less(errors, 0.25)) >= 0.85
    assert cases.count(case) >= 7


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
            beyond = np.exp(p[3] * np.logaddexp(0, np.log(suction / air_entry) / p[3]))
            return (p[2] - p[0] / synthetic.GRAVITY * np.log(suction / beyond)) * beyond ** -p[1] - water

        bounds = ([0, 0, 0, 0.04], [1, 2, 2, 0.8])
        return min(
            (
                optimize.least_squares(misfit, [0.1, 0.5, 0.6, width], bounds=bounds, ftol=1e-12)
                for width in (0.05, 0.3)
            ),
            key=lambda fit: fit.cost,
        )

    reading = deformable.analyse(suction, water, synthetic.GRAVITY, preconsolidation=0.5).reading
    best = optimize.minimize_scalar(lambda psi: least_sum(psi).cost, bounds=(300, 500))
    limit = best.fun * (1 + stats.f.ppf(0.95, 1, 19) / 19)
    ends = [
        optimize.brentq(lambda psi: least_sum(psi).cost - limit, best.x, best.x * far, rtol=1e-4) for far in (0.5, 2)
    ]
    leeway = 1.5 * (least_sum(best.x).x[3] ** 2 - 0.04**2) * np.array([-1, 1])
    found, expected = (np.log(np.divide(own, best.x)) for own in (reading.air_entry_interval, ends))
    assert found == pytest.approx(expected + leeway, rel=0.17)


@pytest.mark.parametrize("pressure", [0.01, 60])
def test_rounded_corners_come_back(pressure):
    def beyond(*corners):
        return (1 + sum((SUCTION / corner) ** 4 for corner in corners)) ** 0.25

    elastic, whole = np.log(SUCTION / beyond(900, pressure)), np.log(SUCTION / beyond(900))
    water = (0.7 - (0.02 * elastic + 0.16 * (whole - elastic)) / 2.7) * beyond(900) ** -0.5
    result = deformable.analyse(SUCTION, water, 2.7)
    assert (result.air_entry_value, result.reading.width) == pytest.approx((900, 0.25), rel=1e-4)
    assert result.preconsolidation == (pytest.approx(60, rel=1e-4) if pressure > 1 else None)
    assert result.reading.predict(SUCTION) == pytest.approx(water)
    assert "width" not in result.reading.parameters  # they stay those of the paper's equation


def test_the_interval_spans_the_histories_that_the_data_cannot_tell_apart():
    result = deformable.analyse(SUCTION, clay(pressure=30) + 0.018 * ZIGZAG, 2.7)
    ends = np.array([reading.air_entry_interval for reading in (result.reading, *result.alternatives)])
    assert len({*ends.ravel()}) > 2
    assert result.to_dict()["air_entry_interval"] == pytest.approx([ends.min(), ends.max()])


def test_the_horizontal_tangent_errs_and_void_ratios_confirm(examples):
    [clay] = airentry.read(examples / "clay.csv").values()
    result = deformable.analyse(*clay, 2.7, void_ratio=clay.void_ratio)
    assert result.conventional.air_entry_value < 900 / 5
    assert result.saturation.air_entry_value == pytest.approx(900, rel=0.05)


def test_void_ratios_reveal_a_soil_that_never_drained(examples):
    [clay] = airentry.read(examples / "clay.csv").values()
    result = deformable.analyse(clay.suction[:12], clay.water[:12], 2.7, void_ratio=clay.void_ratio[:12])
    assert result.saturation is None
    assert "no air has entered" in result.warnings[-1]


def clay(suction=SUCTION, air_entry=900, kappa=0.02, lam=0.16, lambda_p=0.5, pressure=130, net_stress=0):
    return synthetic.gravimetric(suction, air_entry, kappa, lam, lambda_p, pressure, net_stress)


def voids(air_entry=900, **soil):
    """The void ratios of a clay that is saturated up to `air_entry`."""
    return 2.7 * clay(**soil) / np.minimum(1, (air_entry / SUCTION) ** 0.5)


def warnings(water, **options):
    return "; ".join(deformable.analyse(SUCTION, water, 2.7, **options).warnings)


@pytest.fixture(scope="module")
def loaded():
    """Under a net stress of 50 kPa, so that it yields at a suction of 80 kPa."""
    return deformable.analyse(SUCTION, clay(net_stress=50), 2.7, net_stress=50, void_ratio=voids(net_stress=50))


def test_the_record_is_in_the_unit_asked_for(loaded):
    record = loaded.to_dict("cm")
    expected = {
        "air_entry_value": 900 / CM,
        "saturation_air_entry_value": 900 / CM,
        "preconsolidation": 130 / CM,
        "kappa": 0.02,
        "lambda": 0.16,
        "lambda_p": 0.5,
    }
    assert {key: record[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert record["air_entry_interval"] == pytest.approx([900 / CM] * 2, rel=1e-3)
    assert record["warnings"] == []


def test_a_known_preconsolidation_pressure_includes_the_net_stress():
    result = deformable.analyse(SUCTION, clay(net_stress=50), 2.7, net_stress=50, preconsolidation=130)
    assert result.reading.predict(SUCTION / CM, unit="cm") == pytest.approx(clay(net_stress=50))
    assert result.preconsolidation == pytest.approx(130)


def test_the_conventional_value_is_that_of_fredlund_and_xing_with_no_residual():
    def curve(psi, saturated, alpha, n, m):
        return saturated / np.log(np.e + (psi / alpha) ** n) ** m

    water = with_residual(0.3)
    best, _ = optimize.curve_fit(curve, SUCTION, water, [0.3, 900, 1, 1], bounds=(0, np.inf), ftol=1e-14)
    _, expected = construction(lambda psi: log(e + (psi / best[1]) ** best[2]) ** -best[3], start=10)
    result = deformable.analyse(SUCTION, water, 2.7, preconsolidation=0.5, residual_saturation=0.3)
    assert result.to_dict()["conventional_air_entry_value"] == pytest.approx(expected, rel=1e-3)
    printed = numbers_after("AEV by the conventional", repr(result))
    assert printed == [pytest.approx(expected, rel=1e-3), float(f"{expected / 900:.2g}")]


def test_the_table(loaded):
    low, high = map(round, loaded.reading.air_entry_interval)
    assert numbers_after("best", repr(loaded))[:7] == [900, low, high, 130, 0.02, 0.16, 0.5]


def test_the_plot_adds_the_net_stress_on_the_linear_scale(loaded):
    ax = loaded.plot(axes())
    assert line(ax, "linear scale") == pytest.approx(np.array([SUCTION + 50, clay(net_stress=50)]))
    assert line(ax, "air entry, 900 kPa").ravel() == pytest.approx([950, 0.25])
    assert line(ax, "yield, 130 kPa").ravel() == pytest.approx([130, clay(80, net_stress=50)])


def with_residual(saturation):
    """A normally consolidated clay, which holds 0.25 at air entry."""
    water = clay(pressure=0.5, lam=0.03)
    return np.where(SUCTION < 900, water, 0.25 * saturation + (1 - saturation) * water)


@pytest.mark.parametrize("given", [0.3, None])
def test_a_residual_saturation_is_held_or_fitted(given):
    result = deformable.analyse(SUCTION, with_residual(0.3), 2.7, preconsolidation=0.5, residual_saturation=given)
    found = result.reading.parameters
    assert (result.air_entry_value, found["lambda_p"], found["S_res"]) == pytest.approx((900, 0.5, 0.3), rel=1e-5)


def test_the_bic_counts_a_break_twice():
    water = clay(pressure=0.5) + 0.002 * ZIGZAG

    def misfit(p):
        return synthetic.gravimetric(SUCTION, p[0], p[1], p[1], p[2], 0.5, 0, p[3]) - water

    sse = 2 * optimize.least_squares(misfit, [900, 0.16, 0.5, 0.25], x_scale="jac").cost
    reading = deformable.analyse(SUCTION, water, 2.7, preconsolidation=0.5).reading
    assert reading.bic == pytest.approx(24 * np.log(sse / 24) + (4 + 1) * np.log(24), abs=0.01)


@pytest.mark.parametrize(("slope", "case"), [(0.038, "overconsolidated"), (0.042, "normally_consolidated")])
def test_a_lone_slope_is_called_kappa_below_four_hundredths(slope, case):
    assert deformable.analyse(SUCTION, clay(kappa=slope, lam=slope), 2.7).case == case


@pytest.mark.parametrize(("share", "yields"), [(0.55, True), (0.65, False)])
def test_yield_needs_kappa_below_six_tenths_of_lambda(share, yields):
    result = deformable.analyse(SUCTION, clay(kappa=share * 0.16), 2.7)
    assert (result.case == "overconsolidated_yielding") == yields


@pytest.mark.parametrize(("scatter", "least_gain", "most_gain"), [(0.0108, 4, 6), (0.0098, 6, 8)])
def test_yield_stands_alone_once_it_gains_six_in_bic(scatter, least_gain, most_gain):
    water = clay(pressure=30) + scatter * ZIGZAG

    def bic(curve, start, breaks):
        peer = optimize.least_squares(lambda p: curve(*p) - water, start, x_scale="jac")
        return 24 * np.log(peer.cost) + (len(start) + breaks) * np.log(24)

    def one_break(entry, slope, lambda_p, w_0, width):
        beyond = np.exp(width * np.logaddexp(0, np.log(SUCTION / entry) / width))
        return (w_0 - slope / synthetic.GRAVITY * np.log(SUCTION / beyond)) * beyond**-lambda_p

    def two_breaks(entry, kappa, lam, lambda_p, pressure, at_entry):
        return synthetic.gravimetric(SUCTION, entry, kappa, lam, lambda_p, pressure, 0, at_entry)

    single = bic(lambda *p: one_break(*p[:4], min(p[4], 0.8)), [300, 0.05, 0.4, 0.5, 0.7], 1)
    gain = single - bic(two_breaks, [900, 0.02, 0.16, 0.5, 30, 0.25], 2)
    assert least_gain < gain < most_gain
    assert bool(deformable.analyse(SUCTION, water, 2.7).alternatives) == (gain < 6)


@pytest.mark.parametrize(("pressure", "is_doubtful"), [(200, False), (300, True)])
def test_yield_needs_three_points_before_air_entry(pressure, is_doubtful):
    # The points before air entry are at 246, 406 and 670 kPa.
    assert ("one rounded air entry" in warnings(clay(pressure=pressure))) == is_doubtful


@pytest.mark.parametrize(("wetter", "warns"), [(2, True), (3, False), (21, False), (22, True)])
def test_air_entry_needs_three_of_the_24_points_on_either_side(wetter, warns):
    water = clay(air_entry=0.8 * SUCTION[wetter], pressure=0.5)
    assert ("fewer than three points" in warnings(water, preconsolidation=0.5)) == warns


@pytest.mark.parametrize(("r_squared", "warns"), [(0.984, False), (0.976, True)])
def test_a_fit_is_poor_below_an_r_squared_of_98_percent(r_squared, warns):
    water = clay(pressure=0.5)
    water += ZIGZAG * water.std() * np.sqrt(1 / r_squared - 1)
    assert ("fits these data poorly" in warnings(water, preconsolidation=0.5)) == warns


@pytest.mark.parametrize(("scatter", "warns"), [(0.008, False), (0.012, True)])
def test_an_interval_is_wide_beyond_a_factor_of_four(scatter, warns):
    result = deformable.analyse(
        SUCTION, clay(pressure=0.5, lam=0.1, lambda_p=0.4) + scatter * ZIGZAG, 2.7, preconsolidation=0.5
    )
    low, high = result.reading.air_entry_interval
    assert 2 < high / low < 8
    assert ("poorly determined" in " ".join(result.warnings)) == (high / low > 4) == warns


@pytest.mark.parametrize(("start", "warns"), [(0.88, True), (0.92, False), (1.03, False), (1.07, True)])
def test_void_ratios_reveal_a_wrong_specific_gravity(start, warns):
    said = warnings(clay(), preconsolidation=130, void_ratio=voids() / start)
    assert (f"starts at {start}; check the specific gravity" in said) == warns


@pytest.mark.parametrize(("ratio", "warns"), [(0.45, True), (0.55, False), (1.8, False), (2.2, True)])
def test_void_ratios_overrule_an_air_entry_value_beyond_a_factor_of_two(ratio, warns):
    assert ("trust that one" in warnings(clay(), preconsolidation=130, void_ratio=voids(900 * ratio))) == warns
