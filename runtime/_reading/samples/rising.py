"""Refuse a column that no sample shows to fall with suction, whatever header or option made it the water content."""

from collections.abc import Iterable

import numpy as np

from ..._core import falling
from ..._core.samples import Sample
from ..._messages import Message
from ..cells.grid import ENOUGH_ROWS
from ..columns.pairs import Pair
from ..columns.questions import NON_WETTING, question
from ..columns.values import Values
from ..headers.vocabulary import says
from ..tables.appearance import FEWEST_TO_JUDGE, has_peak


def require_a_fall(values: Values, pair: Pair, samples: Iterable[Sample]) -> None:
    """A header that names its kind, such as "theta", leaves no doubt of what was meant. Then the fit warns instead."""
    verdicts = (_rises(sample) for sample in samples if len(sample.water) >= FEWEST_TO_JUDGE)
    if not (next(verdicts, False) and all(verdicts)):
        return
    table = values.table
    header, label = table.headers[pair.water], table.label(pair.water)
    if values.options.non_wetting:
        raise table.grid.error(Message("non_wetting_falls", column=label))
    may_be_other_fluid = header.kind == "saturation" or says(header.text, "non_wetting")
    are_named = (table.headers[pair.suction].role, header.role) == ("suction", "water") and not header.weak
    if are_named and header.kind and not may_be_other_fluid:
        return
    answers = [NON_WETTING] if may_be_other_fluid and header.kind in (None, "saturation") else []
    raise question(table.grid, Message("water_rises", column=label, advice=None), answers)


def _rises(sample: Sample) -> bool:
    """Throughout, or to a peak."""
    some = slice(None, None, len(sample.water) // ENOUGH_ROWS + 1)
    suction, water = np.abs(sample.suction[some]), sample.water[some]
    return falling.share_explained(suction, -water) >= falling.FOLLOWED or has_peak(water[np.argsort(suction)])
