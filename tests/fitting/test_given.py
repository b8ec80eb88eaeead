"""Curves from given parameters, and the inverse that every result has."""

import numpy as np
import pytest

import airentry
from airentry._cli import main

LOAM = {"alpha": 0.1, "n": 1.6, "saturated": 0.45, "residual": 0.07}
CENTIMETRE = 0.0980665


def van_genuchten(psi):
    return 0.07 + 0.38 * (1 + (0.1 * psi) ** 1.6) ** (1 / 1.6 - 1)


@pytest.fixture
def soil():
    return airentry.curve("van_genuchten_mualem", LOAM)


def test_a_curve_has_the_values_of_its_formula(soil):
    suction = np.array([0, 6, 33, 1500])
    assert soil.predict(suction) == pytest.approx(van_genuchten(suction), rel=1e-12)
    assert soil.air_entry_value == pytest.approx(4.379299, rel=1e-6)
    assert np.isnan(soil.air_entry_interval).all()
    assert "4.379 kPa" in repr(soil)


def test_parameters_are_converted_from_their_unit():
    in_centimetres = airentry.curve("van_genuchten_mualem", LOAM | {"alpha": 0.1 * CENTIMETRE}, unit="cm")
    assert in_centimetres.parameters == pytest.approx(LOAM)


def test_a_unit_that_depends_on_a_parameter_is_converted():
    soil = airentry.curve("gardner", {"alpha": 1e-4, "n": 2, "saturated": 0.4, "residual": 0}, unit="cm")
    assert soil.predict(100, unit="cm") == pytest.approx(0.2)


def test_a_missing_residual_is_zero_and_that_is_said():
    soil = airentry.curve("kosugi", {"alpha": 10, "n": 1, "saturated": 0.4})
    assert soil.predict(10) == pytest.approx(0.2)
    assert [remark.kind for remark in soil.remarks] == ["residual_taken_as_zero"]


@pytest.mark.parametrize(
    ("parameters", "kind"),
    [
        ({"alpha": 0.1, "n": 1.6}, "parameters_missing"),
        (LOAM | {"m": 0.4}, "unknown_parameter"),
        (LOAM | {"n": 0.9}, "parameter_outside_domain"),
        (LOAM | {"saturated": 45}, "parameter_outside_domain"),
        (LOAM | {"n": float("nan")}, "parameter_outside_domain"),
        (LOAM | {"n": "steep"}, "not_a_number"),
        (LOAM | {"residual": 0.5}, "parameters_out_of_order"),
        ([0.1, 1.6], "parameters_missing"),
    ],
)
def test_unusable_parameters_are_refused(parameters, kind):
    with pytest.raises(airentry.InputError) as refusal:
        airentry.curve("van_genuchten_mualem", parameters)
    assert refusal.value.message.kind == kind


def test_a_curve_is_plotted_converted_saved_and_exported(soil, tmp_path, capsys):
    assert "van Genuchten" in soil.plot().get_legend_handles_labels()[1][0]
    assert airentry.convert(soil, "kosugi").predict(33) == pytest.approx(van_genuchten(33), abs=0.01)
    soil.save(tmp_path / "loam.json")
    assert airentry.load(tmp_path / "loam.json") == soil
    assert main(["export", str(tmp_path / "loam.json"), "--to", "hydrus", "--ks", "25 cm/d"]) == 0
    row = [float(cell) for cell in capsys.readouterr().out.splitlines()[-1].split()]
    assert row[:5] == pytest.approx([0.07, 0.45, 0.1 * CENTIMETRE, 1.6, 25], rel=1e-5)


def test_the_inverse_is_that_of_the_formula(soil):
    suction = np.array([[0.5, 6], [33, 1e5]])
    assert soil.suction_at(van_genuchten(suction)) == pytest.approx(suction, rel=1e-9)
    assert soil.suction_at(van_genuchten(33), unit="cm") == pytest.approx(33 / CENTIMETRE)
    assert soil.suction_at(0.45) == 0
    assert np.isnan(soil.suction_at([0.46, 0.06, np.nan])).all()


RESULTS = {
    "a model that gives water content": ("loam", lambda sample: airentry.fit(*sample, "satyanaga_drying")),
    "comparison": ("loam", lambda sample: airentry.compare(*sample, ["kosugi"])),
    "area": ("loam", lambda sample: airentry.area.analyse(*sample)),
    "multimodal": ("bimodal", lambda sample: airentry.multimodal.analyse(*sample)),
    "deformable": ("clay", lambda sample: airentry.deformable.analyse(*sample, specific_gravity=2.7)),
    "wetting": ("loam", lambda sample: airentry.hysteresis.analyse(tuple(sample)).predictions["kool_parker"]),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_has_an_inverse(examples, name):
    file, analyse = RESULTS[name]
    [sample] = airentry.read(examples / f"{file}.csv").values()
    result = analyse(sample)
    suction = np.array([8.0, 40.0, 300.0])
    assert result.suction_at(result.predict(suction)) == pytest.approx(suction, rel=1e-8)
    assert np.isnan(result.suction_at([5, -0.1])).all()
