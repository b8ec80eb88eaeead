"""Expected conductivities: a plain formula's integrals in mpmath, on a fixed fine grid."""

import itertools

import mpmath
import sympy as sp
from mpmath.calculus.quadrature import GaussLegendre

from airentry.derive.language import spec
from airentry.derive.maths.algebra import PSI, native
from airentry.derive.maths.constants import written_out

from .reference import _erfc, _exp

OVEN_DRY = (1e6, 0.0980665 * 10**6.8)


def plain(module, parameters):
    """The curve and its derivative."""
    model = spec.read(module.MODEL.spec, "reference")
    formula = native(written_out(model.formula)).rewrite(sp.Piecewise)
    functions = [{"exp": _exp, "erfc": _erfc}, "mpmath"]
    both = sp.lambdify([PSI, *model.domain.symbols], [formula, formula.diff(PSI)], functions, dummify=True)
    return lambda psi: both(mpmath.mpf(psi), *map(mpmath.mpf, parameters))


class Bundle:
    """`curve` gives S and dS/dpsi. `breaks` are suctions at which it may have a corner or a jump."""

    def __init__(self, curve, suctions, breaks=(), cutoff=0, step=0.5):
        self.curve, self.cutoff = curve, cutoff
        rule = GaussLegendre(mpmath.mp).calc_nodes(3, mpmath.mp.prec)
        marks = {mpmath.log(psi) for psi in (*suctions, *breaks, *OVEN_DRY, cutoff) if psi > 0}
        grid = {*mpmath.arange(-8, 14, step), *range(14, 44, 3), *(-8 * 1.3**k for k in range(22))}
        self.nodes = []
        for low, high in itertools.pairwise(sorted(grid | marks)):
            for node, weight in rule:
                psi = mpmath.exp((low + high) / 2 + (high - low) / 2 * node)
                value, first = curve(psi)
                self.nodes.append((psi, value, -first * psi * weight * (high - low) / 2))
        for psi in map(mpmath.mpf, breaks):
            (before, _), (after, _) = (curve(psi * (1 + side * mpmath.mpf("1e-30"))) for side in (-1, 1))
            if abs(before - after) > 1e-20:
                self.nodes.append((psi, (before + after) / 2, before - after))

    def pores(self, power, start, end=mpmath.inf, level=None):
        return mpmath.fsum(
            drop / max(psi, self.cutoff) ** power * (1 if level is None else level - value)
            for psi, value, drop in self.nodes
            if start < psi < end
        )

    def saturation(self, psi):
        return self.curve(psi or mpmath.exp(-(10**12)))[0]

    def mualem(self, psi, tortuosity=0.5):
        return self.saturation(psi) ** tortuosity * (self.pores(1, psi) / self.pores(1, 0)) ** 2

    def burdine(self, psi, tortuosity=2):
        return self.saturation(psi) ** tortuosity * self.pores(2, psi) / self.pores(2, 0)

    def fredlund_xing_huang(self, psi):
        if psi < self.cutoff:
            return 1
        return self.pores(2, psi, 1e6, self.saturation(psi)) / self.pores(2, self.cutoff, 1e6, 1)
