"""One reader for every command: bytes → sheets → tables → columns with a meaning → samples."""

# ruff: noqa: F401 (these are the names that the rest of the runtime uses)
from .cells.grid import MAX_BYTES
from .columns.conductivity import stated_unit
from .columns.sweeps import reversals
from .dataset import WATER_UNITS, combine, read, read_one
from .headers.meaning import READINGS, branch_in, without_branch
from .options import Options
from .preview import Preview, preview_of
from .samples.of_file import FileSamples
from .sheets.sources import expanded, name_of
