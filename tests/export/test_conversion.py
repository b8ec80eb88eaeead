"""The nearest curve of another model."""

import numpy as np
import pytest
from scipy import optimize

import airentry

from .soils import CM, IN_CM_PER_DAY, K_S, LOAM, SOILS, SUCTION, fitted, van_genuchten

KOSUGI = SOILS["kosugi"]


def test_a_conversion_says_how_near_it_is():
    source = airentry.fit(SUCTION, LOAM.water(SUCTION), "brutsaert")
    same, other = airentry.convert(source, "gardner"), airentry.convert(source, "brooks_corey")
    assert same.air_entry_value == pytest.approx(source.air_entry_value)
    apart = other.predict(other.suction) - source.predict(other.suction)
    assert other.rmse == pytest.approx(np.sqrt(np.mean(apart**2)))
    assert f"by up to {abs(apart).max():.2g} in water content" in other.warnings[0]


@pytest.mark.parametrize(
    ("measured", "ends"), [((1, 500), (CM, 15000 * CM)), ((0.01, 1e5), (0.01, 1e5))], ids=["narrow", "wide"]
)
def test_it_is_the_least_squares_curve_over_the_field_range_and_the_measurements(measured, ends):
    suction = np.append(0, np.geomspace(*measured, 12))
    source = airentry.fit(suction, KOSUGI.water(suction), "kosugi", kind="gravimetric")
    converted = airentry.convert(source, "vgm", fixed={"residual": 0.05})

    def curve(psi, saturated, alpha, n):
        return 0.05 + (saturated - 0.05) * van_genuchten(psi, alpha, n)[0]

    along = np.geomspace(*ends, 160)
    best, _ = optimize.curve_fit(curve, along, KOSUGI.water(along), [0.4, 0.1, 1.5])
    assert [converted.parameters[name] for name in ("saturated", "alpha", "n")] == pytest.approx(best, rel=1e-4)
    said = converted.warnings[0].values
    assert (said["lowest"], said["highest"]) == pytest.approx(ends)
    assert said["water"] == pytest.approx(abs(curve(along, *best) - KOSUGI.water(along)).max(), rel=1e-3)
    assert converted.kind == "gravimetric"


def test_it_claims_no_uncertainty_and_keeps_the_old_warnings():
    dry = SUCTION[8:]
    source = airentry.fit_many({"dry": (dry, KOSUGI.water(dry) + 0.003 * (-1) ** np.arange(6))}, "kosugi")["dry"]
    converted = airentry.convert(source, "vgm", fixed={"residual": 0.05})
    errors = dict(converted.standard_errors)
    assert errors.pop("residual") == 0 and np.isnan([*errors.values(), *converted.air_entry_interval]).all()
    assert np.isnan(converted.covariance).all() and converted.residual_correlation == 0
    assert converted.sample == "dry"
    assert converted.warnings[1:] == [f"of kosugi: {warning}" for warning in source.warnings] != []


@pytest.mark.parametrize("ks", [K_S, None])
def test_conductivity_is_matched_with_ks_held(ks):
    converted = airentry.convert(fitted(KOSUGI, ks=ks), "vgm")
    found, along = converted.parameters, converted.suction
    assert (found["k_s"], converted.k_unit) == ((K_S, "m/s") if ks else (1, "relative"))
    saturation, integral = van_genuchten(along, found["alpha"], found["n"])
    shortfall = np.log10(KOSUGI.relative_k(along) / integral**2)
    [tortuosity], *_ = np.linalg.lstsq(np.log10(saturation)[:, None], shortfall)
    assert found["tortuosity"] == pytest.approx(tortuosity, rel=1e-4)
    worst = abs(tortuosity * np.log10(saturation) - shortfall).max()
    assert converted.warnings[0].values["log10_k"] == pytest.approx(worst, rel=1e-3)


def test_an_export_converts_with_what_the_code_holds(export):
    """OpenGeoSys would refuse any tortuosity but 0.5, and HYDRUS any air entry but 2 cm."""
    assert "converted_with_k" in export(fitted(KOSUGI), "ogs", model="vgm").warnings
    written = export(fitted(SOILS["vogel"]), "hydrus", model="vogel")
    assert list(map(float, written.text.split()[-4:])) == pytest.approx([0.2 * CM, 1.2, IN_CM_PER_DAY, 0.7], rel=1e-4)


def test_only_a_fit_is_converted():
    with pytest.raises(airentry.InputError) as refusal:
        airentry.convert({"alpha": 0.1}, "vgm")
    assert refusal.value.message.kind == "not_convertible"
