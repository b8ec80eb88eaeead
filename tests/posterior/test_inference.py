"""What a user can count on, for synthetic soils and for the measured ones that are hard."""

import json

import numpy as np
import pytest

import airentry
from airentry._core.catalogue import find
from airentry._output import codec
from airentry._posterior import Posterior, infer
from benchmarks import designs

from ..releases.release_1.old_models import two_pores
from .synthetic import RESIDUAL, SATURATED, TWELVE, holds, logistic, ratio, read, soil


def stored(posterior):
    return json.dumps(codec.encode(posterior, lambda evaluator: evaluator.name))


def test_intervals_are_honest_and_narrow_for_a_shape_outside_the_prior():
    samples, truths = designs.curves(designs.STRANGERS["gamma"], TWELVE, 40, seed=3)
    found = [infer(*sample).air_entry for sample in samples.values()]
    assert np.mean([holds(*pair) for pair in zip(found, truths, strict=True)]) >= 0.9
    assert np.median([ratio(estimate) for estimate in found]) < 1.5


@pytest.mark.parametrize("air_entry", [0.05, 5, 20_000])
def test_gravels_to_bentonites_are_found_from_the_data(air_entry):
    found = infer(*read(np.append(0, TWELVE) * air_entry / 5, air_entry))
    assert holds(found.air_entry, air_entry)
    assert ratio(found.air_entry) < 1.6
    assert not found.is_set_by_prior
    assert (found.decisive, found.steps) == ((), (found.air_entry,))


def test_three_dry_points_get_a_wide_answer_that_is_put_down_to_the_prior():
    found = infer(*read([100, 500, 1500], air_entry=20))
    assert holds(found.air_entry, 20)
    assert found.is_set_by_prior
    assert found.next_suction < 100


def test_thousands_of_readings_do_not_make_it_overconfident():
    found = infer(*read(np.geomspace(0.1, 1e4, 4000), noise=0.01))
    assert found.air_entry.value == pytest.approx(5, rel=0.04)
    assert 1.2 < ratio(found.air_entry) < 1.35
    assert found.decisive == ()


@pytest.mark.parametrize(("kind", "times"), [("saturation", 1 / SATURATED), ("gravimetric", 10), ("volumetric", 0.1)])
def test_each_kind_and_size_of_water_content(kind, times):
    suction, water = read(TWELVE)
    found = infer(suction, water * times, kind=kind)
    assert found.air_entry.value == pytest.approx(5, rel=0.1)
    assert found.saturated == pytest.approx(SATURATED * times, rel=0.02)


def test_the_order_and_the_unit_leave_no_trace():
    suction, water = read(np.repeat(np.append(0, TWELVE), 3))
    weights = np.resize([1, 2.5], len(water))
    order = np.random.default_rng(0).permutation(len(water))
    converted = suction * (1 + 1e-13)  # a change of unit leaves an error in the last digits
    assert stored(infer(converted[order], water[order], 7 * weights[order])) == stored(infer(suction, water, weights))


def test_the_answer_moves_with_the_suctions():
    suction, water = read(TWELVE)
    plain, scaled = infer(suction, water).air_entry, infer(suction * 37, water).air_entry
    assert np.array([scaled.value, *scaled.interval]) / 37 == pytest.approx([plain.value, *plain.interval], rel=0.03)


@pytest.mark.parametrize(("suction", "position"), [(TWELVE, 4), (np.geomspace(0.1, 1500, 150), 40)])
def test_a_stray_reading_is_named_by_its_position_and_does_not_decide(suction, position):
    suction, water = read(suction)
    water[position] -= 0.1
    found = infer(suction[::-1], water[::-1])
    assert found.decisive == (len(water) - 1 - position,)
    assert found.air_entry.value == pytest.approx(5, rel=0.12)


def test_a_reading_of_little_weight_counts_for_little():
    suction, water = read([0, 6, 33, 1500])
    heavy, light = (infer(suction, water, np.array([1, weight, 1, 1])).air_entry for weight in (1, 1e-4))
    assert ratio(light) > 2 * ratio(heavy)


def test_an_error_in_suction_restores_the_coverage():
    chance = np.random.default_rng(5)
    samples = [(TWELVE * chance.lognormal(0, 0.25, 12), read(TWELVE, seed=seed)[1]) for seed in range(30)]
    declared = [infer(*sample, suction_error=0.25) for sample in samples]
    undeclared = [infer(*sample) for sample in samples]
    assert sum(holds(found.air_entry, 5) for found in declared) >= 27
    assert sum(len(found.decisive) for found in declared) < sum(len(found.decisive) for found in undeclared)


