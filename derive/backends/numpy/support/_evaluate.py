"""Run a formula over arrays: checked, and in cache-sized blocks."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import as_floats, checked, common_shape, if_ordinary, least, warn_if_labels_differ
from ._flags import run
from ._model import Parameter
from ._tape import Tape
from ._types import Array, Floats, Kernel, Outputs, Values

BLOCK = 16_000  # the temporaries of one block stay in the processor's cache, and below malloc's mmap threshold
_TAPED_BLOCK = 64_000  # a tape needs few buffers


def along_curve(
    kernel: Kernel,
    at_zero: Kernel | Outputs,
    declared: Sequence[Parameter],
    psi: ArrayLike,
    *parameters: ArrayLike,
    skip: int = 0,
) -> tuple[Values, ...]:
    """Evaluate `kernel(psi, *parameters)`, with its limit `at_zero` at zero suction. Drop `skip` outputs."""
    arguments = if_ordinary(declared, psi, parameters, BLOCK)
    if arguments is None:
        return _along_any_curve(kernel, at_zero, declared, psi, parameters, skip)
    return finished(run(kernel, *arguments)[skip:], arguments[0])


def finished(outputs: Outputs, psi: Floats) -> tuple[Values, ...]:
    """The results of a call whose parameters were all scalars."""
    if len(outputs) == 1 and type(output := outputs[0]) is type(psi):  # the usual case, kept short
        is_scalar = type(psi) is np.float64
        if is_scalar or (output is not psi and output.shape == psi.shape and output.dtype is psi.dtype):
            return outputs
    return _own_arrays(outputs, [psi], psi.shape) if psi.ndim else tuple(map(_scalar, outputs))


def _along_any_curve(
    kernel: Kernel,
    at_zero: Kernel | Outputs,
    declared: Sequence[Parameter],
    psi: ArrayLike,
    parameters: Sequence[ArrayLike],
    skip: int,
) -> tuple[Values, ...]:
    def block(psi: Array, *parameters: Array) -> Outputs:
        wettest = least(psi)
        if wettest > 0:
            return run(kernel, psi, *parameters)[skip:]
        if wettest != 0:
            check_suction(psi)
        is_zero = psi == 0
        arguments = [psi + is_zero, *parameters]  # any positive suction will do in their place
        limits = (run(at_zero, *parameters) if callable(at_zero) else at_zero)[skip:]
        if not psi.ndim:
            outputs = limits if is_zero else run(kernel, *arguments)[skip:]
        else:
            outputs = _own_arrays(run(kernel, *arguments)[skip:], arguments, psi.shape)
            for output, limit in zip(outputs, limits, strict=True):
                np.copyto(output, limit, where=is_zero)
        return outputs if wettest == 0 else _keep_gaps(outputs, psi)

    return evaluated(block, declared, parameters, ("psi", psi), plain=lambda *block: kernel(*block)[skip:])


def check_suction(psi: Array) -> None:
    if np.any(psi < 0):
        raise ValueError(f"suction psi must be at least 0, not {np.nanmin(psi):g}")


def from_saturation(
    solve: Kernel, declared: Sequence[Parameter], saturation: ArrayLike, *parameters: ArrayLike
) -> Values:
    """Evaluate `solve(saturation, *parameters)` for effective saturations from 0 to 1."""

    def block(saturation: Array, *parameters: Array) -> Outputs:
        outside = (saturation < 0) | (saturation > 1)
        if outside.any():
            raise ValueError(f"effective_saturation must be from 0 to 1, not {np.extract(outside, saturation)[0]:g}")
        [psi] = solve(saturation, *parameters)
        # At the very ends a closed form can come to inf - inf.
        limit = np.where(saturation == 0, np.inf, np.where(saturation == 1, 0.0, np.nan))
        return _keep_gaps((np.where(np.isnan(psi), limit, psi),), saturation)

    return evaluated(block, declared, parameters, ("effective_saturation", saturation))[0]


def from_water(solve: Kernel, declared: Sequence[Parameter], water: ArrayLike, *parameters: ArrayLike) -> Values:
    """Evaluate `solve(water, *parameters)`. A soil never dries to less than its curve reaches: that takes infinity."""

    def block(water: Array, *parameters: Array) -> Outputs:
        if np.any(water < 0):
            raise ValueError(f"water_content must be at least 0, not {np.nanmin(water):g}")
        [psi] = solve(water, *parameters)
        return _keep_gaps((np.where(np.isnan(psi), np.inf, psi),), water)

    return evaluated(block, declared, parameters, ("water_content", water))[0]


def from_parameters(kernel: Kernel, declared: Sequence[Parameter], *parameters: ArrayLike) -> tuple[Values, ...]:
    """Evaluate `kernel(*parameters)`."""
    return evaluated(lambda *block: run(kernel, *block), declared, parameters)


def at_point(
    kernel: Kernel, locate: Callable[..., Array], declared: Sequence[Parameter], *parameters: ArrayLike
) -> tuple[Values, ...]:
    """Evaluate `kernel(psi, *parameters)` at the suction that `locate(*parameters)` finds."""
    return evaluated(lambda *block: run(kernel, locate(*block), *block), declared, parameters)


def evaluated(
    function: Kernel,
    declared: Sequence[Parameter],
    parameters: Sequence[ArrayLike],
    variable: tuple[str, ArrayLike] | None = None,
    plain: Kernel | None = None,
) -> tuple[Values, ...]:
    """`function` takes scalars and flat arrays of one length: the named `variable`, and then the parameters.

    `plain` is what it comes to where the suctions are positive and the floats suffice.
    """
    warn_if_labels_differ((variable[1], *parameters) if variable else parameters)
    leading = [as_floats(*variable)] if variable else []
    values, gaps = checked(declared, parameters)
    arguments = [*leading, *values]
    shape = common_shape(arguments)
    if gaps:
        return _in_blocks(_keeping_gaps(function, [len(leading) + place for place in gaps]), None, arguments, shape)
    if not shape:
        return tuple([_scalar(output) for output in function(*arguments)])
    is_one_block = len(shape) == 1 and 1 < shape[0] <= BLOCK and all(one.shape != (1,) for one in arguments)
    if is_one_block:
        return _own_arrays(function(*arguments), arguments, shape)
    return _in_blocks(function, plain, arguments, shape)


def _scalar(output: Any) -> Any:
    return output if type(output) is np.float64 else np.float64(np.ravel(output)[0])


def _own_arrays(outputs: Outputs, arguments: list[Any], shape: tuple[int, ...]) -> tuple[Array, ...]:
    """A kernel may return a constant, an argument, or one array twice. The caller gets a new array for each."""
    seen = set(map(id, arguments))
    results = []
    for output in outputs:
        is_own = (
            type(output) is np.ndarray and output.shape == shape and output.dtype == float and id(output) not in seen
        )
        results.append(output if is_own else np.full(shape, output, dtype=float))
        seen.add(id(output))
    return tuple(results)


def _in_blocks(
    function: Kernel, plain: Kernel | None, arguments: list[Any], shape: tuple[int, ...]
) -> tuple[Values, ...]:
    size = math.prod(shape)
    length = math.ceil(size / max(1, round(size / _TAPED_BLOCK)))
    tape = _record(plain, arguments, length) if plain and size >= 2 * BLOCK else None
    results = list(np.empty((tape.count, size))) if tape else []
    for where, block in _blocks(arguments, shape, length if tape else BLOCK):
        if tape and block[0].min() > 0 and tape.play(block, [result[where] for result in results]):
            continue
        outputs = function(*block)
        results = results or [np.empty(size) for _ in outputs]
        for result, output in zip(results, outputs, strict=True):
            result[where] = output
    return tuple(result.reshape(shape)[()] for result in results)


def _record(kernel: Kernel, arguments: list[Array], length: int) -> Tape | None:
    try:
        return Tape(kernel, [argument.flat[0] if argument.size == 1 else argument for argument in arguments], length)
    except FloatingPointError:
        return None


def _blocks(arguments: list[Array], shape: tuple[int, ...], length: int) -> Iterator[tuple[slice, list[Any]]]:
    """Cut the arguments into flat blocks. Scalars stay scalars, so that they are computed once a block."""
    if (size := math.prod(shape)) == 0:
        # One block of gaps tells the caller how many outputs there are.
        yield slice(0, 0), [np.full(1, np.nan) for _ in arguments]
        return
    flat: list[Any] = []
    for argument in arguments:
        if argument.size == 1:
            flat.append(argument.flat[0])
        elif argument.shape == shape and (argument.ndim == 1 or argument.flags.c_contiguous):
            flat.append(argument.reshape(-1))
        else:
            flat.append(np.broadcast_to(argument, shape).flat)
    for start in range(0, size, length):
        # The last block overlaps its neighbour, so that all have one length.
        where = slice(max(0, min(start, size - length)), start + length)
        yield where, [argument if isinstance(argument, float) else argument[where] for argument in flat]


def _keeping_gaps(function: Kernel, places: Sequence[int]) -> Kernel:
    def block(*arguments: Array) -> Outputs:
        outputs = function(*arguments)
        for place in places:
            outputs = _keep_gaps(outputs, arguments[place])
        return outputs

    return block


def _keep_gaps(outputs: Outputs, argument: Array) -> Outputs:
    """A constant branch or a limit would fill a gap that arithmetic keeps."""
    gap = np.isnan(argument)
    return tuple(np.where(gap, np.nan, output) for output in outputs)
