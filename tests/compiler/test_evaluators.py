"""The committed evaluators, against mpmath and the papers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from airentry import generated
from airentry.generated import brooks_corey, durner, fredlund_xing, fredlund_xing_corrected, kosugi
from airentry.generated import van_genuchten as vg

from ..support.reference import WITH_AN_INTEGRAL, Reference, points

MODULES = [getattr(generated, name) for name in generated.MODELS]
ELEMENTARY = [module for module in MODULES if module.MODEL.name not in WITH_AN_INTEGRAL]
SATURATIONS = [module for module in MODULES if module.MODEL.gives == "effective_saturation"]
TANGENTS = [module for module in MODULES if hasattr(module, "air_entry_value")]

# Large terms of these cancel along their straight parts, where a tiny derivative keeps only its absolute accuracy.
DIFFERENCES_OF_RAMPS = ("gitirana_fredlund", "gitirana_fredlund_bimodal", "pdi", "wijaya_leong")
# Under a large net stress these take the logarithm of a ratio that is 1 to within rounding.
NEAR_ONE = ("khalili_normally_consolidated_rounded", "khalili_overconsolidated_rounded", "khalili_yielding_rounded")
EXCUSED_WATER = dict.fromkeys(DIFFERENCES_OF_RAMPS, 1e-10) | dict.fromkeys(NEAR_ONE, 1e-15)


def each(modules):
    return pytest.mark.parametrize("module", modules, ids=lambda module: module.MODEL.name)


def columns(module, count):
    return np.transpose([parameters for _, parameters in points(module, count, seed=2)])


@each(ELEMENTARY)
def test_agrees_with_mpmath_across_the_fit_ranges(module):
    reference = Reference(module)
    water = EXCUSED_WATER.get(module.MODEL.name, 0)
    assert [miss for point in points(module, 25, seed=1) for miss in reference.misses(*point, water)] == []


@each(SATURATIONS)
def test_nothing_is_nan_at_the_ends(module):
    parameters = columns(module, 300)
    computed = Reference(module).computed(np.array([[0], [1e-6], [1e7]]), parameters)
    assert not np.isnan([values for _, values in computed]).any()
    assert not np.isnan(module.suction(np.array([[0], [1e-300], [0.5], [1]]), *parameters)).any()
    assert not np.isnan(module.air_entry_value(*parameters)).any()


@each(SATURATIONS)
def test_the_inverse_brackets_its_saturation(module):
    parameters, saturation = columns(module, 100), np.array([[1e-3], [0.4], [0.999]])
    psi = module.suction(saturation, *parameters)
    inside = (psi > 1e-300) & (psi < 1e300)
    wetter, drier = (
        module.effective_saturation(np.where(inside, psi, 1) * step, *parameters) for step in (1 - 1e-10, 1 + 1e-10)
    )
    assert inside.any()
    assert ((drier <= saturation + 1e-14) & (saturation <= wetter + 1e-14))[inside].all()


@each([module for module in MODULES if module not in SATURATIONS and not module.MODEL.may_rise])
def test_the_inverse_of_a_water_content(module):
    parameters = columns(module, 60)
    water = module.water_content(np.array([[0.5], [30], [2000]]), *parameters)
    is_soil = (water > 1e-6) & (water < 1e3)
    psi = module.suction(np.where(is_soil, water, 0.1), *parameters)
    inside = is_soil & (psi > 0) & (psi < np.inf)
    assert inside.sum() > 0.3 * inside.size
    again = module.water_content(np.where(inside, psi, 1), *parameters)
    np.testing.assert_allclose(again[inside], water[inside], rtol=1e-9, atol=1e-12)


@each([module for module in TANGENTS if not module.MODEL.may_rise])
def test_the_inflection_is_the_first_steepest_point(module):
    for parameters in columns(module, 30).T:
        psi, _, slope = module.inflection_point(*parameters)
        steepness = -module.log_derivatives(psi * np.geomspace(1e-8, 1 - 1e-9, 3000), *parameters)[0]
        assert (np.diff(steepness) >= -1e-9 * abs(slope)).all(), parameters
        assert -module.log_derivatives(psi * (1 + 1e-7), *parameters)[0] <= -slope * (1 + 1e-9), parameters


@each(TANGENTS)
def test_the_air_entry_gradient_matches_differences(module):
    ordinary = {
        "R_1": 0.4,
        "alpha_2": 0.003,
        "s_j": 90.0,
        "saturated": 0.4,
        "residual": 0.1,
        "psi_r": 6.0,
        "psi_w": 60.0,
    }
    ordinary |= {"r": 0.1, "psi_t": 9.0, "psi_a2": 80.0, "psi_r": 900.0} if module is generated.li else {}
    ordinary |= {"psi_res": 90.0, "psi_res1": 30.0, "psi_b2": 700.0, "psi_res2": 9000.0, "a": 0.05}
    ordinary |= {"S_res": 0.1, "S_res2": 0.1, "S_b": 0.5, "S_res1": 0.6, "psi_s": 0.2}
    ordinary |= {"m_2": 0.1, "m_3": 0.02, "m_4": 0.1, "s_3": 30.0, "s_4": 700.0, "s_5": 9000.0}
    values = np.array([ordinary.get(one.name, 2.3 + 0.1 * index) for index, one in enumerate(module.MODEL.parameters)])
    steps = 1e-6 * np.diag(values)
    ratios = module.air_entry_value(*(values + steps).T) / module.air_entry_value(*(values - steps).T)
    elasticities = values * module.air_entry_log_gradient(*values)
    np.testing.assert_allclose(elasticities, np.log(ratios) / 2e-6, rtol=1e-5, atol=1e-8)


@pytest.mark.parametrize(
    ("n", "m", "inflection", "air_entry", "equation_81"),
    [
        (2, 1, 1.46684, 0.516083, 0.465408),
        (0.5, 1, 4.62947, 0.0709379, 0.0469176),
        (0.7669, 7.2059, 0.27732, 0.0262512, 0.00445912),
    ],
)
def test_fredlund_xing_exact_and_approximate(n, m, inflection, air_entry, equation_81):
    functions = (fredlund_xing.inflection, fredlund_xing.air_entry_value, fredlund_xing.approximate_air_entry_value)
    assert [function(1, n, m) for function in functions] == pytest.approx(
        [inflection, air_entry, equation_81], rel=5e-6
    )


@pytest.mark.parametrize(
    ("n", "first", "second"),
    [(0.5, -np.inf, np.inf), (1, -0.05, 0.0075), (1.5, 0, -np.inf), (2, 0, -0.01), (3, 0, 0)],
)
def test_van_genuchten_at_zero_suction(n, first, second):
    # F = 1 - m*u + m*(m + 1)*u**2/2 - ..., with u = (alpha*psi)**n
    assert vg.derivatives(0, alpha=0.1, n=n, m=0.5) == pytest.approx((1, first, second), rel=1e-13)
    assert vg.parameter_gradient(0, alpha=0.1, n=n, m=0.5) == (0, 0, 0)


def test_where_plain_lambdify_fails():
    assert fredlund_xing.effective_saturation(1e6, alpha=1, n=60, m=0.5) == pytest.approx((60 * np.log(1e6)) ** -0.5)
    assert brooks_corey.derivatives(0, alpha=5, lambda_=0.5) == (1, 0, 0)
    assert kosugi.derivatives(0, alpha=5, n=2) == (1, 0, 0)


def test_corners():
    assert brooks_corey.air_entry_value(alpha=5, lambda_=0.5) == 5
    assert fredlund_xing_corrected.effective_saturation([1e6, 5e6], 10, 2, 1, 3000).tolist() == [0, 0]
    assert fredlund_xing_corrected.suction(0, 10, 2, 1, 3000) == 1e6


def test_a_small_first_mode_gives_the_air_entry():
    assert durner.inflection(0.1, 1.0, 4, 1e-3, 4) == pytest.approx((4 / 3) ** 0.25, rel=1e-6)


def test_shapes_and_gaps():
    assert isinstance(vg.effective_saturation(10, 1, 2, 1), float)
    assert vg.effective_saturation([[1], [2]], [1, 2, 3], 2, 1).shape == (2, 3)
    assert [one.shape for one in vg.derivatives([], 1, 2, 1)] == [(0,)] * 3
    assert fredlund_xing.air_entry_value(np.empty((0, 2)), 2, 1).shape == (0, 2)
    assert np.isnan(brooks_corey.effective_saturation([np.nan, 0, 1], 5, [1, np.nan, 1])).tolist() == [
        True,
        True,
        False,
    ]
    assert np.isnan(fredlund_xing.air_entry_value([np.nan, 1], 2, 1)).tolist() == [True, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vg.effective_saturation([1, -2], 1, 2, 1), "suction psi must be at least 0, not -2"),
        (lambda: vg.effective_saturation(np.append(np.ones(10**5), -1), 1, 2, 1), "suction psi"),
        (lambda: vg.effective_saturation(1, 1, [np.nan, 0], 1), "parameter n must be above 0"),
        (lambda: vg.air_entry_value(np.inf, 2, 1), "parameter alpha"),
        (lambda: vg.suction(1.1, 1, 2, 1), "effective_saturation must be from 0 to 1"),
        (lambda: vg.derivatives([1, 2], [1, 2, 3], 2, 1), "do not broadcast"),
        (lambda: generated.satyanaga_drying.water_content(1, 0, 0.4, 10, 5), "psi_r must be above psi_aev"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@each(ELEMENTARY)
@pytest.mark.slow
def test_a_large_array_gives_what_its_pieces_give(module):
    psi = np.geomspace(1e-6, 1e7, 130_001)
    psi[[5, 100_000]] = 0, np.nan
    for _, parameters in points(module, 3, seed=5):
        for function in (getattr(module, module.MODEL.gives), module.derivatives, module.parameter_gradient):
            pieces = np.concatenate([function(piece, *parameters) for piece in np.array_split(psi, 13)], axis=-1)
            np.testing.assert_allclose(function(psi, *parameters), pieces, rtol=1e-12, atol=1e-306)


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.floats(1e-3, 1e3), st.floats(0.3, 10), st.floats(0.1, 10), st.floats(1e-2, 1e2))
def test_the_air_entry_value_scales_with_suction(alpha, n, m, factor):
    assert fredlund_xing.air_entry_value(alpha * factor, n, m) == pytest.approx(
        factor * fredlund_xing.air_entry_value(alpha, n, m), rel=1e-11
    )


@pytest.mark.parametrize("name", ["van_genuchten_mualem", "kosugi", "brooks_corey", "durner"])
def test_the_short_way_for_plain_floats_gives_what_the_general_way_gives(name):
    module = getattr(generated, name)
    for psi, parameters in points(module, 25, seed=3):
        for function in (module.effective_saturation, module.first_derivative, module.relative_conductivity):
            [general] = function([psi], *([value] for value in parameters))
            expected = pytest.approx(general, rel=1e-12, abs=1e-300)
            assert function(psi, *parameters) == expected
            assert function(np.full(3, psi), *parameters)[1] == expected
