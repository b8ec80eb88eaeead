"""A method's constants and tables reach its generated module."""

from pathlib import Path

import pytest

from airentry.derive.backends.numpy import emit
from airentry.derive.language import methods
from airentry.derive.language.files import SpecError

SPEC = """
title: A method
reference: Nobody
inputs: {a: {above: 0}}
formulas: {twice: 2*a}
constants:
  QUARTER: {value: 1/4, description: A share.}
tables:
  SOILS:
    description: By soil.
    row_type: Soil
    columns: {size: In mm., ends: Low and high.}
    rows:
      fine sand: [2, [0.1, 0.3]]
"""


def test_they_are_in_the_module_under_their_names():
    names = {"__package__": "airentry.generated"}
    exec(emit.method_module(methods.read(SPEC, Path("trial.yaml")), []), names)
    assert names["QUARTER"] == 0.25
    assert names["SOILS"]["fine sand"]._asdict() == {"size": 2.0, "ends": (0.1, 0.3)}


@pytest.mark.parametrize(
    ("good", "bad", "line"),
    [("[2, [0.1, 0.3]]", "[2]", 14), ("QUARTER", "a quarter", 7), ("row_type: Soil", "row_type: a soil", 11)],
)
def test_a_mistake_is_placed(good, bad, line):
    with pytest.raises(SpecError) as error:
        methods.read(SPEC.replace(good, bad), Path("trial.yaml"))
    assert error.value.place.line == line
