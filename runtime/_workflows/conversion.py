"""Gravimetric samples as volumes, before a command works on them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO, NamedTuple

from .. import shrinkage
from .._core.errors import FitError, InputError
from .._core.ledger import Ledger
from .._core.samples import Sample
from .._messages.message import Message, placed
from .._reading import name_of
from .._reading.shrinkage import read_shrinkage_test
from ..shrinkage._conversion import VoidRatio, check_specific_gravity, converted, doubts
from .listener import Listener

_NOTES = {"saturation": "converted_to_saturation", "volumetric": "converted_to_volumetric"}


class VoidRatios(NamedTuple):
    given: VoidRatio | None
    """For every sample, or None where each has its own column."""

    def of(self, sample: Sample) -> VoidRatio:
        if self.given is None and sample.void_ratio is None:
            raise FitError.of("no_void_ratios")
        return sample.void_ratio if self.given is None else self.given  # type: ignore[return-value]


def gravimetric(samples: Mapping[str, Sample]) -> list[str]:
    """The names of those that are. There must be one."""
    if names := [name for name, sample in samples.items() if sample.kind == "gravimetric"]:
        return names
    raise InputError.of("nothing_to_convert", stated=next(iter(samples.values())).kind)


@dataclass(frozen=True)
class Conversion:
    """The options that ask for it. It is true if any was given."""

    specific_gravity: float | None = None
    void_ratio: float | None = None
    shrinkage: Path | BinaryIO | None = None
    convert_to: str | None = None
    usual_kind: str = "saturation"

    def __bool__(self) -> bool:
        return any(own is not None for own in (self.specific_gravity, self.void_ratio, self.shrinkage, self.convert_to))

    def void_ratios(self, listener: Listener) -> VoidRatios:
        if self.specific_gravity is None:
            raise InputError.of("conversion_needs_gravity")
        check_specific_gravity(self.specific_gravity)
        if self.shrinkage is None:
            return VoidRatios(self.void_ratio)
        if self.void_ratio is not None:
            raise InputError.of("two_sources_of_void_ratio")
        test = read_shrinkage_test(self.shrinkage)
        listener.note(test.note)
        try:
            return VoidRatios(shrinkage.fit(test.water, test.void_ratio))
        except FitError as error:
            raise InputError(placed(error.message, name_of(self.shrinkage))) from None

    def of(self, ledgers: Mapping[str, Ledger], listener: Listener) -> dict[str, Ledger]:
        """Those that are gravimetric. A site may have others too, which need no converting."""
        void_ratios, kind = self.void_ratios(listener), self.convert_to or self.usual_kind
        by_mass = gravimetric({name: ledger.sample for name, ledger in ledgers.items()})
        if others := [name for name in ledgers if name not in by_mass]:
            listener.note(Message("not_converted", samples=others[:5], count=len(others)))
        gravity = float(self.specific_gravity or 0)
        done = {}
        for name in by_mass:
            ledger = ledgers[name]
            try:  # only the readings that are used must be possible
                found = doubts(ledger.used, gravity, void_ratios.of(ledger.used))
            except FitError as error:
                raise InputError(placed(error.message, name)) from None
            for doubt in found:
                listener.warn(placed(doubt, name))
            whole = converted(ledger.sample, gravity, void_ratios.of(ledger.sample), kind, is_checked=False)
            done[name] = replace(ledger, sample=whole)
        listener.note(Message(_NOTES[kind], specific_gravity=gravity))
        if self.shrinkage:
            listener.note(Message("shrinkage_curve_taken_as_exact"))
        return done
