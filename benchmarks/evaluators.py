"""The generated evaluators beside sympy's lambdify and pedon."""

import tracemalloc
from functools import partial
from timeit import timeit

import numpy as np
import pedon
import sympy as sp
from scipy.stats import gmean

from airentry import generated
from airentry.derive.language import spec
from airentry.derive.maths.algebra import PSI, native
from airentry.derive.maths.constants import written_out

from .common import best_times, row

HEADLINE = ("van_genuchten", "fredlund_xing", "kosugi")
SUCTION = np.geomspace(1e-2, 1e6, 1_000_000)


def ordinary(parameters):
    """Values of an ordinary soil. None is a whole number, for which numpy's power has a short cut."""
    values = {}
    for one in parameters:
        if one.above:
            values[one.name] = min(3.3 * values[one.above], (values[one.above] + one.upper) / 2)
        elif one.upper < np.inf or one.name in ("m", "residual", "kappa"):
            values[one.name] = min(0.23, one.upper / 2)
        else:
            values[one.name] = 0.11 if callable(one.power) else 12.3**one.power if one.power else one.lower + 1.37
    return list(values.values())


def timed(*works):
    """Best times with each called over and over, as timeit does, and with all called in turns.

    They differ because memory is costly the first time it is touched, and the allocator keeps more of it in turns.
    """
    return np.array([[best_times(work, repeats=15)[0] for work in works], best_times(*works, repeats=15)])


def against_lambdify(name):
    module = getattr(generated, name)
    model, values = spec.read(module.MODEL.spec, name), ordinary(module.MODEL.parameters)
    formula, symbols = native(written_out(model.formula)), [PSI, *model.domain.symbols]
    plain = sp.lambdify(symbols, formula, ["scipy", "numpy"])
    shared = sp.lambdify(symbols, [formula, formula.diff(PSI), formula.diff(PSI, 2)], ["scipy", "numpy"], cse=True)
    functions = (plain, getattr(module, module.MODEL.gives), shared, module.derivatives)
    with np.errstate(all="ignore"):
        times = timed(*(partial(function, SUCTION, *values) for function in functions))
    ratios = (times[:, ::2] / times[:, 1::2]).T.ravel()
    row(name, *(f"{ratio:.2f}" for ratio in ratios))
    return ratios


def against_pedon(size):
    """A `size` of 0 is a plain float. Short calls are timed many at once."""
    psi = np.geomspace(1e-2, 1e6, size) if size else 33.0
    theirs = pedon.Genuchten(k_s=1, theta_r=0.05, theta_s=0.4, alpha=0.08, n=1.37)
    pairs = [
        (theirs.s, generated.van_genuchten.effective_saturation, (0.08, 1.37, 1 - 1 / 1.37), 1e-9),
        # pedon's conductivity is a difference, which loses digits in dry soil.
        (theirs.k_r, generated.van_genuchten_mualem.relative_conductivity, (0.08, 1.37), 1e-6),
    ]
    calls, ratios = max(1, 200_000 // (size + 200)), []
    for peer, ours, parameters, tolerance in pairs:
        np.testing.assert_allclose(ours(psi, *parameters), peer(psi), rtol=tolerance)
        works = (partial(timeit, call, number=calls) for call in (partial(peer, psi), partial(ours, psi, *parameters)))
        their_time, our_time = best_times(*works, repeats=25)
        ratios += [our_time / calls * 1e6, our_time / their_time]
    row(size or "a scalar", *ratios)


def air_entry(name):
    module = getattr(generated, name)

    def parameter_sets(count):
        return [
            value * np.random.default_rng(n).uniform(1, 1.5, count)
            for n, value in enumerate(ordinary(module.MODEL.parameters))
        ]

    [seconds] = best_times(partial(module.air_entry_value, *parameter_sets(10**6)), repeats=1)
    many = parameter_sets(10**7)
    tracemalloc.start()
    output = module.air_entry_value(*many)
    row(name, seconds, tracemalloc.get_traced_memory()[1] / output.nbytes)
    tracemalloc.stop()


if __name__ == "__main__":
    row("Times as fast as lambdify", "Curve, repeated", "In turns", "derivatives, repeated", "In turns")
    ratios = {name: against_lambdify(name) for name in generated.MODELS}
    row("slowest", *(f"{ratio:.2f}" for ratio in np.min(list(ratios.values()), axis=0)))
    row("geometric mean of the three", *(f"{ratio:.2f}" for ratio in gmean([ratios[name] for name in HEADLINE])))
    row("van Genuchten, points", "Curve (µs)", "Times as long as pedon", "K/Ks (µs)", "Times as long as pedon")
    for size in (0, 100, 1000, 10_000, 1_000_000):
        against_pedon(size)
    row("air_entry_value", "Seconds a million", "Peak memory at ten million, in outputs")
    for name in ("van_genuchten", "fredlund_xing", "mckee_bumb_fermi", "durner"):
        air_entry(name)
