"""Three named models on one synthetic curve, against scipy's fits of them."""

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
SIZES = np.array([len(MODELS[name][1]) + 2 for name in RANKED])
BIC = SCORES - 2 * SIZES * 16 / (16 - SIZES - 1) + SIZES * np.log(16)
SHARES = special.softmax(-BIC / 3)


def quantile(comparison, share):
    """Of the mixture that docs/fitting.md describes."""
    deviations = [
        np.hypot(np.log(np.divide(*fit.air_entry_interval)) / 2 / 1.959964, 0.1) for fit in comparison.results
    ]
    return np.exp(optimize.brentq(lambda x: SHARES @ stats.norm.cdf(x, np.log(ENTRIES), deviations) - share, -9, 9))


@pytest.fixture(scope="module")
def comparison():
    return airentry.compare(SUCTION, WATER, list(MODELS))


def test_the_records_give_each_rank_and_weight(comparison):
    records = comparison.to_records("cm")
    assert [(record["rank"], record["model"]) for record in records] == list(enumerate(RANKED, 1))
    assert [record["akaike_weight"] for record in records] == pytest.approx(WEIGHTS, rel=1e-5)
    assert records[0]["weighted_air_entry_value"] == pytest.approx(quantile(comparison, 0.5) / CM, rel=1e-5)
    assert [record["weight"] for record in records] == pytest.approx(SHARES, rel=1e-5)
    assert comparison.air_entry_interval == pytest.approx([quantile(comparison, end) for end in (0.08, 0.92)], rel=1e-5)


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
    assert numbers(text)[0] == float(f"{quantile(comparison, 0.5):.3g}")
    assert (air_entry, low, high) == pytest.approx([peer.air_entry, *peer.interval], rel=5e-3)
    assert (aicc, r_squared, warnings) == (round(peer.aicc, 1), round(peer.r_squared, 4), 0)
    assert weight == round(SHARES[RANKED.index("brutsaert")], 3)


def test_the_plot_has_a_row_for_each_model(comparison):
    ax = comparison.plot(axes(), unit="cm")
    bars, dots = ax.lines[0:6:2], ax.lines[1:6:2]
    assert [label.get_text()[:5].lower() for label in ax.get_yticklabels()] == [name[:5] for name in RANKED]
    assert [dot.get_xydata()[0, 0] for dot in dots] == pytest.approx(ENTRIES / CM, rel=1e-5)
    assert bars[RANKED.index("brutsaert")].get_xdata() == pytest.approx(Peer().interval / CM, rel=1e-4)
    assert [stats.gmean(bar.get_xdata()) for bar in bars] == pytest.approx(ENTRIES / CM, rel=1e-5)
    assert line(ax, "air-entry value")[0] == pytest.approx(quantile(comparison, 0.5) / CM, rel=1e-5)


def test_the_other_plot_has_the_curves_over_the_data(comparison):
    heads, water = line(comparison.plot_curves(axes(), unit="cm"), "Brutsaert")
    assert water == pytest.approx(Peer().curve(heads * CM), abs=1e-6)


def test_with_too_few_points_for_aicc_the_models_weigh_the_same():
    records = airentry.compare(SUCTION[3:13:2], WATER[3:13:2], ["brutsaert", "kosugi"]).to_records()
    assert [record["akaike_weight"] for record in records] == [0.5, 0.5]
    assert "too few points for AICc" in records[0]["warnings"][-1]


def test_a_changed_fit_within_a_saved_comparison_is_refused(comparison, tmp_path):
    comparison.save(path := tmp_path / "comparison.json")
    path.write_text(path.read_text().replace(repr(comparison.results[1].parameters["saturated"]), "0.9"))
    with pytest.raises(airentry.InputError):
        airentry.load(path)
