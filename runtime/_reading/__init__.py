"""One reader for every command: bytes → sheets → tables → columns with a meaning → samples."""

from .cells.grid import MAX_BYTES
from .columns.conductivity import stated_unit
from .columns.sweeps import reversals
from .dataset import WATER_UNITS, combine, expanded, name_of, read, read_one
from .headers.meaning import branch_in, without_branch
from .options import Options
from .preview import Preview, preview_of
from .samples.of_file import FileSamples

__all__ = [
    "MAX_BYTES",
    "WATER_UNITS",
    "FileSamples",
    "Options",
    "Preview",
    "branch_in",
    "combine",
    "expanded",
    "name_of",
    "preview_of",
    "read",
    "read_one",
    "reversals",
    "stated_unit",
    "without_branch",
]
