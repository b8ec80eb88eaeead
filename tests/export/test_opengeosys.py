"""The media for OpenGeoSys, read back with its own formulas."""

from xml.etree import ElementTree

import pytest

from .soils import K_S, LOAM, SATURATED, SUCTION, fitted, with_n

PERMEABILITY = 3.0708e-13  # m²: K_S times the viscosity of water at 20 °C, 1.002 mPa s, over 998.2 kg/m³ and g
TYPES = {
    "saturation": "SaturationVanGenuchten",
    "relative_permeability": "RelativePermeabilityVanGenuchten",
    "porosity": "Constant",
    "permeability": "Constant",
}


def media_in(text):
    """For each medium's id, the numbers of each of its properties."""
    media = {}
    for medium in ElementTree.fromstring(text).findall("medium"):
        properties = media[medium.get("id")] = {}
        for element in medium.findall("properties/property"):
            texts = {child.tag: child.text for child in element}
            name = texts.pop("name")
            assert texts.pop("type") == TYPES[name]
            properties[name] = {tag: float(text) for tag, text in texts.items()}
    return media


def saturation(pascals, residual_liquid_saturation, residual_gas_saturation, exponent, p_b):
    effective = (1 + (pascals / p_b) ** (1 / (1 - exponent))) ** -exponent
    return residual_liquid_saturation + (1 - residual_gas_saturation - residual_liquid_saturation) * effective


def relative_permeability(
    saturation, residual_liquid_saturation, residual_gas_saturation, exponent, minimum_relative_permeability_liquid
):
    effective = (saturation - residual_liquid_saturation) / (1 - residual_gas_saturation - residual_liquid_saturation)
    k = effective**0.5 * (1 - (1 - effective ** (1 / exponent)) ** exponent) ** 2
    return k.clip(minimum_relative_permeability_liquid)


@pytest.mark.parametrize(
    ("kind", "given", "porosity", "per_water"),
    [("volumetric", None, SATURATED, 1 / SATURATED), ("saturation", 0.37, 0.37, 2)],
)
def test_a_medium_gives_the_same_curves(export, kind, given, porosity, per_water):
    written = export(fitted(LOAM, kind), "ogs", porosity=given)
    medium = media_in(written.text)["0"]
    degree = saturation(1000 * SUCTION, **medium["saturation"])
    assert degree == pytest.approx(per_water * LOAM.water(SUCTION), rel=1e-8)
    k = relative_permeability(degree, **medium["relative_permeability"])
    assert k == pytest.approx(LOAM.relative_k(SUCTION), rel=1e-6, abs=0)
    assert medium["porosity"]["value"] == pytest.approx(porosity)
    assert medium["permeability"]["value"] == pytest.approx(PERMEABILITY, rel=1e-4, abs=0)
    assert written.notes == {"opengeosys_medium": {"place": "soil", "number": 0}}


def test_full_pores_and_the_floor_are_written_plainly(export):
    text = export(fitted(LOAM), "ogs").text
    assert text.count("<residual_gas_saturation>0<") == 2
    assert "<minimum_relative_permeability_liquid>1e-12<" in text


def test_what_is_not_known_is_left_out(export):
    written = export(fitted(LOAM, "saturation", ks=None), "ogs")
    assert list(media_in(written.text)["0"]) == ["saturation", "relative_permeability"]
    assert list(written.notes) == ["opengeosys_medium_without_ks"]


def test_each_sample_is_a_medium_in_order(export):
    media = media_in(export({"sand": fitted(with_n(4), ks=10 * K_S), "loam": fitted(LOAM)}, "ogs").text)
    assert [media[number]["saturation"]["exponent"] for number in "01"] == pytest.approx([0.75, 0.375])
    assert [media[number]["permeability"]["value"] / PERMEABILITY for number in "01"] == pytest.approx(
        [10, 1], rel=1e-4
    )
