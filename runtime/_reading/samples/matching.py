"""Find the sample to which a curve of conductivity belongs, where the two are in different tables."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..._core.samples import Conductivity, LeftOut, Sample
from ..headers.meaning import bare_name


@dataclass(frozen=True)
class Curve:
    """One sample's conductivity, on its way to that sample."""

    conductivity: Conductivity
    where: str
    rows: LeftOut
    """What is lost if no sample takes it."""
    name: str | None
    """The sample's, where the table says."""
    hints: tuple[str, ...] = ()
    """Otherwise, names that may be the sample's: a title, a sheet, a file."""


def attach(samples: dict[str, Sample], curves: Iterable[Curve]) -> list[Curve]:
    """Give each curve to its sample, in place, and return those that find none that is free."""
    curves = sorted(curves, key=lambda curve: curve.conductivity.suction is None)
    if not curves:
        return []
    owners = _owners(samples)
    is_one_soil = len({sample.specimen for sample in samples.values()}) == 1
    has_one_name = len({curve.name for curve in curves}) == 1
    left = []
    for curve in curves:
        names = [curve.name] if curve.name else list(curve.hints)
        keys = [*names, *(name.casefold() for name in names), *(f"bare {bare_name(name)}" for name in names)]
        owner = next((owners[key] for key in keys if owners.get(key)), None)
        if owner is None and is_one_soil and has_one_name and not curve.name:
            owner = owners[next(iter(samples.values())).specimen]
        if owner is None or samples[owner].conductivity is not None:
            left.append(curve)
        else:
            samples[owner] = replace(samples[owner], conductivity=curve.conductivity)
    return left


def _owners(samples: dict[str, Sample]) -> dict[str, str | None]:
    """By each way of writing its name, the sample, or None where several share it. A soil's name means its drying."""
    soils: dict[str, str] = {}
    for name, sample in sorted(samples.items(), key=lambda item: item[1].branch == "wetting"):
        soils.setdefault(sample.specimen, name)
    owners: dict[str, str | None] = {}
    for soil, name in soils.items():
        for key in {soil.casefold(), f"bare {bare_name(soil)}"} - {"bare "}:
            owners[key] = None if key in owners else name
    return owners | soils | {name: name for name in samples}
