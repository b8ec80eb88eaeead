"""A comparison goes to a flow code as one of its fits. The points are synthetic."""

from functools import cache

import numpy as np
import pytest

import airentry

from .soils import K_S, LOAM, SOILS, SUCTION

MODELS = ["van_genuchten_mualem", "kosugi", "brutsaert"]
SCATTER = 5e-4 * (-1) ** np.arange(len(SUCTION))
WATER = {
    "brutsaert": 0.06 + 0.37 / (1 + (SUCTION / 25) ** 1.1),
    "kosugi": SOILS["kosugi"].water(SUCTION),
    "van_genuchten_mualem": LOAM.water(SUCTION),
}


@cache
def compared(truth):
    return airentry.compare(SUCTION, WATER[truth] + SCATTER, MODELS)


def test_the_best_model_that_the_code_has_is_taken(export):
    comparison = compared("brutsaert")
    assert export(comparison, "swap", ks=K_S).notes["exported_best_model"]["model"] == "brutsaert"
    for target, model in (("hydrus", "kosugi"), ("ogs", "van_genuchten_mualem")):
        written, alone = export(comparison, target, ks=K_S), airentry.fit(SUCTION, WATER["brutsaert"] + SCATTER, model)
        said = written.notes["exported_other_model"]
        assert (said["model"], said["best"], said["rmse"]) == (model, "brutsaert", pytest.approx(alone.rmse))
        assert written.text == export(alone, target, ks=K_S).text


def test_hydrus_gets_one_model_for_all_its_materials(export):
    written = export({truth: compared(truth) for truth in MODELS[:2]}, "hydrus", ks=K_S)
    assert written.notes["exported_best_model"]["model"] == written.notes["exported_other_model"]["model"]
    assert len(written.text.splitlines()) == 3


def test_a_model_that_was_fitted_is_not_converted_to(export):
    written = export(compared("kosugi"), "hydrus", ks=K_S, model="vgm")
    assert written.notes["hydrus_settings"]["number"] == 0 and "converted_with_k" not in written.warnings


@pytest.mark.parametrize("target", ["hydrus", "hydrus-table", "ogs", "ogs-table", "swap", "table"])
def test_a_curve_with_no_data(export, target):
    soil = airentry.curve("van_genuchten_mualem", {"alpha": 0.2, "n": 1.6, "saturated": 0.43, "residual": 0.06})
    assert "0.43" in export(soil, target, ks=K_S).text.replace("4.30000000000e-01", "0.43")
