"""Conductivity for one sample or for many, as users call it."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor
from typing import Any

from numpy.typing import ArrayLike

from .._core.catalogue import DEFAULT_MODEL, ModelLike, find
from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.samples import Samples
from .._core.types import Range
from .._core.units import RELATIVE, canonical, conductivity_unit, metres_per_second
from .._retention import fitting
from .._retention.many import Results
from ._engine import Settings
from ._law import K_S, Law
from ._measured import Group
from ._result import ConductivityResult

USUAL_WEIGHT = 0.001  # HYPROP-FIT's


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    k_suction: ArrayLike | None = None,
    k: ArrayLike | None = None,
    model: ModelLike = DEFAULT_MODEL,
    unit: str = "kPa",
    k_unit: str = "m/s",
    joint: bool = False,
    *,
    k_water: ArrayLike | None = None,
    theory: str | None = None,
    ks: float | None = None,
    cutoff: float | None = None,
    joint_weight: float = USUAL_WEIGHT,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Range] | None = None,
    weights: ArrayLike | None = None,
    k_weights: ArrayLike | None = None,
    kind: str = "volumetric",
) -> ConductivityResult:
    """Fit the retention curve, and predict the conductivity from it or fit that to measurements.

    Args:
        suction, water, model, unit, weights, kind: As for `airentry.fit`.
        k_suction: The suctions at which conductivity was measured, in `unit`.
        k: The measurements. Those of zero or less are left out. Without any, conductivity is predicted.
        k_unit: That of `k` and of `ks`, such as "cm/d", or "relative" for K/Ks, with `ks` in m/s.
        joint: Whether to fit every parameter to both kinds of data. Otherwise the retention fit is kept.
        k_water: The water contents at which `k` was measured, in place of `k_suction`.
        theory: "mualem", "burdine", "fredlund_xing_huang" or "gardner". By default it is the model's.
        ks: The saturated conductivity, where it is known.
        cutoff: The suction in kPa below which all pores conduct alike. By default there is none, or 6 cm where the
            integral diverges.
        joint_weight: A joint fit makes sum(d_water**2) + joint_weight*sum(d_log10_K**2) least.
        fixed, bounds: As for `airentry.fit`. They may also name "tortuosity", and "k_s" in m/s.
        k_weights: They multiply the squared misfits in log10 K.

    Returns:
        The fit, with k_s in m/s and the tortuosity among its parameters.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> sample = airentry.read("examples/evaporation.csv")["evaporation"]
        >>> measured = sample.conductivity
        >>> result = airentry.conductivity.analyse(*sample, measured.suction, measured.k, joint=True)
        >>> print(f"{result.parameters['k_s']:.1e} m/s, {result.parameters['tortuosity']:.1f}")
        2.6e-06 m/s, -1.1
    """
    settings = settings_for(model, unit, k_unit, joint, theory, ks, cutoff, joint_weight, fixed, bounds, kind)
    [outcome] = settings.fit([None], [(suction, water, k_suction, k, k_water, weights, k_weights)])
    if isinstance(outcome, Failure):
        raise FitError(outcome.error)
    assert isinstance(outcome, ConductivityResult)
    return outcome


def analyse_many(
    samples: Samples,
    model: ModelLike = DEFAULT_MODEL,
    unit: str = "kPa",
    k_unit: str = "m/s",
    joint: bool = False,
    *,
    theory: str | None = None,
    ks: float | None = None,
    cutoff: float | None = None,
    joint_weight: float = USUAL_WEIGHT,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Range] | None = None,
    kind: str = "volumetric",
    executor: Executor | None = None,
    progress: bool = True,
) -> Results[ConductivityResult]:
    """Analyse each sample as `analyse` would, but much faster. One that fails does not stop the rest.

    Args:
        samples: By name, (suction, water) or (suction, water, k_suction, k). Against water content, that is
            (suction, water, None, k, k_water). Or what `airentry.read` returns.
        model, unit, k_unit, joint, theory, ks, cutoff, joint_weight, fixed, bounds, kind: As for `analyse`.
        executor, progress: As for `airentry.fit_many`.

    Returns:
        A ConductivityResult or a Failure for each name.

    Raises:
        InputError: If an argument other than a sample is unusable.

    Example:
        >>> results = airentry.conductivity.analyse_many(airentry.read("examples/evaporation.csv"))
        >>> round(results["evaporation"].rmse_log10_k, 1)
        0.1
    """
    settings = settings_for(model, unit, k_unit, joint, theory, ks, cutoff, joint_weight, fixed, bounds, kind)
    return fitting.fit_mapping(settings, samples, executor, progress)


def settings_for(
    model: ModelLike,
    unit: str = "kPa",
    k_unit: str = "m/s",
    joint: bool = False,
    theory: str | None = None,
    ks: float | None = None,
    cutoff: float | None = None,
    joint_weight: float = USUAL_WEIGHT,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Any] | None = None,
    kind: str = "volumetric",
    bootstrap: int = 0,
    seed: int = 0,
) -> Settings:
    fitting.check_bootstrap(bootstrap, seed)
    if bootstrap and joint:
        raise InputError.of("bootstrap_with_joint")
    if not 0 < joint_weight < math.inf:
        raise InputError.of("unusable_joint_weight", weight=float(joint_weight))
    if cutoff is not None and not 0 <= cutoff < 1e6:
        raise InputError.of("unusable_cutoff", cutoff=float(cutoff))
    k_unit, fixed = conductivity_unit(k_unit), dict(fixed or {})
    if ks is not None:
        if K_S.name in fixed:
            raise InputError.of("ks_given_twice")
        fixed[K_S.name] = ks * (1.0 if k_unit == RELATIVE else metres_per_second(k_unit))

    law = Law.of(find(model), theory)
    settings = Settings(
        *(law.evaluator, canonical(unit), kind, fixed, dict(bounds or {}), bootstrap, seed),
        law=law,
        k_unit=k_unit,
        joint=joint,
        weight=joint_weight,
        cutoff=cutoff,
    )
    settings.whole_objective(Group("suction", has_scale=True))  # refuse bad bounds before any work is sent out
    return settings
