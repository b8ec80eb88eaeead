"""What conductivity refuses and what it warns of, on each side of the limits that docs/conductivity.md gives."""

import numpy as np
import pytest

import airentry
from airentry.conductivity import analyse

from ..support.mualem import K_SUCTION, K_WATER, SUCTION, TRUTH, K, k_at, water_at

EXACT = water_at(SUCTION, *TRUTH)
SHAPE = TRUTH[:4]


def analysed(**options):
    return analyse(SUCTION, EXACT, **{"k_suction": K_SUCTION, "k": K} | options)


def said(messages):
    return {message.kind: message.values for message in messages}


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"joint_weight": 0}, "unusable_joint_weight"),
        ({"joint_weight": np.inf}, "unusable_joint_weight"),
        ({"cutoff": -0.1}, "unusable_cutoff"),
        ({"cutoff": 1e6}, "unusable_cutoff"),
        ({"ks": 1e-6, "fixed": {"k_s": 1e-6}}, "ks_given_twice"),
        ({"theory": "darcy"}, "unknown_theory"),
        ({"bounds": {"k_s": (1e-5, 1e-6)}}, "empty_bounds"),
        ({"k": None}, "k_incomplete"),
        ({"k_suction": None}, "k_incomplete"),
        ({"k": "many"}, "k_sample_misshapen"),
        ({"k": K[1:]}, "k_suctions_unmatched"),
        ({"k": K[1:], "k_weights": np.ones(12)}, "k_suctions_unmatched"),
        ({"k_weights": np.ones(13)}, "k_suctions_unmatched"),
        ({"k_weights": [1, 2]}, "k_suctions_unmatched"),
        ({"k": [K], "k_suction": [K_SUCTION]}, "k_suctions_unmatched"),
        ({"k_suction": None, "k_water": K_WATER[1:]}, "k_water_unmatched"),
        ({"k": np.append(K[1:], np.inf)}, "k_not_finite"),
        ({"k_weights": np.append(np.ones(11), -0.5)}, "k_not_finite"),
        ({"k_suction": K_SUCTION - 0.6}, "k_mixed_signs"),
        ({"k_suction": None, "k_water": 100 * K_WATER}, "k_water_far_above_one"),
        ({"k_suction": None, "k_water": K_WATER / 10}, "all_k_below_residual"),
    ],
)
def test_unusable_input_is_refused(options, kind):
    with pytest.raises((airentry.InputError, airentry.FitError)) as caught:
        analysed(**options)
    assert caught.value.message.kind == kind


@pytest.mark.parametrize(("times", "warns"), [(99.5, False), (100.5, True)])
def test_ks_far_above_every_measurement(times, warns):
    suction = np.geomspace(1, 1e3, 20_000)
    wettest = np.interp(times, 1 / k_at(suction, *SHAPE, 1, 0.5), suction)
    places = wettest * np.array([1, 2, 4])
    options = {"k_suction": places, "k": k_at(places, *SHAPE, 1e-5, 0.5)}
    expected = {"k_s_extrapolated": {"times": pytest.approx(times, rel=1e-4)}} if warns else {}
    assert said(analysed(**options).warnings) == expected
    assert analysed(**options, ks=1e-5).warnings == []


@pytest.mark.parametrize(("miss", "warns"), [(0.99, False), (1.01, True)])
def test_a_miss_of_an_order_of_magnitude(miss, warns):
    k = k_at(K_SUCTION, *TRUTH) * 10 ** np.resize([miss, -miss], 12)
    warnings = analysed(k=k, ks=3e-6, fixed={"tortuosity": -1}).warnings
    assert said(warnings) == ({"k_poorly_fitted": {"rmse": pytest.approx(miss)}} if warns else {})


@pytest.mark.parametrize(("k_s", "warns"), [(0.99, False), (1.01, True)])
def test_ks_above_that_of_gravel(k_s, warns):
    expected = {"k_s_too_high": {"k_s": pytest.approx(k_s)}} if warns else {}
    assert said(analysed(k=k_at(K_SUCTION, *SHAPE, k_s, 0.5)).warnings) == expected
    assert said(analyse(SUCTION, EXACT, ks=k_s).warnings) == expected


@pytest.mark.parametrize("tortuosity", [-5.33, -5.35, -5.4, -9])  # K rises in the end below -2/m, or -5.333
def test_a_rise_is_placed_where_the_textbook_formula_has_it(tortuosity):
    suction = np.geomspace(0.03, 1e6, 16)
    logs = np.log10(k_at(suction, *SHAPE, 1, tortuosity))
    risen = [psi for place, psi in enumerate(suction) if logs[place] > min(0, *logs[: place + 1]) + 0.01]
    expected = {"k_rises": {"suction": pytest.approx(risen[0])}} if risen else {}
    assert said(analyse(SUCTION, EXACT, fixed={"tortuosity": tortuosity}).warnings) == expected


@pytest.mark.parametrize(("places", "tortuosity"), [([1, 10, 10], 0.5), ([1, 10, 30], -1)])
def test_the_tortuosity_needs_three_different_places(places, tortuosity):
    options = {"k_suction": places, "k": k_at(np.array(places), *TRUTH)}
    result = analysed(**options)
    assert result.parameters["tortuosity"] == pytest.approx(tortuosity)
    assert ("k_too_sparse" in said(result.remarks)) == (tortuosity == 0.5)
    assert analysed(**options, fixed={"tortuosity": 1}).remarks == []


def test_a_prediction_says_what_it_assumes():
    start = "no conductivity was measured, so it is predicted from the curve alone"
    relative = analyse(SUCTION, EXACT, bounds={"tortuosity": (None, -1)})
    assert relative.remarks == [
        f"{start}, with the assumed tortuosity -1; it is relative to saturation, and `ks` scales it"
    ]
    assert np.isnan([relative.rmse_log10_k, relative.sse_log10_k]).all()
    asked_for_more = analyse(SUCTION, EXACT, joint=True, ks=1e-6, fixed={"tortuosity": 1})
    assert (asked_for_more.warnings, asked_for_more.joint_weight) == ([start], None)


def test_measurements_that_are_all_zero_leave_a_prediction():
    result = analysed(k=np.zeros(12))
    assert said(result.warnings) == {"k_left_out": {"count": 12}}
    assert list(said(result.remarks)) == ["k_predicted_relative"]
