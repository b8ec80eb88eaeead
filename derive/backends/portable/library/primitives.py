"""The types of the library, and the functions that each language supplies."""

from collections.abc import Callable
from typing import Any, TypeAlias

Wide: TypeAlias = Any
"""The number `fraction` * 2**`twos`. f of one is wide_f if the library has that, and otherwise in floats."""
Real: TypeAlias = Any
"""Wide in a call that passes a wide number for any argument of this type, and otherwise a float."""
Floats: TypeAlias = list[float]
Function: TypeAlias = Callable[..., Any]
Curve: TypeAlias = Any
"""A class of the model's own, whose functions take the parameters as a list. templates/model.py.jinja has them."""


class Record:
    """A class with only fields. To call it with no arguments gives one that is all zeros."""

    def __init__(self, *fields: Any) -> None: ...


exp: Function
log: Function
sqrt: Function
erf: Function
erfc: Function
sin: Function
cos: Function
tan: Function
tanh: Function
asin: Function
acos: Function
atan: Function
atan2: Function
asinh: Function
acosh: Function
atanh: Function
rounded: Callable[[float], float]
scaled: Callable[[float, int], float]
"""x * 2**n"""
binary_exponent: Callable[[float], int]
"""The n for which 1/2 <= |x|/2**n < 1."""
pair: Callable[[float, float], Wide]
from_bits: Callable[[int], float]
