"""Parameters that are measured with each point. All data are synthetic, and scipy gives the expected values."""

import numpy as np
import pytest
from scipy import optimize, stats

import airentry
from airentry.derive.language import spec
from airentry.derive.language.files import SpecError

SUCTION = np.tile(np.geomspace(0.5, 3000, 20), 3)
VOID_RATIO = np.repeat([0.55, 0.7, 0.9], 20)
TRUTH = (0.12, 4, 1.8, 0.35)
LEVELS = {"saturated": 1, "residual": 0}


def saturation(points, phi, k, n, m):
    psi, e = points
    return (1 + (phi * e**k * psi) ** n) ** -m


def air_entry(e, phi, k, n, m):
    """Van Genuchten's, by Soltani et al. (2021)."""
    return (1 / m) ** (1 / n) * np.exp((1 + m) / (m * n) * (1 - (1 + 1 / m) ** m)) / (phi * e**k)


WATER = saturation((SUCTION, VOID_RATIO), *TRUTH) + np.random.default_rng(0).normal(0, 0.005, 60)


def fitted(measured=None, **options):
    measured = {"e": VOID_RATIO} if measured is None else measured
    return airentry.fit(
        SUCTION, WATER, "gallipoli", kind="saturation", measured=measured, **{"fixed": LEVELS} | options
    )


@pytest.fixture(scope="module")
def result():
    return fitted()


def refusal(call):
    with pytest.raises((airentry.InputError, airentry.FitError)) as caught:
        call()
    return caught.value.message.kind


def test_one_fit_spans_the_densities_and_gives_the_air_entry_value_at_each(result):
    best, covariance = optimize.curve_fit(saturation, (SUCTION, VOID_RATIO), WATER, TRUTH, xtol=1e-13, ftol=1e-13)
    assert [result.parameters[name] for name in ("phi", "k", "n", "m")] == pytest.approx(best, rel=1e-5)
    assert result.warnings == []
    for curve, e in zip(result.to_dict()["curves"], (0.55, 0.7, 0.9), strict=True):
        gradient = optimize.approx_fprime(best, lambda values, e=e: np.log(air_entry(e, *values)))
        reach = stats.t.ppf(0.975, 56) * np.sqrt(gradient @ covariance @ gradient)
        assert curve["measured"] == {"e": e}
        assert curve["air_entry_value"] == pytest.approx(air_entry(e, *best), rel=1e-5)
        assert curve["air_entry_interval"] == pytest.approx(air_entry(e, *best) * np.exp([-reach, reach]), rel=1e-4)
    assert result.air_entry_value == pytest.approx(air_entry(result.parameters["e"], *best), rel=1e-5)
    assert result.predict([10, 100], measured={"e": 0.8}) == pytest.approx(
        saturation((np.array([10, 100]), 0.8), *best), rel=1e-5
    )


def test_the_order_of_the_rows_the_unit_and_a_gap_change_nothing_else(result):
    order = np.random.default_rng(1).permutation(60)
    suction, water, e = np.append(SUCTION[order], 5) * 10, np.append(WATER[order], 0.1), [*VOID_RATIO[order], np.nan]
    again = airentry.fit(suction, water, "gallipoli", "hPa", LEVELS, kind="saturation", measured={"e": e})
    assert again.parameters == result.parameters
    assert [warning.kind for warning in again.warnings] == ["points_left_out"]


def test_the_bootstrap_and_an_error_in_suction_use_each_point_s_own_value(result):
    assert fitted(bootstrap=200).air_entry_interval == pytest.approx(result.air_entry_interval, rel=0.015)
    assert fitted(suction_error=0.02).parameters["k"] == pytest.approx(result.parameters["k"], rel=0.01)


def test_a_family_is_refused_where_one_curve_is_needed_until_one_is_chosen(result):
    assert refusal(lambda: result.predict(10)) == "measured_value_needed"
    assert refusal(lambda: result.confidence_band(10)) == "measured_value_needed"
    for needs_one_curve in (result.residual_point, lambda: result.suction_at(0.5)):
        assert refusal(needs_one_curve) == "family_of_curves"
    assert refusal(lambda: airentry.convert(result, "kosugi")) == "family_of_curves"
    curve = result.at({"e": 0.8})
    assert curve.suction_at(result.predict(40, measured={"e": 0.8})) == pytest.approx(40)
    assert airentry.convert(curve, "van_genuchten").air_entry_value == pytest.approx(curve.air_entry_value, rel=1e-4)
    assert [warning.kind for warning in result.at({"e": 1.1}).warnings] == ["measured_extrapolated"]


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda: airentry.fit(SUCTION, WATER, "gallipoli"), "measured_missing"),
        (lambda: airentry.fit(SUCTION, WATER, measured={"e": VOID_RATIO}), "nothing_measured"),
        (lambda: fitted({"k": VOID_RATIO}), "not_measured"),
        (lambda: fitted({"e": VOID_RATIO[1:]}), "measured_misshapen"),
        (lambda: fitted({"e": -VOID_RATIO}), "parameter_outside_domain"),
        (lambda: fitted(VOID_RATIO), "measured_not_numbers"),
        (lambda: fitted(fixed={"e": 1}), "measured_and_fixed"),
        (lambda: fitted(bounds={"e": (0.5, 1)}), "measured_has_no_bounds"),
        (lambda: airentry.compare(SUCTION, WATER, ["gallipoli"]), "measured_only_in_fit"),
        (lambda: airentry.conductivity.analyse(SUCTION, WATER, model="gallipoli"), "measured_only_in_fit"),
        (lambda: airentry.multimodal.analyse(SUCTION, WATER, model="gallipoli"), "model_is_no_mode"),
        (lambda: airentry.area.analyse(SUCTION, WATER, model="gallipoli"), "measured_only_in_fit"),
    ],
)
def test_refusals(call, kind):
    assert refusal(call) == kind


