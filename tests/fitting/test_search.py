"""Optima that lie in awkward places are found without starting values. All curves here are synthetic."""

import csv

import numpy as np
import pytest
from scipy.special import erfc

import airentry
from airentry import generated

SUCTIONS = np.geomspace(0.3, 1500, 18)


def fitted(formula, parameters, saturation):
    model = airentry.define(f"name: m\nformula: {formula}\nparameters: {parameters}")
    return airentry.fit(SUCTIONS, 0.05 + 0.35 * saturation, model)


@pytest.mark.parametrize("gap", [1e-3, 0.05, 20])
def test_a_scale_just_above_another(gap):
    beyond = np.maximum(SUCTIONS - 2.5, 1e-300)
    result = fitted(
        "1 if psi <= c else erfc((log((psi - c)/(m - c)) - s^2)/(sqrt(2)*s))/2",
        "{c: {unit: kPa, above: 0}, m: {unit: kPa, above: c}, s: {above: 0}}",
        erfc((np.log(beyond / gap) - 2.2**2) / (np.sqrt(2) * 2.2)) / 2,
    )
    assert result.parameters["m"] - result.parameters["c"] == pytest.approx(gap, rel=1e-4)


@pytest.mark.parametrize("shape", [-0.05, -0.7, -12])
@pytest.mark.parametrize("bounds", ["{below: 0}", "{fit: [-50, -0.01]}"])
def test_a_negative_shape(shape, bounds):
    parameters = f"{{a: {{unit: kPa, above: 0}}, b: {bounds}}}"
    result = fitted("1 - exp(-(psi/a)^b)", parameters, 1 - np.exp(-((SUCTIONS / 30) ** shape)))
    assert result.parameters["b"] == pytest.approx(shape, rel=1e-4)


@pytest.mark.parametrize(("first", "second"), [(0.6, 900), (4, 15), (200, 1000)])
def test_two_corners(first, second):
    result = fitted(
        "1 if psi < a else (log(b/psi)/log(b/a) if psi < b else 0)",
        "{a: {unit: kPa, above: 0}, b: {unit: kPa, above: a}}",
        np.clip(np.log(second / SUCTIONS) / np.log(second / first), 0, 1),
    )
    assert (result.parameters["a"], result.parameters["b"]) == pytest.approx((first, second), rel=1e-6)


def test_a_bound_that_is_a_multiple_of_another_parameter_holds():
    step = np.where(SUCTIONS < 20, 0.4, 0.03)
    result = airentry.fit(SUCTIONS, step, "gitirana_fredlund", bounds={"psi_res": (1, 21), "psi_b": (16, 100)})
    assert result.parameters["psi_res"] >= 1.3 * result.parameters["psi_b"]
    with pytest.raises(ValueError, match=r"psi_res must be above 1.3\*psi_b"):
        generated.gitirana_fredlund.air_entry_value(0.4, 10, 12, 0.1, 0.05)


def test_a_fitted_curve_that_rises_says_so():
    rising = {"psi_b": 0.5, "psi_res": 900, "S_res": 0.9, "saturated": 0.4}
    falling = rising | {"S_res": 0.1}
    for parameters, is_warned in ((rising, True), (falling, False)):
        water = generated.gitirana_fredlund.water_content(SUCTIONS, a=0.05, **parameters)
        dense = generated.gitirana_fredlund.water_content(np.geomspace(0.03, 15000, 999), a=0.05, **parameters)
        assert (np.max(dense - np.minimum.accumulate(dense)) > 1e-3) == is_warned
        warnings = airentry.fit(SUCTIONS, water, "gitirana_fredlund", fixed=parameters).warnings
        assert any("fitted curve rises" in warning for warning in warnings) == is_warned


