"""The C and Fortran, compiled and held to mpmath. `make compiled-check` runs this on every built-in model."""

import contextlib
import math
import os
import shutil
import subprocess
from functools import cache

import mpmath
import numpy as np
import pytest
from scipy import special

from airentry import generated
from airentry.derive import generate
from airentry.derive.language import spec

from ..support.bundles import Bundle, plain
from ..support.compiled import COMPILERS, Library, arities_of
from ..support.oracle import construction
from ..support.reference import WITH_AN_INTEGRAL, Reference, points
from .test_evaluators import EXCUSED_WATER
from .test_relative_conductivity import ALWAYS_DIVERGE, SOILS, SUCTIONS

# A closed form, a numerical root with quadrature, and a corner
FEW = ("van_genuchten_mualem", "fredlund_xing", "brooks_corey")
VARIED = (*SOILS, "pdi", "khalili_yielding", "wijaya_leong")
ELEMENTARY = [name for name in generated.MODELS if name not in WITH_AN_INTEGRAL]
MODELS = ELEMENTARY if os.environ.get("AIRENTRY_ALL_MODELS") else VARIED
SUFFIXES = {"c": ".h", "fortran": ".f90"}


AWKWARD_NAMES = """
name: tanh
title: 'a comment that ends in a backslash, or worse: */ ??/ \\'
formula: (1 + (psi/double)^A)^(-a*real)
parameters:
  double: {unit: kPa, above: 0}
  A: {above: 1, fit: [1.1, 10]}
  a: {above: 0, fit: [0.1, 2]}
  real: {above: 0, fit: [0.5, 2]}
"""


def each(names):
    """One model's tests stay in one process, which then derives it only once."""
    marks = {name: [pytest.mark.xdist_group(name), *([] if name in FEW else [pytest.mark.slow])] for name in names}
    return pytest.mark.parametrize("name", [pytest.param(name, marks=own) for name, own in marks.items()])


@cache
def compiled(text):
    return generate.compile_spec(spec.read(text, "test.yaml"))


@pytest.fixture(scope="module", params=COMPILERS)
def language(request):
    if not shutil.which(COMPILERS[request.param]):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"there is no {COMPILERS[request.param]}")
    return request.param


@pytest.fixture(scope="module")
def library(language, tmp_path_factory):
    @cache
    def of(name_or_spec):
        model = compiled(getattr(generated, name_or_spec).MODEL.spec if name_or_spec in MODELS else name_or_spec)
        path = tmp_path_factory.mktemp(language) / f"{model.module.MODEL.name}{SUFFIXES[language]}"
        path.write_text(generate.text_in(language, model), "utf-8")
        return Library(path, arities_of(model.module))

    return of


class CompiledReference(Reference):
    """Of the three functions that are compiled."""

    tolerance = 1e-9

    def __init__(self, module, library):
        super().__init__(module, has_gradient=False)
        self.library = library

    def computed(self, psi, parameters):
        names = (self.module.MODEL.gives, "first_derivative", "second_derivative")
        return list(enumerate(self.library(name, psi, *parameters) for name in names))


@each(MODELS)
def test_the_curve_and_its_derivatives_across_the_fit_ranges(library, name):
    module = getattr(generated, name)
    reference = CompiledReference(module, library(name))
    water = EXCUSED_WATER.get(name, 0)
    assert [miss for point in points(module, 40, seed=17) for miss in reference.misses(*point, water)] == []


@each(name for name in MODELS if not getattr(generated, name).MODEL.may_rise)
def test_the_inverse_lies_on_the_exact_curve(library, name):
    """A curve that rises has no one inverse."""
    module, checked = getattr(generated, name), 0
    for psi, parameters in points(module, 60, seed=18):
        with mpmath.workdps(60):
            curve = plain(module, parameters)
            value, slope = curve(psi)
            if value > 1e-290 and -slope * psi > 1e-4 * value and value < 1 - 1e-9:
                found = library(name)("suction", float(value), *parameters)
                assert float(curve(found)[0]) == pytest.approx(float(value), rel=1e-9), (psi, parameters)
                checked += 1
    assert checked > 2


@each(name for name in MODELS if name in SOILS)
def test_the_air_entry_value(library, name):
    soil = SOILS[name]
    curve = plain(getattr(generated, name), soil)
    exact = construction(lambda psi: curve(psi)[0], start=1e-2)
    found = [library(name)(function, *soil) for function in ("inflection", "air_entry_value")]
    assert found == pytest.approx(exact, rel=1e-9)


