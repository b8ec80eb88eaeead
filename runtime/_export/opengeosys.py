"""OpenGeoSys 6: a medium for each soil, with the properties that its curve and its conductivity settle."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

import numpy as np

from .._core.types import Array
from .._core.units import KILOPASCALS
from .._messages import Message
from ..conductivity._law import K_S
from ..generated._exports import OGS
from . import accuracy, spacing
from .conversion import LEAST_RELATIVE_K
from .soil import Soil, Tell


def media(soils: Sequence[Soil], note: Tell) -> str:
    return _text(_media(soils, [_in_van_genuchtens_form(soil) for soil in soils], note))


def media_with_curves(soils: Sequence[Soil], note: Tell, warn: Tell) -> str:
    """For any model. The curves stand apart from the media, at the top level of a project."""
    root, curves = Element("OpenGeoSysProject"), Element("curves")
    properties = [_tabulated(soil, number, curves, note, warn) for number, soil in enumerate(soils)]
    root.extend([_media(soils, properties, note), curves])
    note(Message("opengeosys_curves"))
    return _text(root)


def _media(soils: Sequence[Soil], of_curves: Sequence[Element], note: Tell) -> Element:
    root = Element("media")
    for number, (soil, properties) in enumerate(zip(soils, of_curves, strict=True)):
        if soil.omitted:
            root.append(Comment(f" Medium {number}, {soil.omitted} "))
        if porosity := _porosity(soil):
            _add(properties, "porosity", "Constant", {"value": porosity})
        if soil.k_s:
            _add(properties, "permeability", "Constant", {"value": _permeability(soil.k_s)})
        SubElement(root, "medium", id=str(number)).append(properties)
        kind = "opengeosys_medium" if soil.k_s else "opengeosys_medium_without_ks"
        note(Message(kind, place=soil.name, number=number))
    return root


def _porosity(soil: Soil) -> float | None:
    """A volumetric curve's pores are taken to be full at zero suction."""
    return soil.porosity if soil.result.kind == "saturation" else float(soil.result.predict(0))


def _to_saturation(soil: Soil) -> float:
    """What the fitted water content is multiplied by, since OpenGeoSys takes degrees of saturation."""
    if soil.result.kind == "saturation":
        return 1.0
    soil.check_volumetric(OGS.title)
    return 1 / float(soil.result.predict(0))


def _permeability(k_s: float) -> float:
    """It depends on Ks alone, so any form gives it."""
    return OGS.forms[0].values(defaultdict(lambda: math.nan, {K_S.name: k_s}))["permeability"]


def _in_van_genuchtens_form(soil: Soil) -> Element:
    parameters = soil.parameters_in("Pa", _to_saturation(soil))
    values = soil.form_in(OGS, "ogs-table").values(parameters | {K_S.name: math.nan})
    del values["permeability"]
    p_b = values.pop("p_b")
    values["residual_gas_saturation"] = round(values["residual_gas_saturation"], 12) + 0.0  # not 1e-16, nor -0

    properties = Element("properties")
    _add(properties, "saturation", "SaturationVanGenuchten", values | {"p_b": p_b})
    floor = {"minimum_relative_permeability_liquid": LEAST_RELATIVE_K}
    _add(properties, "relative_permeability", "RelativePermeabilityVanGenuchten", values | floor)
    return properties


def _tabulated(soil: Soil, number: int, curves: Element, note: Tell, warn: Tell) -> Element:
    """The soil's two properties. Their tables are added to `curves`."""
    to_saturation = _to_saturation(soil) / soil.scale
    exact = soil.curves(1, LEAST_RELATIVE_K)
    suction = spacing.dense_suctions(exact, _as_read)
    water, k = exact(suction)
    soil.check_falls(water, k, OGS.title)
    water = np.minimum.accumulate(water)
    accuracy.tell(soil.name, accuracy.Table(exact, suction, np.array([water, k]), _as_read), len(suction), note, warn)

    saturation = np.clip(to_saturation * water, 0, 1)
    tables = {
        "saturation": ("capillary_pressure", suction / KILOPASCALS["Pa"], saturation),
        "relative_permeability": ("liquid_saturation", *_against_water(saturation, k)),
    }
    properties = Element("properties")
    for name, (variable, coordinates, values) in tables.items():
        _add(properties, name, "Curve", {"curve": f"{name}_{number}", "independent_variable": variable})
        curve = SubElement(curves, "curve")
        SubElement(curve, "name").text = f"{name}_{number}"
        for tag, column in (("coords", coordinates), ("values", values)):
            SubElement(curve, tag).text = " ".join(map(repr, column.tolist()))  # every digit, so that no two are equal
    return properties


def _against_water(water: Array, k: Array) -> tuple[Array, Array]:
    """In strictly ascending order. Of rows with one water content, the wettest stays."""
    distinct, wettest = np.unique(water, return_index=True)
    return distinct, k[wettest]


def _as_read(suction: Array, rows: Array, tabled: Array) -> Array:
    """OpenGeoSys looks up the saturation by the suction, and then K by that saturation."""
    water = np.interp(suction, rows, tabled[0])
    return np.array([water, np.interp(water, *_against_water(*tabled))])


def _text(root: Element) -> str:
    indent(root)
    return tostring(root, encoding="unicode") + "\n"


def _add(properties: Element, name: str, kind: str, values: Mapping[str, float | str]) -> None:
    element = SubElement(properties, "property")
    for tag, value in {"name": name, "type": kind, **values}.items():
        SubElement(element, tag).text = value if isinstance(value, str) else f"{value:.12g}"
