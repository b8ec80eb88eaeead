"""The generated conductivities, against mpmath's integrals of the plain formulas and against published forms."""

from dataclasses import replace

import mpmath
import numpy as np
import pytest

import airentry
from airentry import generated
from airentry.generated import _pores, fredlund_xing, fredlund_xing_corrected, pdi, russo, van_genuchten
from airentry.generated import van_genuchten_mualem as vg

from ..support.bundles import Bundle, plain

SUCTIONS = [0, 1e-3, 0.3, 2.1, 11, 47, 330, 1500, 2e4, 3e5, 1e6]
SOILS = {
    "van_genuchten_mualem": (0.08, 2.6),
    "van_genuchten": (0.08, 2.4, 0.3),
    "van_genuchten_air_entry": (0.3, 1.2, 0.196133),
    "brooks_corey": (4.0, 0.6),
    "kosugi": (25.0, 1.4),
    "durner": (0.4, 0.5, 2.5, 0.004, 3.0),
    "tani": (12.0,),
    "fredlund_xing": (10.0, 2.7, 0.9),
    "fredlund_xing_corrected": (10.0, 1.4, 0.9, 1500.0),
    "mckee_bumb_fermi": (20.0, 6.0),
    "burger_shackelford": (0.5, 0.5, 3.0, 0.01, 2.2, 30.0),
}
ALWAYS_DIVERGE = ("fredlund_xing_corrected", "mckee_bumb_fermi")


@pytest.fixture(autouse=True)
def _digits():
    with mpmath.workdps(50):
        yield


def assert_agrees(found, exact):
    assert found == pytest.approx([float(value) for value in exact], rel=1e-9, abs=1e-290)


@pytest.mark.parametrize("name", SOILS)
def test_each_theory_agrees_with_mpmath(name):
    module, soil = getattr(generated, name), SOILS[name]
    corners = [value for value, parameter in zip(soil, module.MODEL.parameters, strict=True) if parameter.corner]
    bundle = Bundle(plain(module, soil), SUCTIONS, corners, cutoff=0.6)
    # Beyond this, an exponential falls too fast for the reference's fixed grid.
    psi = [psi for psi in SUCTIONS if bundle.saturation(psi) > 1e-16 or not bundle.saturation(psi)]
    for theory in ("mualem", "burdine", "fredlund_xing_huang"):
        assert_agrees(
            module.relative_conductivity(psi, *soil, theory=theory, cutoff=0.6), map(getattr(bundle, theory), psi)
        )
    if name not in ALWAYS_DIVERGE:
        bundle.cutoff = 0
        assert_agrees(module.relative_conductivity(psi, *soil, tortuosity=-1), [bundle.mualem(one, -1) for one in psi])


@pytest.mark.parametrize("n", [1.001, 1.1, 3, 50])
def test_dry_soil_keeps_its_digits_in_closed_form_and_by_quadrature(n):
    [curve] = vg._CONDUCTIVITY.curves
    without_closed_form = replace(vg._CONDUCTIVITY, curves=(replace(curve, tails={}),))
    with mpmath.workdps(700):
        saturations = [(1 + (mpmath.mpf(0.2) * psi) ** n) ** (1 / mpmath.mpf(n) - 1) for psi in SUCTIONS]
        m = 1 - 1 / mpmath.mpf(n)
        exact = [mpmath.sqrt(s) * (1 - (1 - s ** (1 / m)) ** m) ** 2 for s in saturations]
    assert_agrees(vg.relative_conductivity(SUCTIONS, 0.2, n), exact)
    assert_agrees(without_closed_form.relative(SUCTIONS, 0.2, n, theory="mualem", tortuosity=0.5, cutoff=0), exact)


def test_a_wet_tail_that_barely_converges():
    # For small u the slope is that of van Genuchten's curve, whose integral is mostly below 1e-300 kPa for this n.
    n, curve = 1.002, plain(fredlund_xing, (10.0, 1.002, 1.0))
    ends = [-(10**power) for power in range(6, 0, -1)] + [-3, 0, 2, 4, 8, 16, 50]

    def pores(ends):
        return mpmath.quad(lambda x: -curve(mpmath.exp(x))[1], ends)

    exact = mpmath.sqrt(curve(1)[0]) * (pores(ends[7:]) / pores(ends)) ** 2
    assert_agrees([fredlund_xing.relative_conductivity(1.0, 10.0, n, 1.0)], [exact])


