"""Seeded retention curves, made of monotone pieces and spelled in the many ways that people write them.

Each formula is valid Python too, so that `judging` can evaluate it in mpmath without any code of ours.
"""

import math
import random
from dataclasses import dataclass, field

_SHAPES = (
    # van Genuchten, Gardner and their kin
    "(1 + {x}**{n})**(-{m})",
    "1/(1 + {x}**{n})**{m}",
    "(1/(1 + {x}**{n}))**{m}",
    "exp(-{m}*log(1 + {x}**{n}))",
    "(1 + {x}**{N})**(1/{N} - 1)",
    "1/(1 + {x}**{n})",
    "1 - {x}**{n}/(1 + {x}**{n})",
    "1/(1 + exp({n}*ln({x})))",
    "1/(1 + 10**({n}*log10({x})))",
    "(1 - tanh({n}*ln({x})))/2",
    "1/log(e + {x}**{n})**{m}",
    "(1 + ln(1 + {x}**{n}))**(-{m})",
    # exponentials
    "exp(-{x})",
    "e**(-{x}**{n})",
    "2**(-{x}**{n})",
    "1 - exp(-{x}**(-{n}))",
    "(1 + {x})*exp(-{x})",
    "(1 - exp(-{x}))/{x}",
    "1 - (1 - exp(-{x}))**{n}",
    "(1 + exp(-{n}))/(1 + exp({x} - {n}))",
    "1/cosh({x}**{n})",
    "1 - tanh({x})**{n}",
    # distributions
    "erfc(ln({x})/({n}*sqrt(2)))/2",
    "0.5*(1 - erf(log10({x})/{n}))",
    "erfc({x}**{m})",
    "gammaincc({n}, {x})",
    "1 - 2/pi*atan({x}**{n})",
    "1/sqrt(1 + {x}**2)",
    "1/(1 + asinh({x})**{n})",
    # corners
    "1 if {x} < 1 else {x}**(-{m})",
    "min(1, (1/{x})**{m})",
    "max(1, {x})**(-{m})",
    "exp(-{m}*({x} - 1)) if {x} > 1 else 1",
    "max(0, min(1, 1 - {m}*ln({x})/8))",
    "max(0, 1 - {x}/50)**{N}",
    "max(0, 1 - ln(1 + {x})/ln(1 + 1e4))",
)
_AS_INTEGRALS = {
    "integral(exp(-t**2/2), t, ln({x})/{n}, inf)/sqrt(2*pi)": "erfc(ln({x})/({n}*sqrt(2)))/2",
    "1 - integral({n}*t**({n} - 1)/(1 + t**{n})**2, t, 0, {x})": "1/(1 + {x}**{n})",
    "integral(t**({n} - 1)*exp(-t), t, {x}, inf)/gamma({n})": "gammaincc({n}, {x})",
    "exp(-integral({m}/(1 + t), t, 0, {x}))": "(1 + {x})**(-{m})",
}
"""With the closed form by which each is judged."""
_ENDING = (
    "{curve}*(1 - ln(1 + psi/{a})/ln(1 + 1e6/{a}))",
    "{curve}*(1 - psi/(1000*{a}))",
    "(1 + {w})*{curve} - {w}",
)
"""Their formulas pass zero."""
_SUCTIONS = (
    "{a}*S**(-{n})",
    "{a}*(S**(-1/{m}) - 1)**(1/{N})",
    "{a}*(1 - S)**{m}/S**{n}",
    "{a}*((1 - S)/S)**{m}",
    "{a}*(-ln(S))**{m}",
    "{a}*(1 - {n}*log(S))",
    "{a}*(1 - S)**{m}",
    "{a}*(1 - S**{n})",
    "{a}*exp({n}*(1 - S))",
    "{a}*(exp({n}*(1 - S)) - 1)",
    "{a}*10**({n}*(1 - S)**{m})",
    "{a}*tan(pi/2*(1 - S))",
    "{a}*(1 - S)**{m}/((1 - S)**{m} + S**{n}/10)",
)
_KINDS = {
    "n": ("{above: 0, fit: [0.3, 6]}", 0.6, 3),
    "m": ("{above: 0, fit: [0.1, 4]}", 0.2, 2),
    "N": ("{above: 1, fit: [1.05, 8]}", 1.2, 4),
    "w": ("{at_least: 0, at_most: 1, fit: [0.02, 0.98]}", 0.1, 0.9),
    "a": ("{unit: kPa, above: 0, fit: [0.01, 1e4]}", 0.5, 200),
    "alpha": ("{unit: 1/kPa, above: 0, fit: [1e-4, 100]}", 0.005, 2),
}
"""A declaration, and the range of the values that are tried."""
_LEVELS = (
    "theta_r + (theta_s - theta_r)*{curve}",
    "theta_s*{curve} + theta_r*(1 - {curve})",
    "theta_s - (theta_s - theta_r)*(1 - {curve})",
)


