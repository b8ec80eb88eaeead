"""The page's tabs. Each is one command of the command line, and calls the same workflow."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any, NamedTuple

from .._core.types import Record
from .._core.units import metres_per_second
from .._workflows import area, conductivity, deformable, fitting, hysteresis, multimodal
from .._workflows.job import Job
from .._workflows.outcome import Outcome
from . import fields
from .fields import Field, Mistake


class Settings(NamedTuple):
    values: Mapping[str, Any]
    """Of the view's fields that are not empty."""
    model: ModuleType | None
    fixed: Mapping[str, float]


@dataclass(frozen=True)
class View:
    command: str
    title: str
    summary: str
    fields: Sequence[Field]
    run: Callable[[Job, Settings], Outcome]
    export: Sequence[Field] = ()
    basis: str = ""
    """What the air-entry value of a paper's method stands for."""
    glossary: str = ""
    """Of the symbols in its text."""

    def to_dict(self) -> Record:
        controls = {kind: [field.to_dict() for field in getattr(self, kind)] for kind in ("fields", "export")}
        words = {name: getattr(self, name) for name in ("title", "summary", "glossary")}
        return {"name": self.command, **words, **controls}


def saturated_conductivity(values: Mapping[str, Any]) -> float | None:
    """In m/s."""
    if "ks" not in values:
        return None
    if values["ks"] <= 0:
        raise Mistake("ks", "the saturated conductivity must be above 0")
    if "ks-unit" not in values:
        raise Mistake("ks-unit", "choose the unit of the saturated conductivity")
    return values["ks"] * metres_per_second(values["ks-unit"])


def _air_entry(job: Job, settings: Settings) -> Outcome:
    if settings.model is None:
        return fitting.compare(job, models=None, fixed=settings.fixed)
    return fitting.fit(job, model=settings.model, fixed=settings.fixed)


def _conductivity(job: Job, settings: Settings) -> Outcome:
    values = settings.values
    return conductivity.run(
        job,
        k_unit=values.get("report-k-unit", "m/s"),
        model=settings.model,
        fixed=settings.fixed,
        theory=values.get("theory"),
        joint="joint" in values,
        ks=saturated_conductivity(values),
        cutoff=values.get("cutoff"),
    )


def _hysteresis(job: Job, settings: Settings) -> Outcome:
    return hysteresis.run(job, branch=settings.values.get("branch"), soil=settings.values.get("soil"))


def _deformable(job: Job, settings: Settings) -> Outcome:
    values = settings.values
    if "gs" not in values:
        raise Mistake("gs", "type the specific gravity of the solids, which this method needs")
    return deformable.run(
        job,
        specific_gravity=values["gs"],
        net_stress=values.get("net-stress", 0.0),
        preconsolidation=values.get("preconsolidation"),
    )


def _multimodal(job: Job, settings: Settings) -> Outcome:
    modes = settings.values.get("modes")
    return multimodal.run(job, modes=modes and int(modes), refine="refine" in settings.values)


def _area(job: Job, settings: Settings) -> Outcome:
    clay = settings.values.get("predict")
    if clay is not None and job.only:
        raise Mistake("predict", "a prediction is made from several mixtures; under “Sample”, choose all of them")
    return area.run(job, predict=[] if clay is None else [clay])


_ALL = (
    View(
        "fit",
        "Air-entry value",
        "The tangent at the steepest point of the curve meets the saturated level at the air-entry value.",
        [fields.ANY_MODEL],
        _air_entry,
    ),
    View(
        "conductivity",
        "Conductivity",
        "Hydraulic conductivity follows from the curve. Where the file has measurements, it is fitted to them.",
        fields.CONDUCTIVITY,
        _conductivity,
        fields.EXPORT,
    ),
    View(
        "hysteresis",
        "Drying and wetting",
        "Both branches are fitted where both were measured, and the wetting branch is predicted from the drying one.",
        fields.HYSTERESIS,
        _hysteresis,
        fields.LOOP_EXPORT,
        basis="Of the drying branch.",
        glossary="The drying curve starts to fall at psi_aev and levels off at psi_r. The wetting curve does so at "
        "psi_bw and psi_w. Each chi is a wetting suction over the drying one. Kool and Parker's prediction multiplies "
        "van Genuchten's alpha by alpha_ratio.",
    ),
    View(
        "deformable",
        "Shrinking soil",
        "A clay loses water by shrinking before any air enters, so its gravimetric curve needs a reading of its own.",
        fields.DEFORMABLE,
        _deformable,
        basis="Where air enters, as distinct from where the soil only begins to shrink faster.",
        glossary="lambda is the slope of the normal compression line, kappa that of unloading and reloading, and "
        "lambda_p the pore-size distribution index. A lower BIC means a better reading.",
    ),
    View(
        "multimodal",
        "Pore families",
        "A curve that falls in several steps has a family of pores for each step.",
        fields.MULTIMODAL,
        _multimodal,
        basis="Of the whole curve, at its first step. The table below gives that of each family by itself.",
        glossary="A mode is one family of pores. R is its share of all the pores, and R_eff its share of those still "
        "full when it starts to drain. alpha, n and m are van Genuchten's parameters.",
    ),
    View(
        "area",
        "Area method",
        "The area under the curve grows with clay content. From several mixtures, it predicts the curve of another.",
        fields.AREA,
        _area,
        basis="From the one curve that this method fits.",
        glossary="The areas lie under the curve, from 0.01 kPa to its steepest point. The residual point is where the "
        "curve levels off.",
    ),
)
VIEWS = {view.command: view for view in _ALL}
