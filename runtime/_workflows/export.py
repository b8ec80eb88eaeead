"""From saved results to a file for a flow code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._core import omissions
from .._core.catalogue import find
from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.units import RELATIVE, canonical, conductivity_unit
from .._export import soil as _exports
from .._export.conversion import convert, with_predicted_conductivity
from .._export.soil import Soil, Wetting
from .._output import files, storage
from .._retention.results import FitResult
from ..conductivity import ConductivityResult
from ..conductivity._law import K_S
from ..generated._exports import HYDRUS, OGS
from ..hysteresis import Hysteresis
from .destinations import check_one, write
from .job import chosen
from .listener import Listener

TARGETS = ("hydrus", "hydrus-table", "ogs", "table")
_HYDRUS_LENGTHS = ("mm", "cm", "m")
_POOR_LOOP = 0.05  # an RMSE, as a share of the range of water content


@dataclass(frozen=True)
class Request:
    target: str
    model: str | None
    """To which each curve is converted first."""
    ks: float | None
    """In m/s."""
    porosity: float | None
    unit: str | None
    time_unit: str | None
    k_unit: str | None


def run(saved: Path, only: Sequence[str], out: Path | None, request: Request, listener: Listener) -> str:
    """The text to show, which is empty where it went to a file."""
    if out:
        check_one("out", out, files.TABLE_SUFFIXES if request.target == "table" else None, [saved])
    stored = storage.read(saved).outcomes
    by_name = {saved.stem if name is None else str(name): outcome for name, outcome in stored.items()}
    results = chosen(by_name, only)
    if not all(isinstance(result, Failure | FitResult | Hysteresis) for result in results.values()):
        raise InputError(f"{saved}: only what `airentry fit`, `conductivity` or `hysteresis` saved can be exported")
    made = content(results, str(saved), request, out.suffix.lower() if out else ".csv", listener)
    if out is None:
        return made.decode("utf-8-sig")
    write(out, made, listener)
    return ""


def content(results: Mapping[str, Any], source: str, request: Request, suffix: str, listener: Listener) -> bytes:
    """`source` names where the results came from, and `suffix` gives the format of a plain table."""
    if request.porosity is not None and not 0 < request.porosity < 1:
        raise InputError(f"--porosity is a fraction between 0 and 1, not {request.porosity:g}")
    soils = _soils(results, request, listener)
    if not soils:
        raise InputError(f"{source}: there is no fitted curve to export")
    if request.target == "table":
        if request.time_unit:
            raise InputError("a table takes --k-unit, such as cm/d, and not --time-unit")
        records = _exports.plain_table(
            soils, canonical(request.unit or "kPa"), conductivity_unit(request.k_unit or "m/s")
        )
        return files.table_file(records, suffix)
    if request.target == "ogs":
        if request.unit or request.time_unit or request.k_unit:
            raise InputError("OpenGeoSys is in SI units, so no unit can be chosen")
        return _exports.ogs_media(soils, listener.say).encode()
    text = _exports.hydrus_rows if request.target == "hydrus" else _exports.hydrus_table
    return text(soils, *_hydrus_units(request), listener.say).encode()


def _hydrus_units(request: Request) -> tuple[str, str]:
    """HYDRUS has one unit of length, for heads and for conductivity alike."""
    of_k, _, per = conductivity_unit(request.k_unit).partition("/") if request.k_unit else ("", "", "")
    length = request.unit or of_k or "cm"
    if length not in _HYDRUS_LENGTHS or of_k not in ("", length):
        raise InputError(f"HYDRUS has one unit of length for heads and conductivity: {', '.join(_HYDRUS_LENGTHS)}")
    return length, request.time_unit or per or "d"


def _soils(results: Mapping[str, Any], request: Request, listener: Listener) -> list[Soil]:
    soils = []
    for name, result in results.items():
        if isinstance(result, Failure | FitError):
            listener.say(f"warning: {name} is left out, since it has no fit: {getattr(result, 'error', result)}")
            continue
        soil = (_loop if isinstance(result, Hysteresis) else _soil)(name, result, request, listener)
        soils.append(replace(soil, omitted=omissions.recorded(result)))
    if len(soils) > 1:
        listener.say(f"the {len(soils)} materials are, in order: {', '.join(soil.name for soil in soils)}")
    return soils


def _soil(name: str, fit: FitResult, request: Request, listener: Listener) -> Soil:
    if request.porosity is not None and fit.kind != "saturation":
        raise InputError(f"{name}: --porosity is for a degree of saturation, and this curve is {fit.kind}")
    if not isinstance(fit, ConductivityResult):
        fit = with_predicted_conductivity(fit)
        cutoff = f" and a cutoff of {fit.cutoff:.3g} kPa" if fit.cutoff else ""
        listener.say(f"{name}: conductivity is predicted from the curve, by {fit._law.theory.title}{cutoff}")
    if request.model:
        fit = _converted(name, fit, request)
    assert isinstance(fit, ConductivityResult)
    for warning in fit.warnings:
        listener.say(f"warning: {name}: {warning}")
    k_s = None if fit.k_unit == RELATIVE else fit.parameters[K_S.name]
    if request.ks is not None and not request.ks > 0:
        raise InputError("--ks must be positive")
    if request.ks and k_s:
        listener.say(
            f"warning: {name}: --ks multiplies the fitted conductivity by {request.ks / k_s:.3g} at every suction"
        )
    return Soil(name, fit, request.ks or k_s, request.porosity)


def _loop(name: str, loop: Hysteresis, request: Request, listener: Listener) -> Soil:
    """HYDRUS has only Kool and Parker's form of a loop, so the user is told how near that comes."""
    if request.target != "hydrus" or request.model:
        raise InputError(
            f"{name}: a loop can go only --to hydrus, without --as; for one branch, save it with `airentry fit`"
        )
    if loop._baseline is None:
        raise InputError(f"{name}: a loop cannot be exported without its drying branch")
    for warning in loop.warnings:
        listener.say(f"warning: {name}: {warning}")
    wetting, points = loop._in_kool_and_parkers_form, loop._wetting_points
    drying = f"{name}: in van Genuchten's form, the drying points have an RMSE of {loop._baseline.rmse:.2g}"
    if points is None:
        listener.say(drying)
        listener.say(f"warning: {name}: no wetting was measured, so its alpha is taken as twice that of drying")
    else:
        listener.say(f"{drying}, and the {len(points.water)} wetting point(s) of {wetting._rmse(points):.2g}")
        if wetting._rmse(points) > _POOR_LOOP * np.ptp(loop._baseline.water):
            listener.say(f"warning: {name}: HYDRUS gives both branches one n, and that suits this wetting curve poorly")
    soil = _soil(name, loop._baseline, request, listener)
    return replace(soil, wetting=Wetting(wetting.factors["alpha_ratio"], float(wetting.predict(0))))


def _converted(name: str, fit: FitResult, request: Request) -> FitResult:
    """With whatever the target holds at one value held there."""
    model = find(str(request.model))
    forms = {"hydrus": HYDRUS.forms, "ogs": OGS.forms}.get(request.target, ())
    try:
        return convert(fit, model.module, fixed=next((form.needs for form in forms if form.model == model.name), None))
    except FitError as error:
        raise InputError(f"{name}: it cannot be converted to {model.name}: {error}") from None
