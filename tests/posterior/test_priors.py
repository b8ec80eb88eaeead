"""A mistake in the file of priors is placed and explained, and the library follows the file."""

import numpy as np
import pytest

from airentry._posterior import shapes
from airentry.derive.language import files, priors

FOLDER = files.built_in_folder()
TEXT = (FOLDER / "priors" / "soil.yaml").read_text("utf-8")


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("  spread: 1.3", "  spred: 1.3", "unknown key 'spred'"),
        ("  length: 1.5", "  length: -1.5", "expected a positive number"),
        ("  highest: 10000", "  highest: 0.1", "highest must be above lowest"),
        ("  chance: 0.007", "  chance: 7", "above 0 and at most 1"),
        ("  correlation: 0.4", "  correlation: 1", "expected a correlation"),
        ("shares: [0.4, 0.5, 0.1]", "shares: [0.4, 0.5, 0.2]", "must add up to 1, not 1.1"),
        ("shares: [0.4, 0.5, 0.1]", "shares: [0.5, 0.5]", "one share for each size"),
        ("model: durner", "model: durnur", "'durnur' is not known"),
        ("model: durner", "model: khalili_yielding", "no tangent construction"),
        ("n_1: {median: 4.3,", "n_1: {median: 0.5,", "n_1 must be above 1"),
        ("R_1: {from: 0.08, to: 0.92}", "R_1: {from: 0.92, to: 0.08}", "'to' must be above 'from'"),
        ("R_1: {from: 0.08, to: 0.92}", "R_1: {median: 0.5, spread: 1}", "not lognormal"),
        ("reason: A slip, a leak", "reason: '' # a leak", "give the reason"),
    ],
)
def test_a_mistake_is_placed_and_explained(tmp_path, right, wrong, message):
    line = TEXT[: TEXT.index(right)].count("\n") + 1
    path = tmp_path / "soil.yaml"
    path.write_text(TEXT.replace(right, wrong, 1), "utf-8")
    with pytest.raises(files.SpecError, match=f"soil.yaml, line {line}: .*{message}"):
        priors.read_file(path, FOLDER)


def test_the_shapes_have_the_declared_distributions():
    for family, drawn in zip(priors.built_in().shapes, shapes.declared(20_000), strict=True):
        assert (drawn.evaluator.name, len(drawn)) == (family.model, round(20_000 * family.share))
        for name, distribution in family.parameters.items():
            values, declared = drawn.parameters[name], distribution.values
            if distribution.form == "LogNormal":
                assert np.median(values) == pytest.approx(declared["median"], rel=0.03)
                assert np.log(values - declared["floor"]).std() == pytest.approx(declared["spread"], rel=0.03)
            else:
                ends = (min(declared.values()), max(declared.values()))
                assert (values.min(), values.max()) == pytest.approx(ends, abs=0.005)