def test_fixed_levels_hold_in_every_curve_and_narrow_the_answer():
    sample = read([10, 20, 33, 100])
    found = infer(*sample, fixed={"saturated": SATURATED, "residual": RESIDUAL})
    assert found.curves.water(0) == pytest.approx(SATURATED)
    assert {own for family in found.curves.families for own in family.residual} == {RESIDUAL}
    assert found.predict(sample[0]) == pytest.approx(sample[1], abs=0.005)
    assert holds(found.air_entry, 5)
    assert ratio(found.air_entry) < ratio(infer(*sample).air_entry) / 1.5
    with pytest.raises(airentry.InputError, match="saturated must be above residual"):
        infer(*sample, fixed={"saturated": 0.1, "residual": 0.2})


@pytest.mark.parametrize("models", [["gardner"], ["mckee_bumb_fermi"], ["pdi", "kosugi"], [two_pores]])
def test_any_models_can_make_the_prior(models):
    evaluators = [find(model) for model in models]
    found = infer(*read(TWELVE), models=evaluators)
    assert {family.evaluator for family in found.curves.families} <= set(evaluators)
    assert holds(found.air_entry, 5)
    assert found.predict(TWELVE) == pytest.approx(soil(TWELVE), abs=0.02)


def test_a_model_without_a_tangent_is_refused():
    with pytest.raises(airentry.InputError, match="none of these models has an air-entry value"):
        infer(*read(TWELVE), models=[find("khalili_yielding")])


def test_every_step_is_listed_and_a_faint_one_does_not_take_the_value():
    suction = np.append(0, np.geomspace(0.01, 1e5, 80))
    water = 0.03 * logistic(suction, 0.1, 3) + 0.22 * logistic(suction, 10, 3) + 0.2 * logistic(suction, 1000, 3)
    found = infer(suction, water)
    main = 10 * np.exp(-0.03 / (0.22 * 3 / 4))
    assert [step.value for step in found.steps] == pytest.approx([0.1, main, 1000], rel=0.3)
    assert found.steps[1] == found.air_entry


def test_the_band_holds_the_curve_and_is_widest_in_a_gap_where_the_next_reading_is_advised():
    found = infer(*read([0, 0.3, 1, 100, 300, 1500]))
    suction = np.array([0.5, 10, 500])
    low, high = found.band(suction)
    assert (low <= soil(suction)).all()
    assert (soil(suction) <= high).all()
    wet, gap, dry = high - low
    assert gap > 4 * max(wet, dry)
    assert 2 < found.next_suction < 30


def test_the_tangent_the_density_and_the_curves_tell_one_story():
    found = infer(*read(np.geomspace(0.1, 1500, 20)))
    assert found.tangent.suction_at(found.saturated) == pytest.approx(found.air_entry.value)
    assert found.tangent.slope == pytest.approx(-(SATURATED - RESIDUAL) * 1.5 / 4, rel=0.1)
    assert found.tangent.value == pytest.approx(soil(found.tangent.touch), abs=0.01)
    assert np.trapezoid(found.density, np.log(found.density_suctions)) == pytest.approx(1, abs=0.01)

    log_suction = np.linspace(0, 5, 501)
    water = found.curves.water(np.exp(log_suction))
    slopes = np.gradient(water, log_suction, axis=1)
    at = (np.arange(len(water)), slopes.argmin(axis=1))
    by_ruler = np.exp(log_suction[at[1]] + (found.curves.saturated - water[at]) / slopes[at])
    assert np.quantile(abs(by_ruler / found.curves.air_entry - 1), 0.95) < 0.01


def test_it_is_stored_compactly_and_comes_back_the_same():
    found = infer(*read(TWELVE))
    loaded = codec.decode(json.loads(stored(found)), Posterior, find)
    assert stored(loaded) == stored(found)
    assert np.array_equal(loaded.band(TWELVE), found.band(TWELVE))
    assert len(stored(found)) < 60_000


def test_measured_soils_whose_best_fits_mislead(shared):
    unsoda = airentry.read(shared / "unsoda" / "drying.csv")
    assert infer(*unsoda["4922"]).air_entry.value == pytest.approx(3.6, rel=0.1)
    # This one has lost a third of what it can drain by 9.8 kPa, and a tenth by 3.1 kPa.
    assert 5 < infer(*unsoda["4010"]).air_entry.value < 8

    suction, water = unsoda["4920"]
    others = ~np.isclose(suction, 6.86, atol=0.01)
    assert infer(suction[others], water[others]).air_entry.value == pytest.approx(5.54, rel=0.1)

    [(suction, water)] = airentry.read(shared / "lab_files" / "mdabench02.xlsx").values()
    found = infer(suction, water)
    assert found.air_entry.value == pytest.approx(1, rel=0.15)
    assert suction[list(found.decisive)] == pytest.approx([63.3], abs=0.05)