def test_a_curve_that_ends_in_a_vertical_drop():
    assouline = airentry.define("""
        name: ending
        formula: 1 - exp(-(k*(1/psi - 1/1500))^eta) if psi < 1500 else 0
        parameters:
          k: {unit: kPa, above: 0, fit: [0.1, 100]}
          eta: {above: 0, fit: [0.2, 3]}
    """)

    def pores(psi):  # over the variable in which the curve is 1 - exp(-v)
        def suction(v):
            return 1 / (v ** (1 / mpmath.mpf(0.3)) / 5 + mpmath.mpf(1) / 1500)

        return mpmath.quad(
            lambda v: mpmath.exp(-v) / suction(v), [0, min((5 * (1 / psi - mpmath.mpf(1) / 1500)) ** 0.3, 300)]
        )

    psi = [1, 100, 1400]
    found = assouline.relative_conductivity(psi, 5, 0.3, tortuosity=0)
    assert_agrees(found, [(pores(mpmath.mpf(one)) / pores(mpmath.mpf("1e-30"))) ** 2 for one in psi])


def test_a_water_content_is_measured_between_its_levels():
    levelled = airentry.define("""
        name: levelled
        gives: water_content
        formula: dry + (wet - dry)*(1 + (cutoff*psi)^n)^(1/n - 1)
        parameters:
          dry: {at_least: 0, fit: [0, 0.3]}
          wet: {above: dry, fit: [0.01, 1]}
          cutoff: {unit: 1/kPa, above: 0}
          n: {above: 1, fit: [1.01, 10]}
    """)
    found = levelled.relative_conductivity(SUCTIONS, 0.1, 0.4, 0.08, 4.0, cutoff_=0.6)
    assert_agrees(found, map(Bundle(plain(vg, (0.08, 4.0)), SUCTIONS, cutoff=0.6).mualem, SUCTIONS))


def test_the_published_value_of_fredlund_xing_and_huang():
    found = fredlund_xing_corrected.relative_conductivity([0.9, 4], 2.77, 11.2, 0.45, 300, theory="fxh", cutoff=1)
    assert found == pytest.approx([1, 0.052004], abs=1e-6)


def test_that_theory_starts_at_the_air_entry_value():
    air_entry = fredlund_xing.air_entry_value(10, 1.5, 1)
    before, after = fredlund_xing.relative_conductivity(air_entry * np.array([0.999, 1.001]), 10, 1.5, 1, theory="fxh")
    assert before == 1 > after


def test_own_formulas():
    assert russo.relative_conductivity([0, 7], 0.3, 2) == pytest.approx(np.exp([0, -2.1]), rel=1e-12)
    with pytest.raises(ValueError, match="no tortuosity"):
        russo.relative_conductivity(1, 0.3, 2, tortuosity=1)

    residual, saturated, alpha, n, oven_dry = 0.08, 0.43, 0.1, 2.0, 0.0980665 * 10**6.8
    psi = np.array([1.0, 30, 1500, 1e5])
    whole, last = (1 / np.sqrt(1 + (alpha * one) ** 2) for one in (psi, oven_dry))
    filled, unfilled = (own**2 / (1 + np.sqrt(1 - own**2)) for own in (whole, last))
    bundle = np.sqrt((whole - last) / (1 - last)) * ((filled - unfilled) / (1 - unfilled)) ** 2
    b = 0.1 + 0.2 / n**2 * (1 - np.exp(-((residual / (saturated - residual)) ** 2)))
    x, x_a = np.log10(psi), np.log10(1 / alpha)
    adsorbed = 1 + (x - x_a + b * np.log1p(np.exp((x_a - x) / b))) / (x_a - np.log10(oven_dry))
    exact = 0.999 * bundle + 0.001 * (oven_dry * alpha) ** (-1.5 * (1 - adsorbed))
    assert_agrees(pdi.relative_conductivity(psi, residual, saturated, alpha, n, omega=0.001), exact)


@pytest.mark.parametrize(
    ("module", "soil", "theory"),
    [
        (van_genuchten, (0.1, 1.0, 0.5), "mualem"),
        (vg, (0.1, [3, 2.0]), "burdine"),
        (fredlund_xing_corrected, (10, 3, 1, 1500), "mualem"),
        (generated.mckee_bumb_exponential, (10,), "mualem"),
        (generated.gitirana_fredlund, (0.4, 5, 100, 0.2), "mualem"),
    ],
)
def test_an_integral_that_diverges_names_the_cutoff(module, soil, theory):
    with pytest.raises(ValueError, match="cutoff"):
        module.relative_conductivity(5, *soil, theory=theory)
    cured = module.relative_conductivity(5, *soil, theory=theory, cutoff=0.6)
    assert np.all((cured > 0) & (cured < 1))


@pytest.mark.parametrize("name", ["van_genuchten_mualem", "fredlund_xing", "durner"])
@pytest.mark.parametrize("options", [{}, {"theory": "burdine", "cutoff": 0.6, "tortuosity": -1}, {"theory": "fxh"}])
def test_the_derivative_adds_up_to_the_change(name, options):
    module, (nodes, weights) = getattr(generated, name), np.polynomial.legendre.leggauss(40)
    for low, high in ((0.1, 0.5), (20, 60)):
        slopes = module.relative_conductivity_derivative(low + (high - low) * (nodes + 1) / 2, *SOILS[name], **options)
        change = np.diff(module.relative_conductivity([low, high], *SOILS[name], **options))[0]
        assert (high - low) / 2 * weights @ slopes == pytest.approx(change, rel=1e-9, abs=1e-15)


