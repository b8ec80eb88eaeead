"""Field capacity and the other quantities of a curve."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import airentry

from ..conftest import ROOT
from .conftest import LOAM

WORKED = {
    "field_capacity": 0.2462753,
    "wilting_point": 0.08879642,
    "available_water": 0.1574789,
    "air_capacity": 0.2037247,
    "dexter_s": 0.06791084,
    "entry_pore_radius": 33.24733,
    "capillary_length": 2.662824,
    "residual_suction": 117.8296,
}


def values(properties):
    return {name: own.value for name, own in properties.items()}


def van_genuchten(psi, saturated, residual, alpha, n):
    return residual + (saturated - residual) * (1 + (alpha * psi) ** n) ** (1 / n - 1)


def test_the_worked_values(soil):
    found = airentry.properties(soil, dry_density=1.5)
    assert values(found) == pytest.approx(WORKED, rel=1e-6)
    assert all(isinstance(own, airentry.Estimate) and np.isnan(own.interval).all() for own in found.values())


@pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [
        ("field_capacity", {"field_capacity_suction": 10}, 0.3630201),
        ("residual_suction", {"residual_tangent": 3000}, 128.4282),
        ("entry_pore_radius", {"contact_angle": 60, "surface_tension": 36.4}, 33.24733 / 4),
    ],
)
def test_a_convention_is_an_input(soil, name, inputs, expected):
    [(found, own)] = airentry.properties(soil, [name], **inputs).items()
    assert (found, own.value, own.inputs) == (name, pytest.approx(expected, rel=1e-6), inputs)


def test_a_missing_input_stops_only_its_own_quantity(soil):
    found = airentry.properties(soil)
    assert found.keys() == WORKED.keys() - {"dexter_s"}
    assert found.missing["dexter_s"].values["names"] == ["dry_density"]
    with pytest.raises(KeyError, match="dry_density"):
        found["dexter_s"]


@pytest.mark.parametrize(
    ("kind", "scale", "inputs"),
    [("gravimetric", 1 / 1.5, {}), ("saturation", 1 / 0.45, {"porosity": 0.45})],
)
def test_another_kind_of_curve_gives_the_same_soil(kind, scale, inputs):
    levels = {"saturated": 0.45 * scale, "residual": 0.07 * scale}
    soil = airentry.curve("van_genuchten_mualem", LOAM | levels, kind=kind)
    found = values(airentry.properties(soil, dry_density=1.5, **inputs))
    in_own_unit = ("field_capacity", "wilting_point", "available_water")
    assert found == pytest.approx(WORKED | {name: WORKED[name] * scale for name in in_own_unit}, rel=1e-6)
    assert "air_capacity" in airentry.properties(soil).missing


def test_a_corner_gives_the_closed_forms():
    [scale, index] = [parameter.name for parameter in airentry.generated.brooks_corey.MODEL.parameters]
    soil = airentry.curve("brooks_corey", {scale: 4, index: 0.5, "saturated": 0.4, "residual": 0.1})
    found = values(airentry.properties(soil, dry_density=1.5))
    exponent = 2 + 2.5 * 0.5  # of K/Ks by Mualem
    assert found["capillary_length"] == pytest.approx(soil.air_entry_value * exponent / (exponent - 1), rel=1e-8)
    assert found["dexter_s"] == pytest.approx(0.3 * 0.5 / 1.5)


def test_a_model_without_a_tangent_gives_what_needs_none(examples):
    clay = airentry.read(examples / "clay.csv")["clay"]
    result = airentry.fit(*clay, "khalili_yielding", kind="gravimetric")
    found = airentry.properties(result)
    assert list(found) == ["field_capacity", "wilting_point", "available_water"]
    assert found["wilting_point"].interval == pytest.approx(result.confidence_band(1500))


def test_the_capillary_length_follows_a_fitted_conductivity(loam):
    result = airentry.conductivity.analyse(*loam, ks=1e-6, theory="burdine", cutoff=0.5)
    pieces = [(0, 0.5), (0.5, 100), (100, np.inf)]
    expected = sum(integrate.quad(result.conductivity, *ends, args=("kPa", "relative"))[0] for ends in pieces)
    assert airentry.properties(result)["capillary_length"].value == pytest.approx(expected, rel=1e-3)


def test_a_fit_has_the_interval_of_its_covariance(loam, fitted):
    best, covariance = optimize.curve_fit(van_genuchten, *loam, [0.4, 0.05, 0.1, 1.5])

    def available(parameters):
        return van_genuchten(33, *parameters) - van_genuchten(1500, *parameters)

    gradient = optimize.approx_fprime(best, available, 1e-8)
    reach = stats.t.ppf(0.975, len(loam.water) - 4) * np.sqrt(gradient @ covariance @ gradient)
    found = airentry.properties(fitted)["available_water"]
    assert found.interval == pytest.approx((available(best) - reach, available(best) + reach), rel=1e-4)


def test_a_comparison_agrees_with_its_own_band_and_air_entry(compared):
    found = airentry.properties(compared)
    assert found["field_capacity"].value == pytest.approx(compared.predict(33))
    assert found["field_capacity"].interval == pytest.approx(compared.confidence_band(33))
    low, high = compared.air_entry_interval
    assert found["entry_pore_radius"].interval == pytest.approx((145.6 / high, 145.6 / low), rel=1e-3)


def test_the_intervals_of_a_comparison_hold_the_true_curve():
    suction = np.array([0, 1, 3, 6, 10, 20, 50, 100, 300, 1500, 10000])
    water = van_genuchten(suction, 0.45, 0.07, 0.1, 1.6) + np.random.default_rng(0).normal(0, 0.002, len(suction))
    found = airentry.properties(airentry.compare(suction, water), dry_density=1.5)
    assert [name for name, own in found.items() if not own.interval[0] < WORKED[name] < own.interval[1]] == []
    assert values(found) == pytest.approx(WORKED, rel=0.2)


@pytest.mark.parametrize("analyse", [airentry.fit, airentry.compare])
def test_a_value_beyond_the_measured_suctions_is_marked(loam, analyse):
    kept = loam.suction <= 100
    found = airentry.properties(analyse(loam.suction[kept], loam.water[kept]))
    marked = {name for name, own in found.items() if own.extrapolated}
    assert marked == {"wilting_point", "available_water", "residual_suction"}
    assert "extrapolated" in repr(found)


def test_an_unmeasured_wet_end_is_marked_and_its_warning_kept(loam):
    kept = loam.suction >= 20
    found = airentry.properties(airentry.fit(loam.suction[kept], loam.water[kept]))
    assert [name for name in ("field_capacity", "air_capacity") if found[name].extrapolated] == ["air_capacity"]
    assert found["entry_pore_radius"].extrapolated
    assert "extrapolated_below" in [warning.kind for warning in found.warnings]


def test_the_pore_sizes(soil):
    sizes = airentry.properties(soil).pore_sizes
    [at_100] = np.flatnonzero(np.isclose(sizes.suction, 100))
    assert (sizes.radius[at_100], sizes.density.value[at_100]) == pytest.approx((1.456, 0.05535034), rel=1e-6)
    assert len(sizes.to_dataframe()) == len(sizes.radius)
    assert "µm" in sizes.plot().get_xlabel()


BASE_POINTS = {1.8: 0.3757, 2.5: 0.2608, 4.2: 0.1123}
"""By pF, as HYPROP-FIT gives them in arskeogh02.xlsx of the Montana Climate Office."""


def at_pf(result, pf):
    return airentry.properties(result, "field_capacity", field_capacity_suction=0.0980665 * 10**pf)["field_capacity"]


def test_hyprop_fits_parameters_give_its_base_points_to_their_rounding():
    printed = {"alpha": 0.0175, "n": 1.383, "saturated": 0.448, "residual": 0.068}
    soil = airentry.curve("van_genuchten_mualem", printed, unit="cm")
    assert {pf: at_pf(soil, pf).value for pf in BASE_POINTS} == pytest.approx(BASE_POINTS, abs=0.0005)


def test_the_values_from_its_readings_are_near_them(shared):
    """A base point is one fitted curve's, and not the truth: at pF 2.5 it lies 0.003 below the readings beside it."""
    [comparison] = airentry.compare_many(airentry.read(shared / "lab_files" / "arskeogh02.xlsx")).values()
    for pf, water in BASE_POINTS.items():
        found = at_pf(comparison, pf)
        low, high = found.interval
        assert abs(found.value - water) < high - low < 0.05
    for pf in (1.8, 4.2):
        low, high = at_pf(comparison, pf).interval
        assert low < BASE_POINTS[pf] < high
    low, high = at_pf(comparison, 2.5).interval
    assert low < np.interp(0.0980665 * 10**2.5, [29.7523, 31.4428], [0.2663, 0.2633]) < high


def test_a_comparison_of_release_2_is_compared_again():
    [stored] = airentry.load(ROOT / "tests" / "releases" / "release_2" / "saved" / "compare.json").values()
    found = airentry.properties(stored)
    assert found["field_capacity"].value == pytest.approx(stored.predict(33), abs=0.01)
    assert "compared_again" in [message["kind"] for message in found.to_dict()["messages"]]


@pytest.mark.parametrize(
    ("arguments", "kind"),
    [
        ({"names": ["field capacity"]}, "unknown_definition"),
        ({"density": 1.5}, "unknown_input"),
        ({"dry_density": 1500}, "input_outside_bounds"),
        ({"dry_density": [1.4, 1.5]}, "not_a_number"),
        ({"field_capacity_suction": -33}, "input_outside_bounds"),
        ({"wilting_point_suction": 15}, "input_outside_bounds"),
    ],
)
def test_an_unusable_argument_is_refused(soil, arguments, kind):
    with pytest.raises(airentry.InputError) as refusal:
        airentry.properties(soil, **arguments)
    assert refusal.value.message.kind == kind


def test_tangents_that_do_not_meet_give_no_residual_suction(soil):
    assert airentry.properties(soil, residual_tangent=5).missing["residual_suction"].kind == "no_finite_value"
