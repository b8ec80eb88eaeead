"""Call a kernel with numpy's error flags set, and again in a wider range where floats give out.

numpy keeps its flags in a context variable. To copy a context in which they are set takes a tenth of the time of
`np.errstate`, which counts when a solver calls an evaluator for every cell.
"""

from contextvars import Context, ContextVar, copy_context
from typing import Any

import numpy as np

from ._types import Floats, Kernel, Outputs
from ._wide import Wide, narrow

_MET_INVALID: ContextVar[bool] = ContextVar("met_invalid")


def _context_with(**flags: Any) -> Context:
    def inside() -> Context:
        with np.errstate(**flags):
            return copy_context()

    return Context().run(inside)


STRICT = _context_with(all="raise")
"""Use a copy, since only one call can be in a context at a time."""
_WATCHFUL = _context_with(all="raise", invalid="call", call=lambda *_: _MET_INVALID.set(True))

if STRICT.run(np.geterr)["under"] != "raise":
    raise ImportError("these evaluators need numpy 2 or later")


def run(kernel: Kernel, *arguments: Floats) -> Outputs:
    """Call a kernel on floats, and again on wide numbers if a step left the float range.

    Wide arithmetic rounds as floats do, so an element's result does not depend on its neighbours.
    """
    context = _WATCHFUL.copy()
    try:
        outputs = context.run(kernel, *arguments)
        # An invalid step is harmless in a branch that was not chosen.
        if _MET_INVALID not in context or not any(np.isnan(output).any() for output in outputs):
            return outputs
    except FloatingPointError:
        pass
    with np.errstate(all="ignore"):
        return tuple(narrow(output) for output in kernel(*map(Wide, arguments)))
