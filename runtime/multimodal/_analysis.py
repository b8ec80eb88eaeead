"""The paper's procedure, for one curve or for many."""

from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from numpy.typing import ArrayLike

from .._core.catalogue import DEFAULT_MODEL, ModelLike
from .._core.errors import FitError
from .._core.results import Failure
from .._core.samples import Samples
from .._core.types import Advance
from .._core.units import canonical
from .._fitting.chunks import fit_in_chunks
from .._output.progress import bar, silent
from .._retention.fitting import check_samples
from .._retention.many import Results
from ._curve import unimodal
from ._procedure import Settings
from ._result import Multimodal

USUAL_THRESHOLD = 0.1  # a tenth of the pores, below which a segment is taken for a transition (section 3.4)


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    unit: str = "kPa",
    *,
    modes: int | None = None,
    delimiters: Sequence[float] | None = None,
    threshold: float = USUAL_THRESHOLD,
    refine: bool = False,
    residual: float = 0.0,
    model: ModelLike = DEFAULT_MODEL,
    kind: str = "volumetric",
) -> Multimodal:
    """Split a curve into pore families by the paper's section 3.2.5. The same data always give the same parameters.

    Args:
        suction, water, unit, kind: As for `airentry.fit`.
        modes: How many there are. By default that is chosen from the data.
        delimiters: The suctions between the modes, in kPa, if you have chosen them.
        threshold: The least share of a mode. A smaller segment is a transition between two modes (section 3.4).
        refine: Whether also to fit every parameter by least squares.
        residual: The residual water content, which the paper takes as 0.
        model: Of each mode: any model of effective saturation that has one mode itself.

    Returns:
        The calibrated curve, the segments that it came from, and the refined curve if that was asked for.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> result = airentry.multimodal.analyse(*airentry.read("examples/bimodal.csv")["bimodal"])
        >>> [round(mode.share, 2) for mode in result.curve.modes], round(result.curve.air_entry_value, 2)
        ([0.79, 0.21], 1.02)
    """
    settings = Settings(unimodal(model), canonical(unit), kind, modes, delimiters, threshold, refine, residual)
    [outcome] = settings.fit([None], [(suction, water)])
    if isinstance(outcome, Failure):
        raise FitError(outcome.error)
    return outcome


def analyse_many(
    samples: Samples,
    unit: str = "kPa",
    *,
    modes: int | None = None,
    delimiters: Sequence[float] | None = None,
    threshold: float = USUAL_THRESHOLD,
    refine: bool = False,
    residual: float = 0.0,
    model: ModelLike = DEFAULT_MODEL,
    kind: str = "volumetric",
    executor: Executor | None = None,
    progress: bool = True,
) -> Results[Multimodal]:
    """Analyse each sample exactly as `analyse` would, but much faster.

    Args:
        samples, executor, progress: As for `airentry.fit_many`.
        unit, modes, delimiters, threshold, refine, residual, model, kind: As for `analyse`.

    Returns:
        A Multimodal or a Failure for each name.

    Raises:
        InputError: If an argument other than a sample is unusable.

    Example:
        >>> results = airentry.multimodal.analyse_many(airentry.read("examples/bimodal.csv"))
        >>> len(results["bimodal"].curve.modes)
        2
    """
    settings = Settings(unimodal(model), canonical(unit), kind, modes, delimiters, threshold, refine, residual)
    check_samples(samples, settings.unit)
    with (bar if progress else silent)(len(samples), "samples done") as advance:
        return Results(analyse_all(settings, samples, executor, advance))


def analyse_all(
    settings: Settings, samples: Mapping[Any, Any], executor: Executor | None, advance: Advance
) -> dict[Hashable, Multimodal | Failure]:
    outcomes = []
    for chunk in fit_in_chunks(settings, samples, executor):
        outcomes += chunk
        advance(len(chunk))
    return dict(zip(samples, outcomes, strict=True))