@each(name for name in MODELS if hasattr(getattr(generated, name), "air_entry_value"))
def test_air_entry_values_are_those_of_numpy_across_the_fit_ranges(library, name):
    """The two search in different ways, and numpy's are held to mpmath in test_air_entry.py."""
    module = getattr(generated, name)
    for _, parameters in points(module, 30, seed=19):
        expected = pytest.approx(module.air_entry_value(*parameters), rel=1e-9, abs=1e-290, nan_ok=True)
        assert library(name)("air_entry_value", *parameters) == expected, parameters


@each(name for name in MODELS if name in SOILS)
def test_conductivity_and_its_derivative(library, name):
    module, soil, call = getattr(generated, name), SOILS[name], library(name)
    corners = [value for value, parameter in zip(soil, module.MODEL.parameters, strict=True) if parameter.corner]
    with mpmath.workdps(50):
        bundle = Bundle(plain(module, soil), SUCTIONS, corners, cutoff=0.6)
        for psi in (psi for psi in SUCTIONS if bundle.saturation(psi) > 1e-16):
            found = [
                call("relative_conductivity_by_mualem", psi, *soil, 0.5, 0.6),
                call("relative_conductivity_by_burdine", psi, *soil, 2, 0.6),
                call("relative_conductivity_by_fredlund_xing_huang", psi, *soil, 0, 0.6),
            ]
            exact = [bundle.mualem(psi), bundle.burdine(psi), bundle.fredlund_xing_huang(psi)]
            assert found == pytest.approx(list(map(float, exact)), rel=1e-9, abs=1e-290)

        # K = sqrt(S) * (I/I0)**2, and the integrand of I is known.
        value, slope = bundle.curve(47)
        exact = bundle.mualem(47) * (slope / value / 2 + 2 * slope / 47 / bundle.pores(1, 47))
        found = call("relative_conductivity_derivative_by_mualem", 47, *soil, 0.5, 0.6)
        assert found == pytest.approx(float(exact), rel=1e-9)
    assert math.isnan(call("relative_conductivity_by_mualem", 47, *soil, 0.5, 0)) == (name in ALWAYS_DIVERGE)


@pytest.mark.xdist_group("van_genuchten_mualem")
@pytest.mark.parametrize(("theory", "power", "exponent"), [("mualem", 1, 2), ("burdine", 2, 1)])
@pytest.mark.parametrize("psi", [2, 9])
def test_the_cutoff_counts_on_both_sides_of_it(library, theory, power, exponent, psi):
    """K/Ks = S**tortuosity * (I(psi)/I(0))**exponent, where I integrates -dS/dx / max(x, cutoff)**power."""
    alpha, n, tortuosity, cutoff = 0.3, 2.2, -0.7, 5

    def saturation(x):
        return (1 + (alpha * x) ** n) ** (1 / n - 1)

    def drained(x):
        return (n - 1) * alpha * (alpha * x) ** (n - 1) * (1 + (alpha * x) ** n) ** (1 / n - 2)

    def integrand(x):
        return drained(x) / max(x, cutoff) ** power

    with mpmath.workdps(20):
        beyond, whole = (mpmath.quad(integrand, [start, max(start, cutoff), mpmath.inf]) for start in (psi, 0))
    k = float(saturation(psi) ** tortuosity * (beyond / whole) ** exponent)
    slope = -k * float(tortuosity * drained(psi) / saturation(psi) + exponent * integrand(psi) / beyond)

    call, arguments = library("van_genuchten_mualem"), (psi, alpha, n, tortuosity, cutoff)
    assert call(f"relative_conductivity_by_{theory}", *arguments) == pytest.approx(k, rel=1e-9)
    assert call(f"relative_conductivity_derivative_by_{theory}", *arguments) == pytest.approx(slope, rel=1e-9)


CENTIMETRE = 0.0980665


def prepared_for(module, soil, k_s=25, tortuosity=0.5, cutoff=0):
    """The arguments of `prepare`, for heads in cm."""
    levels = () if module.MODEL.gives == "water_content" else (0.05, 0.45)
    return *levels, *soil, k_s, tortuosity, cutoff, CENTIMETRE


def expected_states(module, psi, soil, k_s=25, tortuosity=0.5, cutoff=0, **further):
    """By numpy's separate functions, which other tests hold to mpmath. Neither is fused, and neither has a table."""
    residual, span = (0, 1) if module.MODEL.gives == "water_content" else (0.05, 0.4)
    has_tortuosity = module._CONDUCTIVITY.theory(module._CONDUCTIVITY.default).tortuosity is not None
    options = {"tortuosity": tortuosity if has_tortuosity else None, "cutoff": np.array([cutoff]), **further}
    return (
        residual + span * getattr(module, module.MODEL.gives)(psi, *soil),
        -CENTIMETRE * span * module.first_derivative(psi, *soil),
        k_s * module.relative_conductivity(psi, *soil, **options),
        -CENTIMETRE * k_s * module.relative_conductivity_derivative(psi, *soil, **options),
    )