def test_the_derivative_at_saturation_is_its_limit():
    # K/Ks starts as 1 - 2*(alpha*psi)**(n - 1).
    assert vg.relative_conductivity_derivative(0, 0.1, [1.5, 2, 3]) == pytest.approx([-np.inf, -0.2, 0])


def test_arguments_broadcast_and_gaps_stay_gaps():
    found = fredlund_xing.relative_conductivity([[1], [np.nan], [50]], 10, [1.5, np.nan, 3], 1, cutoff=[0, 0, 0.6])
    assert np.isnan(found).tolist() == [[False, True, False], [True] * 3, [False, True, False]]
    assert found[2, 2] == pytest.approx(fredlund_xing.relative_conductivity(50, 10, 3, 1, cutoff=0.6), rel=1e-12)
    assert fredlund_xing.relative_conductivity([], 10, 2, 1).shape == (0,)
    for wrong in ({"psi": -1}, {"cutoff": -1}, {"theory": "darcy"}):
        with pytest.raises(ValueError, match=next(iter(wrong))):
            vg.relative_conductivity(**{"psi": 1, "alpha": 0.1, "n": 2} | wrong)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("mualen", "did you mean 'mualem'"),
        ("S^tortuosity", "usual value"),
        ("pores(S, a, psi, inf)", "power in pores"),
        ("{formula: S^c, parameters: {c: {above: 0}}}", "'default'"),
    ],
)
def test_a_mistake_in_a_spec_s_conductivity_is_placed(entry, message):
    with pytest.raises(airentry.InputError, match=f"line 4.*{message}"):
        airentry.define(
            f"name: x\nformula: exp(-psi/a)\nparameters: {{a: {{unit: kPa, above: 0}}}}\nconductivity: {entry}\n"
        )


def test_a_formula_that_does_not_start_at_one_is_doubted():
    with pytest.warns(UserWarning, match="K/Ks is 2 at zero suction"):
        airentry.define("name: x\nformula: exp(-psi/a)\nparameters: {a: {unit: kPa, above: 0}}\nconductivity: 2*S^3\n")


@pytest.mark.parametrize(
    ("conductivity", "message"),
    [
        ("S**3", "'S' has one meaning in conductivity and another in this spec"),
        (
            "{formula: 'pores(exp(-psi/b), 1, psi, inf)', parameters: {b: {above: 0, default: 1}}}",
            "but not those of conductivity",
        ),
    ],
)
def test_a_formula_of_conductivity_that_could_mislead_is_refused(conductivity, message):
    curve = "name: m\nformula: S/2\nwhere: {S: 2/(1 + psi/a)}\nparameters: {a: {unit: kPa, above: 0}}\n"
    with pytest.raises(airentry.InputError, match=message):
        airentry.define(f"{curve}conductivity: {conductivity}")


@pytest.mark.parametrize(
    ("name", "soil", "cutoff"),
    [("fredlund_xing", (5, 9, 0.8), 0), ("fredlund_xing_corrected", (5, 1.7, 0.8, 1500), 0.6), ("kosugi", (9, 0.3), 0)],
)
def test_a_long_input_gives_what_a_short_one_does(name, soil, cutoff):
    """Quadrature is then interpolated, and a closed form is replayed from a tape."""
    psi = np.append(np.geomspace(1e-3, 3e6, 40_000), [0, np.nan])
    few = np.append(np.arange(0, len(psi), 211), [-2, -1])
    relative = getattr(generated, name).relative_conductivity
    expected = relative(psi[few], *soil, cutoff=np.array([cutoff]))
    np.testing.assert_allclose(relative(psi, *soil, cutoff=cutoff)[few], expected, rtol=1e-10, atol=1e-290)


def test_quadrature_where_the_integral_only_just_converges():
    """Mualem's closed form for van Genuchten's curve, with most of the integral below 1e-300 kPa."""
    n, psi = 1.0005, np.array([1e-3, 1.0, 1e3])
    curve = replace(generated.van_genuchten_mualem._SATURATION, tails={})
    logs = _pores.log_pores(curve, 1, [psi, np.float64(0)], np.float64(np.inf), np.float64(0), np.array([0.3, n]))
    exact = 0.3 * -np.expm1((1 / n - 1) * np.log1p((0.3 * psi) ** -n))
    np.testing.assert_allclose(np.exp(logs), [exact, [0.3] * 3], rtol=1e-10)


def test_an_integral_to_a_finite_suction_is_the_difference_of_two_closed_forms(monkeypatch):
    monkeypatch.setattr(_pores, "integrate", None)
    assert 0 < generated.pdi.relative_conductivity(np.array([1e-2, 1e5]), 0.1, 0.45, 0.3, 1.6).min() < 1e-12