def test_a_curve_from_published_parameters_can_be_moved_to_another_void_ratio():
    soil = airentry.curve("gallipoli", dict(zip(("phi", "k", "n", "m"), TRUTH, strict=True)) | LEVELS | {"e": 0.6})
    assert soil.at({"e": 0.8}).air_entry_value == pytest.approx(air_entry(0.8, *TRUTH))


def test_a_family_and_a_chosen_curve_are_saved_whole(result, tmp_path):
    for saved in (result, result.at({"e": 0.8})):
        saved.save(tmp_path / "fit.json")
        loaded = airentry.load(tmp_path / "fit.json")
        assert loaded.to_dict() == saved.to_dict()
        assert loaded.measured["e"].tolist() == saved.measured["e"].tolist()


def table(path, heading, further=VOID_RATIO):
    rows = (",".join(map(str, row)) for row in zip(further, SUCTION, WATER, strict=True))
    path.write_text("\n".join([f"{heading},suction (kPa),saturation", *rows]))
    return path


@pytest.mark.parametrize(
    ("heading", "options"),
    [("e", []), ("Void ratio (-)", []), ("Porenzahl", []), ("x", ["--measured", "e=x"]), ("x", ["--measured", "e=1"])],
)
def test_the_column_is_found_by_name_or_by_an_option(run, result, tmp_path, heading, options):
    held = ["--fix", "saturated=1", "--fix", "residual=0"]
    outcome = run("fit", table(tmp_path / "a.csv", heading), "--model", "gallipoli", *held, *options, "--json")
    [record] = outcome.records
    assert record["parameters"] == pytest.approx(result.parameters)
    assert "warning" not in outcome.err


def test_a_stress_is_converted_to_the_model_s_unit_and_another_unit_is_refused(run, tmp_path):
    model = tmp_path / "loaded.yaml"
    model.write_text(
        "name: loaded\nformula: 1/(1 + psi/(a + b*p))\nparameters:\n  a: {unit: kPa, above: 0}\n  b: {above: 0}\n"
        "  p: {unit: kPa, at_least: 0, measured: true, description: net stress}\n"
    )
    [record] = run("fit", table(tmp_path / "a.csv", "Net stress (MPa)"), "--model", model, "--json").records
    assert [curve["measured"]["p"] for curve in record["curves"]] == pytest.approx([550, 700, 900])
    outcome = run("fit", table(tmp_path / "a.csv", "p (ton)"), "--model", model)
    assert (outcome.status, "is in ton, but the model takes p in kPa" in outcome.err) == (2, True)


def kelvin(declaration):
    parameters = f"{{k: {{above: 0}}, T: {{above: 0, {declaration}}}}}"
    return spec.read(f"name: m\nformula: exp(-0.00217*psi/T)^k\nparameters: {parameters}", "m.yaml")


@pytest.mark.parametrize(
    ("declaration", "unit"),
    [("unit: K", "K"), ("unit: J/(mol K)", "J/(mol K)"), ("unit: mm, measured: true", "mm")],
)
def test_a_unit_that_is_no_suction_is_kept_and_never_converted(declaration, unit):
    temperature = kelvin(declaration).domain.variables[1].parameter
    assert (temperature.unit, temperature.power) == (unit, 0)


@pytest.mark.parametrize("unit", ["cm", "1/cm", "MPa", "kpa", "cm H2O", "m^-1", "cm**(-k)", "2*kPa", "K*/"])
def test_a_suction_in_another_unit_is_still_refused(unit):
    with pytest.raises(SpecError, match="is not a power of kPa"):
        kelvin(f"unit: {unit}")


def test_a_constant_without_a_unit_is_not_taken_for_a_suction():
    model = spec.read("{name: m, formula: exp(-0.00217*psi/T), parameters: {T: {above: 0, default: 293}}}", "m.yaml")
    assert (model.domain.variables[0].power, model.cautions) == (0, ())