def assert_states(found, expected, psi):
    water, capacity, k, k_derivative = expected
    np.testing.assert_allclose(found[:2], [water, capacity], rtol=1e-9, atol=1e-13)
    np.testing.assert_allclose(found[2], k, rtol=1e-6, atol=1e-30)
    # As the slope of ln K against ln(psi), which is what a table has
    slopes = [derivative * psi / CENTIMETRE / np.maximum(k, 1e-30) for derivative in (found[3], k_derivative)]
    np.testing.assert_allclose(*slopes, rtol=1e-3, atol=1e-6)


@each(name for name in MODELS if hasattr(getattr(generated, name), "relative_conductivity"))
def test_a_prepared_soil_across_the_fit_ranges(library, name):
    module, psi = getattr(generated, name), np.geomspace(1.1e-9, 9e6, 150)
    for number, (_, soil) in enumerate(points(module, 6, seed=20)):
        options = {"tortuosity": (0.5, 0, -1)[number % 3], "cutoff": (0, 0.6)[number % 2]}
        failed, found = library(name).states(-psi / CENTIMETRE, *prepared_for(module, soil, **options))
        if failed:
            assert failed == 2 and np.isnan(found).all()
            with contextlib.suppress(ValueError):  # the integral diverges; or the curve rises, and K has no value
                assert np.isnan(expected_states(module, np.zeros(1), soil, **options)[2])
        else:
            assert_states(found, expected_states(module, psi, soil, **options), psi)


@pytest.mark.xdist_group("fredlund_xing")
@pytest.mark.parametrize("soil", [(5, 1.7, 0.8), (2, 12, 1.5), (300, 1.05, 0.3)])
def test_a_table_is_monotone_and_has_its_own_derivative(library, soil):
    heads = -np.geomspace(1e-12, 1e7, 20_001)
    arguments = prepared_for(generated.fredlund_xing, soil)
    [(*_, k, derivative), (*_, wetter, _), (*_, drier, _)] = (
        library("fredlund_xing").states(heads * factor, *arguments)[1] for factor in (1, 1 - 1e-6, 1 + 1e-6)
    )
    assert (np.diff(k) <= 0).all() and (derivative >= 0).all()
    np.testing.assert_allclose((wetter - drier) / 2e-6 / k, -derivative * heads / k, rtol=1e-6, atol=1e-9)


@pytest.mark.xdist_group("van_genuchten_mualem")
def test_a_prepared_soil_against_the_printed_formulas(library):
    """Van Genuchten (1980), for heads in cm: from ponding to where the powers leave the range of the floats."""
    alpha, n = 0.036, 1.56

    def printed(head):
        saturation = (1 + (-alpha * head) ** n) ** (1 / mpmath.mpf(n) - 1)
        m = 1 - 1 / mpmath.mpf(n)
        return 0.05 + 0.4 * saturation, 25 * mpmath.sqrt(saturation) * (1 - (1 - saturation ** (1 / m)) ** m) ** 2

    heads = [-1e-60, -1e-3, -30, -15_000, -1e60]
    arguments = prepared_for(generated.van_genuchten_mualem, (alpha / CENTIMETRE, n))
    failed, found = library("van_genuchten_mualem").states([*heads, 0, 10, math.nan], *arguments)
    with mpmath.workdps(300):
        for head, state in zip(map(mpmath.mpf, heads), found.T, strict=False):
            step = -head * 1e-30
            (water, k), (more_water, more_k) = printed(head), printed(head + step)
            exact = [water, (more_water - water) / step, k, (more_k - k) / step]
            assert list(state) == pytest.approx(list(map(float, exact)), rel=1e-12, abs=0)
    assert failed == 0 and np.isnan(found[:, -1]).all()
    assert found[:, -3].tolist() == found[:, -2].tolist() == [0.45, 0, 25, 0]


@pytest.mark.xdist_group("van_genuchten_mualem")
@pytest.mark.parametrize(("place", "value"), [(0, -0.1), (1, 0.05), (3, 1), (4, 0), (5, math.nan), (6, -1), (7, 0)])
def test_a_soil_that_cannot_be_prepared_gives_nan(library, place, value):
    arguments = [*prepared_for(generated.van_genuchten_mualem, (0.3, 2))]
    arguments[place] = value
    failed, found = library("van_genuchten_mualem").states([-10, 10], *arguments)
    assert failed == 1 and np.isnan(found).all()


@pytest.mark.slow
@pytest.mark.xdist_group("pdi")
def test_a_soil_with_the_further_parameters_of_its_theory(library):
    psi, soil = np.geomspace(1e-3, 6.18e5, 60), (0.1, 0.45, 0.3, 1.6)
    _, found = library("pdi").states(-psi / CENTIMETRE, *prepared_for(generated.pdi, soil), 1e-4, by="prepare_by_own")
    assert_states(found, expected_states(generated.pdi, psi, soil, omega=1e-4), psi)


