"""From saved results to a file for a flow code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._core import omissions
from .._core.catalogue import find
from .._core.errors import FitError, InputError
from .._core.results import Failure, model_of
from .._core.units import RELATIVE, canonical, conductivity_unit
from .._export import choosing, hydrus, opengeosys, swap, table
from .._export.conversion import convert, with_predicted_conductivity
from .._export.soil import Soil, Wetting
from .._messages.message import Message, as_message, placed
from .._output import files, storage
from .._retention.results import FitResult
from .._retention.verdict import Comparison
from ..conductivity import ConductivityResult
from ..conductivity._law import K_S, Law
from ..generated._exports import HYDRUS, OGS
from ..hysteresis._result import Hysteresis, kool_and_parker_form
from .destinations import check_one, write
from .job import chosen
from .listener import Listener

TARGETS = ("hydrus", "hydrus-table", "ogs", "ogs-table", "swap", "table")
_WITH_OWN_MODELS = {"hydrus": HYDRUS, "ogs": OGS}
HYDRUS_LENGTHS = ("mm", "cm", "m")  # all that its LUnit may be
_POOR_LOOP = 0.05  # an RMSE, as a share of the range of water content: a rule of thumb, which only decides a warning


@dataclass(frozen=True)
class Request:
    target: str
    as_model: str | None = None
    """To which each curve is converted first."""
    ks: float | None = None
    """In m/s."""
    porosity: float | None = None
    length_unit: str | None = None
    time_unit: str | None = None
    k_unit: str | None = None


def run(saved: Path, only: Sequence[str], out: Path | None, request: Request, listener: Listener) -> str:
    """The text to show, which is empty where it went to a file."""
    if out:
        check_one("out", out, files.TABLE_SUFFIXES if request.target == "table" else None, [saved])
    stored = storage.read(saved).outcomes
    by_name = {saved.stem if name is None else str(name): outcome for name, outcome in stored.items()}
    results = chosen(by_name, only)
    if not all(isinstance(result, Failure | FitResult | Comparison | Hysteresis) for result in results.values()):
        raise InputError.of("not_exportable", place=str(saved))
    made = content(results, str(saved), request, out.suffix.lower() if out else ".csv", listener)
    if out is None:
        return made.decode("utf-8-sig")
    write(out, made, listener)
    return ""


def content(results: Mapping[str, Any], source: str, request: Request, suffix: str, listener: Listener) -> bytes:
    """`source` names where the results came from, and `suffix` gives the format of a plain table."""
    if request.porosity is not None and not 0 < request.porosity < 1:
        raise InputError.of("porosity_out_of_range", porosity=request.porosity)
    if request.ks is not None and not request.ks > 0:
        raise InputError.of("export_ks_not_positive")
    soils = _soils(results, request, listener)
    if not soils:
        raise InputError.of("nothing_to_export", place=source)
    if request.target == "table":
        if request.time_unit:
            raise InputError.of("time_unit_for_table")
        records = table.records(
            soils, canonical(request.length_unit or "kPa"), conductivity_unit(request.k_unit or "m/s")
        )
        return files.table_file(records, suffix)
    return _for_flow_code(soils, request, listener).encode()


def _for_flow_code(soils: Sequence[Soil], request: Request, listener: Listener) -> str:
    if request.target == "hydrus":
        return hydrus.material_rows(soils, *_hydrus_units(request), listener.note, listener.warn)
    if request.target == "hydrus-table":
        return hydrus.material_tables(soils, *_hydrus_units(request), listener.note, listener.warn)
    if request.target == "swap":
        if (
            request.length_unit not in (None, "cm")
            or request.time_unit not in (None, "d")
            or request.k_unit not in (None, "cm/d")
        ):
            raise InputError.of("units_for_swap")
        return swap.layer(soils, listener.note, listener.warn)
    if request.length_unit or request.time_unit or request.k_unit:
        raise InputError.of("units_for_opengeosys")
    if request.target == "ogs":
        return opengeosys.media(soils, listener.note)
    return opengeosys.media_with_curves(soils, listener.note, listener.warn)


def _hydrus_units(request: Request) -> tuple[str, str]:
    """HYDRUS has one unit of length, for heads and for conductivity alike."""
    of_k, _, per = conductivity_unit(request.k_unit).partition("/") if request.k_unit else ("", "", "")
    length = request.length_unit or of_k or "cm"
    if length not in HYDRUS_LENGTHS or of_k not in ("", length):
        raise InputError.of("unfit_hydrus_length", units=list(HYDRUS_LENGTHS))
    return length, request.time_unit or per or "d"


def _soils(results: Mapping[str, Any], request: Request, listener: Listener) -> list[Soil]:
    soils, best = [], _best_of_comparisons(results, request)
    for name, result in results.items():
        if isinstance(result, Failure):
            listener.warn(Message("material_left_out", sample=name, cause=as_message(result.error)))
            continue
        if name in best:
            listener.note(choosing.account(name, result, best[name]))
            is_as_asked = request.as_model and best[name].model == find(request.as_model).name
            soil = _soil(name, best[name], replace(request, as_model=None) if is_as_asked else request, listener)
        elif isinstance(result, Comparison):
            listener.warn(Message("material_left_out", sample=name, cause=Message("no_model_was_fitted")))
            continue
        else:
            soil = (_loop if isinstance(result, Hysteresis) else _soil)(name, result, request, listener)
        soils.append(replace(soil, omitted=omissions.recorded(result)))
    if len(soils) > 1:
        listener.note(Message("order_of_materials", count=len(soils), samples=[soil.name for soil in soils]))
    return soils


def _best_of_comparisons(results: Mapping[str, Any], request: Request) -> dict[str, FitResult]:
    """A model that is asked for needs no conversion if it was fitted to the data."""
    code = _WITH_OWN_MODELS.get(request.target)

    def suits(fit: FitResult) -> bool:
        if request.as_model:
            return fit.model == find(request.as_model).name
        if not model_of(fit).has_tangent:
            return False
        return code is None or Soil("", with_predicted_conductivity(fit), None, None).is_known_to(code)

    comparisons = {name: own for name, own in results.items() if isinstance(own, Comparison) and own.results}
    return choosing.best_fits(comparisons, suits, alike=code is HYDRUS and not request.as_model)


def _soil(name: str, fit: FitResult, request: Request, listener: Listener) -> Soil:
    if request.porosity is not None and fit.kind != "saturation":
        raise InputError.of("porosity_not_needed", place=name, water_kind=fit.kind)
    if not isinstance(fit, ConductivityResult):
        fit = with_predicted_conductivity(fit)
        kind = "export_predicts_k_with_cutoff" if fit.cutoff else "export_predicts_k"
        listener.note(Message(kind, place=name, theory=Law(model_of(fit), fit.theory).theory.title, cutoff=fit.cutoff))
    if request.as_model:
        fit = _converted(name, fit, request)
    assert isinstance(fit, ConductivityResult)
    for warning in fit.warnings:
        listener.warn(placed(warning, name))
    k_s = None if fit.k_unit == RELATIVE else float(fit.parameters[K_S.name])
    if request.ks and k_s:
        listener.warn(Message("ks_rescales_fit", place=name, factor=request.ks / k_s))
    return Soil(name, fit, request.ks or k_s, request.porosity)


def _loop(name: str, loop: Hysteresis, request: Request, listener: Listener) -> Soil:
    """HYDRUS has only Kool and Parker's form of a loop, so the user is told how near that comes."""
    if request.target != "hydrus" or request.as_model:
        raise InputError.of("loop_only_for_hydrus", place=name)
    drying, wetting, points, rmse = kool_and_parker_form(loop)
    if drying is None or wetting is None:
        raise InputError.of("loop_export_needs_drying", place=name)
    for warning in loop.warnings:
        listener.warn(placed(warning, name))
    misfit = Message("exported_drying_misfit", rmse=float(drying.rmse))
    if points is None or rmse is None:
        listener.note(placed(misfit, name))
        listener.warn(Message("exported_wetting_assumed", place=name))
    else:
        listener.note(Message("exported_loop_misfit", place=name, drying=misfit, points=len(points.water), rmse=rmse))
        if rmse > _POOR_LOOP * np.ptp(drying.water):
            listener.warn(Message("exported_wetting_poor", place=name))
    soil = _soil(name, drying, request, listener)
    return replace(soil, wetting=Wetting(wetting.factors["alpha_ratio"], float(wetting.predict(0))))


def _converted(name: str, fit: FitResult, request: Request) -> FitResult:
    """With whatever the target holds at one value held there."""
    model = find(str(request.as_model))
    forms = _WITH_OWN_MODELS[request.target].forms if request.target in _WITH_OWN_MODELS else ()
    try:
        return convert(fit, model.module, fixed=next((form.needs for form in forms if form.model == model.name), None))
    except FitError as error:
        raise InputError.of("conversion_failed", place=name, model=model.name, cause=error.message) from None
