"""The fitting engine, against scipy and the best-known optima."""

import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import optimize, stats

import airentry
from airentry import generated
from airentry._solver.minimise import minimise

SUCTION = np.array([0, 0.5, 1, 2, 4, 7, 10, 20, 33, 60, 100, 300, 1500, 15000])


def mualem(psi, saturated=0.43, residual=0.06, alpha=0.08, n=1.7):
    return residual + (saturated - residual) * (1 + (alpha * psi) ** n) ** (1 / n - 1)


def gardner(psi, saturated, residual, alpha, n):
    return residual + (saturated - residual) / (1 + alpha * psi**n)


def noisy(seed=0, **parameters):
    return mualem(SUCTION, **parameters) + np.random.default_rng(seed).normal(0, 0.004, len(SUCTION))


@pytest.fixture(scope="module")
def unsoda(shared):
    return airentry.read(shared / "unsoda" / "drying.csv")


@pytest.mark.parametrize(("model", "curve"), [("van_genuchten_mualem", mualem), ("gardner", gardner)])
@pytest.mark.parametrize("weights", [None, np.linspace(0.3, 3, len(SUCTION))])
def test_parameters_and_errors_match_scipy(model, curve, weights):
    root = 1 if weights is None else np.sqrt(weights)
    peer = optimize.least_squares(
        lambda p: root * (curve(SUCTION, *p) - noisy()),
        [0.4, 0.05, 0.05, 1.5],
        "3-point",
        (0, np.inf),
        ftol=1e-15,
        gtol=1e-15,
        xtol=1e-15,
    )
    covariance = np.linalg.inv(peer.jac.T @ peer.jac) * 2 * peer.cost / (len(SUCTION) - 4)
    result = airentry.fit(SUCTION, noisy(), model, weights=weights)
    assert result.sse == pytest.approx(2 * peer.cost, rel=1e-8)
    assert list(result.parameters.values()) == pytest.approx(peer.x, rel=1e-5)
    assert list(result.standard_errors.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    assert result.correlations["alpha"]["n"] == pytest.approx(
        covariance[2, 3] / np.sqrt(covariance[2, 2] * covariance[3, 3]), rel=1e-4
    )


@pytest.mark.parametrize("fixed", [{}, {"residual": 0.06}])
def test_the_confidence_band_matches_the_delta_method(fixed):
    def curve(psi, *values):
        return mualem(psi, **dict(zip(names, values, strict=True)), **fixed)

    start = {"saturated": 0.4, "residual": 0.05, "alpha": 0.05, "n": 1.5}
    names = [name for name in start if name not in fixed]
    best, covariance = optimize.curve_fit(curve, SUCTION, noisy(), [start[name] for name in names], ftol=1e-14)
    psi = np.array([0, 3, 33, 5000])
    jacobian = optimize.approx_fprime(best, lambda values: curve(psi, *values))
    reach = stats.t.ppf(0.975, len(SUCTION) - len(names)) * np.sqrt(np.diag(jacobian @ covariance @ jacobian.T))
    low, high = airentry.fit(SUCTION, noisy(), fixed=fixed).confidence_band(psi)
    assert (high - low) / 2 == pytest.approx(reach, rel=1e-3)
    assert (high + low) / 2 == pytest.approx(curve(psi, *best), rel=1e-5)


def test_a_slow_fit_goes_on_to_its_optimum(unsoda):
    suction, water = unsoda["3195"]

    def misfit(p):
        return p[0] * (1 + (np.exp(p[1]) * suction) ** p[2]) ** -np.exp(p[3]) - water

    ranges = [0, np.log(1e-7), 0.05, np.log(1e-3)], [1, np.log(1e4), 50, np.log(50)]
    peer = optimize.least_squares(misfit, [0.45, -10, 0.3, 1], bounds=ranges, ftol=1e-15, xtol=1e-15, gtol=1e-15)
    _, log_alpha, n, log_m = peer.x
    m = np.exp(log_m)
    expected = m ** (-1 / n) / np.exp(log_alpha) * np.exp((1 + 1 / m) / n * (1 - (1 + 1 / m) ** m))  # Eq. 76
    result = airentry.fit(suction, water, "van_genuchten")
    assert result.air_entry_value == pytest.approx(expected, rel=1e-2)
    assert "step limit" not in " ".join(result.warnings)


def test_a_fit_that_ran_out_of_steps_says_so(monkeypatch):
    monkeypatch.setitem(minimise.__kwdefaults__, "steps", 2)
    assert "step limit" in " ".join(airentry.fit(SUCTION, noisy()).warnings)


def test_statistics():
    result = airentry.fit(SUCTION, noisy())
    misfit = result.predict(SUCTION) - noisy()
    deviance = -2 * stats.norm.logpdf(misfit, scale=np.sqrt(np.mean(misfit**2))).sum() - 14 * np.log(2 * np.pi * np.e)
    assert result.rmse == pytest.approx(np.sqrt(np.mean(misfit**2)))
    assert result.r_squared == pytest.approx(1 - np.mean(misfit**2) / noisy().var())
    assert (result.aicc, result.bic) == pytest.approx((deviance + 8 + 40 / 9, deviance + 4 * np.log(14)))


@pytest.mark.parametrize(
    ("model", "share"),
    [
        *((name, 0.995) for name in ("van_genuchten_mualem", "kosugi", "brooks_corey", "fredlund_xing")),
        ("durner", 0.98),
    ],
)
def test_reaches_the_best_known_optimum(shared, unsoda, model, share):
    with (shared / "unsoda" / "best_known.csv").open() as file:
        best = {row["sample"]: float(row["sse"]) for row in csv.DictReader(file) if row["model"] == model}
    results = airentry.fit_many(unsoda, model, fixed={"residual": 0} if model == "durner" else None)
    assert {name for name, result in results.items() if not result.error} == set(best)
    assert np.mean([results[name].sse <= 1.01 * sse for name, sse in best.items()]) >= share


@pytest.mark.parametrize(
    "model", [name for name in generated.MODELS if hasattr(getattr(generated, name), "air_entry_value")]
)
@pytest.mark.slow
def test_every_model_fits_every_measured_curve(unsoda, model):
    step = 12 if model.startswith(("gitirana_fredlund", "li", "satyanaga")) else 1  # these take up to a minute for all
    step = 90 if model == "brunswick" else step  # its integrals take a fifth of a second a curve
    held = {"e": 0.8, "k": 4} if model == "gallipoli" else {}  # these soils have no void ratios
    results = airentry.fit_many(dict(list(unsoda.items())[::step]), model, fixed=held, progress=False)
    for name, result in results.items():
        if result.error:
            assert "too few points" in result.error
        else:
            assert 0 <= result.parameters.get("residual", 0) < result.parameters["saturated"] <= 1, name
            assert 0 <= result.air_entry_value < np.inf, name


@pytest.mark.parametrize("model", ["van_genuchten_mualem", "brooks_corey", "fredlund_xing", "durner"])
def test_a_result_depends_on_its_curve_alone(model):
    long = np.geomspace(0.1, 1e4, 900)
    alone = airentry.fit(SUCTION, noisy(), model)
    order = np.random.default_rng(1).permutation(len(SUCTION))
    others = {number: (SUCTION, noisy(number, alpha=3.0**-number)) for number in range(1, 30)}
    among = airentry.fit_many({"long": (long, mualem(long)), **others, None: (SUCTION[order], noisy()[order])}, model)[
        None
    ]
    in_heads = airentry.fit(-SUCTION / 0.0980665, noisy(), model, unit="cm")
    assert among == alone
    assert (in_heads.parameters, in_heads.air_entry_interval) == (alone.parameters, alone.air_entry_interval)


def test_a_long_curve_is_fitted_in_full():
    suction = np.geomspace(0.1, 1e4, 20_000)
    water = mualem(suction) + np.random.default_rng(0).normal(0, 0.01, len(suction))
    expected, _ = optimize.curve_fit(mualem, suction, water, [0.4, 0.05, 0.1, 1.5], ftol=1e-14)
    assert list(airentry.fit(suction, water).parameters.values()) == pytest.approx(expected, rel=1e-4)


def test_fixed_and_bounded_parameters():
    result = airentry.fit(SUCTION, mualem(SUCTION, saturated=1), fixed={"saturated": 1}, bounds={"n": (None, 1.5)})
    assert (result.parameters["saturated"], result.standard_errors["saturated"], result.parameters["n"]) == (1, 0, 1.5)
    assert "n ended on its upper bound, 1.5" in result.warnings
    held = {"saturated": 0.43, "residual": 0.06, "alpha": 0.08, "n": 1.7}
    assert airentry.fit(SUCTION, noisy(), fixed=held).sse == pytest.approx(np.sum((noisy() - mualem(SUCTION)) ** 2))


def test_only_gravimetric_water_may_exceed_one():
    result = airentry.fit(SUCTION, mualem(SUCTION, saturated=3.2), kind="gravimetric")
    assert result.parameters["saturated"] == pytest.approx(3.2)
    assert result.warnings[0].kind == "gravimetric_data"


def test_the_coarser_mode_comes_first():
    water = 0.3 * mualem(SUCTION, alpha=0.5, n=3) + 0.7 * mualem(SUCTION, alpha=0.01, n=2)
    parameters = airentry.fit(SUCTION, water, "durner").parameters
    assert [parameters[name] for name in ("R_1", "alpha_1", "alpha_2")] == pytest.approx([0.3, 0.5, 0.01], rel=1e-5)


@pytest.mark.parametrize("bootstrap", [0, 200])
def test_the_interval_covers_the_truth(bootstrap):
    truth = (1.7 / 0.7) ** (1 / 1.7) / 0.08 * np.exp(2.4 / (1.7 * 0.7) * (1 - (2.4 / 0.7) ** (0.7 / 1.7)))  # Eq. 75
    results = [airentry.fit(SUCTION, noisy(seed), bootstrap=bootstrap, seed=seed) for seed in range(400)]
    covered = [low < truth < high for low, high in (one.air_entry_interval for one in results)]
    assert 0.92 <= np.mean(covered) <= 0.98


def test_the_bootstrap_is_seeded():
    intervals = [airentry.fit(SUCTION, noisy(), bootstrap=50, seed=seed).air_entry_interval for seed in (1, 1, 2)]
    assert intervals[0] == intervals[1] != intervals[2]


@pytest.mark.parametrize(
    ("suction", "water", "warning"),
    [
        (SUCTION[7:], mualem(SUCTION[7:]), "outside the measured suctions"),
        (SUCTION[8:], noisy()[8:], "not determined by the data"),
        (SUCTION, noisy()[::-1], "rises with suction"),
        (SUCTION, np.append(noisy()[:-1], -0.01), "negative"),
        (SUCTION, np.append(noisy()[:-1], np.nan), "1 point(s) with a missing value"),
    ],
)
def test_doubtful_fits_warn(suction, water, warning):
    assert warning in " ".join(airentry.fit(suction, water).warnings)
    assert airentry.fit(SUCTION, noisy()).warnings == []


def test_a_bad_sample_gets_its_reason_and_stops_nothing():
    bad = {
        "flat": (SUCTION, np.full(14, 0.3)),
        "too few points": (SUCTION[:4], noisy()[:4]),
        "mixed signs": (SUCTION - 5, noisy()),
        "differ in length": (SUCTION, noisy()[1:]),
        "far above 1": (SUCTION, 100 * noisy()),
        "numbers": (["a"], ["b"]),
        "infinite": (np.append(SUCTION[1:], np.inf), noisy()),
        "same suction": (np.ones(14), noisy()),
        "weights": (SUCTION, noisy(), -np.ones(14)),
        "sequences": None,
    }
    results = airentry.fit_many({**bad, "good": (SUCTION, noisy())})
    assert [cause for cause in bad if cause not in results[cause].error] == []
    assert results["good"].sse == airentry.fit(SUCTION, noisy()).sse
    with pytest.raises(airentry.FitError, match="flat"):
        airentry.fit(*bad["flat"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "van_genuchtem"}, "did you mean 'van_genuchten'"),
        ({"unit": "fathom"}, "not a known unit"),
        ({"fixed": {"m": 1}}, "no parameter 'm'"),
        ({"fixed": {"n": 0.5}}, "n must be above 1"),
        ({"fixed": {"saturated": 0.1, "residual": 0.2}}, "saturated must be above residual"),
        ({"bounds": {"n": (3, 2)}}, "leave no range"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(airentry.InputError, match=message):
        airentry.fit(SUCTION, noisy(), **options)


def test_processes_and_dask_give_the_same_results(examples):
    from distributed import Client

    samples = {seed: (SUCTION, noisy(seed)) for seed in range(900)}
    own = examples / "my_specs" / "weibull.yaml"
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert airentry.fit_many(samples, own, executor=executor) == airentry.fit_many(samples, own)
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        assert airentry.fit_many(samples, executor=client.get_executor()) == airentry.fit_many(samples)


def test_compare_ranks_by_aicc_and_weights_most_the_true_model():
    comparison = airentry.compare(SUCTION, noisy())
    scores = [round(one.aicc, 6) for one in comparison.results]
    assert scores == sorted(scores)
    assert comparison.results[0].model == max(comparison.weights, key=comparison.weights.get) == "van_genuchten_mualem"
    assert sum(comparison.weights.values()) == pytest.approx(1)


def test_models_that_aicc_cannot_rank_still_count_in_the_spread():
    comparison = airentry.compare([0, 10, 33, 100, 1500], [0.43, 0.40, 0.31, 0.22, 0.10])
    entries = [one.air_entry_value for one in comparison.results if one.bic <= comparison.results[0].bic + 10]
    assert any(one.aicc == np.inf and one.air_entry_value in entries for one in comparison.results)
    assert comparison.spread == pytest.approx(max(entries) / min(entries))