@pytest.mark.slow
@pytest.mark.xdist_group("visser")
def test_a_prepared_soil_whose_formula_gives_suction(library):
    parameters = "{a: {unit: kPa, above: 0}, b: {above: 0, fit: [0.1, 0.9]}, c: {above: 0, fit: [0.5, 9]}}"
    text = f"{{name: visser, gives: suction, formula: 'a*(1 - S)^b/S^c', parameters: {parameters}}}"
    module, psi, soil = compiled(text).module, np.geomspace(1e-2, 1e5, 30), (10, 0.5, 2)
    _, found = library(text).states(-psi / CENTIMETRE, *prepared_for(module, soil))
    assert_states(found, expected_states(module, psi, soil), psi)


def test_zero_suction(library):
    call = library("van_genuchten_mualem")
    assert call("effective_saturation", 0, 0.1, 1.5) == call("relative_conductivity", 0, 0.1, 1.5) == 1
    assert call("first_derivative", 0, 0.1, 1.5) == 0
    # S = 1 - m*(alpha*psi)**n + ...
    second = [call("second_derivative", 0, 0.1, n) for n in (1.5, 2, 3)]
    assert second == pytest.approx([-math.inf, -0.01, 0], rel=1e-12)


def test_a_power_that_overflows_on_the_way(library):
    with mpmath.workdps(50):
        exact = plain(generated.fredlund_xing, (1e-3, 90, 0.2))(1e6)
    found = [
        library("fredlund_xing")(name, 1e6, 1e-3, 90, 0.2) for name in ("effective_saturation", "first_derivative")
    ]
    assert found == pytest.approx(list(map(float, exact)), rel=1e-12)


@pytest.mark.parametrize("arguments", [(-1, 0.1, 2), (1, 0, 2), (1, 0.1, 1), (1, math.nan, 2), (math.nan, 0.1, 2)])
def test_outside_the_domain_is_nan(library, arguments):
    for name in ("effective_saturation", "first_derivative", "suction", "relative_conductivity"):
        assert math.isnan(library("van_genuchten_mualem")(name, *arguments))


@pytest.mark.slow
@pytest.mark.xdist_group("gamma_pores")
def test_a_series_that_does_not_converge_gives_nan(library):
    parameters = "{a: {unit: kPa, above: 0}, k: {above: 0, fit: [0.5, 20]}}"
    call = library(f"{{name: gamma_pores, formula: 'gammaincc(k, psi/a)', parameters: {parameters}}}")
    assert call("effective_saturation", 1e4, 1, 1e4) == pytest.approx(special.gammaincc(1e4, 1e4), rel=1e-9)
    assert math.isnan(call("effective_saturation", 1e8, 1, 1e8))


def test_names_that_are_keywords_or_differ_only_in_case(library):
    found = library(AWKWARD_NAMES)("effective_saturation", 30, 10, 2, 0.25, 2)
    assert found == pytest.approx(10**-0.5, rel=1e-14)


@pytest.mark.skipif(not shutil.which("gcc"), reason="there is no gcc")
def test_the_command_writes_headers_that_work_together(run, examples, tmp_path):
    specs = shutil.copytree(examples / "my_specs", tmp_path / "specs")
    shutil.copy(examples.parent / "models_spec" / "tani.yaml", specs)
    assert run("generate", specs, "--language", "c", "--out", tmp_path / "c", "--jobs", 1).status == 0
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\n#include "c/weibull.h"\n#include "c/tani.h"\n'
        'int main(void) { printf("%.17g %.17g", weibull_inflection(7, 2), tani_effective_saturation(3, 3)); }\n'
    )
    subprocess.run(["gcc", "-std=c99", "-Wall", "-Werror", "main.c", "-lm", "-o", "main"], cwd=tmp_path, check=True)
    assert list(map(float, subprocess.check_output(tmp_path / "main").split())) == pytest.approx([7, 2 / math.e])


@pytest.mark.slow
def test_chosen_models_are_written_beside_those_that_are_there(run, tmp_path):
    for name in ("tani", "mckee_bumb_exponential"):
        assert run("generate", "--model", name, "--language", "c", "--out", tmp_path, "--jobs", 1).status == 0
    assert sorted(path.stem for path in tmp_path.glob("*.h")) == ["mckee_bumb_exponential", "tani"]
    for wrong in (["--model", "tany", "--out", tmp_path], ["--model", "tani"], [tmp_path, "--model", "tani"]):
        assert run("generate", *wrong).status == 2
