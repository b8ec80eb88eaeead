"""Run a formula over arrays: checked, in cache-sized blocks, and in a wider range where floats give out."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._model import Parameter
from ._tape import Tape
from ._types import Array, Kernel, Outputs, Values
from ._wide import Wide, narrow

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

    def block(psi: Array, *parameters: Array) -> Outputs:
        least = psi.min()
        if least > 0:
            return run(kernel, psi, *parameters)[skip:]
        if (psi < 0).any():
            raise ValueError(f"suction psi must be at least 0, not {np.nanmin(psi):g}")
        zero = psi == 0
        outputs = run(kernel, np.where(zero, 1.0, psi), *parameters)[skip:]
        if zero.any():
            limits = run(at_zero, *parameters) if callable(at_zero) else at_zero
            outputs = tuple(np.where(zero, limit, value) for limit, value in zip(limits[skip:], outputs, strict=True))
        return _keep_gaps(outputs, psi) if np.isnan(least) else outputs

    return _in_blocks(block, declared, parameters, _as_floats("psi", psi), plain=lambda *block: kernel(*block)[skip:])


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

    return _in_blocks(block, declared, parameters, _as_floats("effective_saturation", saturation))[0]


def from_parameters(kernel: Kernel, declared: Sequence[Parameter], *parameters: ArrayLike) -> tuple[Values, ...]:
    """Evaluate `kernel(*parameters)`."""
    return _in_blocks(lambda *block: run(kernel, *block), declared, parameters)


def at_point(
    kernel: Kernel, locate: Callable[..., Array], declared: Sequence[Parameter], *parameters: ArrayLike
) -> tuple[Values, ...]:
    """Evaluate `kernel(psi, *parameters)` at the suction that `locate(*parameters)` finds."""
    return _in_blocks(lambda *block: run(kernel, locate(*block), *block), declared, parameters)


def run(kernel: Kernel, *arguments: Array) -> Outputs:
    """Call a kernel on floats, and again on wide numbers if a step left the float range.

    Wide arithmetic rounds as floats do, so an element's result does not depend on its neighbours.
    """
    invalid: list[str] = []
    try:
        with np.errstate(all="raise", invalid="call", call=lambda kind, _: invalid.append(kind)):
            outputs = kernel(*arguments)
        # An invalid step is harmless in a branch that was not chosen.
        if not (invalid and any(np.isnan(output).any() for output in outputs)):
            return outputs
    except FloatingPointError:
        pass
    with np.errstate(all="ignore"):
        return tuple(narrow(output) for output in kernel(*map(Wide, arguments)))


def _in_blocks(
    function: Kernel,
    declared: Sequence[Parameter],
    parameters: Sequence[ArrayLike],
    *leading: Array,
    plain: Kernel | None = None,
) -> tuple[Values, ...]:
    """`plain` is what `function` comes to where the suctions are positive and the floats suffice."""
    values = [_as_floats(one.name, value) for one, value in zip(declared, parameters, strict=True)]
    gaps = _check(declared, values)
    arguments = [*leading, *values]
    try:
        shape = np.broadcast(*arguments).shape
    except ValueError:
        shapes = ", ".join(str(argument.shape) for argument in arguments)
        raise ValueError(f"the arguments' shapes {shapes} do not broadcast together") from None
    size = math.prod(shape)

    length = math.ceil(size / max(1, round(size / _TAPED_BLOCK)))
    tape = _record(plain, arguments, length) if plain and size >= 2 * BLOCK and not gaps else None
    results = list(np.empty((tape.count, size))) if tape else []
    for where, block in _blocks(arguments, shape, length if tape else BLOCK):
        if tape and block[0].min() > 0 and tape.play(block, [one[where] for one in results]):
            continue
        outputs = function(*block)
        for index in gaps:
            outputs = _keep_gaps(outputs, block[len(leading) + index])
        results = results or [np.empty(size) for _ in outputs]
        for result, output in zip(results, outputs, strict=True):
            result[where] = output
    return tuple(result.reshape(shape)[()] for result in results)


def _record(kernel: Kernel, arguments: list[Array], length: int) -> Tape | None:
    try:
        return Tape(kernel, [one.reshape(())[()] if one.size == 1 else one for one in arguments], length)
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
            flat.append(argument.reshape(())[()])
        elif argument.shape == shape and (argument.ndim == 1 or argument.flags.c_contiguous):
            flat.append(argument.reshape(-1))
        else:
            flat.append(np.broadcast_to(argument, shape).flat)
    for start in range(0, size, length):
        # The last block overlaps its neighbour, so that all have one length.
        where = slice(max(0, min(start, size - length)), start + length)
        yield where, [argument if isinstance(argument, float) else argument[where] for argument in flat]


def _as_floats(name: str, value: ArrayLike) -> Array:
    try:
        if isinstance(value, np.ma.MaskedArray):
            return np.ma.filled(value.astype(float), np.nan)
        if value is None or np.iscomplexobj(value):
            raise TypeError
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a real number or an array of them") from None


def _check(declared: Sequence[Parameter], values: list[Array]) -> list[int]:
    """Refuse a parameter outside its domain. Return the places of those that have gaps."""
    gaps = []
    by_name = {one.name: value for one, value in zip(declared, values, strict=True)}
    for index, (one, value) in enumerate(zip(declared, values, strict=True)):
        if value.size == 0:
            continue
        least, most = (
            (float(np.minimum.reduce(value, None)), float(np.maximum.reduce(value, None)))
            if value.ndim
            else (float(value),) * 2
        )
        if least != least:
            gaps.append(index)
            least, most = np.fmin.reduce(value, axis=None), np.fmax.reduce(value, axis=None)
        for extreme in (least, most):
            if one.excludes(extreme):
                raise ValueError(f"parameter {one.name} must be {one.domain}, not {extreme:g}")
        if one.above in by_name and (value <= by_name[one.above]).any():
            raise ValueError(f"parameter {one.name} must be above {one.above}")
    return gaps


def _keep_gaps(outputs: Outputs, argument: Array) -> Outputs:
    """A constant branch or a limit would fill a gap that arithmetic keeps."""
    gap = np.isnan(argument)
    return tuple(np.where(gap, np.nan, output) for output in outputs)
