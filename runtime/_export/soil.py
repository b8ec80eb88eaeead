"""Files for flow codes. What a code cannot represent is refused, with the way out."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from .._core.errors import InputError
from .._core.types import Array, Record
from .._core.units import KILOPASCALS, RELATIVE, from_kilopascals, linear, metres_per_second
from .._output.tables import printable
from ..conductivity._law import K_S
from ..conductivity._result import ConductivityResult
from ..generated._exports import HYDRUS, OGS, Form, Target
from ..generated._model import LEVELS, RESIDUAL, SATURATED
from . import rows as _rows

_LEAST_SINGLE = 1e-37  # about the smallest number that HYDRUS's single precision holds
_LEAST_PERMEABILITY = 1e-12  # relative; OpenGeoSys needs a floor
_TABLED = np.concatenate([[0], np.geomspace(0.01, 1e6, 161)])  # kPa, twenty a decade
_A_TABLE = "use --to hydrus-table, which takes any curve"

Say = Callable[[str], None]


class Wetting(NamedTuple):
    """A wetting branch in Kool and Parker's form, which has the drying curve's n and residual."""

    alpha_ratio: float
    saturated: float


@dataclass(frozen=True)
class Soil:
    """A result, with what an export was told besides."""

    name: str
    result: ConductivityResult
    k_s: float | None
    """In m/s."""
    porosity: float | None
    wetting: Wetting | None = None
    omitted: str = ""
    """A sentence on the points that were left out of the fit."""

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def known_k_s(self) -> float:
        if self.k_s is None:
            raise self.refusal("the saturated conductivity is not known; give it with --ks, such as --ks '25 cm/d'")
        return self.k_s

    def volume_per_water(self, title: str) -> float:
        """What turns the fitted water content into a volumetric one."""
        if self.result.kind == "gravimetric":
            raise self.refusal(
                f"the curve is gravimetric, and {title} needs volumes; multiply the water contents by the dry density "
                "over that of water, and fit again"
            )
        if self.result.kind == "saturation" and self.porosity is None:
            raise self.refusal(f"the curve is a degree of saturation, and {title} needs volumes; give --porosity")
        return self.porosity or 1.0

    def capacity(self, suction: Array) -> Array:
        """-d(water)/d(suction), in 1/kPa."""
        evaluator, parameters = self.result._evaluator, self.result.parameters
        return 0.0 - evaluator.span(parameters) * evaluator.call("first_derivative", parameters, suction)

    def form_in(self, target: Target, way_out: str) -> Form:
        result = self.result
        forms = [form for form in target.forms if form.model == result.model and result._evaluator.built_in]
        if not forms:
            has = ", ".join(dict.fromkeys(form.model for form in target.forms))
            raise self.refusal(
                f"{target.title} has no model {result.model}, only {has}; {way_out}, or --as {target.forms[0].model} "
                "for the nearest curve that it has (airentry.convert in Python)"
            )
        form = next((form for form in forms if form.theory == result.theory), None)
        if form is None:
            raise self.refusal(
                f"{target.title} has this model only with --theory {forms[0].theory}; fit again, or {way_out}"
            )
        if result.cutoff:
            raise self.refusal(f"{target.title} has no cutoff; fit again with --cutoff 0, or {way_out}")
        for name, value in form.needs.items():
            if not math.isclose(result.parameters[name], value, rel_tol=1e-6):
                raise self.refusal(
                    f"{target.title} holds {name} at {value:g}, but it is {result.parameters[name]:.3g} here; fit "
                    f"again with --fix {name}={value:g}, or {way_out}"
                )
        return form

    def parameters_in(self, unit: str, per_water: float) -> dict[str, float]:
        evaluator = self.result._evaluator
        parameters = evaluator.converted(self.result.parameters, unit)["parameters"]
        return parameters | {name: per_water * parameters[name] for name in LEVELS if name in parameters}


def hydrus_rows(soils: Sequence[Soil], length: str, time: str, say: Say) -> str:
    """The heading and the material rows of SELECTOR.IN."""
    rows, numbers = [], set()
    for soil in soils:
        parameters = soil.parameters_in(length, soil.volume_per_water(HYDRUS.title))
        form = soil.form_in(HYDRUS, _A_TABLE)
        row = form.values(parameters | {K_S.name: soil.known_k_s() / metres_per_second(f"{length}/{time}")})
        rows.append(row | _wetting_columns(soil, row))
        numbers.add(form.number)
    if len(numbers) > 1:
        raise InputError(
            f"a HYDRUS project has one model for all its materials; choose some with --only, or {_A_TABLE}"
        )
    if len({len(row) for row in rows}) > 1:
        raise InputError("in a HYDRUS project all the materials have hysteresis or none has; choose some with --only")
    hysteresis = " and iHyst to 1 (2 for hysteresis in conductivity too)" if soils[0].wetting else ""
    say(f"in SELECTOR.IN, set iModel to {numbers.pop()}{hysteresis}, with lengths in {length} and time in {time}")
    # HYDRUS skips the heading, so that can carry a note.
    notes = [f"  (material {number}, {soil.omitted})" for number, soil in enumerate(soils, 1) if soil.omitted]
    heading = " ".join(f"{name:>14}" for name in rows[0]) + "".join(notes)
    return "\n".join([heading, *(_line(row.values()) for row in rows), ""])


def hydrus_table(soils: Sequence[Soil], length: str, time: str, say: Say) -> str:
    """Mater.in"""
    lines = [f"Capacity is given. Written by airentry, in {length} and {time}", "1"]
    for soil in soils:
        per_water, k_s = soil.volume_per_water(HYDRUS.title), soil.known_k_s() / metres_per_second(f"{length}/{time}")
        curves = partial(_water_and_k, soil.result, per_water, k_s)
        suction = _rows.placed(curves)
        water, k = tabled = curves(suction)
        if np.any(np.diff(water) > _rows.WATER_TOLERANCE / 10) or not np.isfinite(tabled).all():
            raise soil.refusal("the fitted curve rises with suction, which HYDRUS cannot take; fit another model")
        capacity = np.maximum(per_water * KILOPASCALS[length] * soil.capacity(suction), _LEAST_SINGLE)
        name = printable(soil.name).encode("ascii", "replace").decode()
        lines += [
            f"Number of rows for {name}" + (f" ({soil.omitted})" if soil.omitted else ""),
            str(len(suction)),
            " ".join(f"{word:>14}" for word in ("theta", "h", "K", "C")),
        ]
        lines += map(_line, zip(water, -suction / KILOPASCALS[length], k, capacity, strict=True))

        saturated = per_water * float(soil.result.predict(0))
        say(f"{soil.name}: with iModel 10, the row in SELECTOR.IN is: {water[-1]:.6g} {saturated:.6g} {k_s:.6g}")
        say(_error_reached(soil, len(suction), _rows.errors(curves, suction, tabled.astype(np.float32))))
    return "\n".join([*lines, ""])


def ogs_media(soils: Sequence[Soil], say: Say) -> str:
    """A medium for each soil, with the properties that its curve and its conductivity settle."""
    media = ElementTree.Element("media")
    for number, soil in enumerate(soils):
        is_a_degree = soil.result.kind == "saturation"
        porosity = soil.porosity if is_a_degree else soil.volume_per_water(OGS.title) * float(soil.result.predict(0))
        form = soil.form_in(OGS, "use --to table")
        parameters = soil.parameters_in("Pa", 1.0 if is_a_degree else 1 / float(soil.result.predict(0)))
        values = form.values(parameters | {K_S.name: soil.k_s or math.nan})
        permeability, p_b = values.pop("permeability"), values.pop("p_b")
        values["residual_gas_saturation"] = round(values["residual_gas_saturation"], 12) + 0.0

        if soil.omitted:
            media.append(ElementTree.Comment(f" Medium {number}, {soil.omitted} "))
        properties = ElementTree.SubElement(ElementTree.SubElement(media, "medium", id=str(number)), "properties")
        _add_property(properties, "saturation", "SaturationVanGenuchten", values | {"p_b": p_b})
        floor = {"minimum_relative_permeability_liquid": _LEAST_PERMEABILITY}
        _add_property(properties, "relative_permeability", "RelativePermeabilityVanGenuchten", values | floor)
        for name, value in (("porosity", porosity), ("permeability", soil.k_s and permeability)):
            if value:
                _add_property(properties, name, "Constant", {"value": value})
        how = "the permeability is for water at 20 °C" if soil.k_s else "it has no permeability, which --ks would give"
        say(f"{soil.name}: medium {number}; {how}")
    ElementTree.indent(media)
    return ElementTree.tostring(media, encoding="unicode") + "\n"


def plain_table(soils: Sequence[Soil], unit: str, k_unit: str) -> list[Record]:
    """A row for each suction of each soil."""
    records = []
    suction = _TABLED[1:] if unit == "pF" else _TABLED
    for soil in soils:
        result, per_water = soil.result, soil.porosity or 1.0
        water, relative = result.predict(suction), result.conductivity(suction, k_unit=RELATIVE)
        kind = "volumetric" if soil.porosity else result.kind
        columns = {
            f"suction ({unit})": from_kilopascals(suction, unit),
            "degree of saturation" if kind == "saturation" else f"{kind} water content": per_water * water,
            "saturation (water over saturated)": water / result._evaluator.saturated_water(result.parameters),
            f"capacity (1/{linear(unit)})": per_water * soil.capacity(suction) * KILOPASCALS[linear(unit)],
        }
        if soil.k_s is None or k_unit == RELATIVE:
            columns["relative K"] = relative
        else:
            columns[f"K ({k_unit})"] = relative * soil.k_s / metres_per_second(k_unit)
        sample = {"sample": soil.name} if len(soils) > 1 else {}
        rows = [sample | dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]
        if soil.omitted:
            rows[0]["note"] = soil.omitted
        records += rows
    return records


def _wetting_columns(soil: Soil, drying: Mapping[str, float]) -> dict[str, float]:
    """At the end of wetting, K is what the drying curve has at that water content."""
    if soil.wetting is None:
        return {}
    result = soil.result
    saturation = np.interp(soil.wetting.saturated, [result.parameters[RESIDUAL], result.parameters[SATURATED]], [0, 1])
    suction = result._evaluator.call("suction", result.parameters, saturation)
    return {
        "thm": drying["ths"],
        "thsW": (soil.porosity or 1.0) * soil.wetting.saturated,
        "AlfaW": soil.wetting.alpha_ratio * drying["Alfa"],
        "KsW": drying["Ks"] * float(result.conductivity(suction, k_unit=RELATIVE)),
    }


def _water_and_k(result: ConductivityResult, per_water: float, k_s: float, suction: Array) -> Array:
    k = k_s * result.conductivity(suction, k_unit=RELATIVE)
    return np.array([per_water * result.predict(suction), np.maximum(k, _LEAST_SINGLE)])


def _error_reached(soil: Soil, rows: int, errors: _rows.Errors) -> str:
    reached = (
        f"{soil.name}: between its {rows} rows, linear interpolation errs by at most {errors.water:.2g} in water "
        f"content and {100 * errors.k:.3g}% in K, from 1 to 15,000 cm"
    )
    if errors.k <= _rows.K_TOLERANCE and errors.water <= _rows.WATER_TOLERANCE:
        return reached
    relative = soil.result.conductivity(errors.k_holds_to, k_unit=RELATIVE)
    return (
        f"warning: {reached}; the curve is too steep for so few rows, but K is within {_rows.K_TOLERANCE:.0%} up to "
        f"{from_kilopascals(errors.k_holds_to, 'cm'):.4g} cm, where K/Ks is {relative:.1g}"
    )


def _line(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:14.8g}" for number in numbers)


def _add_property(parent: ElementTree.Element, name: str, kind: str, values: Mapping[str, float]) -> None:
    element = ElementTree.SubElement(parent, "property")
    for tag, text in ({"name": name, "type": kind} | {tag: f"{value:.12g}" for tag, value in values.items()}).items():
        ElementTree.SubElement(element, tag).text = text
