"""The nearest curve of another model."""

import numpy as np

from .._core.catalogue import ModelLike
from .._core.errors import InputError
from .._core.results import Fit, model_of
from .._core.types import Array
from .._core.units import RELATIVE, to_kilopascals
from .._messages.message import Message, placed
from .._retention.fitting import fit
from .._retention.results import FitResult
from ..conductivity._analysis import analyse
from ..conductivity._law import K_S, USUAL_CUTOFF, Law
from ..conductivity._result import ConductivityResult

FIELD_RANGE = (float(to_kilopascals(1, "cm")), float(to_kilopascals(15_000, "cm")))
"""In kPa: from nearly saturated to the wilting point."""
LEAST_RELATIVE_K = 1e-12  # K/Ks below which no water moves, and a difference is of no account


def convert(result: FitResult, model: ModelLike, *, fixed: dict[str, float] | None = None) -> FitResult:
    """The nearest curve of another model, over the measured suctions and from 1 to 15,000 cm.

    Args:
        result: What `fit` or `conductivity.analyse` returned. With the latter, the conductivity is matched too.
        model: As for `fit`.
        fixed: Values at which to hold parameters of the new model.

    Returns:
        A result of the same kind, whose points lie on the old curve. So its `rmse` is the distance between the two, and
        a warning gives the largest differences. It has no standard errors and no interval, since it met no data.

    Raises:
        FitError: If the new model cannot be fitted to the curve.
        InputError: If an argument is unusable.

    Example:
        >>> kosugi = airentry.fit(*airentry.read("examples/loam.csv")["loam"], "kosugi")
        >>> converted = airentry.convert(kosugi, "van_genuchten_mualem")
        >>> round(converted.parameters["n"], 1), round(converted.rmse, 3)
        (1.7, 0.004)
    """
    if not isinstance(result, FitResult):
        raise InputError.of("not_convertible")
    positive = result.suction[result.suction > 0]
    lowest, highest = float(positive.min(initial=FIELD_RANGE[0])), float(positive.max(initial=FIELD_RANGE[1]))
    suction = np.geomspace(lowest, highest, 160)  # dozens a decade, so that the curve counts and not its points
    water = model_of(result).water(suction, result.parameters)
    if isinstance(result, ConductivityResult):
        converted, k_error = _with_conductivity(result, model, suction, fixed)
    else:
        converted, k_error = fit(suction, water, model, fixed=fixed, kind=result.kind), None

    apart = float(abs(converted.predict(suction) - water).max())
    nearness = Message(
        "converted", model=result.model, lowest=lowest, highest=highest, water=apart, rmse=float(converted.rmse)
    )
    if k_error is not None:
        nearness = Message("converted_with_k", retention=nearness, log10_k=k_error)
    origin = Message("before_conversion", model=result.model)
    vars(converted).update(
        sample=result.sample,
        standard_errors={name: np.nan if name in converted.free else 0.0 for name in converted.parameters},
        covariance=np.full_like(converted.covariance, np.nan),
        air_entry_interval=(np.nan, np.nan),
        interval_method="none",
        residual_correlation=0.0,
        remarks=[],
        warnings=[nearness, *(placed(warning, origin) for warning in result.warnings)],
    )
    return converted


def with_predicted_conductivity(result: Fit) -> ConductivityResult:
    """For a plain fit: K/Ks by its model's own theory, with the usual tortuosity."""
    law = Law.of(model_of(result), None)
    parameters = result.parameters | law.usual
    values = {name: np.float64(value) for name, value in parameters.items()}
    cutoff = float(law.cutoff(np.float64(USUAL_CUTOFF * law.diverges(values)), values))
    return ConductivityResult.of(
        result,
        parameters=parameters,
        standard_errors=result.standard_errors | dict.fromkeys(law.usual, 0.0),
        theory=law.name,
        cutoff=cutoff,
        k_unit=RELATIVE,
        joint_weight=None,
        sse_log10_k=np.nan,
        rmse_log10_k=np.nan,
    )


def _with_conductivity(
    result: ConductivityResult, model: ModelLike, suction: Array, fixed: dict[str, float] | None
) -> tuple[FitResult, float]:
    """Ks stays as it is, since a flow code takes it at saturation."""
    relative = result.conductivity(suction, k_unit=RELATIVE)
    moves = relative > LEAST_RELATIVE_K
    converted = analyse(
        *(suction, result.predict(suction), suction[moves], relative[moves], model),
        k_unit=RELATIVE,
        ks=None if result.k_unit == RELATIVE else result.parameters[K_S.name],
        fixed=fixed,
        kind=result.kind,
    )
    with np.errstate(divide="ignore"):
        errors = np.log10(converted.conductivity(suction[moves], k_unit=RELATIVE) / relative[moves])
    return converted, float(abs(errors).max(initial=0))
