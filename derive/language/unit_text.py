"""Read a parameter's unit. The power of kPa in it is converted with suction, and the rest is only a label."""

import re
from collections.abc import Mapping

import sympy as sp
from sympy import Expr

from ..maths.algebra import native
from . import formula
from .document import Node

_NONE = ("", "-", "1", "none", "null", "~")
_LABEL = re.compile(r"(?!.*(\*/|/\*))[\w°%·^*/(). -]{1,30}")  # it goes into the comments of C, so it must not end one
_PRESSURE_OR_HEAD = r"[khm]?pa|(kilo)?pascals?|[cm]?bars?|atm|psi|psf|pf|j/kg|k?n/m\W*2|[cm]?m|(centi)?met(re|er)s?"
_OF_SUCTION = re.compile(
    rf"(1/)?\(?({_PRESSURE_OR_HEAD})(of)?(h2o|water|head)?\)?((\*\*|\^)?\(?-1\)?|(\*\*|\^)\W*[a-z].*)?", re.IGNORECASE
)
"""A suction in another unit, its reciprocal, or its power by a parameter."""


def read(node: Node | None, parameters: Mapping[str, Expr], is_measured: bool) -> tuple[str, Expr]:
    """The unit as it is shown, and its power of kPa, which may be a formula in the other `parameters`."""
    if node is None or node.text().lower() in _NONE:
        return "", sp.S.Zero
    text = " ".join(node.text().split())
    compact = text.replace(" ", "")
    if "kPa" in text:
        power = _power(text, parameters)
        if power is not None:
            return compact if power != 0 else "", power
    # A fitted head in cm would be used as if it were in kPa. What is measured is no head, but may be a grain size.
    elif _LABEL.fullmatch(text) and (is_measured or not _OF_SUCTION.fullmatch(compact)):
        return text, sp.S.Zero
    raise node.place.error(
        f"the unit '{text}' is not a power of kPa, such as kPa, 1/kPa or kPa**(-n), "
        "nor a unit that suction never has, such as K or g/cm3"
    )


def _power(text: str, parameters: Mapping[str, Expr]) -> Expr | None:
    units = {name: sp.Symbol(name, positive=True) for name in formula.names_in(text) - parameters.keys()}
    try:
        unit = native(formula.parse(text, {**parameters, **units}))
    except formula.FormulaError:
        return None
    if "kPa" not in units:
        return None
    beside, of_kilopascal = sp.powsimp(unit).as_independent(units["kPa"], as_Add=False)
    if beside.as_coeff_Mul()[0] != 1:
        return None
    if of_kilopascal == 1:
        return sp.S.Zero
    base, power = of_kilopascal.as_base_exp()
    is_usable = base == units["kPa"] and not power.has(*units.values()) and power.is_rational_function()
    return sp.nsimplify(power) if is_usable else None
