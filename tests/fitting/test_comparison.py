"""Three named models on one synthetic curve, against scipy's fits of them."""

import matplotlib
import numpy as np
import pytest
from scipy import optimize, special, stats

import airentry

from ..support.logistic import CM, SUCTION, WATER, Peer, logistic
from ..support.outputs import axes, line, numbers, numbers_after

# Each model's curve, a start, and its air-entry value from the tangent at the inflection.
MODELS = {
    "brutsaert": (lambda psi, a, n: 1 / (1 + (psi / a) ** n), [20, 1.5], lambda a, n: a * np.exp(-2 / n)),
    "kosugi": (
        lambda psi, a, n: stats.norm.sf(np.log(psi / a) / n),
        [20, 1],
        lambda a, n: a * np.exp(-n * np.sqrt(np.pi / 2)),
    ),
    "mckee_bumb_exponential": (lambda psi, a: np.exp(-psi / a), [20], lambda a: a * np.exp(1 - np.e)),
}


def by_scipy(name, water=WATER):
    """The AICc and the air-entry value."""
    curve, start, air_entry = MODELS[name]

    def misfit(p):
        return p[1] + (p[0] - p[1]) * curve(SUCTION, *p[2:]) - water

    peer = optimize.least_squares(misfit, [0.4, 0.1, *start], ftol=1e-15, xtol=1e-15)
    k = len(peer.x)
    return 16 * np.log(2 * peer.cost / 16) + 2 * k + 2 * k * (k + 1) / (16 - k - 1), air_entry(*peer.x[2:])


RANKED = sorted(MODELS, key=by_scipy)
SCORES, ENTRIES = np.transpose([by_scipy(name) for name in RANKED])
WEIGHTS = special.softmax(-SCORES / 2)


@pytest.fixture(scope="module")
def comparison():
    return airentry.compare(SUCTION, WATER, list(MODELS))


def test_the_records_give_each_rank_and_weight(comparison):
    records = comparison.to_records("cm")
    assert [(record["rank"], record["model"]) for record in records] == list(enumerate(RANKED, 1))
    assert [record["akaike_weight"] for record in records] == pytest.approx(WEIGHTS, rel=1e-5)
    assert [record["weight"] for record in records] == pytest.approx(WEIGHTS, rel=1e-5)
    assert records[0]["weighted_air_entry_value"] == pytest.approx(comparison.air_entry_value / CM)
    assert records[0]["weighted_air_entry_interval"] == pytest.approx(np.divide(comparison.air_entry_interval, CM))


@pytest.mark.parametrize(("scatter", "plausible"), [(1, 3), (0.8, 2), (0.25, 1)])
def test_the_spread_leaves_out_a_model_more_than_ten_behind(scatter, plausible):
    water = logistic(SUCTION) + scatter * (WATER - logistic(SUCTION))
    scores, entries = np.transpose([by_scipy(name, water) for name in MODELS])
    near = entries[scores < scores.min() + 10]
    assert len(near) == plausible
    assert airentry.compare(SUCTION, water, list(MODELS)).spread == pytest.approx(near.max() / near.min(), rel=1e-5)


def test_the_ranking_as_text(comparison):
    peer, text = Peer(), repr(comparison)
    air_entry, low, high, aicc, weight, r_squared, warnings = numbers_after("brutsaert", text)
    assert numbers(text)[0] == float(f"{comparison.air_entry_value:.3g}")
    assert (air_entry, low, high) == pytest.approx([peer.air_entry, *peer.interval], rel=5e-3)
    assert (aicc, r_squared, warnings) == (round(peer.aicc, 1), round(peer.r_squared, 4), 0)
    assert weight == round(WEIGHTS[RANKED.index("brutsaert")], 3)


def test_the_plot_has_a_row_for_each_model(comparison):
    matplotlib.use("Agg")
    _, ax = comparison.plot(unit="cm").figure.axes
    bars, dots = ax.lines[0:6:2], ax.lines[1:6:2]
    assert [label.get_text()[:5].lower() for label in ax.get_yticklabels()] == [name[:5] for name in RANKED]
    assert [dot.get_xydata()[0, 0] for dot in dots] == pytest.approx(ENTRIES / CM, rel=1e-5)
    assert bars[RANKED.index("brutsaert")].get_xdata() == pytest.approx(Peer().interval / CM, rel=1e-4)
    assert [stats.gmean(bar.get_xdata()) for bar in bars] == pytest.approx(ENTRIES / CM, rel=1e-5)
    assert line(ax, "air-entry value")[0] == pytest.approx(comparison.air_entry_value / CM, rel=1e-5)


def test_the_other_plot_has_the_curves_over_the_data(comparison):
    heads, water = line(comparison.plot_curves(axes(), unit="cm"), "Brutsaert")
    assert water == pytest.approx(Peer().curve(heads * CM), abs=1e-6)


def test_with_too_few_points_for_aicc_every_model_is_still_heard():
    suction, water = SUCTION[3:13:2], logistic(SUCTION[3:13:2]).round(3)
    comparison = airentry.compare(suction, water, list(MODELS))
    bic = [5 * np.log(fit.sse / 5) + len(fit.free) * np.log(5) for fit in comparison.results]
    assert comparison.results[0].model == comparison.to_dict()["best_model"] == "brutsaert"
    assert list(comparison.weights.values()) == pytest.approx(special.softmax(-np.array(bic) / 2))
    assert "BIC" in repr(comparison)


def test_a_changed_fit_within_a_saved_comparison_is_refused(comparison, tmp_path):
    comparison.save(path := tmp_path / "comparison.json")
    path.write_text(path.read_text().replace(repr(comparison.results[1].parameters["saturated"]), "0.9"))
    with pytest.raises(airentry.InputError):
        airentry.load(path)