@pytest.mark.parametrize("model", ["van_genuchten_mualem", "brutsaert", "campbell"])
def test_rising_data_are_called_unfit_however_the_curve_goes_flat(model):
    warnings = airentry.fit(SUCTIONS, np.linspace(0.1, 0.4, len(SUCTIONS)), model).warnings
    assert any(warning.startswith("no falling curve") for warning in warnings)


def test_pdi_gives_the_published_water_contents(shared):
    """Hohenbrink et al. start the adsorbed water's decline where the capillary part is 0.75, and not at 1/alpha."""
    spec = generated.pdi.MODEL.spec
    spec = spec.replace("  adsorbed:", "  h_a: ((0.75 + 0.25*G_dry)**(-n/(n - 1)) - 1)**(1/n)/alpha\n  adsorbed:")
    spec = spec.replace("(alpha*psi)**(1/(b", "(psi/h_a)**(1/(b").replace(
        "log10(alpha*oven_dry)", "log10(oven_dry/h_a)"
    )
    theirs = airentry.define(spec.partition("conductivity:")[0] + "tangent: false\n")
    with (shared / "hohenbrink" / "Param.csv").open() as file:
        names = ("thr_PDI", "ths_PDI", "al_PDI", "n_PDI")
        parameters = {row["Sample_ID"]: [float(row[name]) for name in names] for row in csv.DictReader(file)}
    with (shared / "hohenbrink" / "HydCurves.csv").open() as file:
        rows = [
            (float(row["pF"]), float(row["theta_PDI"]), *parameters[row["Sample_ID"]]) for row in csv.DictReader(file)
        ]
    pf, published, residual, saturated, alpha, n = np.transpose(rows)
    misfit = abs(theirs.water_content(0.0980665 * 10**pf, residual, saturated, alpha / 0.0980665, n) - published)
    assert np.median(misfit) < 0.0005  # the published parameters are coarsely rounded


@pytest.mark.slow
def test_a_corner_that_ends_on_a_point_goes_on_beyond_it(shared):
    """Peters (2013) on soil 1135 of UNSODA. The optimum is that of an independent multistart."""
    model = airentry.define("""
        name: peters
        gives: water_content
        formula: theta_s*(w*(1 + (alpha*psi)^n)^(1/n - 1) + (1 - w)*adsorbed)
        where:
          dry: ln(1 + alpha*6.3e5)
          adsorbed: 1 if psi < 1/alpha else max(0, (dry - ln(1 + alpha*psi))/(dry - ln(2)))
        parameters:
          theta_s: {above: 0, fit: [0.001, 1]}
          w: {at_least: 0, at_most: 1}
          alpha: {unit: 1/kPa, above: 0, fit: [1e-4, 100]}
          n: {above: 1, fit: [1.01, 15]}
    """)
    result = airentry.fit(*airentry.read(shared / "unsoda" / "drying.csv")["1135"], model=model)
    assert (result.sse, result.air_entry_value) == pytest.approx((0.001287013, 48.4586), rel=1e-5)


def test_a_corner_at_a_multiple_of_its_parameter_is_found_as_well():
    """It is Brooks and Corey's curve with another scale, so it has the same optima."""
    parameters = "{a: {unit: 1/kPa, above: 0}, k: {above: 0, fit: [0.01, 50]}}"
    model = airentry.define(f"name: m\nformula: 1 if psi < 3/a else (a*psi/3)^-k\nparameters: {parameters}")
    chance = np.random.default_rng(0)
    suction = SUCTIONS[::2]
    shapes = zip(chance.uniform(2, 80, 60), chance.uniform(1.5, 8, 60), strict=True)
    curves = {
        number: (suction, 0.05 + 0.35 / (1 + (suction / scale) ** n) + chance.normal(0, 0.01, len(suction)))
        for number, (scale, n) in enumerate(shapes)
    }
    ours, plain = (airentry.fit_many(curves, own, progress=False) for own in (model, "brooks_corey"))
    assert [name for name in curves if ours[name].sse > 1.001 * plain[name].sse] == []
