"""OpenGeoSys 6: a medium for each soil, with the properties that its curve and its conductivity settle."""

import math
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from .._messages import Message
from ..conductivity._law import K_S
from ..generated._exports import OGS
from .conversion import LEAST_RELATIVE_K
from .soil import Soil, Tell


def media(soils: Sequence[Soil], note: Tell) -> str:
    root = Element("media")
    for number, soil in enumerate(soils):
        if soil.omitted:
            root.append(Comment(f" Medium {number}, {soil.omitted} "))
        SubElement(root, "medium", id=str(number)).append(_properties(soil))
        kind = "opengeosys_medium" if soil.k_s else "opengeosys_medium_without_ks"
        note(Message(kind, place=soil.name, number=number))
    indent(root)
    return tostring(root, encoding="unicode") + "\n"


def _properties(soil: Soil) -> Element:
    """OpenGeoSys takes degrees of saturation. A volumetric curve's pores are taken to be full at zero suction."""
    if soil.result.kind == "saturation":
        porosity, scale = soil.porosity, 1.0
    else:
        soil.check_volumetric(OGS)
        porosity = float(soil.result.predict(0))
        scale = 1 / porosity
    values = soil.form_in(OGS, "table").values(soil.parameters_in("Pa", scale) | {K_S.name: soil.k_s or math.nan})
    permeability, p_b = values.pop("permeability"), values.pop("p_b")
    values["residual_gas_saturation"] = round(values["residual_gas_saturation"], 12) + 0.0  # not 1e-16, nor -0

    properties = Element("properties")
    _add(properties, "saturation", "SaturationVanGenuchten", values | {"p_b": p_b})
    floor = {"minimum_relative_permeability_liquid": LEAST_RELATIVE_K}
    _add(properties, "relative_permeability", "RelativePermeabilityVanGenuchten", values | floor)
    if porosity:
        _add(properties, "porosity", "Constant", {"value": porosity})
    if soil.k_s:
        _add(properties, "permeability", "Constant", {"value": permeability})
    return properties


def _add(properties: Element, name: str, kind: str, values: Mapping[str, float]) -> None:
    element = SubElement(properties, "property")
    texts = {"name": name, "type": kind} | {tag: f"{value:.12g}" for tag, value in values.items()}
    for tag, text in texts.items():
        SubElement(element, tag).text = text
