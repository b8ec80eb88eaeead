"""The tables for SWAP and OpenGeoSys, read as those codes read them."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest

import airentry

from .soils import CM, IN_CM_PER_DAY, LOAM, SATURATED, SOILS, fitted, with_n

HEADS = np.geomspace(0.01, 15000, 5001)  # cm
VARIED = {"two_modes": SOILS["durner"], "corner": SOILS["brooks_corey"], "clay": with_n(1.1), "sand": with_n(6)}


@pytest.mark.parametrize("soil", VARIED.values(), ids=VARIED)
def test_a_layer_for_swap(export, soil):
    text = export(fitted(soil), "swap").text
    assert text.startswith("headtab,thetatab,conductab\n")
    head, water, k = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T
    assert len(head) <= 1000 and head[0] < -1e6
    assert (head[-1], water[-1], k[-1]) == pytest.approx((0, SATURATED, IN_CM_PER_DAY))
    assert np.diff(head).min() > 1e-10 and np.diff(water).min() > 1e-8 and np.diff(k).min() > 1e-20
    assert np.interp(-HEADS, head, water) == pytest.approx(soil.water(HEADS * CM), abs=2e-4)
    assert np.interp(-HEADS, head, k) == pytest.approx(IN_CM_PER_DAY * soil.relative_k(HEADS * CM), rel=0.02, abs=2e-16)


@pytest.mark.parametrize(
    ("soils", "options", "kind"),
    [
        ([LOAM, LOAM], {}, "swap_takes_one_soil"),
        ([LOAM], {"ks": 0.01}, "swap_k_too_high"),
        ([LOAM], {"unit": "m"}, "units_for_swap"),
        ([with_n(1.6, tortuosity=-8)], {}, "swap_k_rises"),
    ],
)
def test_what_swap_cannot_take(export, soils, options, kind):
    with pytest.raises(airentry.InputError) as refusal:
        export({str(number): fitted(soil) for number, soil in enumerate(soils)}, "swap", **options)
    assert refusal.value.message.kind == kind


def test_curves_for_opengeosys(export):
    project = ElementTree.fromstring(export({name: fitted(soil) for name, soil in VARIED.items()}, "ogs-table").text)
    curves = {
        curve.findtext("name"): [np.array(curve.findtext(tag).split(), dtype=float) for tag in ("coords", "values")]
        for curve in project.findall("curves/curve")
    }
    assert all((np.diff(coordinates) > 0).all() for coordinates, _ in curves.values())
    for soil, medium in zip(VARIED.values(), project.findall("media/medium"), strict=True):
        properties = {own.findtext("name"): own for own in medium.iter("property")}
        known = {"capillary_pressure": 1000 * CM * HEADS}
        for name, gives in (("saturation", "liquid_saturation"), ("relative_permeability", "k")):
            variable, curve = (properties[name].findtext(tag) for tag in ("independent_variable", "curve"))
            known[gives] = np.interp(known[variable], *curves[curve])
        assert float(properties["porosity"].findtext("value")) == pytest.approx(SATURATED)
        assert float(properties["permeability"].findtext("value")) == pytest.approx(3.07e-13, rel=1e-3, abs=0)
        assert SATURATED * known["liquid_saturation"] == pytest.approx(soil.water(HEADS * CM), abs=2e-4)
        assert known["k"] == pytest.approx(soil.relative_k(HEADS * CM), rel=0.02, abs=2e-12)