@dataclass
class RandomCurve:
    seed: int
    gives: str = "effective_saturation"
    formula: str = ""
    where: dict = field(default_factory=dict)
    declared: dict = field(default_factory=dict)
    values: dict = field(default_factory=dict)
    closed_forms: dict = field(default_factory=dict)
    """For each part in `where` that is an integral."""

    @property
    def spec(self):
        """Half of them write powers with ^."""
        lines = [f"name: curve_{self.seed}", f"gives: {self.gives}", f"formula: {self.formula}", "parameters:"]
        lines += [f"  {name}: {declaration}" for name, declaration in self.declared.items()]
        lines += ["where:", *(f"  {name}: {part}" for name, part in self.where.items())] if self.where else []
        return "\n".join(lines).replace("**", "^" if self.seed % 2 else "**")


def random_curve(seed):
    return _Maker(seed).whole()


class _Maker:
    def __init__(self, seed):
        self.chance, self.curve = random.Random(seed), RandomCurve(seed)

    def whole(self):
        curve, kind = self.curve, self.chance.random()
        if kind < 0.18:
            curve.gives, curve.formula = "suction", self.suction()
            return curve
        curve.formula = self.integral() if kind < 0.22 else self.falling()
        if self.chance.random() < 0.15:
            curve.formula = self.filled(_ENDING, curve=curve.formula)
        elif self.chance.random() < 0.3:
            curve.declared |= {"theta_r": "{at_least: 0, fit: [0, 0.3]}", "theta_s": "{above: theta_r, fit: [0.05, 1]}"}
            curve.values |= {"theta_r": 0.0625, "theta_s": 0.4375}
            curve.gives, curve.formula = "water_content", self.filled(_LEVELS, curve=curve.formula)
        return curve

    def falling(self):
        """From 1 to 0."""
        return self.chance.choice([self.shape, self.joined, self.joined, self.raised, self.moved, self.cut])()

    def shape(self, suction="psi"):
        return self.named(self.filled(_SHAPES, x=self.scaled(suction)))

    def joined(self):
        ways = (
            "{one}*{other}",
            "{w}*{one} + (1 - {w})*{other}",
            "{other} + {w}*({one} - {other})",
            "min({one}, {other})",
        )
        return self.named(self.filled(ways, one=self.shape(), other=self.shape()))

    def raised(self):
        ways = (
            "{one}**{m}",
            "1 - (1 - {one})**{N}",
            "ln(1 + {n}*{one})/ln(1 + {n})",
            "{one}/({one} + {n}*(1 - {one}))",
        )
        return self.named(self.filled(ways, one=self.shape()))

    def moved(self):
        """One shape of another function of suction."""
        scale = self.parameter("a")
        if self.chance.random() < 0.5:
            return self.named(f"1 if psi <= {scale} else {self.filled(_SHAPES, x=self.scaled(f'(psi - {scale})'))}")
        inner = self.chance.choice(("{0}*ln(1 + psi/{0})", "sqrt({0}*psi)", "(psi + psi**2/{0})"))
        return self.shape(inner.format(scale))

    def cut(self):
        """Stretched, so that it starts at an air-entry suction or ends at a finite one."""
        one = self.shape()
        ways = ("min(1, (1 + {w})*{one})", "max(0, ({one} - {w}/4)/(1 - {w}/4))", "{one} if psi < 1e5 else 0")
        return self.named(self.filled(ways, one=one))

    def integral(self):
        template = self.chance.choice(list(_AS_INTEGRALS))
        parts = self.parameters_of(template) | {"x": self.scaled("psi")}
        self.curve.where["pores"] = template.format(**parts)
        self.curve.closed_forms["pores"] = _AS_INTEGRALS[template].format(**parts)
        return "pores"

    def suction(self):
        one = self.filled(_SUCTIONS)
        ways = ("{one}", "{a} + {one}", "{one} + {other}", "{one} + {other}", "{one}/S**{m}")
        way = self.chance.choice(ways)
        return self.filled([way], one=one, other=self.filled(_SUCTIONS) if "{other}" in way else "")

    def scaled(self, suction):
        return self.filled(("({psi}/{a})", "({alpha}*{psi})"), psi=suction)[1:-1]

    def filled(self, templates, **given):
        """One of the templates in brackets, with a new parameter in each gap that is not `given`."""
        template = self.chance.choice(templates)
        return f"({template.format(**self.parameters_of(template) | given)})"

    def parameters_of(self, template):
        return {kind: self.parameter(kind) for kind in _KINDS if f"{{{kind}}}" in template}

    def parameter(self, kind):
        declaration, low, high = _KINDS[kind]
        name = f"{kind}_{len(self.curve.declared) + 1}"
        self.curve.declared[name] = declaration
        self.curve.values[name] = float(f"{math.exp(self.chance.uniform(math.log(low), math.log(high))):.3g}")
        return name

    def named(self, part):
        """Half of the parts go under `where`."""
        if self.chance.random() < 0.5:
            return f"({part})"
        name = f"part_{len(self.curve.where) + 1}"
        self.curve.where[name] = part
        return name
