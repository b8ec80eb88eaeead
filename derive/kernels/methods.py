"""The kernels of a method in `models_spec/methods/`."""

from ..language.methods import Method
from ..symbolic.methods import derive
from .build import Builder, Output
from .tree import Kernel


def kernels_of_method(method: Method) -> list[Kernel]:
    """One for each formula. It takes the inputs that the formula needs, in the order in which they are declared."""
    builder = Builder(method.inputs, {})
    declared = list(method.meanings)
    kernels = []
    for name, formula in derive(method).items():
        needed = sorted(formula.free_symbols, key=lambda symbol: declared.index(symbol.name))
        kernels.append(builder.kernel(name, needed, [Output(name, formula)]))
    return kernels
