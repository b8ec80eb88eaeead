"""Short decimals, read from a text's bytes a whole column at a time. That is thrice as quick as `float` for each.

A whole number below 2**53 and a power of ten up to 1e22 are both exact floats, so their quotient is the float nearest
to the decimal, just as `float` would give it (Clinger 1990, doi:10.1145/93542.93557).
"""

import numpy as np
from numpy.typing import NDArray

from ..._core.types import Array, Indices

Bytes = NDArray[np.uint8]

_LONGEST = 15  # bytes, and so digits
_POWERS = 10.0 ** np.arange(_LONGEST + 1)
_BLOCK = 30_000  # cells at a time, which stay in the processor's cache


def decimals(text: Bytes, starts: Indices, ends: Indices, mark: str) -> Array:
    """NaN for each cell that is anything but digits, with perhaps a minus before them and one `mark` among them."""
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(starts), _BLOCK)]
    return np.concatenate([_of_block(text, starts[block], ends[block], ord(mark)) for block in blocks])


def _of_block(text: Bytes, starts: Indices, ends: Indices, mark: int) -> Array:
    is_negative = text.take(starts, mode="clip") == ord("-")
    starts = starts + is_negative
    lengths = ends - starts
    whole = np.zeros(len(starts))
    digits, marks, places = np.zeros((3, len(starts)), dtype=np.uint8)
    for offset in range(min(lengths.max(), _LONGEST)):
        byte = text.take(starts + offset, mode="clip") * (offset < lengths)
        digit = byte - np.uint8(ord("0"))  # any other byte wraps round to 10 or more
        is_digit = digit < 10
        whole = np.where(is_digit, 10 * whole + digit, whole)
        digits += is_digit
        marks += byte == mark
        places += is_digit & (marks > 0)
    is_decimal = (digits > 0) & (marks <= 1) & (digits + marks == lengths)
    return np.where(is_decimal, np.where(is_negative, -whole, whole) / _POWERS[places], np.nan)
