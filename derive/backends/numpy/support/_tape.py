"""Record a kernel's array operations once, and replay them in place on block after block.

The kernel stays a readable formula, yet a large input costs no allocation, no copy and no repeated scalar work.
The replay calls the same numpy functions in the same order, so its results are the kernel's to the bit.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ._types import Array

_LOGICAL = {np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal, np.bitwise_and, np.bitwise_or}
_EVENTS = {"overflow": "over", "underflow": "under", "divide by zero": "divide", "invalid value": "invalid"}


class _Slot(NDArrayOperatorsMixin):
    """Stands for an array during the recording, and remembers the operation that makes it."""

    def __init__(self, steps: list["_Slot"], function: Any = None, inputs: Sequence[Any] = ()) -> None:
        self.steps, self.function, self.inputs = steps, function, inputs
        self.errors = np.geterr()  # a building block may excuse an underflow
        if function is not None:
            steps.append(self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any) -> "_Slot":
        if ufunc is np.power and inputs[1] == 2:
            ufunc, inputs = np.square, inputs[:1]
        repeats = (
            step for step in self.steps if step.function is ufunc and all(map(operator.is_, step.inputs, inputs))
        )
        return next(repeats, None) or _Slot(self.steps, ufunc, inputs)

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        if function is np.any:
            return True  # in some block it may be
        return _Slot(self.steps, _choose, arguments) if function is np.where else NotImplemented


def recorded(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Call a function that is no ufunc, or during a recording note the call. On replay it is also given `out`."""
    slots = [argument for argument in arguments if isinstance(argument, _Slot)]
    return _Slot(slots[0].steps, function, arguments) if slots else function(*arguments)


def _choose(condition: Any, first: Any, second: Any, out: Array) -> None:
    if np.any(condition):
        out[:] = first if np.all(condition) else np.where(condition, first, second)
    else:
        out[:] = second


class Tape:
    """Raises FloatingPointError if the scalar arguments alone leave the float range."""

    def __init__(self, kernel: Callable[..., Sequence[Any]], arguments: Sequence[Any], length: int) -> None:
        steps: list[_Slot] = []
        inputs = [argument if isinstance(argument, float) else _Slot(steps) for argument in arguments]
        with np.errstate(all="raise"):
            outputs = list(kernel(*inputs))
        for index, output in enumerate(outputs):
            # Each output needs a step of its own, which writes it into its place in the result.
            if not getattr(output, "function", None) or any(output is earlier for earlier in outputs[:index]):
                outputs[index] = _Slot(steps, np.positive, [output])
        self.length, self.count = length, len(outputs)
        self._cells: list[Any] = [None] * (len(inputs) + len(outputs))
        self._program = self._allocate(
            steps, {id(slot): cell for cell, slot in enumerate([*inputs, *outputs]) if isinstance(slot, _Slot)}
        )

    def _allocate(self, steps: list[_Slot], cell_of: dict[int, int]) -> list[Any]:
        """Go backwards: drop what no output needs, and share a buffer between values whose lives do not overlap."""
        program = []
        spare: dict[bool, list[int]] = {True: [], False: []}  # by whether the buffer holds truth values
        for step in reversed(steps):
            if id(step) not in cell_of:
                continue
            spare[step.function in _LOGICAL].append(cell_of[id(step)])
            for value in step.inputs:
                if id(value) not in cell_of:
                    logical = getattr(value, "function", None) in _LOGICAL
                    if isinstance(value, _Slot) and spare[logical]:
                        cell_of[id(value)] = spare[logical].pop()
                    else:
                        cell_of[id(value)] = len(self._cells)
                        self._cells.append(self._buffer(step, value, logical))
            program.append(
                (step.function, [cell_of[id(value)] for value in step.inputs], cell_of[id(step)], step.errors)
            )
        return program[::-1]

    def _buffer(self, step: _Slot, value: Any, logical: bool) -> Any:
        if isinstance(value, _Slot):
            return np.empty(self.length, bool if logical else float)
        # numpy's maximum and minimum are three times slower against a scalar than against an array.
        return np.full(self.length, value, float) if step.function in (np.maximum, np.minimum) else value

    def play(self, arguments: Sequence[Any], outputs: Sequence[Array]) -> bool:
        """Fill the outputs, or return False if a step leaves the float range."""
        cells = self._cells
        cells[: len(arguments) + len(outputs)] = [*arguments, *outputs]
        events: list[str] = []
        with np.errstate(all="call", call=lambda kind, _: events.append(kind)):
            for function, sources, target, errors in self._program:
                function(*[cells[source] for source in sources], out=cells[target])
                if events:
                    if any(errors[_EVENTS[kind]] != "ignore" for kind in events):
                        return False
                    events.clear()
        return True
