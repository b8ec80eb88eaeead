"""A message keeps its kind and its values when a method passes it on, and when it is saved."""

import numpy as np
import pytest

import airentry
from airentry import hysteresis, multimodal

SUCTION = np.geomspace(0.5, 1e4, 16)
WATER = 0.05 + 0.35 / np.sqrt(1 + (SUCTION / 20) ** 2)  # synthetic
TWO_POINTS = (SUCTION[5:7], WATER[5:7])


def of_kind(kind, messages):
    [message] = [message for message in messages if message.kind == kind]
    return message


def test_a_branch_s_warning_keeps_its_kind_and_names_the_branch(tmp_path):
    loop = hysteresis.analyse((SUCTION, np.append(WATER[:-1], np.nan)))
    loop.save(tmp_path / "loop.json")
    warning = of_kind("points_left_out", loop.warnings)
    assert warning.values == {"count": 1, "place": "drying"}
    assert warning in airentry.load(tmp_path / "loop.json").warnings


def test_two_failed_branches_each_keep_their_cause():
    with pytest.raises(airentry.FitError) as raised:
        hysteresis.analyse(TWO_POINTS, TWO_POINTS)
    causes = [cause.values for cause in raised.value.message.values["causes"]]
    assert [(own["branch"], own["cause"].kind) for own in causes] == [
        ("drying", "too_few_points"),
        ("wetting", "too_few_points"),
    ]


def test_a_sample_without_modes_keeps_the_kind_of_its_failure():
    [failure] = multimodal.analyse_many({"A": (SUCTION, WATER)}, residual=0.5).values()
    assert failure.error.kind == "residual_above_readings"


def test_a_doubt_about_the_refined_curve_holds_the_doubt_itself():
    small_second_mode = 0.95 / np.sqrt(1 + (SUCTION / 5) ** 2) + 0.05 / np.sqrt(1 + (SUCTION / 1000) ** 2)
    result = multimodal.analyse(SUCTION, small_second_mode, modes=2, refine=True)
    doubt = of_kind("doubt_after_refinement", result.warnings).values["doubt"]
    assert (doubt.kind, doubt.values) == ("small_mode", {"mode": 2, "share": pytest.approx(0.05, abs=1e-3)})
