"""Shuffle, swap and decorate a clean table, and follow all advice: it ends at that table, or in a refusal."""

import re

import numpy as np
import pytest

import airentry

from .tables import PSI, THETA, S, assert_curves, read, refusal, saturation, table, warned

SEEDS = range(300)


def disguised(seed):
    """A synthetic curve in kPa, and the text of a file that holds it among other things, or holds only those."""
    chance = np.random.default_rng(seed)
    count, entry = chance.integers(7, 16), 10 ** chance.uniform(-0.3, 1.7)
    suction = np.geomspace(entry / chance.uniform(3, 20), entry * 10 ** chance.uniform(1, 2.7), count)
    clean = saturation(suction, 1 / entry, chance.uniform(1.3, 3.5))
    top, residual = chance.choice([0.35, 0.5, 0.98]), chance.uniform(0.03, 0.2)
    water = top * (residual + (1 - residual) * clean + chance.normal(0, 0.004, count))
    order = [np.arange(count), np.arange(count)[::-1], chance.permutation(count)][chance.integers(3)]

    scale, sign = chance.choice([1, 100]), chance.choice([1, 1, -1])
    names = chance.choice(["Suction (kPa)", "suction", "Pc", "x"]), chance.choice(["Water content", "Sat.", "y"])
    columns = [(names[0], sign * suction[order]), (names[1], scale * water[order])][: 1 + (chance.random() < 0.85)]
    decorations = [
        (["No.", "#", "i"], np.arange(1, count + 1)),
        (["Porosity", "n"], np.full(count, top * scale)),
        (["dS/dlogP", "f"], -scale * np.gradient(clean, np.log(suction))[order] * (suction[order] > suction[1])),
        (["gross_g", "Mass (g)", "m"], 300 + 100 * water[order]),
        (["Intruded volume", "outflow", "q"], scale * (top - water[order])),
        (["Pore radius", "r"], 145.6 / suction[order]),
    ]
    for place in chance.permutation(len(decorations))[: max(chance.integers(3), 2 - len(columns))]:
        headers, values = decorations[place]
        columns.append((chance.choice(headers), values))
    headers, values = zip(*(columns[place] for place in chance.permutation(len(columns))), strict=True)
    header = ",".join(headers) if chance.random() < 0.7 else ""
    return (suction[order], water[order]), table(header, *values)


def pieces_of_advice(message):
    """The options of each alternative, as a user would copy them. The user knows that the unit is kPa."""
    pieces = [dict(re.findall(r'(\w+)="?([\w.]+)', piece)) for piece in (message.remedy or "").split(" or ")]
    if message.kind == "suction_unit_not_stated":
        return [{"unit": "kPa"}]
    return [piece for piece in pieces if piece]


def endings(text, options):
    """A dataset or a refusal, for each way of following the advice."""
    try:
        return [read(text, **options)]
    except airentry.InputError as error:
        pieces = pieces_of_advice(error.message)
        assert not any(piece.keys() & options.keys() for piece in pieces), error.message
        return [end for piece in pieces for end in endings(text, options | piece)] or [error.message]


def is_clean(dataset, curve):
    """A fraction by mass that is said to be so is the user's own word, and has the same air-entry value."""
    [sample, *others] = dataset.values()
    scale = 100 if sample.kind == "gravimetric" and sample.water.max() > 1.2 else 1
    return not others and np.allclose([sample.suction, sample.water / scale], curve, rtol=1e-6)


def test_advice_ends_at_the_clean_table_or_in_a_refusal():
    reached = 0
    for seed in SEEDS:
        curve, text = disguised(seed)
        datasets = [end for end in endings(text, {}) if isinstance(end, airentry.Dataset)]
        assert all(is_clean(dataset, curve) for dataset in datasets), (seed, text, datasets)
        reached += bool(datasets)
    assert reached > len(SEEDS) / 2  # or refusing everything would pass


@pytest.mark.parametrize("header", ["", "a,b", "Suction (kPa),Water content"])
@pytest.mark.parametrize("options", [{}, {"water_unit": "percent"}])
def test_swapped_columns_are_named(header, options):
    text = table(header, S, PSI / 15)
    message = refusal(text, unit="kPa", **options)
    assert message.kind == "columns_swapped"
    if not options:
        assert message.remedy == "give suction_column=2 and water_column=1"
        assert_curves(read(text, unit="kPa", suction_column=2, water_column=1), (PSI / 15, S))


@pytest.mark.parametrize(
    ("water", "kind"),
    [
        (np.where(PSI == 1, 100, 1) * THETA, "stray_among_fractions"),
        (np.where(np.arange(len(PSI)) == 3, 10, 1) * THETA, "stray_among_fractions"),
        (np.where(np.arange(len(PSI)) < 3, 100, 1) * THETA, "water_in_two_scales"),
        (420 + 100 * THETA, "too_large_for_fraction"),
        (["45%", *THETA[1:]], "some_percent_signs"),
    ],
)
def test_percent_is_not_advised_where_it_would_be_wrong(water, kind):
    message = refusal(table("kPa,theta", PSI, water))
    assert message.kind == kind
    assert "percent" not in (message.remedy or "")


def test_an_order_that_the_shape_leaves_open_is_warned_of():
    past_air_entry = np.geomspace(2, 20, 8)
    assert warned(read(table("", past_air_entry, 0.7 / past_air_entry**1.2), unit="kPa")) == ["order_assumed"]
    assert warned(read(table("", PSI / 20, THETA), unit="kPa")) == []
