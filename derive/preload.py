"""What every worker needs, done once in the process of which they are copies."""

import gc

from . import generate
from .audit import casebook  # noqa: F401

generate.warm_up()
gc.freeze()
